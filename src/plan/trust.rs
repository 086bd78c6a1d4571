//! From plain options to a bootstrap and the held-out permutation test.

use std::ops::ControlFlow;

use coca_cv::{Bootstrap, CrossValidation, PermutationTest, Stability, limits};
use coca_traits::{Model, Result, Scalar, Views};

use super::{FitPlan, Statistic, TestPlan, Tested};

/// How to find out how far a fit can be trusted.
#[derive(Clone, Debug)]
pub struct TrustPlan {
    /// The number of resamples, if there is to be a bootstrap.
    pub resamples: Option<usize>,
    /// The permutation test. Its seed is also the bootstrap's.
    pub test: TestPlan,
}

/// What a [`TrustPlan`] found.
#[derive(Clone, Debug, Default)]
pub struct Trust<T> {
    /// The result of the bootstrap.
    pub stability: Option<Stability<T>>,
    /// The result of the held-out test.
    pub held_out: Option<Tested>,
}

impl TrustPlan {
    /// Refuses what is impossible on any data, `grouped` or not.
    pub fn check(&self, grouped: bool) -> Result<()> {
        self.resamples.map_or(Ok(()), limits::check_resamples)?;
        self.test.check(grouped)
    }

    /// Refuses, before the fit, a bootstrap whose results memory could not hold.
    pub fn check_room<T: Scalar>(&self, fit: &FitPlan, views: &Views<'_, T>) -> Result<()> {
        let components = fit.components.min(views.samples());
        limits::check_loadings::<T>(
            self.resamples.unwrap_or(0),
            components,
            views.features().iter().sum(),
        )
    }

    /// Assesses `model`, which `search` chose if it was tuned. `progress` makes a callback for steps of a given name.
    pub fn run<T: Scalar, P: Fn(usize, usize) -> ControlFlow<()> + Send + Sync + 'static>(
        &self,
        fit: &FitPlan,
        search: Option<CrossValidation<'static, T>>,
        model: &Model<T>,
        views: &Views<'_, T>,
        groups: Option<&[usize]>,
        progress: impl Fn(&'static str) -> P,
    ) -> Result<Trust<T>> {
        let estimator = || fit.estimator(model.setting().clone());
        let mut trust = Trust::default();
        if let Some(permutations) = self.test.permutations
            && self.test.statistic == Statistic::HeldOut
        {
            let fixed = CrossValidation::new(estimator()?).rhos([model.rho()]);
            let fixed = fixed
                .sparsities([model.setting().sparsity.clone()])
                .seed(self.test.seed);
            let test = PermutationTest::new(search.unwrap_or(fixed))
                .permutations(permutations)
                .seed(self.test.seed);
            let first = test.progress(progress("shuffles")).run(views)?;
            trust.held_out = Some(Tested {
                statistic: Statistic::HeldOut,
                p_values: vec![first.p_value],
                first,
                few_arrangements: None,
                limit: None,
            });
        }
        if let Some(resamples) = self.resamples {
            let mut bootstrap = Bootstrap::new(estimator()?)
                .resamples(resamples)
                .seed(self.test.seed);
            if let Some(groups) = groups {
                bootstrap = bootstrap.groups(groups);
            }
            trust.stability = Some(bootstrap.progress(progress("resamples")).run(views)?);
        }
        Ok(trust)
    }
}
