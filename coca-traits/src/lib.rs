//! The shared vocabulary of CoCA for Rust: scalars, matrix backends, views, fitted models and errors.
//!
//! Most users want the `coca-rs` package, which re-exports these items beside the solvers.
//!
//! The modules are layers, and each uses only those listed before it. The trait layer ends with
//! `table`: whoever adds a backend or a kind of table needs nothing after it.
//!
//! | layer | holds |
//! |---|---|
//! | `error` | [`Error`] and [`Parameter`] |
//! | `parallel` | Maps whose results do not depend on the threads |
//! | `memory` | Whether work fits in memory, and how much of it at once |
//! | `progress` | The count of steps, and cancellation |
//! | `scalar` | [`Scalar`], and the vectorised loops |
//! | `matrix` | [`MatRef`], [`MatMut`] and [`Matrix`], which belong to no backend |
//! | `sparse` | [`SparseRef`] and [`SparseMatrix`], and their products with thin matrices |
//! | [`backend`] | [`Backend`](backend::Backend), on faer and on nalgebra |
//! | `table` | [`Table`], for the matrices of other crates |
//! | `linalg` | Factors, vectors and eigenvalues on any backend |
//! | `terms` | [`Setting`], [`Status`], [`Warning`], names and options |
//! | `samples` | [`Covariates`] and [`Outcome`] |
//! | `data` | [`Views`], [`Moments`], [`Pass`], [`Preprocessing`], and the matrix X that solvers see |
//! | `model` | [`Model`], [`Component`], [`Scores`] and [`Prediction`] |
//! | `fit` | [`Estimator`], the route from data to a model, and fits with gaps |
//! | `storage` | The stored formats |

pub mod backend;
mod data;
mod error;
mod fit;
mod linalg;
mod matrix;
mod memory;
mod model;
mod parallel;
mod progress;
mod samples;
mod scalar;
mod sparse;
#[cfg(feature = "serde")]
mod storage;
mod table;
mod terms;

pub use data::{Moments, Pass, Preprocessing, Sums, Views};
pub use error::{CustomError, Error, Parameter, Result};
pub use fit::Estimator;
pub use matrix::{MatMut, MatRef, Matrix};
pub use model::{Component, Model, Prediction, Scores};
pub use samples::{Covariates, Outcome};
pub use scalar::Scalar;
pub use sparse::{SparseIndex, SparseMatrix, SparseRef};
pub use table::Table;
pub use terms::{Normalization, Route, Setting, Sparsity, Status, Stop, ViewNames, Warning};

/// What the project's own crates share. It is no part of the stable API, and the crates pin each
/// other's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::data::{Design, check_dense_copy, contrasts, fit_bytes};
    pub use crate::error::{require, require_non_negative};
    pub use crate::fit::{Direction, Grid, Method, Prepared, Scale, Solution, Solver, Tick};
    pub use crate::fit::{assemble, fit, fit_path, not_empty};
    pub use crate::linalg::{
        Anderson, Factor, Linalg, Pivoted, Principal, RowBlocks, Scaling, vector,
    };
    pub use crate::model::{
        Confidence, Predictors, linear, moment_scores, pass_scores, transform_all,
    };
    pub use crate::parallel::{lazily, map, map_range, ranges, try_map};
    pub use crate::progress::{Callback, Monitor};
    pub use crate::samples::Values;
    pub use crate::terms::Options;

    pub mod memory {
        pub use crate::memory::{bytes_of, fits, require, try_map_within};
    }
}
