//! What a fit is judged by on samples that it has not seen.

mod held_out;
mod interface;
mod speckled;
mod supervised;
mod unsupervised;

pub use held_out::{HeldOut, MaskedEntry};
pub use interface::Criterion;
pub(crate) use speckled::Mask;
pub use speckled::Speckled;
pub(crate) use supervised::pick;
pub use supervised::{Classification, Metric, Regression};
pub use unsupervised::{Correlation, Covariance, Reconstruction};
