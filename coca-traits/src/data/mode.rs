//! How a design knows its data.

use std::sync::Arc;

use super::passes::Source;
use crate::Matrix;

/// What the rows of a design's blocks are.
#[derive(Clone)]
pub(super) enum Mode<'a, T> {
    /// The samples are in memory. The rows are theirs, or stand in for them within one fit.
    Samples {
        /// The dimensions that centring and adjusting have taken from the rows.
        removed: usize,
        /// In a supervised fit, a basis of the outcome on the same rows, until it has become the last view.
        outcome: Option<Arc<Matrix<T>>>,
    },
    /// Only the samples' cross-products are known. The rows are those of a factor of them.
    CrossProducts,
    /// The data is streamed, and the blocks have no rows. The source runs a pass over all the samples.
    Streamed(Arc<Source<'a, T>>),
}

impl<T> Mode<'_, T> {
    /// The mode of a design that stands in for one of this mode, and whose rows lack so many dimensions.
    pub fn of_stand_in(&self, removed: usize) -> Self {
        match self {
            Self::Samples { outcome, .. } => Self::Samples {
                removed,
                outcome: outcome.clone(),
            },
            Self::CrossProducts | Self::Streamed(_) => Self::CrossProducts,
        }
    }

    /// The dimensions that centring and adjusting have taken from the rows.
    pub fn removed(&self) -> usize {
        match self {
            Self::Samples { removed, .. } => *removed,
            Self::CrossProducts | Self::Streamed(_) => 0,
        }
    }
}
