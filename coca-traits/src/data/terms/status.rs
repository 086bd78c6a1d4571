//! How a fit ended.

use std::fmt;

/// Why a solver stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Stop {
    /// The method is direct, so the answer is exact up to rounding.
    Exact,
    /// The residual fell below the tolerance.
    Converged,
    /// The iterations ran out first.
    IterationLimit,
    /// Rounding errors keep the residual above the tolerance.
    Stalled,
}

/// How the search for a component ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub struct Status {
    /// Why it stopped.
    pub stop: Stop,
    /// The iterations that it took; 0 for a direct method.
    pub iterations: usize,
    /// The solver's relative measure of distance from a solution; 0 for a direct method.
    pub residual: f64,
}

impl Status {
    #[doc(hidden)]
    pub const EXACT: Self = Self::new(Stop::Exact, 0, 0.0);

    #[doc(hidden)]
    pub const fn new(stop: Stop, iterations: usize, residual: f64) -> Self {
        Self {
            stop,
            iterations,
            residual,
        }
    }

    /// Whether the result meets the solver's tolerance.
    pub fn converged(&self) -> bool {
        matches!(self.stop, Stop::Exact | Stop::Converged)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            stop,
            iterations,
            residual,
        } = self;
        let iterations = format!(
            "{iterations} iteration{}",
            if *iterations == 1 { "" } else { "s" }
        );
        match stop {
            Stop::Exact => return write!(f, "exact"),
            Stop::Converged => write!(f, "converged in {iterations}")?,
            Stop::IterationLimit => write!(f, "stopped at a limit after {iterations}")?,
            Stop::Stalled => write!(f, "stalled after {iterations}")?,
        }
        write!(f, ", with a relative residual of {residual:.2e}")
    }
}
