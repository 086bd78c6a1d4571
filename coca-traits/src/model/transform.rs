//! Scores of new samples.

use std::borrow::Cow;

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
        Ok(transform_all(std::slice::from_ref(self), views)?.0.swap_remove(0))
    }

    /// Scores samples from one view alone: a row for each sample, a column for each component.
    ///
    /// # Errors
    /// As [`transform`](Self::transform), and [`Error::InvalidParameter`] if there is no such view.
    pub fn transform_view(&self, view: usize, table: impl Table<T>) -> Result<Matrix<T>> {
        let views = self.preprocessing.len();
        require(view < views, "the view's index", format_args!("below {views}"), view)?;
        Ok(score(std::slice::from_ref(self), view, &View::new(table))?.0.swap_remove(0))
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
}

/// One view's scores under each of several models that share their preprocessing, and the view's
/// sum of squares after that preprocessing.
fn score<T: Scalar>(models: &[Model<T>], index: usize, view: &View<'_, T>) -> Result<(Vec<Matrix<T>>, f64)> {
    let preprocessing = &models[0].preprocessing[index];
    view.check_not_empty(index)?;
    Error::check_count(format_args!("features of view {index}"), preprocessing.shift.len(), view.columns())?;
    let total =
        summarize(view, index)?.iter().enumerate().map(|(j, column)| preprocessing.squared_norm(j, column)).sum();
    let block = Block::new(view.clone(), preprocessing.clone());
    let all = models.iter().flat_map(|model| &model.components).map(|component| component.loadings(index));
    let kept = |v: &[T]| block.kept.iter().map(|&j| v[j]).collect::<Vec<T>>().into();
    let loadings: Vec<Cow<'_, [T]>> =
        all.map(|v| if v.len() == block.kept.len() { v.into() } else { kept(v) }).collect();
    let scores = block.scores(&loadings.iter().map(AsRef::as_ref).collect::<Vec<_>>());
    if !scores.iter().all(|scores| vector::is_finite(scores)) {
        return Err(Error::OutOfRange { view: index, scalar: T::NAME });
    }
    let mut scores = scores.into_iter();
    Ok((
        models
            .iter()
            .map(|model| Matrix::from_columns(view.rows(), scores.by_ref().take(model.components.len())))
            .collect(),
        total,
    ))
}

/// The scores of `views` under each of several models from one path, in one pass over the data,
/// and ‖X‖² of those views.
pub fn transform_all<T: Scalar>(models: &[Model<T>], views: &Views<'_, T>) -> Result<(Vec<Scores<T>>, f64)> {
    Error::check_count("views", models[0].preprocessing.len(), views.count())?;
    let (mut all, mut total) = (vec![Scores { views: Vec::new() }; models.len()], 0.0);
    for (scores, squares) in try_map(views.views.iter().enumerate(), |(index, view)| score(models, index, view))? {
        all.iter_mut().zip(scores).for_each(|(all, scores)| all.views.push(scores));
        total += squares;
    }
    Ok((all, total))
}
