//! From an outcome to a model that predicts it, and how well that does.

use coca_cv::{CrossValidation, Splits, metrics};
use coca_traits::internal::{require, vector};
use coca_traits::{
    Error, Matrix, Model, Parameter, Prediction, Result, Scalar, Scores, Table, Views, Warning,
};

use super::figures::{Confusion, r_squared};
use super::{Column, Covariate, FitPlan, OutcomeType};

/// The folds that calibrate a single fit: as many as cross-validation has by default.
const FOLDS: usize = 5;

impl FitPlan {
    /// The views with their `outcome`, if a model can learn it. Only a supervised fit insists on that.
    pub fn attach<'a, T: Scalar>(
        &self,
        views: &Views<'a, T>,
        outcome: Option<&Column>,
        kind: Option<OutcomeType>,
    ) -> Result<Views<'a, T>> {
        let attached = || {
            let outcome = outcome
                .map(|column| column.outcome(kind))
                .transpose()?
                .flatten();
            let requirement = "numbers that vary, or at least two classes of several samples, in a supervised fit";
            views.clone().with_outcome(outcome.ok_or(Error::invalid(
                Parameter::Outcome,
                requirement,
                "not",
            ))?)
        };
        match attached() {
            Err(Error::InvalidParameter {
                parameter: Parameter::Outcome,
                ..
            }) if !self.supervise => Ok(views.clone()),
            result => result,
        }
    }

    /// Calibrates a single fit, and gives its held-out predictions, unless the samples allow no folds. Those with the
    /// same label in `groups` stay together.
    pub fn calibrate<T: Scalar>(
        &self,
        model: &mut Model<T>,
        views: &Views<'_, T>,
        groups: Option<&[usize]>,
        seed: u64,
    ) -> Result<Prediction> {
        let mut splits = Splits::k_fold(FOLDS);
        if let Some(groups) = groups {
            splits = splits.grouped(groups);
        }
        CrossValidation::new(self.estimator(model.setting().clone())?)
            .splits(splits)
            .seed(seed)
            .calibrate(model, views)
    }

    /// Names the covariates that are confounded with the views' outcome, for a run that gives no model to say so.
    pub fn confounded<T: Scalar>(&self, views: &Views<'_, T>) -> Result<Vec<Warning>> {
        if views.covariates().is_none() {
            return Ok(Vec::new());
        }
        let mut warnings = self.coca()?.components(1).fit(views)?.warnings().to_vec();
        warnings.retain(|warning| matches!(warning, Warning::Confounded { .. }));
        Ok(warnings)
    }
}

/// Whether a sample has nothing but gaps in a view, so that its scores there are not measured.
pub fn is_blank<T: Scalar>(table: &impl Table<T>, row: usize) -> bool {
    (0..table.shape().1).all(|feature| table.entry(row, feature).is_nan())
}

/// Scores new samples from some views, each with its index and in the model's order.
pub fn score<T: Scalar>(
    model: &Model<T>,
    views: &[(usize, impl Table<T>)],
    covariates: &[Covariate],
) -> Result<Scores<T>> {
    let covariates = Covariate::together(covariates);
    if views.len() == model.features().len() {
        return model.transform(
            &Views::new(views.iter().map(|(_, table)| table))?.adjusted_for(covariates)?,
        );
    }
    model.transform_some(
        views.iter().map(|(view, table)| (*view, table)),
        &covariates,
    )
}

/// How well a prediction did on the samples whose outcome is known and predicted.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Accuracy {
    Classes {
        samples: usize,
        /// The share whose most probable class is their own.
        correct: f64,
        /// Hand and Till's, if the samples have two of the model's classes or more.
        auroc: Option<f64>,
        /// For each true class, how many samples were given each predicted one.
        confusion: Vec<Vec<usize>>,
        /// The samples of a class that the model does not know. They count as wrong, and not in the AUROC.
        strangers: usize,
    },
    Numbers {
        samples: usize,
        root_mean_squared_error: f64,
        /// One less the squared error over that of the samples' own mean, if they vary.
        r_squared: Option<f64>,
    },
}

impl Accuracy {
    /// Holds a prediction against the `truth`.
    pub fn of(prediction: &Prediction, truth: &Column) -> Result<Self> {
        require(
            truth.levels() > 0,
            Parameter::Outcome,
            "known for some sample",
            "not",
        )?;
        if !prediction.classes().is_empty() {
            return Ok(Self::of_classes(prediction, truth));
        }
        let numbers = truth.numbers.as_ref();
        let numbers = numbers.ok_or(Error::invalid(
            Parameter::Outcome,
            "numbers, as in training",
            "text",
        ))?;
        let pairs = numbers
            .iter()
            .zip(prediction.numbers())
            .filter(|(truth, guess)| !truth.is_nan() && !guess.is_nan());
        let pairs: Vec<(f64, f64)> = pairs.map(|(truth, guess)| (*truth, *guess)).collect();
        let errors: Vec<f64> = pairs.iter().map(|(truth, guess)| guess - truth).collect();
        Ok(Self::Numbers {
            samples: pairs.len(),
            root_mean_squared_error: vector::norm(&errors) / (pairs.len() as f64).sqrt(),
            r_squared: r_squared(&pairs),
        })
    }

    fn of_classes(prediction: &Prediction, truth: &Column) -> Self {
        let classes = prediction.classes();
        let places = truth.places_among(classes);
        let confusion = Confusion::of(prediction, &places).counts;
        let (rows, labels): (Vec<usize>, Vec<usize>) = places
            .iter()
            .enumerate()
            .filter(|&(row, _)| prediction.is_predicted(row))
            .filter_map(|(row, &place)| Some((row, place?)))
            .unzip();
        let samples = truth
            .cells()
            .enumerate()
            .filter(|(row, cell)| !cell.is_empty() && prediction.is_predicted(*row))
            .count();
        let correct: usize = (0..classes.len())
            .map(|class| confusion[class][class])
            .sum();
        let probabilities = Matrix::from_fn(rows.len(), classes.len(), |i, k| {
            prediction.probabilities()[(rows[i], k)]
        });
        Self::Classes {
            samples,
            correct: correct as f64 / samples as f64,
            auroc: metrics::multiclass_auroc(&probabilities, &labels),
            confusion,
            strangers: samples - rows.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::column::column;

    #[test]
    fn a_gap_does_not_count_and_an_unknown_class_is_wrong() {
        let evidence = Matrix::from_fn(4, 2, |row, class| f64::from(row % 2 == class));
        let prediction = Prediction::of_classes(
            &["a".into(), "b".into()],
            &evidence,
            &[0.5, 0.5],
            1.0,
            Vec::new(),
        );
        let confusion = vec![vec![1, 0], vec![0, 1]];
        let expected = Accuracy::Classes {
            samples: 3,
            correct: 2.0 / 3.0,
            auroc: Some(1.0),
            confusion,
            strangers: 1,
        };
        assert_eq!(
            Accuracy::of(&prediction, &column(&["a", "b", "", "c"])),
            Ok(expected)
        );
    }

    #[test]
    fn predicting_the_mean_explains_nothing() {
        let found = Accuracy::of(
            &Prediction::of_numbers(vec![2.0; 3], Vec::new()),
            &column(&["1", "", "3"]),
        );
        assert_eq!(
            found,
            Ok(Accuracy::Numbers {
                samples: 2,
                root_mean_squared_error: 1.0,
                r_squared: Some(0.0)
            })
        );
    }
}
