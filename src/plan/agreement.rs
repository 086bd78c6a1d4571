//! From plain options to a test of agreement, and to the number of components.

use std::ops::ControlFlow;
use std::str::FromStr;

use coca_cv::{AgreementTest, CountLimit, Significance, limits};
use coca_traits::internal::require;
use coca_traits::{Error, Parameter, Result, Scalar, Views};

use super::{FitPlan, Statistic};

/// The p-value up to which a component counts as agreeing.
pub const LEVEL: f64 = 0.05;

/// The fewest shuffles for which the least p-value, 1/(1 + shuffles), reaches [`LEVEL`].
pub const LEAST_SHUFFLES: usize = 19;

/// Enough for a p-value of 0.001.
const DEFAULT_SHUFFLES: usize = 999;

/// With fewer different shuffles than this, no p-value is below 0.01, and the test loses power.
const FEW_ARRANGEMENTS: f64 = 100.0;

/// How many components to fit or test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Components {
    /// So many.
    Given(usize),
    /// As many as agree beyond chance.
    Auto,
}

impl FromStr for Components {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().parse() {
            Ok(count) if count > 0 => Ok(Self::Given(count)),
            _ if text.trim() == "auto" => Ok(Self::Auto),
            _ => Err(Error::invalid(
                Parameter::Components,
                "a whole number that is at least 1, or auto",
                text,
            )),
        }
    }
}

/// How to test the views' agreement.
#[derive(Clone, Debug)]
pub struct TestPlan {
    /// The components to test, and then to fit.
    pub components: Components,
    /// The number of shuffles, if a test was asked for. One that runs without being asked for has 999.
    pub permutations: Option<usize>,
    /// Which test was asked for. The held-out one needs a fit, so a [`TrustPlan`](super::TrustPlan) runs it.
    pub statistic: Statistic,
    /// The seed of the shuffles.
    pub seed: u64,
}

/// The result of either test.
#[derive(Clone, Debug)]
pub struct Tested {
    /// Which test it was.
    pub statistic: Statistic,
    /// The test of the hypothesis that the views are independent.
    pub first: Significance,
    /// For each component that was tested, the p-value for the hypothesis that nothing agrees beyond the earlier ones.
    pub p_values: Vec<f64>,
    /// The number of different permutations, if the groups, the gaps or the number of samples allow only a few.
    pub few_arrangements: Option<usize>,
    /// Why testing ended early, so that more components may agree.
    pub limit: Option<CountLimit>,
}

/// A plan whose number of components is known.
#[derive(Clone, Debug)]
pub struct Settled {
    /// What to fit.
    pub fit: FitPlan,
    /// The test of agreement, if it was run.
    pub test: Option<Tested>,
    /// The number of components that agree, if they were counted. The fit has one at least, and some have no more.
    pub agreeing: Option<usize>,
}

impl TestPlan {
    /// Refuses what is impossible on any data, `grouped` or not.
    pub fn check(&self, grouped: bool) -> Result<()> {
        let Some(permutations) = self.permutations else {
            return Ok(());
        };
        limits::check_permutations(permutations)?;
        require(
            self.components != Components::Auto || permutations >= LEAST_SHUFFLES,
            Parameter::Permutations,
            format_args!(
                "at least {LEAST_SHUFFLES} to count the components, or p cannot reach {LEVEL}"
            ),
            permutations,
        )?;
        require(
            !grouped || self.statistic != Statistic::HeldOut,
            Parameter::Criterion.called("the statistic"),
            "agreement for samples in groups, which the held-out test cannot shuffle",
            "held-out",
        )
    }

    /// As [`settle`](Self::settle), where only the moments of the data are kept.
    pub fn settle_streamed(&self, fit: &FitPlan) -> Result<Settled> {
        match self.components {
            Components::Given(components) => Ok(Settled::untested(fit, components)),
            Components::Auto => {
                let requirement = "a number for streamed data, as counting shuffles the samples and a stream keeps none";
                Err(Error::invalid(Parameter::Components, requirement, "auto"))
            }
        }
    }

    /// Gives `fit` its number of components. The test of agreement runs once, if it is asked for or must count them.
    pub fn settle<T: Scalar>(
        &self,
        fit: &FitPlan,
        views: &Views<'_, T>,
        groups: Option<&[usize]>,
        progress: impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync,
    ) -> Result<Settled> {
        let is_asked_for = self.permutations.is_some() && self.statistic == Statistic::Agreement;
        match self.components {
            Components::Given(components) if !is_asked_for => {
                Ok(Settled::untested(fit, components))
            }
            Components::Given(components) => {
                let test = self.run(fit, views, groups, progress)?;
                Ok(Settled {
                    test: Some(test),
                    ..Settled::untested(fit, components)
                })
            }
            Components::Auto => {
                let test = self.run(fit, views, groups, progress)?;
                let agreeing = test.agreeing();
                let components = agreeing.clamp(1, fit.most_components());
                Ok(Settled {
                    test: Some(test),
                    agreeing: Some(agreeing),
                    ..Settled::untested(fit, components)
                })
            }
        }
    }

    /// The test of agreement, with the preprocessing of `fit`. Samples with the same label in `groups` move together.
    pub fn run<T: Scalar>(
        &self,
        fit: &FitPlan,
        views: &Views<'_, T>,
        groups: Option<&[usize]>,
        progress: impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync,
    ) -> Result<Tested> {
        // It asks whether the views agree, whatever the outcome.
        let mut estimator = fit.coca()?.supervise(false);
        if let Components::Given(components) = self.components {
            estimator = estimator.components(components);
        }
        let mut test = AgreementTest::new(estimator)
            .permutations(self.permutations.unwrap_or(DEFAULT_SHUFFLES))
            .level(LEVEL)
            .seed(self.seed)
            .progress(progress);
        if let Some(groups) = groups {
            test = test.groups(groups);
        }
        let agreement = match self.components {
            Components::Given(_) => test.run(views)?,
            Components::Auto => test.count_components(views)?,
        };
        let arrangements = agreement.arrangements();
        Ok(Tested {
            statistic: Statistic::Agreement,
            first: agreement.tests()[0].clone(),
            p_values: agreement.p_values(),
            few_arrangements: (arrangements < FEW_ARRANGEMENTS).then_some(arrangements as usize),
            limit: agreement.limit(),
        })
    }
}

impl Settled {
    fn untested(fit: &FitPlan, components: usize) -> Self {
        Self {
            fit: FitPlan {
                components,
                ..fit.clone()
            },
            test: None,
            agreeing: None,
        }
    }
}

impl Tested {
    /// The number of shuffles for each component.
    pub fn shuffles(&self) -> usize {
        self.first.shuffled.len()
    }

    /// The number of components whose p-values are at most [`LEVEL`].
    pub fn agreeing(&self) -> usize {
        self.p_values.iter().take_while(|&&p| p <= LEVEL).count()
    }
}
