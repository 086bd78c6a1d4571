//! The numbers behind the figures of a report, so that every front end draws the same ones.

mod circle;
mod features;
mod heatmap;
mod prediction;
mod reduce;
mod samples;
mod stability;
mod tree;

pub use circle::correlations;
pub use features::{Chosen, Feature};
pub use heatmap::Heatmap;
pub use prediction::{Confusion, Curve, Decisions, r_squared};
pub use reduce::{Histogram, thinned};
pub use samples::{aligned_scores, scaled_scores};
pub use stability::{clear_of_zero, is_nearly_dense, most_selected};
pub use tree::{Join, Tree};
