//! Cooperative Component Analysis (CoCA): the component of several tables that both explains much
//! variance and agrees across the tables.
//!
//! ```
//! use coca::{Coca, CrossValidation, LatentModel, Views};
//!
//! let tables = LatentModel::panel_a().sample::<f64>(200, 1);
//! let views = Views::new(&tables)?;
//!
//! let model = Coca::new().rho(0.01).keep(10).fit(&views)?;
//! let scores = model.transform(&views)?;
//! assert_eq!(scores.view(0).column(0), model.components()[0].scores(0));
//!
//! let tuned = CrossValidation::new(Coca::new()).lambdas([0.0, 5.0]).run(&views)?;
//! println!("{tuned}");
//! # Ok::<(), coca::Error>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | borrow your data | [`Views`], and [`SparseRef`] for sparse matrices |
//! | fit data that does not fit in memory | [`Moments`] if it has few features, and else [`Coca::fit_passes`] |
//! | fit | [`Coca`], and [`Model`] for the result |
//! | normalise, or remove a batch | [`Coca::normalize`] and [`Views::adjusted_for`] |
//! | use and predict an outcome | [`Coca::supervise`] and [`Model::predict`] |
//! | choose ρ and λ | [`CrossValidation`] and [`criteria`] |
//! | know whether the views agree, and in how many components | [`AgreementTest`] |
//! | know how far to trust a component | [`Bootstrap`] |
//! | use the paper's other methods | [`Formulation1`], [`Formulation2`], [`Sdp`], [`Pmd`] and [`Comparison`] |
//! | plug in your own parts | [`backend`] and [`lasso`] |
//!
//! The cargo features are additive: the backends `faer` (default) and `nalgebra`, `rayon` (default)
//! for threads, `ndarray` to take and give its arrays, `nalgebra-sparse` to borrow its matrices, and
//! `serde` to store a [`Model`], a [`Tuning`], a [`Setting`] or [`Moments`].

mod estimator;

pub use coca_cv::{
    Agreement, AgreementTest, Bootstrap, Candidate, Comparison, CountLimit, CountModel,
    CrossValidation, FeatureStability, LatentModel, Performance, PermutationTest, Rule,
    Significance, Split, Splits, Spread, Stability, Tuning, criteria, metrics,
};
pub use coca_dense::{Formulation1, Formulation2, Residuals, theorem_residuals};
pub use coca_sparse::{Pmd, Relaxation, Sdp, lasso};
pub use coca_traits::{
    Component, Covariates, CustomError, Error, Estimator, MatMut, MatRef, Matrix, Model, Moments,
    Normalization, Outcome, Parameter, Pass, Prediction, Preprocessing, Result, Route, Scalar,
    Scores, Setting, SparseIndex, SparseMatrix, SparseRef, Sparsity, Status, Stop, Sums, Table,
    ViewNames, Views, Warning, backend,
};
pub use estimator::Coca;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
