//! Stage 6: from matched samples to the data set that a command works on.

mod data;
pub mod doubts;
mod source;

pub use self::data::{Dataset, Names};
pub use self::source::Source;
