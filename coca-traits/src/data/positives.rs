//! What the centred log-ratio learns from the training samples.

use crate::traits::sparse::Stored;
use crate::{Matrix, Scalar};

/// The positive entries of a view.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Positives {
    /// The least of them.
    pub least: Option<f64>,
    /// For each column, whether it has any.
    pub in_column: Vec<bool>,
}

impl Positives {
    pub fn of_dense<T: Scalar>(x: &Matrix<T>) -> Self {
        Self {
            least: least_positive(x.data()),
            in_column: (0..x.columns())
                .map(|j| x.column(j).iter().any(|&entry| entry > T::zero()))
                .collect(),
        }
    }

    pub fn of_sparse<T: Scalar>(stored: Stored<'_, T>) -> Self {
        let counts = stored.column_sums(1, |count, _, _, value| {
            count[0] += f64::from(value > T::zero())
        });
        Self {
            least: stored
                .values_by_line()
                .filter_map(least_positive)
                .reduce(f64::min),
            in_column: counts.into_iter().map(|count| count > 0.0).collect(),
        }
    }

    /// Adds those of other rows.
    pub fn merge(&mut self, other: &Self) {
        self.least = self.least.into_iter().chain(other.least).reduce(f64::min);
        for (own, theirs) in self.in_column.iter_mut().zip(&other.in_column) {
            *own |= theirs;
        }
    }
}

fn least_positive<T: Scalar>(values: &[T]) -> Option<f64> {
    values
        .iter()
        .filter(|&&x| x > T::zero())
        .map(|x| x.as_f64())
        .reduce(f64::min)
}
