//! Linear algebra on top of a [`Backend`](crate::traits::backend::Backend).

mod anderson;
mod factor;
mod operations;
mod pivoted;
mod principal;
mod triangle;
pub mod vector;

pub use anderson::Anderson;
pub use factor::{Factor, RowBlocks, Scaling, streamed_gram};
pub use operations::Linalg;
pub use pivoted::Pivoted;
pub use principal::Principal;
pub use triangle::LowerTriangle;
