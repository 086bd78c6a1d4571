//! Scores of new samples.

use std::borrow::Cow;
use std::sync::Arc;

use super::filling::{Observed, fills, predict_absent};
use super::{Model, Scores};
use crate::data::{Block, Design, Gap, Preprocessing, View, summarize};
use crate::error::require;
use crate::linalg::vector;
use crate::parallel::try_map;
use crate::{Error, Matrix, Parameter, Result, Scalar, Table, Views};

impl<T: Scalar> Model<T> {
    /// Scores samples with the training preprocessing and loadings.
    ///
    /// A sample's scores do not depend on the other samples, and the training data gets the stored
    /// scores, bit for bit. If the fit allowed missing entries, NaN is filled as it was in training.
    ///
    /// If both the model's views and these have [names](Views::named), they are matched by name, and else by
    /// position. Either way the scores, and the indices in an error, are in the model's order.
    ///
    /// # Errors
    /// [`Error::Mismatch`] or [`Error::WrongName`] if the views or features are not the model's, and
    /// [`Error::NonFinite`] or [`Error::OutOfRange`] for entries that cannot be scored.
    pub fn transform(&self, views: &Views<'_, T>) -> Result<Scores<T>> {
        Ok(transform_all(std::slice::from_ref(self), views)?.swap_remove(0))
    }

    /// Scores samples from one view alone: a row for each sample, a column for each component.
    ///
    /// # Errors
    /// As [`transform`](Self::transform), and [`Error::InvalidParameter`] if there is no such view.
    pub fn transform_view(&self, view: usize, table: impl Table<T>) -> Result<Matrix<T>> {
        let views = self.preprocessing.len();
        require(view < views, Parameter::View, format_args!("below {views}"), view)?;
        let read = Read::new(self, view, &View::new(table))?;
        Ok(score(std::slice::from_ref(self), &[read])?.swap_remove(0).views.swap_remove(0))
    }

    /// (X₁ᵀa₁, …, X_Mᵀa_M) over all features, for complete views that `transform` accepts.
    #[doc(hidden)]
    pub fn transposed_by_view(&self, views: &Views<'_, T>, a: &Matrix<T>) -> Vec<T> {
        let mut out = Vec::new();
        for (index, view) in views.views.iter().enumerate() {
            let block = Block::new(view.clone(), self.preprocessing[index].clone(), false);
            let mut column = Matrix::zeros(view.rows(), 1);
            out.extend((0..view.columns()).map(|j| {
                block.load(0..view.rows(), &[j], column.view_mut());
                T::dot(column.data(), a.column(index))
            }));
        }
        out
    }
}

/// A view that has been checked against a model.
pub(crate) struct Read<'a, T> {
    index: usize,
    block: Block<'a, T>,
    pub gaps: Vec<Gap>,
    /// The sum of squares of its observed entries.
    total: f64,
}

impl<'a, T: Scalar> Read<'a, T> {
    /// A view of new samples.
    fn new(model: &Model<T>, index: usize, view: &View<'a, T>) -> Result<Self> {
        Self::checked(&model.preprocessing[index], model.allows_missing, index, view)
    }

    /// A view of the training samples, for the models that are fitted to them.
    pub fn of_training(design: &Design<'a, T>, index: usize) -> Result<Self> {
        Self::checked(&design.origin.preprocessing[index], true, index, &design.blocks[index].view)
    }

    fn checked(
        preprocessing: &Arc<Preprocessing<T>>,
        allows_missing: bool,
        index: usize,
        view: &View<'a, T>,
    ) -> Result<Self> {
        view.check_not_empty(index)?;
        Error::check_count(format_args!("features of view {index}"), preprocessing.shift.len(), view.columns())?;
        let columns = summarize(view, index, allows_missing)?;
        let total = columns.iter().enumerate().map(|(j, column)| preprocessing.squared_norm(j, column)).sum();
        let block = Block::new(
            view.clone(),
            preprocessing.clone(),
            columns.iter().any(|column| column.count < view.rows() as f64),
        );
        Ok(Self { index, gaps: block.gaps(), block, total })
    }
}

/// The scores of `views` under each of several models from one path, in one pass over the data.
pub fn transform_all<T: Scalar>(models: &[Model<T>], views: &Views<'_, T>) -> Result<Vec<Scores<T>>> {
    let model = &models[0];
    Error::check_count("views", model.preprocessing.len(), views.count())?;
    let places = match (&model.names, &views.names) {
        (Some(own), Some(given)) => own.places_in(given)?,
        _ => (0..views.count()).collect(),
    };
    let read = try_map(places.into_iter().enumerate(), |(index, place)| Read::new(model, index, &views.views[place]))?;
    score(models, &read)
}

pub(crate) fn score<T: Scalar>(models: &[Model<T>], views: &[Read<'_, T>]) -> Result<Vec<Scores<T>>> {
    let by_view = try_map(views, |Read { index, block, .. }| {
        let loadings: Vec<_> = models.iter().flat_map(|model| kept_loadings(model, *index, &block.kept)).collect();
        let scores = block.scores(&loadings.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        let finite = scores.iter().all(|scores| vector::is_finite(scores));
        if finite { Ok(scores.into_iter()) } else { Err(Error::OutOfRange { view: *index, scalar: T::NAME }) }
    });
    let (mut by_view, rows) = (by_view?, views[0].block.view.rows());
    let scores = |model: &Model<T>| {
        let own =
            by_view.iter_mut().map(|scores| Matrix::from_columns(rows, scores.take(model.components.len()))).collect();
        let scores =
            Scores { views: own, unfilled: None, total: views.iter().map(|view| view.total).sum(), fills: Vec::new() };
        if views.iter().all(|view| view.gaps.is_empty()) { scores } else { filled(model, views, scores) }
    };
    let all: Vec<Scores<T>> = models.iter().map(scores).collect();
    let finite = all.iter().flat_map(Scores::views).all(|scores| vector::is_finite(scores.data()));
    if finite { Ok(all) } else { Err(Error::numerical("filling the gaps")) }
}

fn kept_loadings<'m, T: Scalar>(model: &'m Model<T>, view: usize, kept: &[usize]) -> Vec<Cow<'m, [T]>> {
    let all = model.components.iter().map(|component| component.loadings(view));
    all.map(|v| if v.len() == kept.len() { v.into() } else { kept.iter().map(|&j| v[j]).collect() }).collect()
}

fn filled<T: Scalar>(model: &Model<T>, views: &[Read<'_, T>], unfilled: Scores<T>) -> Scores<T> {
    let all = model.preprocessing.iter().enumerate();
    let loadings: Vec<_> =
        all.map(|(index, preprocessing)| kept_loadings(model, index, &preprocessing.kept())).collect();
    let observed = |index: usize| {
        let place = views.iter().position(|view| view.index == index);
        let (scores, gaps) =
            (place.map(|place| &unfilled.views[place]), place.map_or(&[][..], |place| &views[place].gaps));
        Observed { loadings: loadings[index].iter().map(AsRef::as_ref).collect(), scores, gaps }
    };
    let observed: Vec<_> = (0..loadings.len()).map(observed).collect();
    let mut fills = fills(&model.components, &observed);
    let mut scores: Vec<_> = observed.iter().zip(&fills).map(|(view, fills)| view.completed(fills)).collect();
    predict_absent(&model.components, &observed, &mut scores, &mut fills);
    let views = scores.into_iter().flatten().collect();
    let fills = fills.concat();
    Scores {
        views,
        total: unfilled.total + vector::norm_squared(&fills).as_f64(),
        unfilled: Some(unfilled.views),
        fills,
    }
}
