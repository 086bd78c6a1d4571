//! What can be borrowed as a view, and what a result can become.

#[cfg(feature = "faer")]
mod faer;
mod interface;
#[cfg(feature = "nalgebra")]
mod nalgebra;

pub use interface::Table;
