//! What a fit is judged by on samples that it has not seen.

mod speckled;
mod supervised;
mod unsupervised;

use coca_traits::internal::Linalg;
use coca_traits::{Component, Matrix, Result, Scalar, Scores};
pub(crate) use speckled::Mask;
pub use speckled::{MaskedEntry, Speckled};
pub use supervised::{Classification, Metric, Regression};
pub use unsupervised::{Correlation, Covariance, Reconstruction};

use crate::Split;

/// A measure of a fit on held-out samples.
pub trait Criterion<T: Scalar>: Send + Sync {
    /// A few words for tables and figures.
    fn name(&self) -> String;

    /// Whether the best fit has the highest value, and not the lowest.
    fn higher_is_better(&self) -> bool;

    /// The value for one fit on one split. It must be finite, also for a fit without components.
    ///
    /// # Errors
    /// Any error ends the run.
    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64>;

    /// Labels that folds should be stratified by.
    fn strata(&self) -> Option<&[usize]> {
        None
    }

    /// The share of entries to mask, if the criterion holds out entries and not samples.
    ///
    /// Every sample is then a training row, there are no held-out scores, and
    /// [`HeldOut::masked`] has the errors.
    fn masked_share(&self) -> Option<f64> {
        None
    }

    /// Whether it depends on the held-out samples only through their means and covariances, so
    /// that it can be evaluated on made-up samples that share those.
    #[doc(hidden)]
    fn needs_only_moments(&self) -> bool {
        false
    }

    /// Looks at the splits of `samples` samples before any work starts.
    ///
    /// # Errors
    /// If the criterion cannot be evaluated on them.
    fn check(&self, _samples: usize, _splits: &[Split]) -> Result<()> {
        Ok(())
    }
}

/// One fit to the training rows of a split, and its scores on the held-out rows.
#[derive(Debug)]
pub struct HeldOut<'h, T> {
    pub(crate) split: &'h Split,
    pub(crate) components: &'h [Component<T>],
    pub(crate) scores: &'h Scores<T>,
    pub(crate) masked: &'h [MaskedEntry],
    pub(crate) linalg: &'h Linalg<T>,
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

    /// The training and the held-out scores, with a column for each view and component.
    pub(crate) fn predictors(&self) -> (Matrix<T>, Matrix<T>) {
        let all = || (0..self.scores().len()).flat_map(|view| (0..self.components.len()).map(move |k| (view, k)));
        let train =
            Matrix::from_columns(self.split.train().len(), all().map(|(view, k)| self.components[k].scores(view)));
        (train, Matrix::from_columns(self.split.test().len(), all().map(|(view, k)| self.scores()[view].column(k))))
    }
}
