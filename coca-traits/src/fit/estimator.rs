//! What every method of finding components has in common.

use super::method::Method;
use super::prepared::{Prepared, fit, not_empty};
use crate::{Model, Moments, Result, Scalar, Views};

/// A method of finding components, which cross-validation and resampling can drive.
///
/// The trait is sealed: it is implemented by the estimators of this project, and by references to
/// and boxes of them.
pub trait Estimator<T: Scalar>: Send + Sync {
    /// Fits the model, as the estimator's own `fit` does.
    ///
    /// # Errors
    /// An [`Error`](crate::Error) that names the bad parameter or the bad data.
    fn fit(&self, views: &Views<'_, T>) -> Result<Model<T>> {
        fit(self.method(), views)
    }

    /// Fits the model to samples that are known only by their moments. It has no training scores.
    ///
    /// # Errors
    /// As [`fit`](Self::fit).
    fn fit_moments(&self, moments: &Moments) -> Result<Model<T>> {
        let method = self.method();
        let prepared = Prepared::from_design(method, moments.design(method.options())?)?;
        not_empty(prepared.at(&method.setting())?)
    }

    /// The working part.
    #[doc(hidden)]
    fn method(&self) -> &dyn Method<T>;
}

impl<T: Scalar, E: Estimator<T> + ?Sized> Estimator<T> for &E {
    fn method(&self) -> &dyn Method<T> {
        E::method(self)
    }
}

impl<T: Scalar, E: Estimator<T> + ?Sized> Estimator<T> for Box<E> {
    fn method(&self) -> &dyn Method<T> {
        E::method(self)
    }
}
