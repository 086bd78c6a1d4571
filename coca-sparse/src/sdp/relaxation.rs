//! What the semidefinite relaxation gives.

use coca_traits::{Matrix, Model, Scalar, Status};

/// V and its certificate. [`Relaxation`] explains the fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Optimum<T> {
    pub matrix: Matrix<T>,
    pub value: f64,
    pub upper_bound: f64,
    pub primal_residual: f64,
    pub dual_residual: f64,
    pub rank_one_share: f64,
    pub status: Status,
}

/// A solution of the semidefinite relaxation, with its certificate.
#[derive(Clone, Debug, PartialEq)]
pub struct Relaxation<T> {
    pub(super) model: Model<T>,
    pub(super) optimum: Optimum<T>,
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
        self.optimum.primal_residual
    }

    /// How far the last multipliers were from dual feasibility, relative to ‖M‖.
    pub fn dual_residual(&self) -> f64 {
        self.optimum.dual_residual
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
