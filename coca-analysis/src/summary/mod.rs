//! Each result as text for people.

mod agreement;
mod comparison;
mod fit;
mod tuning;

pub use fit::measures;
pub(crate) use tuning::Level;
