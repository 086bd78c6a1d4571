//! The semidefinite relaxation of the appendix's second formulation.

mod cone;
mod constraints;
mod solver;
mod splitting;

use coca_traits::internal::{Design, Method, Options, Solver, assemble};
use coca_traits::{Matrix, Model, Result, Scalar, Setting, Sparsity, Status, Views};

use self::solver::SdpSolver;

/// The sparse relaxation of formulation 2: max tr(MV) over V ⪰ 0 with tr(ΣV) = 1 and ‖V‖₁ ≤ k², where
/// Σ = XᵀX and M = Σ² − ρYᵀY.
///
/// The problem is convex, so the optimum is global and comes with a certificate. V stands for vvᵀ
/// but need not have rank one. The model's one component is V's leading eigenvector on the features
/// that V selects, scaled to vᵀΣv = 1. Each iteration decomposes a p × p matrix, so more than
/// [`MAX_FEATURES`](Self::MAX_FEATURES) are refused.
///
/// ```
/// use coca_sparse::Sdp;
/// # use coca_traits::{Matrix, Views};
/// # let table = |view: usize| Matrix::from_fn(20, 5, move |i, j| ((i * (j + 3 * view + 1)) as f64).sin() + i as f64 / 9.0);
/// # let views = Views::new([table(0), table(1)])?;
///
/// let relaxation = Sdp::new().rho(10.0).bound(0.25).relax(&views)?;
/// assert!(relaxation.upper_bound() - relaxation.value() < 1e-5 * relaxation.value());
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Sdp<T = f64> {
    options: Options<T>,
    setting: Setting,
    tolerance: f64,
    max_iterations: usize,
}

impl<T: Scalar> Sdp<T> {
    /// The most features, over all views, that it accepts.
    pub const MAX_FEATURES: usize = 1_000;

    /// ρ = 0 and no bound, on centred and scaled columns.
    pub fn new() -> Self {
        let tolerance = if size_of::<T>() == size_of::<f64>() { 1e-6 } else { 1e-3 };
        Self { options: Options::default(), setting: Setting::default(), tolerance, max_iterations: 10_000 }
    }

    /// Sets the k of ‖V‖₁ ≤ k², which for V = vvᵀ is ‖v‖₁ ≤ k.
    ///
    /// The least feasible k is 1/maxⱼ‖xⱼ‖, which is 1/√(n − 1) for scaled columns.
    pub fn bound(mut self, k: f64) -> Self {
        self.setting.sparsity = Sparsity::L1Bound(k);
        self
    }

    /// Sets the relative gap between the value and its upper bound at which to stop. The default is
    /// 10⁻⁶ in `f64` and 10⁻³ in `f32`.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// Sets the limit of iterations. The default is 10,000.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.max_iterations = max_iterations;
        self
    }

    coca_traits::estimator_methods!();

    /// Solves the relaxation, and gives V and the certificate beside the model.
    ///
    /// # Errors
    /// As [`fit`](Self::fit); among them [`Error::Infeasible`](coca_traits::Error::Infeasible) and
    /// [`Error::TooLarge`](coca_traits::Error::TooLarge).
    pub fn relax(&self, views: &Views<'_, T>) -> Result<Relaxation<T>> {
        Ok(self.relax_all(views, std::slice::from_ref(&self.setting))?.swap_remove(0))
    }

    /// One relaxation for each k, in the order given. Each starts from the next larger one's solution.
    ///
    /// # Errors
    /// As [`relax`](Self::relax).
    pub fn bound_path(&self, views: &Views<'_, T>, bounds: &[f64]) -> Result<Vec<Relaxation<T>>> {
        self.relax_all(
            views,
            &bounds.iter().map(|&k| Setting::new(self.setting.rho, Sparsity::L1Bound(k))).collect::<Vec<_>>(),
        )
    }

    fn relax_all(&self, views: &Views<'_, T>, settings: &[Setting]) -> Result<Vec<Relaxation<T>>> {
        let design = Design::new(views, &self.options)?;
        let solved =
            SdpSolver::new(self, &design)?.run(settings, &|| Ok(()), |solution, optimum| (solution, optimum))?;
        let (solutions, optima): (Vec<_>, Vec<_>) = solved.into_iter().unzip();
        let relaxation = |(model, mut optimum): (Model<T>, Optimum<T>)| {
            // Features that were left out get rows and columns of zeros.
            for _ in 0..2 {
                let columns = (0..optimum.matrix.columns()).map(|j| design.expand(optimum.matrix.column(j).to_vec()));
                optimum.matrix = Matrix::copy_of(Matrix::from_columns(views.features().iter().sum(), columns).t());
            }
            Relaxation { model, optimum }
        };
        Ok(assemble(&design, solutions)?.into_iter().zip(optima).map(relaxation).collect())
    }
}

coca_traits::estimator_traits!(Sdp);

#[doc(hidden)]
impl<T: Scalar> Method<T> for Sdp<T> {
    coca_traits::method_accessors!();

    /// Σ scales with the number of samples, and so V with its inverse.
    fn rescaled(&self, setting: &Setting, share: f64) -> Setting {
        match setting.sparsity {
            Sparsity::L1Bound(k) => Setting::new(setting.rho * share, Sparsity::L1Bound(k / share.sqrt())),
            ref other => Setting::new(setting.rho * share, other.clone()),
        }
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        Ok(Box::new(SdpSolver::new(self, design)?))
    }
}

/// What the splitting finds.
#[derive(Clone, Debug, PartialEq)]
struct Optimum<T> {
    matrix: Matrix<T>,
    value: f64,
    upper_bound: f64,
    residuals: [f64; 2],
    rank_one_share: f64,
    status: Status,
}

/// A solution of the semidefinite relaxation, with its certificate.
#[derive(Clone, Debug, PartialEq)]
pub struct Relaxation<T> {
    model: Model<T>,
    optimum: Optimum<T>,
}

impl<T: Scalar> Relaxation<T> {
    /// The model of the sparse direction taken from V.
    pub fn model(&self) -> &Model<T> {
        &self.model
    }

    /// V, over all features. It is feasible up to rounding, even if the solver did not converge.
    pub fn matrix(&self) -> &Matrix<T> {
        &self.optimum.matrix
    }

    /// tr(MV), which the optimum is at least.
    pub fn value(&self) -> f64 {
        self.optimum.value
    }

    /// A value that, by duality, the optimum is at most.
    pub fn upper_bound(&self) -> f64 {
        self.optimum.upper_bound
    }

    /// How far the last semidefinite iterate was from the other constraints, relative to its size.
    pub fn primal_residual(&self) -> f64 {
        self.optimum.residuals[0]
    }

    /// How far the last multipliers were from dual feasibility, relative to ‖M‖.
    pub fn dual_residual(&self) -> f64 {
        self.optimum.residuals[1]
    }

    /// V's largest eigenvalue over its trace. At 1, V is vvᵀ and the relaxation is exact.
    pub fn rank_one_share(&self) -> f64 {
        self.optimum.rank_one_share
    }

    /// How the solver ended. The residual is the relative gap between the two bounds.
    pub fn status(&self) -> Status {
        self.optimum.status
    }
}
