//! The caller's choices for a fit, besides ρ and λ.

use std::sync::Arc;

use coca_dense::internal::Limits;
use coca_traits::internal::{Design, Direction, Scale, require, vector};
use coca_traits::{Error, Parameter, Result, Route, Scalar, Status};

use crate::lasso::{DynLassoSolver, LassoSolver, Newton, default_tolerance};
use crate::penalty::{Weights, lambda_max};

/// The default limit of iterations. It is there to end a fit that creeps, and is far above what the others need.
const MAX_ITERATIONS: usize = 5_000;

/// Which route is taken, and how the alternation is run.
#[derive(Clone, Debug)]
pub struct Controls<T> {
    pub(crate) lasso: Arc<dyn DynLassoSolver<T>>,
    /// The route.
    pub route: Route,
    /// How far a dense fit goes on the iterative route.
    pub limits: Limits,
    /// The multipliers of λ.
    pub weights: Weights,
    /// Loadings to start the first components from, over all features.
    pub starts: Vec<Vec<T>>,
    /// The number of further starts, from random columns.
    pub restarts: usize,
    /// The seed that draws them.
    pub seed: u64,
    /// The certificate at which a fit has converged.
    pub tolerance: f64,
    /// The limit of iterations for each alternation.
    pub max_iterations: usize,
    /// Whether the model keeps the objective of every iteration.
    pub trace: bool,
}

impl<T: Scalar> Default for Controls<T> {
    fn default() -> Self {
        Self {
            lasso: Arc::new(Newton::new()),
            route: Route::Auto,
            limits: Limits::of::<T>(),
            weights: Weights::default(),
            starts: Vec::new(),
            restarts: 0,
            seed: 0,
            tolerance: default_tolerance::<T>(),
            max_iterations: MAX_ITERATIONS,
            trace: false,
        }
    }
}

impl<T: Scalar> Controls<T> {
    /// Sets the Lasso solver.
    pub fn set_lasso(&mut self, solver: impl LassoSolver<T> + 'static) {
        self.lasso = Arc::new(solver);
    }

    /// λ_max of `design` under these weights.
    pub fn lambda_max(&self, design: &Design<'_, T>) -> Result<f64> {
        let weights = self.weights.by_column(design)?;
        Ok(lambda_max(design.squared_norms(), weights.as_deref()))
    }

    /// The caller's starts, on the columns of `design`.
    pub(crate) fn given_starts(&self, design: &Design<'_, T>) -> Vec<Direction<T>> {
        let restricted = |v: &Vec<T>| {
            let mut v = design.restrict(v);
            v.resize(design.columns(), T::zero());
            Direction::new(v, Scale::Free, Status::EXACT)
        };
        self.starts.iter().map(restricted).collect()
    }

    pub(crate) fn check(&self, design: &Design<'_, T>) -> Result<()> {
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
        for v in &self.starts {
            Error::check_count(
                "entries of a start",
                design.features().iter().sum(),
                v.len(),
            )?;
            let is_usable = vector::is_finite(v) && vector::max_abs(v) > T::zero();
            require(
                is_usable,
                Parameter::Start,
                "finite and not all zero",
                "not",
            )?;
        }
        Ok(())
    }
}
