//! The floating-point types that the library computes in.

mod float;
mod loops;
mod prefetch;
mod runs;
mod sparse_loops;

pub use float::Scalar;
pub(crate) use runs::{Indices, Runs};
pub(crate) use sparse_loops::WIDTHS;
