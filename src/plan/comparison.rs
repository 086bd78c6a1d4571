//! From plain options to the paper's comparison of methods.

use std::ops::ControlFlow;

use coca_cv::{Comparison, CrossValidation, Performance, limits};
use coca_sparse::Pmd;
use coca_traits::{Result, Scalar, Views};

use super::FitPlan;

/// How to compare CoCA with sparse PCA and sparse CCA. The fields mean what [`Comparison`]'s setters do.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct ComparisonPlan {
    pub splits: usize,
    pub test_share: f64,
    pub folds: usize,
    pub seed: u64,
}

impl ComparisonPlan {
    /// Refuses what is impossible on any data.
    pub fn check(&self) -> Result<()> {
        limits::check_test_splits(self.splits, self.test_share)?;
        limits::check_folds(self.folds, 1)
    }

    /// Each method's name, and how well it predicts the `labels`. Samples with the same label in `groups` stay together.
    pub fn run<T: Scalar>(
        &self,
        fit: &FitPlan,
        views: &Views<'_, T>,
        labels: &[usize],
        groups: Option<&[usize]>,
        progress: impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync,
    ) -> Result<Vec<(&'static str, Performance)>> {
        let names = ["CoCA", "sparse PCA", "sparse CCA"];
        let methods = [
            CrossValidation::new(fit.coca()?),
            CrossValidation::new(Pmd::pca().with_options(fit.options()?)),
            CrossValidation::new(Pmd::cca().with_options(fit.options()?)),
        ];
        let mut comparison = Comparison::new(labels)
            .splits(self.splits)
            .test_share(self.test_share)
            .folds(self.folds)
            .seed(self.seed)
            .progress(progress);
        if let Some(groups) = groups {
            comparison = comparison.groups(groups);
        }
        Ok(names.into_iter().zip(comparison.run(views, &methods)?).collect())
    }
}
