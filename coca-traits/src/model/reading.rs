//! One view of some samples, as a model reads it.

use std::borrow::Cow;
use std::sync::Arc;

use super::Model;
use crate::data::{Block, Design, Gap, Preprocessing, View, summarize};
use crate::{Error, Matrix, Result, Scalar};

/// A view that has been checked against a model.
pub(crate) struct Read<'a, T> {
    pub(super) index: usize,
    pub(super) block: Block<'a, T>,
    pub gaps: Vec<Gap>,
    /// The sum of squares of its observed entries.
    pub(super) total: f64,
}

impl<'a, T: Scalar> Read<'a, T> {
    /// A view of new samples, whose covariates are coded as `z`.
    pub(super) fn new(
        model: &Model<T>,
        index: usize,
        view: &View<'a, T>,
        z: &Matrix<T>,
    ) -> Result<Self> {
        let preprocessing = &model.preprocessing[index];
        view.check_not_empty(index)?;
        Error::check_count(
            format_args!("features of view {index}"),
            preprocessing.shift.len(),
            view.columns(),
        )?;
        let prepared = model
            .preparation
            .apply(view, index, z, model.allows_missing)?;
        Self::checked(preprocessing, model.allows_missing, index, &prepared)
    }

    /// A view of the training samples, for the models that are fitted to them.
    pub fn of_training(design: &Design<'a, T>, index: usize) -> Self {
        let block = design.blocks[index].clone();
        Self {
            index,
            gaps: block.gaps(),
            block,
            total: design.totals()[index].as_f64(),
        }
    }

    fn checked(
        preprocessing: &Arc<Preprocessing<T>>,
        allows_missing: bool,
        index: usize,
        view: &View<'a, T>,
    ) -> Result<Self> {
        let columns = summarize(view, index, allows_missing)?;
        let total = columns
            .iter()
            .enumerate()
            .map(|(j, column)| preprocessing.squared_norm(j, column))
            .sum();
        let block = Block::new(
            view.clone(),
            preprocessing.clone(),
            columns
                .iter()
                .any(|column| column.count < view.rows() as f64),
        );
        Ok(Self {
            index,
            gaps: block.gaps(),
            block,
            total,
        })
    }
}

/// Each component's loadings on the `kept` columns of a view.
pub(super) fn kept_loadings<'m, T: Scalar>(
    model: &'m Model<T>,
    view: usize,
    kept: &[usize],
) -> Vec<Cow<'m, [T]>> {
    let all = model
        .components
        .iter()
        .map(|component| component.loadings(view));
    all.map(|v| {
        if v.len() == kept.len() {
            v.into()
        } else {
            kept.iter().map(|&j| v[j]).collect()
        }
    })
    .collect()
}
