//! Cooperative Component Analysis (CoCA): the component of several tables that both explains much
//! variance and agrees across the tables. Start at [`Coca`].

mod estimator;

pub use coca_cv::{
    Bootstrap, Candidate, Comparison, CrossValidation, FeatureStability, LatentModel, Performance, PermutationTest,
    Rule, Significance, Split, Splits, Spread, Stability, Tuning, criteria, metrics,
};
pub use coca_dense::{Formulation1, Formulation2, Residuals, theorem_residuals};
pub use coca_sparse::{Pmd, Relaxation, Sdp, lasso};
pub use coca_traits::{
    Component, Error, Estimator, MatMut, MatRef, Matrix, Model, Moments, Preprocessing, Result, Scalar, Scores,
    Setting, Sparsity, Status, Stop, Table, ViewNames, Views, Warning, backend,
};
pub use estimator::Coca;
