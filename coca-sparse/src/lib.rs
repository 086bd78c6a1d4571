//! Sparse CoCA: the paper's alternating algorithm, with pluggable Lasso solvers.
//!
//! Most users want the `coca-rs` package, whose `Coca` estimator calls this solver.
//!
//! # Reading the source
//!
//! **Start with `alternation.rs`**, whose loop is the paper's Algorithm 1. Each file below uses only those after it.
//!
//! | file | its job |
//! |---|---|
//! | `routes/` | The exact route, the iterative one for large data, and the choice between them |
//! | `path.rs`, `requests.rs` | Paths of settings, and one component after another |
//! | `keep.rs`, `fixed_point.rs`, `secant.rs`, `bracket.rs`, `entry.rs` | The searches over λ for "at most N features" |
//! | `starts.rs` | Where to start, and restarts |
//! | **`alternation.rs`** | **Algorithm 1: the v-update and the u-update** |
//! | `stopping.rs` | When to stop |
//! | `acceleration.rs`, `active_set.rs` | From which u to take the next iteration |
//! | `state.rs` | An iteration's result, with its objective and certificate |
//! | `working_set.rs` | The columns that the iterations run on |
//! | `goal.rs`, `search.rs`, `controls.rs` | What is asked, and what is found |
//! | `screening.rs` | The optimality conditions of the other columns |
//! | `penalty.rs`, `disagreement.rs` | The terms λ‖v‖₁ and ρ‖Yv‖² |
//! | [`lasso`] | The v-update's problem, and four solvers for it |
//!
//! The symbols are the paper's, with Y = XD. Three are added: z = ρYv is the Lasso's dual point, tⱼ = λ/2 is column j's
//! threshold, and g = Xᵀu − Yᵀz is the adjusted target, which thresholds to v at a solution.
//!
//! [`Pmd`] and [`Sdp`] are other methods, each in a folder of its own.

mod acceleration;
mod active_set;
mod alternation;
mod bracket;
mod controls;
mod disagreement;
mod entry;
mod fixed_point;
mod goal;
mod keep;
pub mod lasso;
mod path;
mod penalty;
mod pmd;
mod requests;
mod routes;
mod screening;
mod sdp;
mod search;
mod secant;
mod starts;
mod state;
mod stopping;
#[cfg(test)]
mod testing;
mod working_set;

pub use pmd::Pmd;
pub use sdp::{Relaxation, Sdp};

/// What the project's own crates share. It is no part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::controls::Controls;
    pub use crate::penalty::Weights;
    pub use crate::routes::{solver, top_variance};
}
