//! What a design was made from.

use std::sync::Arc;

use super::preparation::Preparation;
use crate::{Matrix, Outcome, Preprocessing, Warning};

/// What a design and all its stand-ins know of the original data. A model takes its preprocessing from here.
#[derive(Clone)]
pub(crate) struct Origin<T> {
    pub preparation: Arc<Preparation<T>>,
    pub outcome: Option<Arc<Outcome>>,
    pub preprocessing: Vec<Arc<Preprocessing<T>>>,
    pub warnings: Vec<Warning>,
    pub samples: usize,
    pub allows_missing: bool,
    /// Whether the columns were centred.
    pub centered: bool,
    /// For each view, the sum of squares of its observed entries, with the columns that were screened out.
    pub whole_totals: Vec<f64>,
    /// Z, the coded covariates, with a row for each sample.
    pub covariates: Matrix<T>,
}
