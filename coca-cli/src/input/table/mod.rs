//! Stage 4: from the rows of a layout to a named table. It knows one file, and so not yet which axis has the samples.
//! Once that is decided, [`sift`] leaves out the totals, the controls and the annotation that could have been features.

mod controls;
mod dropping;
pub mod long;
mod named;
mod other_rows;
mod outcome_file;
pub mod ranks;
mod reader;
mod real_samples;
mod refusal;
mod request;
mod sift;
mod watch;

pub use self::dropping::drop_option;
pub use self::named::{OnDisk, Table};
pub use self::outcome_file::{OutcomeFile, Sheet};
pub use self::reader::Reader;
pub use self::request::{Request, Wanted};
pub use self::sift::{Reach, sift};
pub use self::watch::Watch;
pub use super::layout::{Extent, NameColumn};
