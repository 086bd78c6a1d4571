//! Why a call was refused.

mod cause;
mod custom;
mod parameter;
mod require;

pub use cause::{Error, Result};
pub use custom::CustomError;
pub use parameter::{Parameter, Subject};
pub use require::{require, require_non_negative};
