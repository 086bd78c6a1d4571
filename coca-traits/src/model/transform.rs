//! Scores of new samples.

use super::Model;
use crate::data::{Block, View, summarize};
use crate::error::require;
use crate::linalg::vector;
use crate::parallel::try_map;
use crate::{Error, Matrix, Result, Scalar, Table, Views};

/// The scores Xⱼvⱼ of some samples, for every view and component.
#[derive(Clone, Debug, PartialEq)]
pub struct Scores<T> {
    views: Vec<Matrix<T>>,
}

impl<T: Scalar> Scores<T> {
    /// One view's scores, with a row for each sample and a column for each component.
    ///
    /// # Panics
    /// If there is no such view.
    pub fn view(&self, view: usize) -> &Matrix<T> {
        &self.views[view]
    }

    /// Every view's scores, each as [`view`](Self::view) gives it.
    pub fn views(&self) -> &[Matrix<T>] {
        &self.views
    }
}

impl<T: Scalar> Model<T> {
    /// Scores samples with the training preprocessing and loadings.
    ///
    /// A sample's scores do not depend on the other samples, and the training data gets the stored
    /// scores, bit for bit.
    ///
    /// # Errors
    /// [`Error::Mismatch`] if the views or features differ in number from the model's, and
    /// [`Error::NonFinite`] or [`Error::OutOfRange`] for entries that cannot be scored.
    pub fn transform(&self, views: &Views<'_, T>) -> Result<Scores<T>> {
        Error::check_count("views", self.preprocessing.len(), views.count())?;
        Ok(Scores { views: try_map(views.views.iter().enumerate(), |(index, view)| self.score(index, view))? })
    }

    /// Scores samples from one view alone: a row for each sample, a column for each component.
    ///
    /// # Errors
    /// As [`transform`](Self::transform), and [`Error::InvalidParameter`] if there is no such view.
    pub fn transform_view(&self, view: usize, table: impl Table<T>) -> Result<Matrix<T>> {
        let views = self.preprocessing.len();
        require(view < views, "the view's index", format_args!("below {views}"), view)?;
        self.score(view, &View::new(table))
    }

    /// (X₁ᵀa₁, …, X_Mᵀa_M) over all features, for views that `transform` accepts.
    #[doc(hidden)]
    pub fn transposed_by_view(&self, views: &Views<'_, T>, a: &Matrix<T>) -> Vec<T> {
        let mut out = Vec::new();
        for (index, view) in views.views.iter().enumerate() {
            let (block, mut column) =
                (Block::new(view.clone(), self.preprocessing[index].clone()), Matrix::zeros(view.rows(), 1));
            out.extend((0..view.columns()).map(|j| {
                block.load(0..view.rows(), &[j], column.view_mut());
                T::dot(column.data(), a.column(index))
            }));
        }
        out
    }

    fn score(&self, index: usize, view: &View<'_, T>) -> Result<Matrix<T>> {
        let preprocessing = &self.preprocessing[index];
        view.check_not_empty(index)?;
        Error::check_count(format_args!("features of view {index}"), preprocessing.shift.len(), view.columns())?;
        summarize(view, index)?;
        let block = Block::new(view.clone(), preprocessing.clone());
        let kept = |v: &[T]| block.kept.iter().map(|&j| v[j]).collect();
        let loadings: Vec<Vec<T>> = self.components.iter().map(|c| kept(c.loadings(index))).collect();
        let scores =
            Matrix::from_columns(view.rows(), block.scores(&loadings.iter().map(Vec::as_slice).collect::<Vec<_>>()));
        if vector::is_finite(scores.data()) {
            Ok(scores)
        } else {
            Err(Error::OutOfRange { view: index, scalar: T::NAME })
        }
    }
}
