//! Stage 5: from named tables to matched samples. Only here are files compared with each other, or with a model.
//!
//! [`match_tables`] has the steps in order: [`name_column`], [`orientation`], [`samples`] and [`outcomes`].

pub mod features;
mod matched;
pub mod name_column;
pub mod orientation;
mod outcomes;
pub mod samples;
mod spelling;

pub use self::matched::{Matched, match_tables};
pub use self::outcomes::Needs;
