//! From plain options to a cross-validation.

use coca_cv::criteria::{
    self, Classification, Correlation, Covariance, Reconstruction, Regression, Speckled,
};
use coca_cv::{CrossValidation, Rule, Splits, Tuning, limits};
use coca_traits::{Error, Parameter, Result, Scalar, Setting, Views};

use super::{Column, Criterion, FitPlan, Metric, OutcomeType, Selection};

/// How to choose ρ and the sparsity.
#[derive(Clone, Debug)]
pub struct TuningPlan {
    /// The values of ρ to try; none leaves them to the data.
    pub rhos: Vec<f64>,
    /// The levels of sparsity to try; none leaves them to the data.
    pub selection: Selection,
    /// `None` is the outcome if there is one, and else the covariance.
    pub criterion: Option<Criterion>,
    /// `None` is numeric if the outcome has more than two different numbers and no metric is named.
    pub outcome_type: Option<OutcomeType>,
    /// `None` is AUROC.
    pub metric: Option<Metric>,
    /// The number of folds.
    pub folds: usize,
    /// How many times the folds are drawn.
    pub repeats: usize,
    /// Whether to take the sparsest model within one standard error of the best.
    pub one_standard_error: bool,
    /// The seed of the folds.
    pub seed: u64,
}

impl Default for TuningPlan {
    fn default() -> Self {
        Self {
            rhos: Vec::new(),
            selection: Selection::default(),
            criterion: None,
            outcome_type: None,
            metric: None,
            folds: 5,
            repeats: 1,
            one_standard_error: false,
            seed: 0,
        }
    }
}

impl TuningPlan {
    /// Refuses what is impossible on any data of so many `views`.
    pub fn check(&self, views: usize) -> Result<()> {
        let levels = self.selection.levels(views)?;
        limits::check_grid(self.rhos.len().max(1), levels.len().max(1))?;
        limits::check_folds(self.folds, self.repeats)
    }

    /// The criterion, with its default resolved.
    pub fn criterion(&self, has_outcome: bool) -> Criterion {
        self.criterion.unwrap_or(if has_outcome {
            Criterion::Outcome
        } else {
            Criterion::Covariance
        })
    }

    /// How the outcome is read, if an option says. A metric is one of classes.
    pub fn outcome_type(&self) -> Option<OutcomeType> {
        self.outcome_type
            .or(self.metric.map(|_| OutcomeType::Classes))
    }

    /// Runs `search` on the views `with_outcome`. If the outcome has no part in the fit and cannot be calibrated, the
    /// model does without it, and is fitted to the `plain` views.
    pub fn run<T: Scalar>(
        fit: &FitPlan,
        search: &CrossValidation<'_, T>,
        with_outcome: &Views<'_, T>,
        plain: &Views<'_, T>,
    ) -> Result<Tuning<T>> {
        let can_do_without = with_outcome.outcome().is_some() && !fit.supervise;
        match search.run(with_outcome) {
            Err(error) if can_do_without && error != Error::Cancelled => search.run(plain),
            tuning => tuning,
        }
    }

    /// The search, for data of so many `views`. Samples with the same label in `groups` stay in one fold.
    pub fn search<T: Scalar>(
        &self,
        fit: &FitPlan,
        views: usize,
        outcome: Option<&Column>,
        groups: Option<&[usize]>,
    ) -> Result<CrossValidation<'static, T>> {
        let mut splits = Splits::k_fold(self.folds).repeats(self.repeats);
        if let Some(groups) = groups {
            splits = splits.grouped(groups);
        }
        let mut search = CrossValidation::new(fit.estimator(Setting::default())?)
            .splits(splits)
            .criterion(self.measure(outcome)?)
            .rule(if self.one_standard_error {
                Rule::OneStandardError
            } else {
                Rule::Best
            })
            .seed(self.seed);
        if !self.rhos.is_empty() {
            search = search.rhos(&self.rhos);
        }
        let levels = self.selection.levels(views)?;
        if !levels.is_empty() {
            search = search.sparsities(levels);
        }
        Ok(search)
    }

    fn measure<T: Scalar>(
        &self,
        outcome: Option<&Column>,
    ) -> Result<Box<dyn criteria::Criterion<T>>> {
        Ok(match (self.criterion(outcome.is_some()), outcome) {
            (Criterion::Covariance, _) => Box::new(Covariance),
            (Criterion::Correlation, _) => Box::new(Correlation),
            (Criterion::Reconstruction, _) => Box::new(Reconstruction),
            (Criterion::Speckled, _) => Box::new(Speckled::new()),
            (Criterion::Outcome, None) => {
                return Err(Error::invalid(
                    Parameter::Outcome,
                    "given for this criterion",
                    "not",
                ));
            }
            (Criterion::Outcome, Some(outcome)) => match outcome.as_numbers(self.outcome_type())? {
                Some(numbers) => Box::new(Regression::new(numbers)),
                None => Box::new(Classification::new(&outcome.labels).metric(self.metric())),
            },
        })
    }

    fn metric(&self) -> criteria::Metric {
        match self.metric {
            None | Some(Metric::Auroc) => criteria::Metric::Auroc,
            Some(Metric::Auprc) => criteria::Metric::Auprc,
            Some(Metric::Misclassification) => criteria::Metric::Misclassification,
        }
    }
}
