//! The CoCA estimator.

use coca_dense::internal::DenseSolver;
use coca_traits::internal::{self, Design, Method, Options, Solver};
use coca_traits::{Estimator, Model, Result, Scalar, Setting, Views};

/// Cooperative Component Analysis.
///
/// With X = [X₁ X₂] it minimises ‖X − uvᵀ‖² + ρ‖X₁v₁ − X₂v₂‖² over v and unit u. For more views the
/// second term is summed over pairs. Setters cannot fail; [`fit`](Self::fit) checks everything.
///
/// ```
/// use coca::{Coca, MatRef, Views};
///
/// let genes = [1.0, 0.2, 2.1, 0.1, 2.9, 0.5, 4.2, 0.3];
/// let lipids = [0.9, 2.2, 3.1, 3.8];
/// let views = Views::new([MatRef::row_major(&genes, 4, 2)?, MatRef::row_major(&lipids, 4, 1)?])?;
/// let model = Coca::new().rho(0.5).fit(&views)?;
/// assert!(model.components()[0].correlation() > 0.9);
/// # Ok::<(), coca::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Coca<T = f64> {
    options: Options<T>,
    setting: Setting,
}

impl<T: Scalar> Default for Coca<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Scalar> Coca<T> {
    /// One dense component at ρ = 0, on centred and scaled columns.
    pub fn new() -> Self {
        Self { options: Options::default(), setting: Setting::default() }
    }

    /// Sets the weight of agreement: 0 (the default) is PCA, and `f64::INFINITY` is the CCA limit.
    pub fn rho(mut self, rho: f64) -> Self {
        self.setting.rho = rho;
        self
    }

    coca_traits::option_setters!();

    /// Fits the model.
    ///
    /// # Errors
    /// An [`Error`](crate::Error) that names the bad parameter, or the view, row and column of the bad data.
    pub fn fit(&self, views: &Views<'_, T>) -> Result<Model<T>> {
        internal::fit(self, views)
    }

    /// Fits one model for each value of ρ, at little more than the cost of one.
    ///
    /// # Errors
    /// As [`fit`](Self::fit).
    pub fn rho_path(&self, views: &Views<'_, T>, rhos: &[f64]) -> Result<Vec<Model<T>>> {
        let settings: Vec<_> = rhos.iter().map(|&rho| Setting::new(rho, self.setting.sparsity.clone())).collect();
        internal::fit_path(self, views, &settings)
    }
}

impl<T: Scalar> Estimator<T> for Coca<T> {}

#[doc(hidden)]
impl<T: Scalar> Method<T> for Coca<T> {
    fn options(&self) -> &Options<T> {
        &self.options
    }

    fn setting(&self) -> Setting {
        self.setting.clone()
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        Ok(Box::new(DenseSolver::new(design, self.options.components)?))
    }
}
