//! The ways to normalise counts and abundances.

use std::fmt;

/// What is done to a view's entries before anything else. A sample's sum or mean is over the entries that it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Normalization {
    /// Nothing.
    #[default]
    None,
    /// ln(1 + x).
    Log1p,
    /// log₂(1 + 10⁶ x / the sample's sum), as for bulk RNA counts.
    LogCpm,
    /// ln(1 + 10⁴ x / the sample's sum), as for single cells.
    LogCp10k,
    /// The centred log-ratio, for compositions: ln(x + c) less its mean over the sample, where c is half the view's least
    /// positive training value.
    Clr,
}

impl fmt::Display for Normalization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::None => "none",
            Self::Log1p => "log1p",
            Self::LogCpm => "log-cpm",
            Self::LogCp10k => "log-cp10k",
            Self::Clr => "clr",
        })
    }
}
