//! The shared vocabulary of CoCA for Rust: scalars, matrix backends, views, fitted models and errors.
//!
//! Most users want the `coca-rs` package, which re-exports these items beside the solvers.
//!
//! The modules are layers in five folders, and each uses only those listed before it. Whoever adds a backend or a kind
//! of table needs nothing after `traits`.
//!
//! | layer | holds |
//! |---|---|
//! | `support::error` | [`Error`] and [`Parameter`] |
//! | `support::parallel` | Maps whose results do not depend on the threads |
//! | `support::memory` | Whether work fits in memory, and how much of it at once |
//! | `support::progress` | The count of steps, and cancellation |
//! | `traits::scalar` | [`Scalar`], and the vectorised loops |
//! | `traits::matrix` | [`MatRef`], [`MatMut`] and [`Matrix`], which belong to no backend |
//! | `traits::sparse` | [`SparseRef`] and [`SparseMatrix`], and their products with thin matrices |
//! | `traits::backend` | [`Backend`](backend::Backend), on faer and on nalgebra |
//! | `traits::table` | [`Table`], for the matrices of other crates |
//! | `traits::linalg` | Factors, vectors and eigenvalues on any backend |
//! | `data::terms` | [`Setting`], [`Status`], [`Warning`], names and options |
//! | `data::samples` | [`Covariates`] and [`Outcome`] |
//! | `data` | [`Views`], [`Moments`], [`Pass`], [`Preprocessing`], and the matrix X that solvers see |
//! | `model` | [`Model`], [`Component`], [`Scores`] and [`Prediction`] |
//! | `model::storage` | The stored formats |
//! | `fit` | [`Estimator`], the route from data to a model, and fits with gaps |

mod data;
mod fit;
mod model;
mod support;
mod traits;

pub use data::samples::{Covariates, Outcome};
pub use data::terms::{Normalization, Route, Setting, Sparsity, Status, Stop, ViewNames, Warning};
pub use data::{Moments, Pass, Preprocessing, Sums, Views};
pub use fit::Estimator;
pub use model::{Component, Model, Prediction, Scores};
pub use support::error::{CustomError, Error, Parameter, Result};
pub use traits::backend;
pub use traits::matrix::{MatMut, MatRef, Matrix};
pub use traits::scalar::Scalar;
pub use traits::sparse::{SparseIndex, SparseMatrix, SparseRef};
pub use traits::table::Table;

/// What the project's own crates share. It is no part of the stable API, and the crates pin each
/// other's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::data::samples::Values;
    pub use crate::data::terms::Options;
    pub use crate::data::{Design, check_dense_copy, contrasts, fit_bytes};
    pub use crate::fit::{Direction, Grid, Method, Prepared, Scale, Solution, Solver, Tick};
    pub use crate::fit::{assemble, fit, fit_path, not_empty};
    pub use crate::model::{
        Confidence, Predictors, linear, moment_scores, pass_scores, transform_all,
    };
    pub use crate::support::error::{require, require_non_negative};
    pub use crate::support::parallel::{lazily, map, map_range, ranges, try_map};
    pub use crate::support::progress::{Callback, Monitor};
    pub use crate::traits::linalg::{
        Anderson, Factor, Linalg, Pivoted, Principal, RowBlocks, Scaling, vector,
    };

    pub mod memory {
        pub use crate::support::memory::{bytes_of, fits, require, try_map_within};
    }
}
