//! The semidefinite relaxation of the appendix's second formulation.

mod cone;
mod constraints;
mod problem;
mod relaxation;
mod solver;
mod splitting;

use coca_traits::internal::{Design, Method, Options, Solver, assemble, require};
use coca_traits::{Error, Matrix, Parameter, Result, Scalar, Setting, Sparsity, Views};

pub use self::relaxation::Relaxation;
use self::solver::SdpSolver;
use self::splitting::Stopping;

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
        let tolerance = if size_of::<T>() == size_of::<f64>() {
            1e-6
        } else {
            1e-3
        };
        Self {
            options: Options::default(),
            setting: Setting::default(),
            tolerance,
            max_iterations: 10_000,
        }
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
    /// As [`fit`](Self::fit); among them [`Error::Infeasible`] and
    /// [`Error::TooLarge`].
    pub fn relax(&self, views: &Views<'_, T>) -> Result<Relaxation<T>> {
        Ok(self
            .relax_all(views, std::slice::from_ref(&self.setting))?
            .swap_remove(0))
    }

    /// One relaxation for each k, in the order given. Each starts from the next larger one's solution.
    ///
    /// # Errors
    /// As [`relax`](Self::relax).
    pub fn bound_path(&self, views: &Views<'_, T>, bounds: &[f64]) -> Result<Vec<Relaxation<T>>> {
        let settings: Vec<_> = bounds
            .iter()
            .map(|&k| Setting::new(self.setting.rho, Sparsity::L1Bound(k)))
            .collect();
        self.relax_all(views, &settings)
    }

    fn relax_all(&self, views: &Views<'_, T>, settings: &[Setting]) -> Result<Vec<Relaxation<T>>> {
        let design = Design::new(views, &self.options)?;
        let solved = self
            .prepare(&design)?
            .run(settings, &|| Ok(()), |solution, optimum| {
                (solution, optimum)
            })?;
        let (solutions, optima): (Vec<_>, Vec<_>) = solved.into_iter().unzip();
        let mut relaxations = Vec::new();
        for (model, mut optimum) in assemble(&design, solutions)?.into_iter().zip(optima) {
            optimum.matrix = over_all_features(&design, &optimum.matrix);
            relaxations.push(Relaxation { model, optimum });
        }
        Ok(relaxations)
    }

    /// Checks the options, and does the work that all settings share.
    fn prepare<'a>(&self, design: &Design<'a, T>) -> Result<SdpSolver<'a, T>> {
        if design.columns() > Self::MAX_FEATURES {
            return Err(Error::too_large(design.columns(), Self::MAX_FEATURES));
        }
        require(
            self.options.components == 1,
            Parameter::Components,
            "1 in the SDP",
            self.options.components,
        )?;
        require(
            self.tolerance > 0.0 && self.tolerance < 1.0,
            Parameter::Tolerance,
            "between 0 and 1",
            self.tolerance,
        )?;
        require(
            self.max_iterations > 0,
            Parameter::MaxIterations,
            "at least 1",
            0,
        )?;
        SdpSolver::new(
            design,
            Stopping {
                tolerance: self.tolerance,
                max_iterations: self.max_iterations,
            },
        )
    }
}

/// V with rows and columns of zeros for the features that were left out.
fn over_all_features<T: Scalar>(design: &Design<'_, T>, v: &Matrix<T>) -> Matrix<T> {
    let features = design.features().iter().sum();
    let expand_and_transpose = |a: &Matrix<T>| {
        let columns = (0..a.columns()).map(|j| design.expand(a.column(j).to_vec()));
        Matrix::copy_of(Matrix::from_columns(features, columns).t())
    };
    expand_and_transpose(&expand_and_transpose(v))
}

coca_traits::estimator_traits!(Sdp);

#[doc(hidden)]
impl<T: Scalar> Method<T> for Sdp<T> {
    coca_traits::method_accessors!();

    /// Σ scales with the number of samples, and so V with its inverse.
    fn rescaled(&self, setting: &Setting, share: f64) -> Setting {
        match setting.sparsity {
            Sparsity::L1Bound(k) => {
                Setting::new(setting.rho * share, Sparsity::L1Bound(k / share.sqrt()))
            }
            ref other => Setting::new(setting.rho * share, other.clone()),
        }
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        Ok(Box::new(self.prepare(design)?))
    }
}
