//! What a model predicts for some samples.

use crate::traits::linalg::vector;
use crate::{Matrix, Warning};

/// Classes with their probabilities, or numbers. The methods for the other kind give nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Prediction {
    pub(super) classes: Vec<String>,
    pub(super) probabilities: Matrix<f64>,
    pub(super) numbers: Vec<f64>,
    pub(super) warnings: Vec<Warning>,
}

impl Prediction {
    /// The names of the classes, sorted.
    pub fn classes(&self) -> &[String] {
        &self.classes
    }

    /// A row for each sample and a column for each class. Each row sums to 1.
    pub fn probabilities(&self) -> &Matrix<f64> {
        &self.probabilities
    }

    /// Whether a sample has a prediction. Only a held-out one can be missing, and the [warnings](Self::warnings) then say why.
    /// The sample's probabilities or number are NaN, and its label is empty.
    ///
    /// # Panics
    /// If there is no such sample.
    pub fn is_predicted(&self, sample: usize) -> bool {
        if self.classes.is_empty() {
            !self.numbers[sample].is_nan()
        } else {
            !self.probabilities[(sample, 0)].is_nan()
        }
    }

    /// Each sample's most probable class.
    pub fn labels(&self) -> Vec<&str> {
        let likeliest = |row: usize| {
            let own: Vec<f64> = (0..self.classes.len())
                .map(|class| self.probabilities[(row, class)])
                .collect();
            let class = self.classes.get(vector::argmax(&own))?;
            Some(if self.is_predicted(row) {
                class.as_str()
            } else {
                ""
            })
        };
        (0..self.probabilities.rows())
            .filter_map(likeliest)
            .collect()
    }

    /// Each sample's predicted number.
    pub fn numbers(&self) -> &[f64] {
        &self.numbers
    }

    /// What a reader of the prediction should know.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

#[doc(hidden)]
impl Prediction {
    pub fn of_numbers(numbers: Vec<f64>, warnings: Vec<Warning>) -> Self {
        Self {
            classes: Vec::new(),
            probabilities: Matrix::zeros(numbers.len(), 0),
            numbers,
            warnings,
        }
    }

    /// Bayes's rule, with each class's log-likelihood in `evidence` multiplied by `confidence`.
    pub fn of_classes(
        classes: &[String],
        evidence: &Matrix<f64>,
        priors: &[f64],
        confidence: f64,
        warnings: Vec<Warning>,
    ) -> Self {
        let mut probabilities = Matrix::zeros(evidence.rows(), classes.len());
        for row in 0..evidence.rows() {
            let logs: Vec<f64> = (0..classes.len())
                .map(|class| priors[class].ln() + confidence * evidence[(row, class)])
                .collect();
            let largest = logs.iter().copied().fold(f64::MIN, f64::max);
            let sum: f64 = logs.iter().map(|log| (log - largest).exp()).sum();
            logs.iter()
                .enumerate()
                .for_each(|(class, log)| probabilities[(row, class)] = (log - largest).exp() / sum);
        }
        Self {
            classes: classes.to_vec(),
            probabilities,
            numbers: Vec::new(),
            warnings,
        }
    }
}
