//! Formulation 1: ‖v‖ = 1.

use coca_traits::internal::{Design, Method, Options, Solver, require};
use coca_traits::{Parameter, Result, Scalar, Setting, Sparsity};

use super::multistart::Multistart;

/// The appendix's first formulation: min ½‖X − θXvuᵀ‖² + (ρ/2)‖Yv‖² + λ‖v‖₁ over θ and unit u and v.
///
/// It is PCA at ρ = 0, but as ρ grows it tends to the direction of least ‖Yv‖ and not to CCA. θ and u
/// are solved in closed form, and v by descent on the sphere from several starts; the status's
/// residual is the relative length of the shortest subgradient there. The
/// [`eigenvalue`](coca_traits::Component::eigenvalue) is the variance that Xv accounts for,
/// vᵀΣ²v/vᵀΣv. It gives one component, and holds a copy of wide data when λ > 0.
///
/// ```
/// use coca_dense::Formulation1;
/// # use coca_traits::{Matrix, Views};
/// # let table = |view: usize| Matrix::from_fn(20, 3, move |i, j| ((i * (j + view + 1)) as f64).sin());
/// # let views = Views::new([table(0), table(1)])?;
///
/// let model = Formulation1::new().rho(1.0).lambda(0.5).fit(&views)?;
/// assert!(model.converged());
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Formulation1<T = f64> {
    options: Options<T>,
    setting: Setting,
}

impl<T: Scalar> Formulation1<T> {
    /// ρ = 0 and λ = 0, on centred and scaled columns.
    pub fn new() -> Self {
        Self {
            options: Options::default(),
            setting: Setting::default(),
        }
    }

    /// Sets the weight λ of ‖v‖₁. However large it is, one feature remains.
    pub fn lambda(mut self, lambda: f64) -> Self {
        self.setting.sparsity = Sparsity::Lambda(lambda);
        self
    }

    coca_traits::estimator_methods!();
}

coca_traits::estimator_traits!(Formulation1);

#[doc(hidden)]
impl<T: Scalar> Method<T> for Formulation1<T> {
    coca_traits::method_accessors!();

    /// Both squared terms scale with the number of samples.
    fn rescaled(&self, setting: &Setting, share: f64) -> Setting {
        match setting.sparsity {
            Sparsity::Lambda(lambda) => Setting::new(setting.rho, Sparsity::Lambda(lambda * share)),
            _ => setting.clone(),
        }
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        require(
            self.options.components == 1,
            Parameter::Components,
            "1 in formulation 1",
            self.options.components,
        )?;
        Ok(Box::new(Multistart::new(design)?))
    }
}
