//! The result of an agreement test.

use crate::Significance;

/// The result of an [`AgreementTest`](crate::AgreementTest).
#[derive(Clone, Debug, PartialEq)]
pub struct Agreement {
    pub(super) tests: Vec<Significance>,
    pub(super) level: f64,
    pub(super) arrangements: f64,
    pub(super) limit: Option<CountLimit>,
}

/// Why testing ended early, so that more components may agree than were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CountLimit {
    /// Every component agreed, up to the most that are ever counted.
    Cap {
        /// That number.
        components: usize,
    },
    /// The samples or groups leave too few degrees of freedom to test another component.
    TooFewSamples {
        /// The number of components that were tested.
        components: usize,
    },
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

    /// Why testing ended before its answer was complete, if it did.
    pub fn limit(&self) -> Option<CountLimit> {
        self.limit
    }

    /// The number of different permutations that the groups, batches and gaps allow. No p-value is much below its inverse.
    /// It is infinite if it is beyond an `f64`.
    pub fn arrangements(&self) -> f64 {
        self.arrangements
    }

    /// Each component's statistic, which is in standard deviations of its shuffles.
    pub fn tests(&self) -> &[Significance] {
        &self.tests
    }
}
