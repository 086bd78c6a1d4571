//! The floating-point types that the library computes in.

mod float;
mod loops;

pub use float::Scalar;
