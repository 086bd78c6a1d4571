//! Why a call was refused.

mod cause;
mod custom;
mod require;

pub use cause::{Error, Result};
pub use custom::CustomError;
pub use require::{require, require_non_negative};
