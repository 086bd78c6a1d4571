//! From scores to a prediction of the outcome.

use super::{Model, Prediction, Predictors, Scores, linear};
use crate::error::require;
use crate::linalg::{Linalg, vector};
use crate::samples::Values;
use crate::terms::Options;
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
    /// # Errors
    /// If no training sample had an outcome, or the scores are another model's.
    pub fn predict_from(&self, scores: &Scores<T>) -> Result<Prediction> {
        let linalg = Options::default().linalg()?;
        let warnings = scores.warnings.clone();
        let prediction = match self.known_outcome()?.values() {
            Values::Classes { names, .. } => Prediction::of_classes(
                names,
                &self.evidence(&linalg, scores)?,
                &self.priors(),
                self.confidence,
                warnings,
            ),
            Values::Numbers(values) => {
                let Predictors { train, new } = self.predictors(&linalg, scores)?;
                let known: Vec<f64> = values.iter().flatten().copied().collect();
                Prediction::of_numbers(
                    linear::least_squares(&linalg, train, &known, new)?,
                    warnings,
                )
            }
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

    fn predictors(&self, linalg: &Linalg<T>, scores: &Scores<T>) -> Result<Predictors<T>> {
        let count = self.preprocessing.len();
        let views = scores
            .indices
            .clone()
            .unwrap_or_else(|| (0..count).collect());
        Error::check_count("views of the scores", views.len(), scores.views.len())?;
        Error::check_count(
            "components of the scores",
            self.components.len(),
            scores.views[0].columns(),
        )?;
        views.iter().try_for_each(|&view| {
            require(
                view < count,
                Parameter::View,
                format_args!("below {count}"),
                view,
            )
        })?;
        Predictors::new(
            linalg,
            &self.components,
            &views,
            &scores.views,
            self.known_outcome()?,
            self.is_supervised,
        )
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
    /// Each sample's log-likelihood under each class, up to a constant.
    pub fn evidence(&self, linalg: &Linalg<T>, scores: &Scores<T>) -> Result<Matrix<f64>> {
        let Predictors { train, new } = self.predictors(linalg, scores)?;
        let (labels, count) = self.labels();
        linear::log_likelihoods(linalg, train, &labels, count, new)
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

    pub fn set_confidence(&mut self, confidence: f64) {
        self.confidence = confidence;
    }
}
