//! The numbers behind the figures, so that every front end draws the same ones.

mod circle;
mod direction;
mod features;
mod heatmap;
mod prediction;
mod reduce;
mod samples;
mod stability;
#[cfg(test)]
mod tests;
mod training;
mod tree;

pub use circle::Circle;
pub use direction::length;
pub(crate) use direction::{Loading, ranked};
pub use features::{Chosen, Feature};
pub use heatmap::Heatmap;
pub use prediction::Curve;
pub(crate) use prediction::{Confusion, Decisions, r_squared};
pub(crate) use reduce::{Histogram, thinned};
pub(crate) use samples::aligned_scores;
pub use samples::scaled_scores;
pub(crate) use stability::{clear_of_zero, is_nearly_dense, most_selected};
pub use training::Figures;
pub use tree::Join;
