//! Choosing ρ and λ for CoCA: splits, criteria, cross-validation, comparisons and simulation.
//!
//! Most users want the `coca-rs` package, which re-exports these items beside the estimators.

mod agreement;
mod bootstrap;
mod builders;
mod calibration;
mod comparison;
mod counts;
mod cover;
pub mod criteria;
mod cross_validation;
mod judge;
mod latent;
#[doc(hidden)]
pub mod limits;
pub mod metrics;
mod out_of_fold;
mod permutation;
mod random;
mod refits;
mod splits;
mod spread;
mod surface;
mod tuning;
#[cfg(feature = "serde")]
mod tuning_file;
mod unseen;

pub use agreement::{Agreement, AgreementTest, CountLimit};
pub use bootstrap::{Bootstrap, FeatureStability, Stability};
pub use comparison::{Comparison, Performance};
pub use counts::CountModel;
pub use cross_validation::CrossValidation;
pub use latent::LatentModel;
pub use permutation::{PermutationTest, Significance};
pub use splits::{Split, Splits};
pub use spread::Spread;
pub use surface::{Candidate, Rule};
pub use tuning::Tuning;
#[doc(hidden)]
pub use unseen::Rows;
