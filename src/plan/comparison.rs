//! From plain options to the paper's comparison of methods.

use std::ops::ControlFlow;

use coca_cv::{Comparison, CrossValidation, Performance, limits};
use coca_sparse::Pmd;
use coca_traits::{Error, Outcome, Result, Scalar, Views, Warning};

use super::{FitPlan, Selection};

/// How to compare CoCA with sparse PCA, sparse CCA and supervised CoCA. The fields mean what [`Comparison`]'s setters do.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct ComparisonPlan {
    pub splits: usize,
    pub test_share: f64,
    pub folds: usize,
    pub seed: u64,
    /// The sparsity of a further supervised method, if there is to be one.
    pub selection: Selection,
}

/// What a [`ComparisonPlan`] found.
#[derive(Clone, Debug)]
pub struct Methods {
    /// Each method's name, and how well it predicts. CoCA is the first.
    pub results: Vec<(&'static str, Performance)>,
    /// Why the supervised fit is not among them, if it is not.
    pub unsupervised_because: Option<Error>,
    /// The covariates that are confounded with the classes.
    pub confounded: Vec<Warning>,
}

impl ComparisonPlan {
    /// Refuses what is impossible on any data.
    pub fn check(&self) -> Result<()> {
        limits::check_test_splits(self.splits, self.test_share)?;
        limits::check_folds(self.folds, 1)
    }

    /// How well each method predicts the `labels`. Samples with the same label in `groups` stay together.
    pub fn run<T: Scalar>(
        &self,
        fit: &FitPlan,
        views: &Views<'_, T>,
        labels: &[usize],
        groups: Option<&[usize]>,
        progress: impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync,
    ) -> Result<Methods> {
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
        let mut results: Vec<_> = names
            .into_iter()
            .zip(comparison.run(views, &methods)?)
            .collect();

        // The seed gives these the same splits. They run apart, so that the paper's three stand if they cannot be fitted.
        let supervised = CrossValidation::new(fit.coca()?.supervise(true));
        let mut methods = vec![supervised.clone()];
        if !self.selection.is_empty() {
            methods.push(supervised.sparsities(self.selection.levels(views.count())?));
        }
        let mut unsupervised_because = None;
        match comparison.run(views, &methods) {
            Ok(own) => results.extend(
                ["supervised CoCA", "sparse supervised CoCA"]
                    .into_iter()
                    .zip(own),
            ),
            Err(error) if error == Error::Cancelled || !self.selection.is_empty() => {
                return Err(error);
            }
            Err(error) => unsupervised_because = Some(error),
        }
        let confounded = fit.confounded(&views.clone().with_outcome(Outcome::classes(labels))?)?;
        Ok(Methods {
            results,
            unsupervised_because,
            confounded,
        })
    }
}
