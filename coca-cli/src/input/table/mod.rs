//! Stage 4: from the rows of a layout to a named table. It knows one file, and so not yet which axis has the samples.

mod named;
mod outcome_file;
mod reader;
mod refusal;

pub use self::named::Table;
pub use self::outcome_file::{OutcomeFile, Request, Sheet, Wanted};
pub use self::reader::Reader;
pub use super::layout::{Extent, NameColumn};
