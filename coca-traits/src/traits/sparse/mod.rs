//! Compressed sparse matrices that belong to no backend.

mod borrowed;
mod indices;
mod owned;
mod stored;
mod thin;
mod tiling;

pub use borrowed::SparseRef;
pub use indices::SparseIndex;
pub use owned::SparseMatrix;
pub(crate) use stored::Stored;
pub(crate) use thin::Thin;
pub(crate) use tiling::Tiling;
