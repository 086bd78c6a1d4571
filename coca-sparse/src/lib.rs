//! Sparse CoCA: the paper's alternating algorithm, with pluggable Lasso solvers.
//!
//! Most users want the `coca-rs` package, whose `Coca` estimator calls this solver.

mod alternation;
mod keep;
pub mod lasso;
mod penalty;
mod pmd;
mod sdp;
mod shortcut;
mod solver;
mod starts;
mod survey;
mod working_set;

pub use pmd::Pmd;
pub use sdp::{Relaxation, Sdp};

/// What the project's own crates share. It is no part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::penalty::Weights;
    pub use crate::solver::{CocaSolver, Controls};
}
