//! The terms in which a fit is asked for and reported.

mod names;
mod normalization;
mod options;
mod route;
mod setting;
mod status;
#[cfg(feature = "serde")]
mod unbounded;
mod warning;

pub use names::{Names, ViewNames};
pub use normalization::Normalization;
pub use options::{Options, for_each_view};
pub use route::Route;
pub use setting::{Setting, Sparsity};
pub use status::{Status, Stop};
pub use warning::Warning;
