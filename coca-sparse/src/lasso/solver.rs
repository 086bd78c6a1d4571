//! What a Lasso solver must do, and how its answer is checked.

use std::fmt::Debug;

use coca_traits::internal::vector;
use coca_traits::{Error, Result, Scalar, Status, Stop};

use super::problem::{Iterate, Lasso};

/// A method for [`Lasso`] problems.
///
/// To choose one at run time, hold it as a [`DynLassoSolver`](crate::lasso::DynLassoSolver).
pub trait LassoSolver<T: Scalar>: Debug + Send + Sync {
    /// What the solver keeps from one problem to the next, such as a factorisation.
    ///
    /// A workspace is reused only while ρ stays the same and Y changes by nothing but new columns
    /// at its end. The target c and the thresholds may change freely.
    type Workspace: Default + 'static;

    /// Improves `iterate`, which is a warm start, until [`Lasso::is_solved`] or until it gives up.
    ///
    /// It returns the number of iterations, and [`Attempt::OutOfIterations`] if they ran out. ρ is
    /// positive. The caller checks the certificate itself, so a solver cannot claim convergence.
    fn improve(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        workspace: &mut Self::Workspace,
    ) -> Attempt;
}

/// How a call to [`LassoSolver::improve`] ended, with the number of its iterations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Attempt {
    /// It reached the tolerance, or can get no closer.
    Finished(usize),
    /// It reached its limit of iterations.
    OutOfIterations(usize),
}

impl<T: Scalar> Lasso<'_, T> {
    /// Runs `solver` from `iterate`, and checks its answer.
    ///
    /// # Errors
    /// [`Error::Mismatch`] if `iterate` does not have the problem's shape.
    pub fn solve<S: LassoSolver<T>>(
        &self,
        solver: &S,
        iterate: &mut Iterate<T>,
        workspace: &mut S::Workspace,
    ) -> Result<Status> {
        Error::check_count("entries of v", self.y.columns(), iterate.v.len())?;
        Error::check_count("entries of z", self.y.rows(), iterate.z.len())?;
        let (stop, iterations) = match self.run(solver, iterate, workspace) {
            Attempt::Finished(iterations) => (Stop::Stalled, iterations),
            Attempt::OutOfIterations(iterations) => (Stop::IterationLimit, iterations),
        };
        let residual = self.certificate(iterate);
        let stop = if residual <= self.tolerance {
            Stop::Converged
        } else {
            stop
        };
        Ok(Status::new(stop, iterations, residual.as_f64()))
    }

    /// Runs `solver`, unless the problem has a closed form. An answer of the wrong shape, or one that is not finite,
    /// is replaced by zero.
    pub(crate) fn run<S: LassoSolver<T>>(
        &self,
        solver: &S,
        iterate: &mut Iterate<T>,
        workspace: &mut S::Workspace,
    ) -> Attempt {
        if self.rho == T::zero() || self.y.rows() == 0 || self.y.columns() == 0 {
            *iterate = Iterate {
                v: self.thresholded(self.c),
                z: vec![T::zero(); self.y.rows()],
            };
            return Attempt::Finished(0);
        }
        let attempt = solver.improve(self, iterate, workspace);
        let fits = |x: &[T], length| x.len() == length && vector::is_finite(x);
        if !(fits(&iterate.v, self.y.columns()) && fits(&iterate.z, self.y.rows())) {
            *iterate = self.zero();
        }
        attempt
    }
}
