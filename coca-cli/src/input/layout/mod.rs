//! Stage 3: from a file's first rows to the layout of the table among them.
//!
//! A [`Frame`](frame::Frame) says where the table is. It comes from the file's format if that states it ([`gct`]),
//! and else from the rows' [`outline`] and the search for a [`header`]. For a table of numbers, [`roles`] then says
//! what each column holds, and [`decimal`] how the numbers are written. A [`Body`] gives the rows inside the frame.

mod body;
mod decimal;
mod frame;
mod gct;
mod header;
mod outline;
mod roles;

pub use self::body::{Body, Layout};
pub use self::roles::NameColumn;
pub use super::rows::{Extent, Row, Source};
