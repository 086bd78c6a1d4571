//! What a criterion is shown.

use coca_traits::internal::{Linalg, Predictors};
use coca_traits::{Component, Matrix, Outcome, Result, Scalar, Scores};

use crate::Split;

/// One fit to the training rows of a split, and its scores on the held-out rows.
#[derive(Debug)]
pub struct HeldOut<'h, T> {
    pub(crate) split: &'h Split,
    pub(crate) components: &'h [Component<T>],
    pub(crate) scores: &'h Scores<T>,
    pub(crate) masked: &'h [MaskedEntry],
    pub(crate) linalg: &'h Linalg<T>,
    pub(crate) is_supervised: bool,
}

impl<T: Scalar> HeldOut<'_, T> {
    /// The rows.
    pub fn split(&self) -> &Split {
        self.split
    }

    /// The fitted components, with their training scores. There may be none.
    pub fn components(&self) -> &[Component<T>] {
        self.components
    }

    /// The held-out scores of each view, with a column for each component.
    pub fn scores(&self) -> &[Matrix<T>] {
        self.scores.views()
    }

    /// The held-out scores with the mean in every gap. A fill draws on all views, so agreement
    /// between views must be judged on these.
    pub fn unfilled_scores(&self) -> &[Matrix<T>] {
        self.scores.unfilled()
    }

    /// The masked entries, if the criterion asked for a mask.
    pub fn masked(&self) -> &[MaskedEntry] {
        self.masked
    }

    /// ‖X‖² of the held-out rows, after the training rows' preprocessing.
    pub fn sum_of_squares(&self) -> f64 {
        self.scores.total()
    }

    /// The training and the held-out scores from which the training rows' `outcome` is predicted.
    pub(crate) fn predictors(&self, outcome: &Outcome) -> Result<Predictors<T>> {
        let views: Vec<usize> = (0..self.scores().len()).collect();
        Predictors::new(
            self.linalg,
            self.components,
            &views,
            self.scores(),
            outcome,
            self.is_supervised,
        )
    }
}

/// An entry that a fit did not see.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MaskedEntry {
    /// Its view.
    pub view: usize,
    /// Its row.
    pub row: usize,
    /// Its column in the view.
    pub column: usize,
    /// Its preprocessed value less its entry of UVᵀ.
    pub error: f64,
}
