//! From plain options to a cross-validation.

use std::collections::BTreeSet;

use coca_cv::criteria::{self, Classification, Correlation, Covariance, Reconstruction, Regression, Speckled};
use coca_cv::{CrossValidation, Rule, Splits, limits};
use coca_traits::{Error, Parameter, Result, Scalar, Setting};

use super::{Criterion, FitPlan, Metric, OutcomeType, Selection};

/// What is known of each sample and is to be predicted.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// Each sample's class, if equal values are taken as one class.
    pub labels: Vec<usize>,
    /// Each sample's value, if all are numbers.
    pub numbers: Option<Vec<f64>>,
}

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
        self.criterion.unwrap_or(if has_outcome { Criterion::Outcome } else { Criterion::Covariance })
    }

    /// The search, for data of so many `views`. Samples with the same label in `groups` stay in one fold.
    pub fn search<T: Scalar>(
        &self,
        fit: &FitPlan,
        views: usize,
        outcome: Option<&Outcome>,
        groups: Option<&[usize]>,
    ) -> Result<CrossValidation<'static, T>> {
        let mut splits = Splits::k_fold(self.folds).repeats(self.repeats);
        if let Some(groups) = groups {
            splits = splits.grouped(groups);
        }
        let mut search = CrossValidation::new(fit.estimator(Setting::default())?)
            .splits(splits)
            .criterion(self.measure(outcome)?)
            .rule(if self.one_standard_error { Rule::OneStandardError } else { Rule::Best })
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

    fn measure<T: Scalar>(&self, outcome: Option<&Outcome>) -> Result<Box<dyn criteria::Criterion<T>>> {
        Ok(match (self.criterion(outcome.is_some()), outcome) {
            (Criterion::Covariance, _) => Box::new(Covariance),
            (Criterion::Correlation, _) => Box::new(Correlation),
            (Criterion::Reconstruction, _) => Box::new(Reconstruction),
            (Criterion::Speckled, _) => Box::new(Speckled::new()),
            (Criterion::Outcome, None) => {
                return Err(Error::invalid(Parameter::Outcome, "given for this criterion", "not"));
            }
            (Criterion::Outcome, Some(outcome)) => match self.numbers(outcome)? {
                Some(numbers) => Box::new(Regression::new(numbers)),
                None => Box::new(Classification::new(&outcome.labels).metric(self.metric())),
            },
        })
    }

    /// The outcome's values, if it is to be taken as numeric.
    fn numbers<'o>(&self, outcome: &'o Outcome) -> Result<Option<&'o [f64]>> {
        let many_values = outcome.labels.iter().collect::<BTreeSet<_>>().len() > 2;
        match (self.outcome_type, outcome.numbers.as_deref()) {
            (Some(OutcomeType::Numeric), None) => {
                Err(Error::invalid(Parameter::OutcomeType, "classes for text", "numeric"))
            }
            (Some(OutcomeType::Numeric), numbers) => Ok(numbers),
            (None, numbers) if many_values && self.metric.is_none() => Ok(numbers),
            _ => Ok(None),
        }
    }

    fn metric(&self) -> criteria::Metric {
        match self.metric {
            None | Some(Metric::Auroc) => criteria::Metric::Auroc,
            Some(Metric::Auprc) => criteria::Metric::Auprc,
            Some(Metric::Misclassification) => criteria::Metric::Misclassification,
        }
    }
}
