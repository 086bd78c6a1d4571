//! The paper's baselines: sparse PCA and sparse CCA by penalised matrix decomposition.

mod projection;
mod solver;

use coca_traits::internal::{self, Design, Method, Options, Solver};
use coca_traits::{Estimator, Model, Result, Scalar, Setting, Sparsity, Views};

use self::solver::{Kind, PmdSolver};

/// Sparse PCA or sparse CCA by penalised matrix decomposition (Witten, Tibshirani and Hastie 2009).
///
/// These are the methods that the CoCA paper compares with. Neither has a ρ. The model's v has the
/// method's own scale, given below, and its objective is the approximation error.
///
/// ```
/// use coca_sparse::Pmd;
/// # use coca_traits::{Matrix, Views};
/// # let table = |view: usize| Matrix::from_fn(20, 9, move |i, j| ((i * (j + view + 1)) as f64).sin());
/// # let views = Views::new([table(0), table(1)])?;
///
/// let model = Pmd::cca().l1_share(0.5).fit(&views)?;
/// assert!(model.components()[0].selected(0).len() < 9);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Pmd<T = f64> {
    kind: Kind,
    setting: Setting,
    options: Options<T>,
}

impl<T: Scalar> Pmd<T> {
    /// Sparse PCA of all views side by side: max uᵀXv over ‖u‖ = ‖v‖ = 1 and a bound on ‖v‖₁. A
    /// later component's u is orthogonal to the earlier ones.
    pub fn pca() -> Self {
        Self {
            kind: Kind::Pca,
            setting: Setting::default(),
            options: Options::default(),
        }
    }

    /// Sparse CCA: max Σ vᵢᵀXᵢᵀXⱼvⱼ over pairs of views, with ‖vⱼ‖ = 1 and a bound on ‖vⱼ‖₁ in each.
    /// Later components are those of the deflated cross-products, which are never formed.
    pub fn cca() -> Self {
        Self {
            kind: Kind::Cca,
            ..Self::pca()
        }
    }

    /// Bounds the L1 norm of a unit vector of p loadings by `share` · √p. At 1, the default, the
    /// bound has no effect.
    pub fn l1_share(mut self, share: f64) -> Self {
        self.setting.sparsity = Sparsity::L1Share(share);
        self
    }

    /// Sets the sparsity from a setting, for instance the one that cross-validation chose. Its ρ must be 0.
    pub fn setting(mut self, setting: Setting) -> Self {
        self.setting = setting;
        self
    }

    coca_traits::option_setters!();

    /// Fits the model.
    ///
    /// # Errors
    /// An [`Error`](coca_traits::Error) that names the bad parameter or the bad data.
    pub fn fit(&self, views: &Views<'_, T>) -> Result<Model<T>> {
        internal::fit(self, views)
    }
}

impl<T: Scalar> Estimator<T> for Pmd<T> {
    fn method(&self) -> &dyn Method<T> {
        self
    }
}

#[doc(hidden)]
impl<T: Scalar> Method<T> for Pmd<T> {
    coca_traits::method_accessors!();

    fn rescaled(&self, setting: &Setting, _: f64) -> Setting {
        setting.clone()
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        Ok(Box::new(PmdSolver::new(
            design,
            self.kind,
            self.options.components,
        )?))
    }
}
