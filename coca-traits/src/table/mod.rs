//! What can be borrowed as a view, and what a result can become.

#[cfg(feature = "faer")]
mod faer;
mod interface;
#[cfg(feature = "nalgebra")]
mod nalgebra;
#[cfg(feature = "ndarray")]
mod ndarray;

pub use interface::Table;
