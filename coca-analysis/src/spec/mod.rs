//! Every option of an analysis, and what the library is told of them.

mod checks;
mod choices;
mod estimator;
mod fields;
mod options;
mod sparsity;
mod values;

pub use choices::{
    Backend, Choice, Criterion, Formulation, Metric, Normalize, OutcomeType, Route, Solver,
    Statistic,
};
pub use options::{Comparison, LEAST_PERMUTATIONS, LEVEL, Search, Spec};
pub use values::{Components, Keep};
