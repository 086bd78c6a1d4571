//! The paper's supervised criterion: how well the views' scores predict an outcome.

use coca_traits::internal::{Predictors, linear, require};
use coca_traits::{Error, Matrix, Outcome, Parameter, Result, Scalar};

use super::{Criterion, HeldOut};
use crate::splits::by_label;
use crate::{Split, metrics};

/// The entries of `values` at `rows`.
pub(crate) fn pick<V: Copy>(values: &[V], rows: &[usize]) -> Vec<V> {
    rows.iter().map(|&row| values[row]).collect()
}

/// A measure of a classifier. See [`metrics`] for the definitions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// The area under the ROC curve; Hand and Till's for more than two classes.
    #[default]
    Auroc,
    /// The area under the precision-recall curve: of the larger of two labels, or the mean over more.
    Auprc,
    /// The share of wrong predictions.
    Misclassification,
}

/// How well linear discriminant analysis on the views' scores predicts held-out classes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Classification {
    /// The distinct labels in order, and each sample's place among them.
    labels: Vec<usize>,
    classes: Vec<usize>,
    /// Each sample's label.
    given: Vec<usize>,
    metric: Metric,
}

impl Classification {
    /// Takes each sample's label. Any numbers will do.
    pub fn new(labels: impl AsRef<[usize]>) -> Self {
        let distinct: Vec<usize> = by_label(labels.as_ref()).into_keys().collect();
        let classes = labels
            .as_ref()
            .iter()
            .map(|&label| distinct.partition_point(|&other| other < label))
            .collect();
        Self {
            labels: distinct,
            classes,
            given: labels.as_ref().to_vec(),
            metric: Metric::default(),
        }
    }

    /// Sets the measure. The default is AUROC.
    pub fn metric(mut self, metric: Metric) -> Self {
        self.metric = metric;
        self
    }

    pub(crate) fn classes(&self) -> &[usize] {
        &self.classes
    }

    /// Each sample's label.
    pub(crate) fn given(&self) -> &[usize] {
        &self.given
    }

    /// The same criterion on some of the samples.
    pub(crate) fn select(&self, rows: &[usize]) -> Self {
        Self {
            classes: pick(&self.classes, rows),
            given: pick(&self.given, rows),
            ..self.clone()
        }
    }

    /// Refuses a class with fewer than `needed(its size)` samples, and an outcome with one class.
    pub(crate) fn check_sizes(
        &self,
        samples: usize,
        needed: impl Fn(usize) -> usize,
    ) -> Result<()> {
        Error::check_count("class labels", samples, self.classes.len())?;
        require(
            self.labels.len() > 1,
            Parameter::Classes,
            "at least 2",
            self.labels.len(),
        )?;
        by_label(&self.classes)
            .into_iter()
            .try_for_each(|(class, rows)| match (needed(rows.len()), rows.len()) {
                (needed, found) if found < needed => {
                    Err(Error::class_too_small(self.labels[class], needed, found))
                }
                _ => Ok(()),
            })
    }

    /// The held-out samples' log-odds of each class, and their classes.
    pub(crate) fn predict<T: Scalar>(
        &self,
        held_out: &HeldOut<'_, T>,
    ) -> Result<(Matrix<f64>, Vec<usize>)> {
        let known = pick(&self.classes, held_out.split.train());
        let Predictors { train, new } = held_out.predictors(&Outcome::classes(&known))?;
        let odds = linear::discriminant(held_out.linalg, train, &known, self.labels.len(), new)?;
        Ok((odds, pick(&self.classes, held_out.split.test())))
    }
}

impl Metric {
    pub(crate) fn of(self, odds: &Matrix<f64>, classes: &[usize]) -> Result<f64> {
        let value = match self {
            Self::Auroc => metrics::multiclass_auroc(odds, classes),
            Self::Auprc => metrics::multiclass_auprc(odds, classes),
            Self::Misclassification => metrics::misclassification(odds, classes),
        };
        value.ok_or(Error::numerical("the discriminant analysis"))
    }
}

impl<T: Scalar> Criterion<T> for Classification {
    fn name(&self) -> String {
        match self.metric {
            Metric::Auroc => "AUROC",
            Metric::Auprc => "AUPRC",
            Metric::Misclassification => "misclassification rate",
        }
        .into()
    }

    fn higher_is_better(&self) -> bool {
        self.metric != Metric::Misclassification
    }

    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
        self.predict(held_out)
            .and_then(|(odds, classes)| self.metric.of(&odds, &classes))
    }

    fn strata(&self) -> Option<&[usize]> {
        Some(&self.given)
    }

    /// Every class must be among the training rows of every split, and for AUROC and AUPRC among
    /// the held-out rows too.
    fn check(&self, samples: usize, splits: &[Split]) -> Result<()> {
        self.check_sizes(samples, |_| 0)?;
        let is_ranking = self.metric != Metric::Misclassification;
        let needed = if is_ranking {
            implied_folds(samples, splits)
        } else {
            2
        };
        let training_rows = splits.iter().map(Split::train);
        let held_out_rows = splits.iter().map(Split::test).filter(|_| is_ranking);
        for rows in held_out_rows.chain(training_rows) {
            let present = by_label(&pick(&self.classes, rows));
            if let Some(class) = (0..self.labels.len()).find(|class| !present.contains_key(class)) {
                let found = self.classes.iter().filter(|&&other| other == class).count();
                return Err(Error::class_too_small(self.labels[class], needed, found));
            }
        }
        Ok(())
    }
}

/// The number of folds that would hold out as large a share of the samples as `splits` do on average, and at least 2.
fn implied_folds(samples: usize, splits: &[Split]) -> usize {
    let held_out: usize = splits.iter().map(|split| split.test().len()).sum();
    let mean_size = held_out.max(1) as f64 / splits.len() as f64;
    ((samples as f64 / mean_size).round() as usize).max(2)
}

/// The held-out mean squared error of least squares on the views' scores.
#[derive(Clone, Debug)]
pub struct Regression {
    outcome: Vec<f64>,
}

impl Regression {
    /// Takes each sample's outcome.
    pub fn new(outcome: impl AsRef<[f64]>) -> Self {
        Self {
            outcome: outcome.as_ref().to_vec(),
        }
    }
}

impl<T: Scalar> Criterion<T> for Regression {
    fn name(&self) -> String {
        "mean squared error".into()
    }

    fn higher_is_better(&self) -> bool {
        false
    }

    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
        let split = held_out.split;
        let known = pick(&self.outcome, split.train());
        let Predictors { train, new } = held_out.predictors(&Outcome::numbers(&known))?;
        let predicted = linear::least_squares(held_out.linalg, train, &known, new)?;
        let errors = predicted
            .iter()
            .zip(split.test())
            .map(|(predicted, &row)| (predicted - self.outcome[row]).powi(2));
        Ok(errors.sum::<f64>() / predicted.len() as f64)
    }

    fn check(&self, samples: usize, _: &[Split]) -> Result<()> {
        Error::check_count("outcomes", samples, self.outcome.len())?;
        self.outcome.iter().try_for_each(|&value| {
            require(
                value.abs() < 1e60,
                Parameter::Outcome,
                "finite and below 1e60",
                value,
            )
        })
    }
}
