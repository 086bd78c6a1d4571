//! Matrices that belong to no backend.

mod borrowed;
mod owned;

pub use borrowed::{MatMut, MatRef};
pub use owned::Matrix;
