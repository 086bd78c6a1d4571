//! From the caller's tables to the preprocessed matrix X that the solvers see.

mod columns;
mod design;
mod gaps;
mod moments;
mod moments_design;
#[cfg(feature = "serde")]
mod moments_file;
mod preprocessing;
mod products;
mod table;
mod views;

pub(crate) use columns::summarize;
pub(crate) use design::Block;
pub use design::Design;
pub(crate) use gaps::Gap;
pub use moments::Moments;
pub use preprocessing::Preprocessing;
pub use products::contrasts;
pub use table::Table;
pub(crate) use views::View;
pub use views::Views;
