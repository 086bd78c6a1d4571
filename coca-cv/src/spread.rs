//! Summaries of values over splits.

use coca_traits::internal::vector;

/// The mean and spread of some values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The mean; 0 if there are no values.
    pub mean: f64,
    /// The standard deviation, with n − 1; 0 if there are fewer than two values.
    pub deviation: f64,
    /// The standard deviation over √n.
    pub standard_error: f64,
}

impl Spread {
    /// Summarises `values`.
    pub fn of(values: &[f64]) -> Self {
        let count = values.len().max(1) as f64;
        let mean = values.iter().sum::<f64>() / count;
        let deviation = (values
            .iter()
            .map(|value| (value - mean).powi(2))
            .sum::<f64>()
            / (count - 1.0).max(1.0))
        .sqrt();
        Self {
            mean,
            deviation,
            standard_error: deviation / count.sqrt(),
        }
    }

    /// Summarises the paired differences `first` − `second`, as far as the shorter goes.
    pub fn of_differences(first: &[f64], second: &[f64]) -> Self {
        Self::of(&vector::difference(first, second))
    }
}
