//! The command line.

mod commands;
mod input;
mod model;
mod name_list;
mod values;

pub use commands::{Cli, Command, Compare, Cv, Fit, Preset, Simulate, Test, Transform};
pub use input::{Answer, Decimal, Format, Input, Long, Outcome, Shape};
pub use model::Precision;
pub use name_list::NameList;
