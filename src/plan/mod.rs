//! Turns plain options, which are numbers and names, into a fit or a tuning run.
//!
//! Every front end goes through here, so that a word has one meaning and one default in all of them. It serves the
//! project's own front ends, and is no part of the stable API.

mod agreement;
mod choices;
mod column;
mod comparison;
mod convergence;
pub mod figures;
mod fit;
mod prediction;
mod raw;
mod selection;
mod short_list;
mod trust;
mod tuning;

pub use agreement::{Components, LEAST_SHUFFLES, LEVEL, Settled, TestPlan, Tested};
pub use choices::{
    Backend, Choice, Criterion, Formulation, Metric, Normalize, OutcomeType, Route, Solver,
    Statistic,
};
pub use coca_cv::Rows;
pub use coca_traits::internal::{memory, vector};
pub use column::{Column, Covariate};
pub use comparison::{ComparisonPlan, Methods};
pub use convergence::{Remedy, Worth};
pub use fit::FitPlan;
pub use prediction::{Accuracy, is_blank, score};
pub use raw::Raw;
pub use selection::{Keep, Selection};
pub use short_list::ShortFit;
pub use trust::{Trust, TrustPlan};
pub use tuning::TuningPlan;
