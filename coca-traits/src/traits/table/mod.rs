//! What can be borrowed as a view, and what a result can become.

#[cfg(feature = "faer")]
mod faer;
#[cfg(feature = "faer")]
mod faer_sparse;
mod interface;
#[cfg(feature = "nalgebra")]
mod nalgebra;
#[cfg(feature = "nalgebra-sparse")]
mod nalgebra_sparse;
#[cfg(feature = "ndarray")]
mod ndarray;

pub use interface::Table;
