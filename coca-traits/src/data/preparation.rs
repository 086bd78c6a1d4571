//! Normalising and adjusting, which come before centring and scaling, and which work on a copy of a view.

use super::adjustment;
use super::columns::summarize;
use super::normalizer::Normalizer;
use super::view::View;
use crate::linalg::Linalg;
use crate::memory::{self, bytes_of};
use crate::samples::Coding;
use crate::terms::Options;
use crate::{Error, Matrix, Normalization, Parameter, Result, Scalar, Views};

/// What was learnt from the training samples.
#[derive(Clone, Debug, PartialEq)]
pub struct Preparation<T> {
    /// One for each view.
    pub normalizers: Vec<Normalizer>,
    pub coding: Coding,
    /// For each view, a row for each column of Z and a column for each feature. Without covariates there are none.
    pub slopes: Vec<Matrix<T>>,
}

/// The training samples, prepared.
pub struct Training<'a, T> {
    pub preparation: Preparation<T>,
    pub views: Views<'a, T>,
    /// Z.
    pub covariates: Matrix<T>,
}

impl<T: Scalar> Preparation<T> {
    /// One that changes nothing.
    pub fn none(views: usize) -> Self {
        Self { normalizers: vec![Normalizer::default(); views], coding: Coding::default(), slopes: Vec::new() }
    }

    pub fn learn<'a>(views: &Views<'a, T>, options: &Options<T>) -> Result<Training<'a, T>> {
        let hows = match options.normalize.as_slice() {
            &[how] => vec![how; views.count()],
            each => each.to_vec(),
        };
        Error::check_count("normalisations", views.count(), hows.len())?;
        let coding = Coding::learn(&views.covariates);
        check_freedom(&coding, views.samples())?;
        memory::require("the covariates", 4.0 * bytes_of::<T>(views.samples(), coding.width()))?;
        let (z, _) = coding.apply(&views.covariates, views.samples())?;

        let mut preparation = Self { coding, ..Self::none(views.count()) };
        let mut prepared = Vec::new();
        for (index, (view, how)) in views.views.iter().zip(hows).enumerate() {
            if how == Normalization::None && z.columns() == 0 {
                prepared.push(view.clone());
                continue;
            }
            let mut x = copy(view, index, options.allow_missing)?;
            preparation.normalizers[index] = Normalizer::learn(how, &x);
            preparation.normalizers[index].apply(&mut x, view, index)?;
            preparation.learn_slopes(&options.linalg()?, &z, &mut x)?;
            prepared.push(View::new(x));
        }
        Ok(Training { preparation, views: views.with_views(prepared), covariates: z })
    }

    fn learn_slopes(&mut self, linalg: &Linalg<T>, z: &Matrix<T>, x: &mut Matrix<T>) -> Result<()> {
        if z.columns() > 0 {
            let slopes = adjustment::slopes(linalg, z, x)?;
            adjustment::subtract_in_training(x, z, &slopes);
            self.slopes.push(slopes);
        }
        Ok(())
    }

    /// View number `index` of new samples, whose covariates are coded as `z`.
    pub(crate) fn apply<'a>(
        &self,
        view: &View<'a, T>,
        index: usize,
        z: &Matrix<T>,
        allow_missing: bool,
    ) -> Result<View<'a, T>> {
        let normalizer = self.normalizers[index];
        if normalizer.how == Normalization::None && self.slopes.is_empty() {
            return Ok(view.clone());
        }
        let mut x = copy(view, index, allow_missing)?;
        normalizer.apply(&mut x, view, index)?;
        if let Some(slopes) = self.slopes.get(index) {
            adjustment::subtract(&mut x, z, slopes);
        }
        Ok(View::new(x))
    }
}

/// The view's entries, once they are known to be finite or gaps.
fn copy<T: Scalar>(view: &View<'_, T>, index: usize, allow_missing: bool) -> Result<Matrix<T>> {
    summarize(view, index, allow_missing)?;
    memory::require("a normalised or adjusted copy of a view", bytes_of::<T>(view.rows(), view.columns()))?;
    let mut x = Matrix::zeros(view.rows(), view.columns());
    view.read(0..view.rows(), &(0..view.columns()).collect::<Vec<_>>(), &mut x.view_mut());
    Ok(x)
}

/// The residuals must keep two dimensions, or all features would be the same.
fn check_freedom(coding: &Coding, samples: usize) -> Result<()> {
    let rank: usize = coding.0.iter().map(|(_, code)| code.rank()).sum();
    match coding.0.iter().max_by_key(|(_, code)| code.rank()) {
        Some((name, code)) if rank + 3 > samples => {
            let found = format_args!("{rank} levels and numbers in all, {} of them for {name}", code.rank());
            Err(Error::invalid(Parameter::Covariates, format_args!("few enough for {samples} samples"), found))
        }
        _ => Ok(()),
    }
}
