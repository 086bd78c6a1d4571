//! The terms in which a fit is asked for and reported.

mod names;
mod options;
mod setting;
mod status;
mod warning;

pub use names::{ViewNames, check_distinct};
pub use options::Options;
pub use setting::{Setting, Sparsity};
pub use status::{Status, Stop};
pub use warning::Warning;
