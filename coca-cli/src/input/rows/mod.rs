//! Stage 2: from text to rows of cells, whatever the line ends, the delimiter and the quoting.

mod delimiter;
mod lines;
mod reader;
mod row;
mod splitter;

pub use self::reader::Rows;
pub use self::row::Row;
pub use super::bytes::{Extent, Source};
