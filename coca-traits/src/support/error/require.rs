//! Checks of parameters.

use std::fmt::Display;

use super::{Error, Result, Subject};

/// Refuses a parameter unless `holds`.
pub fn require(
    holds: bool,
    parameter: impl Into<Subject>,
    requirement: impl Display,
    value: impl Display,
) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::invalid(parameter, requirement, value))
    }
}

/// Refuses a parameter that is negative, NaN or infinite.
pub fn require_non_negative(parameter: impl Into<Subject>, value: f64) -> Result<()> {
    require(
        value >= 0.0 && value.is_finite(),
        parameter,
        "finite and at least 0",
        value,
    )
}
