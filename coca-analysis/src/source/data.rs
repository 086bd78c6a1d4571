//! The views, in any of the ways that they can be held.

use coca::{Matrix, Model, Moments, Pass, Result, Sums, Table};
use coca_cv::Rows;

use super::metadata::Metadata;
use super::names::Names;

/// Views whose samples a front end has put in the same order, with all that is known of them.
pub struct Source<'a, T> {
    /// What the user calls them.
    pub names: &'a Names,
    /// Their numbers.
    pub data: Data<'a, T>,
    /// The outcome, the groups and the covariates.
    pub metadata: Metadata,
    /// How the front end came by them.
    pub reading: Reading,
}

impl<'a, T> Source<'a, T> {
    /// Views of which nothing else is known.
    pub fn new(names: &'a Names, data: Data<'a, T>) -> Self {
        Self {
            names,
            data,
            metadata: Metadata::default(),
            reading: Reading::default(),
        }
    }
}

/// The numbers of the views. [`Engine`](crate::Engine) says what each form allows.
pub enum Data<'a, T> {
    /// A table in memory for each view.
    Tables(Vec<&'a dyn Table<T>>),
    /// The moments of all samples, or for a search those of each fold.
    Moments(&'a [Moments]),
    /// Blocks of rows, which only the front end can visit.
    Passes(&'a dyn Passes<T>),
}

/// Samples that are read a block at a time.
pub trait Passes<T>: Sync {
    /// The sums of a pass over some `rows`.
    fn compute(&self, pass: &Pass<T>, rows: Rows) -> Result<Sums>;

    /// Each view's scores of all samples, if the front end wants them kept.
    fn scores(&self, _model: &Model<T>) -> Result<Option<Vec<Matrix<T>>>> {
        Ok(None)
    }
}

/// What a front end has to say of its own reading, in its own words.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// Lines for the summary.
    pub lines: Vec<String>,
    /// What it assumed or left out. It has shown these already, and they join the notices of the result.
    pub warnings: Vec<String>,
    /// Whether it has itself looked for totals, annotation and a copy of the outcome among the features.
    pub is_screened: bool,
}
