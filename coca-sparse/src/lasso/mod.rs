//! The v-update of sparse CoCA, and the solvers that can take it.
//!
//! It is the Lasso min ‖c − v‖² + ρ‖Yv‖² + λ‖v‖₁, described by [`Lasso`]. [`Newton`] is the
//! default and, except at a very small ρ, by far the fastest. Implement [`LassoSolver`] to plug in
//! another, and use [`DynLassoSolver`] to choose one at run time.

mod admm;
mod coordinate_descent;
mod declare;
mod dynamic;
mod fista;
mod newton;
mod newton_system;
mod problem;
mod signs;
mod solver;

pub use admm::Admm;
#[doc(inline)]
pub use coca_traits::internal::vector::soft_threshold;
pub use coordinate_descent::CoordinateDescent;
pub(crate) use dynamic::AnyWorkspace;
pub use dynamic::DynLassoSolver;
pub use fista::Fista;
pub use newton::Newton;
pub(crate) use problem::default_tolerance;
pub use problem::{Iterate, Lasso};
pub(crate) use signs::{count_nonzero, signs};
pub use solver::{Attempt, LassoSolver};
