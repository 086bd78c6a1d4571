//! Stage 6: from matched samples to the data set that a command works on.

mod data;
mod source;
pub mod warnings;

pub use self::data::Dataset;
pub use self::source::Source;
