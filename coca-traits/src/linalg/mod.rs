//! Linear algebra on top of a [`Backend`](crate::backend::Backend).

mod anderson;
mod factor;
mod operations;
mod pivoted;
pub mod vector;

pub use anderson::Anderson;
pub use factor::{Factor, RowBlocks, Scaling, streamed_gram};
pub use operations::Linalg;
pub use pivoted::Pivoted;
