//! The options that every estimator has.

use crate::linalg::Linalg;
use crate::{Error, Result, Scalar};

/// Preprocessing, the number of components and the backend.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Options<T> {
    pub center: bool,
    pub scale: bool,
    pub balance: bool,
    pub screen: Option<usize>,
    pub allow_missing: bool,
    pub components: usize,
    pub backend: Option<Linalg<T>>,
}

impl<T: Scalar> Default for Options<T> {
    fn default() -> Self {
        Self {
            center: true,
            scale: true,
            balance: false,
            screen: None,
            allow_missing: false,
            components: 1,
            backend: crate::backend::default().map(Linalg),
        }
    }
}

impl<T: Scalar> Options<T> {
    /// Checks the options, and gives the backend.
    pub fn linalg(&self) -> Result<Linalg<T>> {
        crate::error::require(self.components > 0, "the number of components", "at least 1", 0)?;
        crate::error::require(self.screen != Some(0), "the number of features to screen to", "at least 1", 0)?;
        self.backend.clone().ok_or(Error::NoBackend)
    }
}

/// Writes the setters of [`Options`] into an `impl<T: Scalar>` block of a type with an `options` field.
#[doc(hidden)]
#[macro_export]
macro_rules! option_setters {
    () => {
        /// Sets the number of components, K. The default is 1, and a component never depends on later ones.
        pub fn components(mut self, components: usize) -> Self {
            self.options.components = components;
            self
        }

        /// Sets whether each column's mean is subtracted. The default is `true`.
        pub fn center(mut self, center: bool) -> Self {
            self.options.center = center;
            self
        }

        /// Sets whether each column is divided by its standard deviation. The default is `true`.
        pub fn scale(mut self, scale: bool) -> Self {
            self.options.scale = scale;
            self
        }

        /// Sets whether views are weighted to equal total variance, so that a view with many
        /// features does not outweigh one with few. The default is `false`.
        pub fn balance(mut self, balance: bool) -> Self {
            self.options.balance = balance;
            self
        }

        /// Uses only this many features of each view: those of greatest variance before scaling.
        /// In cross-validation each fold screens its own training samples.
        pub fn screen(mut self, features: usize) -> Self {
            self.options.screen = Some(features);
            self
        }

        /// Sets whether NaN marks a missing entry, in the fit and in the model's `transform`. The
        /// default is `false`, which refuses NaN.
        ///
        /// Means and scales come from the observed entries. The gaps are filled from UVᵀ and the fit is
        /// repeated until they are stable, on a copy of the data. A sample may lack a whole view. A
        /// column observed in fewer than 3 samples, or in under a tenth of them, is left out.
        pub fn allow_missing(mut self, allow: bool) -> Self {
            self.options.allow_missing = allow;
            self
        }

        /// Sets the matrix backend. The default is faer if it is compiled in, and else nalgebra.
        pub fn backend(mut self, backend: impl $crate::backend::Backend<T> + 'static) -> Self {
            self.options.backend = Some($crate::internal::Linalg(::std::sync::Arc::new(backend)));
            self
        }
    };
}
