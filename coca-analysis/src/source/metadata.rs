//! What is known of the samples besides their views.

use super::column::{Column, Covariate};

/// Each column has a value for every sample, in the order of the views' rows.
#[derive(Clone, Debug, Default)]
pub struct Metadata {
    /// What a model learns to predict.
    pub outcome: Option<Column>,
    /// Samples with the same value stay together in folds, permutations and resamples.
    pub groups: Option<Column>,
    /// What is regressed out of every feature.
    pub covariates: Vec<Covariate>,
    /// What colours the report's samples, if not the outcome.
    pub colour: Option<Column>,
}

impl Metadata {
    /// Each sample's group, as the library takes it.
    pub(crate) fn group_labels(&self) -> Option<&[usize]> {
        self.groups.as_ref().map(|column| &column.labels[..])
    }
}
