//! From the caller's tables to the preprocessed matrix X that the solvers see.

mod adjustment;
mod block;
mod columns;
mod copy;
mod cost;
mod dense_limit;
mod design;
mod footprint;
mod gram;
mod learning;
mod low_rank;
mod mode;
mod moments;
mod moments_design;
mod normalizer;
mod origin;
mod passes;
mod passes_design;
mod positives;
mod preparation;
mod preprocessing;
mod products;
pub mod samples;
mod sparse_block;
mod sparse_columns;
mod stand_in;
mod summary;
mod supervision;
pub mod terms;
mod view;
mod views;

pub(crate) use block::{Block, Gap};
pub(crate) use columns::summarize;
pub use dense_limit::check_dense_copy;
pub use design::Design;
pub use footprint::fit_bytes;
pub use moments::Moments;
#[cfg(feature = "serde")]
pub(crate) use normalizer::Normalizer;
pub use passes::{Pass, Sums};
pub(crate) use preparation::Preparation;
pub use preprocessing::Preprocessing;
pub use products::contrasts;
pub(crate) use view::View;
pub use views::Views;
