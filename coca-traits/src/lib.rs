//! The shared vocabulary of CoCA for Rust: scalars, matrix backends, views, fitted models and errors.
//!
//! Most users want the `coca-rs` package, which re-exports these items beside the solvers.

pub mod backend;
mod data;
mod error;
mod estimator;
mod linalg;
mod matrix;
mod model;
mod options;
mod parallel;
mod prepared;
mod scalar;
mod setting;
mod simd;

pub use data::{Moments, Preprocessing, Table, Views};
pub use error::{Error, Result};
pub use estimator::Estimator;
pub use matrix::{MatMut, MatRef, Matrix};
pub use model::{Component, Model, Scores, Status, Stop, ViewNames, Warning};
pub use scalar::Scalar;
pub use setting::{Setting, Sparsity};

/// What the project's own crates share. It is no part of the stable API, and the crates pin each
/// other's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::data::{Design, contrasts};
    pub use crate::error::{require, require_non_negative};
    pub use crate::estimator::{Direction, Grid, Method, Scale, Solution, Solver, Tick};
    pub use crate::linalg::{Anderson, Factor, Linalg, Pivoted, RowBlocks, Scaling, vector};
    pub use crate::model::{assemble, transform_all};
    pub use crate::options::Options;
    pub use crate::parallel::{lazily, map, map_range, ranges, try_map};
    pub use crate::prepared::{Prepared, fit, fit_path, not_empty};
}
