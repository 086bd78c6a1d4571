//! A fitted model, and how it scores new samples and predicts their outcome.

mod absent;
mod component;
mod confidence;
mod filling;
mod fitted;
mod inference;
pub mod linear;
mod moment_scores;
mod predict;
mod prediction;
mod predictors;
mod reading;
mod scores;
#[cfg(feature = "serde")]
mod storage;
mod transform;

pub(crate) use absent::ScoreProducts;
pub use component::Component;
pub(crate) use component::offsets;
pub use confidence::Confidence;
pub use fitted::Model;
pub use moment_scores::{moment_scores, pass_scores};
pub use prediction::Prediction;
pub use predictors::Predictors;
pub(crate) use reading::Read;
pub use scores::Scores;
pub(crate) use transform::score;
pub use transform::transform_all;
