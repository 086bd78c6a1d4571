//! The command line.

mod commands;
mod input;
mod model;
mod name_list;
mod new_samples;
mod per_view;
mod repeat;
mod values;

pub use commands::{Cli, Command, Compare, Cv, Fit, Preset, Simulate, Test};
pub use input::{Answer, Decimal, Format, Input, Long, Outcome, Shape};
pub use model::Precision;
pub use name_list::NameList;
pub use new_samples::{Predict, Transform};
pub use per_view::PerView;
pub use repeat::{command_line, rewritten, words};
