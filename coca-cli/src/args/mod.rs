//! The command line.

mod commands;
mod input;
mod model;
mod values;

pub use commands::{Cli, Command, Compare, Cv, Fit, Preset, Simulate, Transform};
pub use input::{Answer, Decimal, Format, Input, Outcome};
pub use model::Precision;
