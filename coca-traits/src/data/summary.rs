//! The mean and the spread of one column.

use crate::Scalar;

/// What preprocessing needs to know of a column.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Summary {
    /// The number of observed entries.
    pub count: f64,
    /// The mean is `origin + offset`, where `origin` is one of the entries.
    pub origin: f64,
    pub offset: f64,
    /// Σ(xᵢ − mean)².
    pub spread: f64,
}

impl Summary {
    /// From Σ(xᵢ − origin) and Σ(xᵢ − origin)².
    pub fn new(count: f64, origin: f64, (sum, squares): (f64, f64)) -> Self {
        let offset = sum / count.max(1.0);
        Self {
            count,
            origin,
            offset,
            spread: squares - sum * offset,
        }
    }

    /// The summary of this column's entries and `other`'s together, by Chan, Golub and LeVeque's formula.
    pub fn merged(&self, other: &Self) -> Self {
        let count = self.count + other.count;
        let step = other.origin - self.origin + other.offset - self.offset;
        Self {
            count,
            origin: self.origin,
            offset: self.offset + step * other.count / count,
            spread: self.spread + other.spread + step * step * self.count * other.count / count,
        }
    }

    /// Whether so many of `samples` entries are missing that the column is left out.
    pub fn is_mostly_missing(&self, samples: usize) -> bool {
        self.count < samples as f64 && self.count < (samples as f64 / 10.0).max(3.0)
    }

    pub fn mean(&self) -> f64 {
        self.origin + self.offset
    }

    pub fn variance(&self) -> f64 {
        self.spread / (self.count - 1.0)
    }

    /// Whether the column varies by no more than the rounding of its values.
    pub fn is_constant<T: Scalar>(&self) -> bool {
        self.variance().sqrt() <= T::epsilon().as_f64() * self.mean().abs()
    }
}
