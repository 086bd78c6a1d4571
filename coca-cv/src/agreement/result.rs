//! The result of an agreement test.

use crate::Significance;

/// The result of an [`AgreementTest`](crate::AgreementTest).
#[derive(Clone, Debug, PartialEq)]
pub struct Agreement {
    pub(super) tests: Vec<Significance>,
    pub(super) level: f64,
}

impl Agreement {
    /// The p-value for the hypothesis that the views are independent.
    pub fn p_value(&self) -> f64 {
        self.tests[0].p_value
    }

    /// For each component that was tested, the p-value for the hypothesis that nothing agrees beyond the earlier ones.
    /// None is below the one before.
    pub fn p_values(&self) -> Vec<f64> {
        let mut largest = 0.0;
        let raise = |test: &Significance| {
            largest = test.p_value.max(largest);
            largest
        };
        self.tests.iter().map(raise).collect()
    }

    /// The number of components whose [p-values](Self::p_values) are at most the test's level.
    pub fn components(&self) -> usize {
        self.tests
            .iter()
            .take_while(|test| test.p_value <= self.level)
            .count()
    }

    /// Each component's statistic, which is in standard deviations of its shuffles.
    pub fn tests(&self) -> &[Significance] {
        &self.tests
    }
}
