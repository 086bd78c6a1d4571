//! What a criterion must do.

use std::sync::Arc;

use coca_traits::{Result, Scalar};

use super::HeldOut;
use crate::Split;

/// A measure of a fit on held-out samples.
///
/// ```
/// use coca_cv::CrossValidation;
/// use coca_cv::criteria::{Criterion, HeldOut};
/// use coca_traits::{Error, Result};
/// # use coca_sparse::Pmd;
/// # let views = coca_traits::Views::new(coca_cv::LatentModel::illustrative().sample::<f64>(100, 1))?;
///
/// /// The share of held-out samples whose two scores have the same sign.
/// struct SameSign;
///
/// impl Criterion<f64> for SameSign {
///     fn name(&self) -> String {
///         "agreement in sign".into()
///     }
///
///     fn higher_is_better(&self) -> bool {
///         true
///     }
///
///     fn evaluate(&self, held_out: &HeldOut<'_, f64>) -> Result<f64> {
///         let [first, second] = held_out.scores() else {
///             return Err(Error::custom("signs are compared between two views only"));
///         };
///         let agreeing = first.data().iter().zip(second.data()).filter(|&(a, b)| a * b > 0.0).count();
///         Ok(agreeing as f64 / first.rows() as f64)
///     }
/// }
///
/// let tuned = CrossValidation::new(Pmd::cca()).criterion(SameSign).run(&views)?;
/// assert!(tuned.chosen().spread.mean > 0.5);
/// # Ok::<(), Error>(())
/// ```
pub trait Criterion<T: Scalar>: Send + Sync {
    /// A few words for tables and figures.
    fn name(&self) -> String;

    /// Whether the best fit has the highest value, and not the lowest.
    fn higher_is_better(&self) -> bool;

    /// The value for one fit on one split. It must be finite, also for a fit without components.
    ///
    /// # Errors
    /// Any error ends the run. [`Error::custom`](coca_traits::Error::custom) wraps one of your own.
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
    /// that it can be evaluated on synthetic samples that share those.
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

/// Lets a criterion be borrowed, shared or chosen at run time.
macro_rules! through_pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Scalar, C: Criterion<T> + ?Sized> Criterion<T> for $pointer {
            fn name(&self) -> String {
                C::name(self)
            }

            fn higher_is_better(&self) -> bool {
                C::higher_is_better(self)
            }

            fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
                C::evaluate(self, held_out)
            }

            fn strata(&self) -> Option<&[usize]> {
                C::strata(self)
            }

            fn masked_share(&self) -> Option<f64> {
                C::masked_share(self)
            }

            fn needs_only_moments(&self) -> bool {
                C::needs_only_moments(self)
            }

            fn check(&self, samples: usize, splits: &[Split]) -> Result<()> {
                C::check(self, samples, splits)
            }
        }
    )*};
}

through_pointers!(&C, Box<C>, Arc<C>);
