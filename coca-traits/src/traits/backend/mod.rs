//! The matrix operations that every solver is written on, and their two implementations.
//!
//! To add a backend, implement [`Backend`]. It speaks only of [`Scalar`](crate::Scalar),
//! [`MatRef`](crate::MatRef) and [`MatMut`](crate::MatMut).

#[cfg(any(feature = "faer", feature = "nalgebra"))]
#[macro_use]
mod forward;
mod default;
#[cfg(feature = "faer")]
mod faer;
mod interface;
#[cfg(feature = "nalgebra")]
mod nalgebra;

pub(crate) use self::default::default_backend;
#[cfg(feature = "faer")]
pub use self::faer::Faer;
pub use self::interface::{Backend, Triangle};
#[cfg(feature = "nalgebra")]
pub use self::nalgebra::Nalgebra;
