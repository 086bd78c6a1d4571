//! The copy of a view that normalising changes.

use super::columns::summarize;
use super::dense_limit::{TO_FILL_GAPS, check_dense_size};
use super::normalizer::Normalizer;
use super::positives::Positives;
use super::view::View;
use crate::support::memory::{self, bytes_of};
use crate::traits::linalg::vector;
use crate::{Matrix, Normalization, Parameter, Result, Scalar};

/// A view's entries, once they are known to be finite or gaps.
pub enum Entries<'a, T> {
    /// A copy, also of a sparse view that has gaps.
    Dense(Matrix<T>),
    Sparse(View<'a, T>),
}

impl<'a, T: Scalar> Entries<'a, T> {
    /// Those of `view`, which is number `index`.
    pub fn new(view: &View<'a, T>, index: usize, allow_missing: bool) -> Result<Self> {
        let has_gaps = || -> Result<bool> {
            Ok(summarize(view, index, allow_missing)?
                .iter()
                .any(|x| x.count < view.rows() as f64))
        };
        let is_finite = view
            .stored()
            .is_some_and(|stored| stored.values_by_line().all(vector::is_finite));
        if (is_finite || !has_gaps()?) && view.stored().is_some() {
            return Ok(Self::Sparse(view.clone()));
        }
        if view.is_sparse() {
            check_dense_size(view.rows(), view.columns(), Parameter::Gaps, TO_FILL_GAPS)?;
        }
        memory::require(
            "a normalised or adjusted copy of a view",
            bytes_of::<T>(view.rows(), view.columns()),
        )?;
        let mut x = Matrix::zeros(view.rows(), view.columns());
        view.read(
            0..view.rows(),
            &Vec::from_iter(0..view.columns()),
            &mut x.view_mut(),
        );
        Ok(Self::Dense(x))
    }

    pub fn positives(&self) -> Positives {
        match self {
            Self::Dense(x) => Positives::of_dense(x),
            Self::Sparse(view) => Positives::of_sparse(view.stored().expect("checked in `new`")),
        }
    }

    /// `view` and `index` are those that the entries came from.
    pub fn normalized(
        self,
        normalizer: &Normalizer,
        view: &View<'_, T>,
        index: usize,
    ) -> Result<Self> {
        match (self, view.stored()) {
            (Self::Dense(mut x), _) => normalizer
                .apply(&mut x, view, index)
                .map(|()| Self::Dense(x)),
            (Self::Sparse(_), Some(stored)) if normalizer.how != Normalization::None => normalizer
                .apply_sparse(stored.to_rows()?, view, index)
                .map(Self::Sparse),
            (unchanged, _) => Ok(unchanged),
        }
    }

    pub fn into_view(self) -> View<'a, T> {
        match self {
            Self::Dense(x) => View::new(x),
            Self::Sparse(view) => view,
        }
    }
}
