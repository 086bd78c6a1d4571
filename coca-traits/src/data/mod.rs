//! From the caller's tables to the preprocessed matrix X that the solvers see.

mod block;
mod columns;
mod design;
mod footprint;
mod moments;
mod moments_design;
mod preprocessing;
mod products;
mod view;
mod views;

pub(crate) use block::{Block, Gap};
pub(crate) use columns::summarize;
pub use design::Design;
pub use footprint::fit_bytes;
pub use moments::Moments;
pub use preprocessing::Preprocessing;
pub use products::contrasts;
pub(crate) use view::View;
pub use views::Views;
