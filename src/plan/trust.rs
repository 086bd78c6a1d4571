//! From plain options to a bootstrap and a permutation test.

use std::ops::ControlFlow;

use coca_cv::{Bootstrap, CrossValidation, PermutationTest, Significance, Stability, limits};
use coca_traits::{Model, Result, Scalar, Views};

use super::FitPlan;

/// How to find out how far a fit can be trusted.
#[derive(Clone, Debug, Default)]
pub struct TrustPlan {
    /// The number of resamples, if there is to be a bootstrap.
    pub resamples: Option<usize>,
    /// The number of shuffles, if there is to be a test.
    pub permutations: Option<usize>,
    /// The seed of both.
    pub seed: u64,
}

/// What a [`TrustPlan`] found.
#[derive(Clone, Debug, Default)]
pub struct Trust<T> {
    /// The result of the bootstrap.
    pub stability: Option<Stability<T>>,
    /// The result of the test.
    pub significance: Option<Significance>,
}

impl TrustPlan {
    /// Refuses what is impossible on any data.
    pub fn check(&self) -> Result<()> {
        self.resamples.map_or(Ok(()), limits::check_resamples)?;
        self.permutations.map_or(Ok(()), limits::check_permutations)
    }

    /// Refuses, before the fit, a bootstrap whose results memory could not hold.
    pub fn check_room<T: Scalar>(&self, fit: &FitPlan, views: &Views<'_, T>) -> Result<()> {
        let components = fit.components.min(views.samples());
        limits::check_loadings::<T>(self.resamples.unwrap_or(0), components, views.features().iter().sum())
    }

    /// Assesses `model`, which `search` chose if it was tuned. `progress` makes a callback for steps of a given name.
    pub fn run<T: Scalar, P: Fn(usize, usize) -> ControlFlow<()> + Send + Sync + 'static>(
        &self,
        fit: &FitPlan,
        search: Option<CrossValidation<'static, T>>,
        model: &Model<T>,
        views: &Views<'_, T>,
        progress: impl Fn(&'static str) -> P,
    ) -> Result<Trust<T>> {
        let estimator = || fit.estimator(model.setting().clone());
        let mut trust = Trust::default();
        if let Some(permutations) = self.permutations {
            let fixed = CrossValidation::new(estimator()?).rhos([model.rho()]);
            let fixed = fixed.sparsities([model.setting().sparsity.clone()]).seed(self.seed);
            let test = PermutationTest::new(search.unwrap_or(fixed)).permutations(permutations).seed(self.seed);
            trust.significance = Some(test.progress(progress("shuffles")).run(views)?);
        }
        if let Some(resamples) = self.resamples {
            let bootstrap = Bootstrap::new(estimator()?).resamples(resamples).seed(self.seed);
            trust.stability = Some(bootstrap.progress(progress("resamples")).run(views)?);
        }
        Ok(trust)
    }
}
