//! Formats that the program does not read. They are recognised by their content, and refused with a conversion.

mod formats;
mod recognise;
mod refusal;

pub use self::refusal::{check, check_hdf5, check_start};
