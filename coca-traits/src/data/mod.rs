//! From the caller's tables to the preprocessed matrix X that the solvers see.

mod adjustment;
mod block;
mod columns;
mod design;
mod footprint;
mod learning;
mod moments;
mod moments_design;
mod normalizer;
mod origin;
mod preparation;
mod preprocessing;
mod products;
mod stand_in;
mod supervision;
mod view;
mod views;

pub(crate) use block::{Block, Gap};
pub(crate) use columns::summarize;
pub use design::Design;
pub use footprint::fit_bytes;
pub use moments::Moments;
#[cfg(feature = "serde")]
pub(crate) use normalizer::Normalizer;
pub(crate) use preparation::Preparation;
pub use preprocessing::Preprocessing;
pub use products::contrasts;
pub(crate) use view::View;
pub use views::Views;
