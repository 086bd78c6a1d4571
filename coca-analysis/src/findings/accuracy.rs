//! How well a prediction did.

use coca::{Error, Matrix, Parameter, Prediction, Result, metrics};
use coca_traits::internal::{require, vector};
use serde::{Deserialize, Serialize};

use crate::figures::{Confusion, Curve, Decisions, r_squared};
use crate::source::Column;

/// A prediction held against the truth, with the numbers of its figures.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HeldOut {
    /// The measures.
    pub accuracy: Accuracy,
    /// The model's classes, if it has any.
    pub classes: Vec<String>,
    /// Each class that is judged against the rest, with its ROC curve. Of two classes only the rarer is.
    pub curves: Vec<(String, Curve)>,
    /// The true and the predicted number of each sample, with NaN for one that is not known.
    pub pairs: Vec<(f64, f64)>,
    /// The number of samples that have no prediction.
    pub unpredicted: usize,
}

impl HeldOut {
    /// Holds a prediction against the `truth`.
    pub fn of(prediction: &Prediction, truth: &Column) -> Result<Self> {
        let accuracy = Accuracy::of(prediction, truth)?;
        let classes = prediction.classes();
        let places = truth.places_among(classes);
        let mut curves = Vec::new();
        for (class, name) in classes.iter().enumerate() {
            // The other's curve is the mirror image.
            if classes.len() > 2 || class == rarer_of_two(&places) {
                let curve = Decisions::of_class(prediction, &places, class).roc();
                curves.extend(curve.map(|curve| (name.clone(), curve)));
            }
        }
        Ok(Self {
            accuracy,
            classes: classes.to_vec(),
            curves,
            unpredicted: (0..places.len())
                .filter(|&row| !prediction.is_predicted(row))
                .count(),
            pairs: pairs(truth.numbers.as_deref().unwrap_or_default(), prediction),
        })
    }
}

/// Of two equally common classes, it is the second.
fn rarer_of_two(places: &[Option<usize>]) -> usize {
    let [first, second] =
        [0, 1].map(|class| places.iter().filter(|&&place| place == Some(class)).count());
    usize::from(first >= second)
}

fn pairs(truth: &[f64], prediction: &Prediction) -> Vec<(f64, f64)> {
    let predicted = prediction.numbers().iter().copied();
    truth.iter().copied().zip(predicted).collect()
}

/// How well a prediction did on the samples whose outcome is known and predicted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub enum Accuracy {
    Classes {
        samples: usize,
        /// The share whose most probable class is their own. A class that the model does not know counts as wrong.
        correct: f64,
        /// Hand and Till's, if the samples have two of the model's classes or more.
        auroc: Option<f64>,
        /// For each true class, how many samples were given each predicted one.
        confusion: Vec<Vec<usize>>,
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
        let predicted = prediction
            .probabilities()
            .rows()
            .max(prediction.numbers().len());
        Error::check_count("outcomes", predicted, truth.labels.len())?;
        truth.check_finite()?;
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
        let mut pairs = pairs(numbers, prediction);
        pairs.retain(|(truth, guess)| !truth.is_nan() && !guess.is_nan());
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
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::column;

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
        };
        assert_eq!(
            Accuracy::of(&prediction, &column(&["a", "b", "", "c"])),
            Ok(expected)
        );
    }

    #[test]
    fn the_rarer_class_has_the_curve_whatever_else_the_truth_holds() {
        let evidence = Matrix::from_fn(5, 2, |row, class| f64::from((row > 0) == (class == 1)));
        let classes = ["a", "b"].map(String::from);
        let prediction = Prediction::of_classes(&classes, &evidence, &[0.5, 0.5], 1.0, Vec::new());
        let curves = HeldOut::of(&prediction, &column(&["a", "b", "b", "", "c"]))
            .unwrap()
            .curves;
        assert_eq!(
            (curves.len(), &curves[0].0[..], curves[0].1.area),
            (1, "a", 1.0)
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
