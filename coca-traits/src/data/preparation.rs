//! Normalising and adjusting, which come before centring and scaling.

use super::adjustment;
use super::copy::Entries;
use super::low_rank::LowRank;
use super::normalizer::Normalizer;
use super::view::View;
use crate::data::samples::Coding;
use crate::data::terms::{Options, for_each_view};
use crate::support::memory::{self, bytes_of};
use crate::traits::linalg::Linalg;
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
    /// Z, the coded covariates.
    pub covariates: Matrix<T>,
}

impl<T: Scalar> Preparation<T> {
    /// One that changes nothing.
    pub fn none(views: usize) -> Self {
        Self {
            normalizers: vec![Normalizer::default(); views],
            coding: Coding::default(),
            slopes: Vec::new(),
        }
    }

    pub fn learn<'a>(views: &Views<'a, T>, options: &Options<T>) -> Result<Training<'a, T>> {
        let hows = for_each_view(&options.normalize, views.count())?;
        let coding = Coding::learn(&views.covariates);
        check_freedom(&coding, views.samples())?;
        memory::require(
            "the covariates",
            4.0 * bytes_of::<T>(views.samples(), coding.width()),
        )?;
        let (z, _) = coding.apply(&views.covariates, views.samples())?;

        let mut preparation = Self {
            coding,
            ..Self::none(views.count())
        };
        let mut prepared = Vec::new();
        for (index, (view, how)) in views.views.iter().zip(hows).enumerate() {
            let view = view.readable()?;
            if how == Normalization::None && z.columns() == 0 {
                prepared.push(view);
                continue;
            }
            let entries = Entries::new(&view, index, options.allow_missing)?;
            let normalizer = Normalizer::learn(how, || entries.positives());
            let normalized = entries.normalized(&normalizer, &view, index)?;
            preparation.normalizers[index] = normalizer;
            prepared.push(preparation.learn_slopes(&options.linalg()?, &z, normalized, index)?);
        }
        Ok(Training {
            preparation,
            views: views.with_views(prepared),
            covariates: z,
        })
    }

    /// View number `index` of the training samples, adjusted.
    fn learn_slopes<'a>(
        &mut self,
        linalg: &Linalg<T>,
        z: &Matrix<T>,
        entries: Entries<'a, T>,
        index: usize,
    ) -> Result<View<'a, T>> {
        match entries {
            _ if z.columns() == 0 => Ok(entries.into_view()),
            Entries::Dense(mut x) => {
                let slopes = adjustment::slopes(linalg, z, &x)?;
                adjustment::subtract_in_training(&mut x, z, &slopes);
                self.slopes.push(slopes);
                Ok(View::new(x))
            }
            Entries::Sparse(ref view) => {
                self.slopes
                    .push(adjustment::sparse_slopes(linalg, z, view, index)?);
                Ok(self.adjusted(entries, index, z))
            }
        }
    }

    fn adjusted<'a>(&self, entries: Entries<'a, T>, index: usize, z: &Matrix<T>) -> View<'a, T> {
        match (entries, self.slopes.get(index)) {
            (entries, None) => entries.into_view(),
            (Entries::Dense(mut x), Some(slopes)) => {
                adjustment::subtract(&mut x, z, slopes);
                View::new(x)
            }
            (Entries::Sparse(view), Some(slopes)) => view.less(LowRank {
                left: z.clone(),
                right: slopes.clone(),
            }),
        }
    }

    /// View number `index` of new samples, whose covariates are coded as `z`.
    pub(crate) fn apply<'a>(
        &self,
        view: &View<'a, T>,
        index: usize,
        z: &Matrix<T>,
        allow_missing: bool,
    ) -> Result<View<'a, T>> {
        let view = view.readable()?;
        let normalizer = &self.normalizers[index];
        if normalizer.how == Normalization::None && self.slopes.is_empty() {
            return Ok(view);
        }
        let normalized =
            Entries::new(&view, index, allow_missing)?.normalized(normalizer, &view, index)?;
        Ok(self.adjusted(normalized, index, z))
    }
}

/// The residuals must keep two dimensions, or all features would be the same.
fn check_freedom(coding: &Coding, samples: usize) -> Result<()> {
    let rank: usize = coding.0.iter().map(|(_, code)| code.rank()).sum();
    match coding.0.iter().max_by_key(|(_, code)| code.rank()) {
        Some((name, code)) if rank + 3 > samples => {
            let found = format_args!(
                "{rank} levels and numbers in all, {} of them for {name}",
                code.rank()
            );
            Err(Error::invalid(
                Parameter::Covariates,
                format_args!("few enough for {samples} samples"),
                found,
            ))
        }
        _ => Ok(()),
    }
}
