//! Checks of parameters.

use std::fmt::Display;

use super::{Error, Result};

/// Refuses a parameter unless `holds`.
pub fn require(holds: bool, name: &'static str, requirement: impl Display, value: impl Display) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(name, requirement, value)) }
}

/// Refuses a parameter that is negative, NaN or infinite.
pub fn require_non_negative(name: &'static str, value: f64) -> Result<()> {
    require(value >= 0.0 && value.is_finite(), name, "finite and at least 0", value)
}
