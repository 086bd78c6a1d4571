//! The v-step of sparse CoCA, and the solvers that can take it.
//!
//! The step is the Lasso min ‖c − v‖² + ρ‖Yv‖² + λ‖v‖₁, described by [`Lasso`]. [`Newton`] is the
//! default and, except at a very small ρ, by far the fastest. Implement [`LassoSolver`] to plug in
//! another.

mod admm;
mod coordinate_descent;
mod fista;
mod newton;
mod problem;

use std::fmt::Debug;

pub use admm::Admm;
#[doc(inline)]
pub use coca_traits::internal::vector::soft_threshold;
use coca_traits::{Scalar, Stop};
pub use coordinate_descent::CoordinateDescent;
pub use fista::Fista;
pub use newton::Newton;
pub(crate) use newton::signs;
pub(crate) use problem::default_tolerance;
pub use problem::{Iterate, Lasso};

/// A method for [`Lasso`] problems.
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
    fn improve(&self, problem: &Lasso<'_, T>, iterate: &mut Iterate<T>, workspace: &mut Self::Workspace) -> Attempt;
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

/// A solver bound to a workspace.
pub(crate) type Session<'s, T> = Box<dyn FnMut(&Lasso<'_, T>, &mut Iterate<T>) -> (Stop, usize) + 's>;

/// [`LassoSolver`] without its associated type.
pub(crate) trait AnySolver<T>: Debug + Send + Sync {
    fn session(&self) -> Session<'_, T>
    where
        T: Clone;
}

impl<T: Scalar, S: LassoSolver<T>> AnySolver<T> for S {
    fn session(&self) -> Session<'_, T> {
        let mut workspace = S::Workspace::default();
        Box::new(move |problem, iterate| problem.run(self, iterate, &mut workspace))
    }
}

/// Declares a solver whose one parameter is its limit of iterations.
macro_rules! solver {
    ($(#[$doc:meta])* $name:ident, $limit:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        #[must_use]
        pub struct $name {
            max_iterations: usize,
        }

        impl $name {
            #[doc = concat!("The solver, with a limit of ", stringify!($limit), " iterations for each problem.")]
            pub fn new() -> Self {
                Self { max_iterations: $limit }
            }

            /// Sets the limit of iterations for each problem.
            pub fn max_iterations(mut self, max_iterations: usize) -> Self {
                self.max_iterations = max_iterations;
                self
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}
use solver;
