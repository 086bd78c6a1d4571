//! Stage 3: from a file's first rows to the layout of the table among them.
//!
//! A [`Frame`](frame::Frame) says where the table is. It comes from the file's format if that states it ([`gct`]),
//! and else from the rows' [`outline`] and the search for a [`header`]. For a table of numbers, [`naming`] and [`roles`]
//! then say what each column holds, going by the [`evidence`] of the first rows, and [`decimal`] how the numbers are
//! written. [`long_signs`] and [`quantities`] stop a table that needs an option. A [`Body`] gives the rows inside the
//! frame.

mod body;
mod cells;
mod decimal;
mod evidence;
mod frame;
mod gct;
mod header;
pub mod long_signs;
mod naming;
mod outline;
mod quantities;
mod roles;

pub use self::body::{Body, Layout};
pub use self::cells::Cells;
pub use self::evidence::mostly_repeats;
pub use self::naming::NameColumn;
pub use super::rows::{Extent, Row, Source};
