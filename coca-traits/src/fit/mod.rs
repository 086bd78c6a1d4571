//! The one route from data to a model, whichever the method.

mod assemble;
mod builders;
mod estimator;
mod fill_convergence;
mod incomplete;
mod method;
mod missing;
mod observed;
mod prepared;
mod projection;
mod supervised;

pub use assemble::assemble;
pub use estimator::Estimator;
pub use method::{Direction, Grid, Method, Scale, Solution, Solver, Tick};
pub use prepared::{Prepared, fit, fit_path, not_empty};
