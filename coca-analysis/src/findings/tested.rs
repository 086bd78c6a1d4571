//! The result of a permutation test.

use serde::{Deserialize, Serialize};

use crate::spec::LEVEL;

/// The result of the test of agreement, or of the one by held-out covariance.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tested {
    /// Whether it is the latter.
    pub is_held_out: bool,
    /// For each component that was tested, the p-value for the hypothesis that nothing agrees beyond the earlier ones.
    pub p_values: Vec<f64>,
    /// The first component's statistic.
    pub observed: f64,
    /// That after each permutation.
    pub shuffled: Vec<f64>,
}

impl Tested {
    /// The p-value for the hypothesis that the views are independent.
    pub fn p_value(&self) -> f64 {
        self.p_values[0]
    }

    /// The number of permutations for each component.
    pub fn permutations(&self) -> usize {
        self.shuffled.len()
    }

    /// The number of components whose p-values are at most [`LEVEL`].
    pub fn agreeing(&self) -> usize {
        self.p_values.iter().take_while(|&&p| p <= LEVEL).count()
    }
}
