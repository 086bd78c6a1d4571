//! Stage 5: from named tables to matched samples. Only here are files compared with each other, or with a model.
//!
//! [`match_tables`] has the steps in order.

pub mod features;
mod leak;
mod matched;
pub mod name_column;
pub mod orientation;
pub mod outcomes;
pub mod pattern;
mod profile;
mod rank_choice;
mod rules;
pub mod samples;
pub mod sheet_names;
mod spelling;
pub mod suggestion;
mod suspects;
pub mod union;
pub mod unknown_annotation;

pub use self::matched::{Matched, match_tables};
pub use self::rules::{Needs, Rules};
