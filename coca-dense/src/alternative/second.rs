//! Formulation 2: ‖Xv‖ = 1.

use coca_traits::internal::{Design, Method, Options, Solver};
use coca_traits::{Result, Scalar, Setting};

use super::pencil::Pencil;

/// The appendix's second formulation: max vᵀ(Σ² − ρYᵀY)v subject to vᵀΣv = 1, where Σ = XᵀX.
///
/// It runs from PCA to CCA as CoCA does, but its ρ has the unit of ‖X‖². The components are the
/// leading generalised eigenvectors, [`eigenvalue`](coca_traits::Component::eigenvalue) is the
/// maximum, and the objective is ½(‖X‖² − eigenvalue). When Σ is singular, v is the shortest of the
/// solutions. For a sparse v, see the semidefinite relaxation.
///
/// ```
/// use coca_dense::Formulation2;
/// # use coca_traits::{Matrix, Views};
/// # let table = |view: usize| Matrix::from_fn(20, 3, move |i, j| ((i * (j + view + 1)) as f64).sin());
/// # let views = Views::new([table(0), table(1)])?;
///
/// let model = Formulation2::new().rho(40.0).fit(&views)?;
/// assert!(model.components()[0].correlation() > 0.9);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Formulation2<T = f64> {
    options: Options<T>,
    setting: Setting,
}

impl<T: Scalar> Formulation2<T> {
    /// One component at ρ = 0, on centred and scaled columns.
    pub fn new() -> Self {
        Self {
            options: Options::default(),
            setting: Setting::default(),
        }
    }

    coca_traits::estimator_methods!();
}

coca_traits::estimator_traits!(Formulation2);

#[doc(hidden)]
impl<T: Scalar> Method<T> for Formulation2<T> {
    coca_traits::method_accessors!();

    fn rescaled(&self, setting: &Setting, share: f64) -> Setting {
        Setting::new(setting.rho * share, setting.sparsity.clone())
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        Ok(Box::new(Pencil::new(design, self.options.components)?))
    }
}
