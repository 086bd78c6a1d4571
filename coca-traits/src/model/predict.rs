//! From scores to a prediction of the outcome.

use super::{Confidence, Model, Prediction, Predictors, Scores, linear};
use crate::data::samples::Values;
use crate::data::terms::Options;
use crate::traits::linalg::{Linalg, vector};
use crate::{Error, Matrix, Outcome, Parameter, Result, Scalar, Views};

impl<T: Scalar> Model<T> {
    /// Predicts the [outcome](Views::with_outcome) that the training views had: classes by linear discriminant analysis
    /// of the scores, and numbers by least squares.
    ///
    /// Training scores separate classes better than new ones do, so the probabilities are too sure of themselves unless
    /// cross-validation has chosen or calibrated the model.
    ///
    /// # Errors
    /// As [`transform`](Self::transform), and if no training sample had an outcome.
    pub fn predict(&self, views: &Views<'_, T>) -> Result<Prediction> {
        self.predict_from(&self.transform(views)?)
    }

    /// Predicts from this model's scores in all views, or from those of [`transform_some`](Self::transform_some).
    ///
    /// Each sample is predicted from the views that it has, with the calibration for those. It makes no difference whether a
    /// view was left out or given as NaN. A sample without any view gets the classes' shares, or the mean.
    ///
    /// # Errors
    /// If no training sample had an outcome, or the scores are another model's.
    pub fn predict_from(&self, scores: &Scores<T>) -> Result<Prediction> {
        let linalg = Options::default().linalg()?;
        let outcome = self.known_outcome()?.values();
        self.check_own(scores)?;
        let classes = self.classes();
        let mut all = Matrix::zeros(scores.samples(), classes.len().max(1));
        for (present, rows) in scores.patterns() {
            let own = self.evidence(&linalg, scores, &present, &rows)?;
            let confidence = self.confidence.of(&present, self.preprocessing.len());
            let factor = if classes.is_empty() { 1.0 } else { confidence };
            for (i, &row) in rows.iter().enumerate() {
                (0..all.columns()).for_each(|k| all[(row, k)] = factor * own[(i, k)]);
            }
        }
        let warnings = scores.warnings.clone();
        let prediction = match outcome {
            Values::Classes { .. } => {
                Prediction::of_classes(classes, &all, &self.priors(), 1.0, warnings)
            }
            Values::Numbers(_) => Prediction::of_numbers(all.into(), warnings),
        };
        let is_finite = vector::is_finite(prediction.probabilities.data())
            && vector::is_finite(&prediction.numbers);
        if is_finite {
            Ok(prediction)
        } else {
            Err(Error::numerical("the prediction"))
        }
    }

    /// Whether it can [`predict`](Self::predict).
    pub fn has_outcome(&self) -> bool {
        self.known_outcome().is_ok()
    }

    /// The classes that it predicts, if its outcome has any.
    #[doc(hidden)]
    pub fn classes(&self) -> &[String] {
        match self.outcome.as_deref().map(Outcome::values) {
            Some(Values::Classes { names, .. }) => names,
            _ => &[],
        }
    }

    fn known_outcome(&self) -> Result<&Outcome> {
        let outcome = self
            .outcome
            .as_deref()
            .filter(|outcome| !outcome.known().is_empty());
        outcome.ok_or_else(|| {
            Error::invalid(
                Parameter::Outcome,
                "known in training, for a model to predict it",
                "not",
            )
        })
    }

    /// The classes of the training samples that have one, and the number of classes.
    fn labels(&self) -> (Vec<usize>, usize) {
        match self.outcome.as_deref().map(Outcome::values) {
            Some(Values::Classes { names, labels }) => {
                (labels.iter().flatten().copied().collect(), names.len())
            }
            _ => (Vec::new(), 0),
        }
    }
}

/// For calibration.
#[doc(hidden)]
impl<T: Scalar> Model<T> {
    /// What the scores in some `views` say of the samples in `rows`: the log-likelihood of each class, up to a constant, or
    /// else one column of predicted numbers.
    pub fn evidence(
        &self,
        linalg: &Linalg<T>,
        scores: &Scores<T>,
        views: &[usize],
        rows: &[usize],
    ) -> Result<Matrix<f64>> {
        let outcome = self.known_outcome()?;
        let new: Vec<Matrix<T>> = scores
            .of_views(views)
            .map(|own| own.select_rows(rows))
            .collect();
        let Predictors { train, new } = if views.is_empty() {
            Predictors {
                train: Matrix::zeros(outcome.known().len(), 0),
                new: Matrix::zeros(rows.len(), 0),
            }
        } else {
            let components = &self.components;
            Predictors::new(linalg, components, views, &new, outcome, self.is_supervised)?
        };
        match outcome.values() {
            Values::Classes { .. } => {
                let (labels, count) = self.labels();
                linear::log_likelihoods(linalg, train, &labels, count, new)
            }
            Values::Numbers(values) => {
                let known: Vec<f64> = values.iter().flatten().copied().collect();
                let numbers = linear::least_squares(linalg, train, &known, new)?;
                Ok(Matrix::from_columns(rows.len(), [numbers]))
            }
        }
    }

    /// Each class's share of the training samples.
    pub fn priors(&self) -> Vec<f64> {
        let (labels, count) = self.labels();
        let mut priors = vec![0.0; count];
        labels
            .iter()
            .for_each(|&label| priors[label] += (labels.len() as f64).recip());
        priors
    }

    pub fn set_confidence(&mut self, confidence: Confidence) {
        self.confidence = confidence;
    }
}
