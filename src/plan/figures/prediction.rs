//! Held-out predictions against the truth.

use coca_cv::{Performance, metrics};
use coca_traits::internal::vector;
use coca_traits::{Matrix, Prediction};

/// Points of a curve in the unit square that are closer than this are within a pixel of each other.
const RESOLUTION: f64 = 0.002;

/// A curve in the unit square.
#[derive(Clone, Debug)]
pub struct Curve {
    /// As many of its points as can be told apart.
    pub points: Vec<(f64, f64)>,
    /// The area under the whole curve.
    pub area: f64,
}

impl Curve {
    fn new(all: &[(f64, f64)], area: f64) -> Self {
        let mut points: Vec<(f64, f64)> = Vec::new();
        for (index, &(x, y)) in all.iter().enumerate() {
            let is_apart = points
                .last()
                .is_none_or(|last| (x - last.0).hypot(y - last.1) >= RESOLUTION);
            if is_apart || index + 1 == all.len() {
                points.push((x, y));
            }
        }
        Self { points, area }
    }
}

/// Scores for a class, and whether each sample has it.
#[derive(Clone, Debug, Default)]
pub struct Decisions {
    scores: Vec<f64>,
    is_positive: Vec<bool>,
}

impl Decisions {
    /// One class against the rest. `truth` has each sample's place among the prediction's classes, if it is known.
    pub fn of_class(prediction: &Prediction, truth: &[Option<usize>], class: usize) -> Self {
        let pairs = prediction.probabilities().column(class).iter().zip(truth);
        let (scores, is_positive) = pairs
            .filter_map(|(&score, &own)| Some((score, own? == class)))
            .unzip();
        Self {
            scores,
            is_positive,
        }
    }

    /// Those of all splits and classes together. Of two classes, only the positive one is judged.
    pub fn pooled(performance: &Performance) -> Self {
        let mut decisions = Self::default();
        for (log_odds, classes) in &performance.predictions {
            let first_judged = if log_odds.columns() == 2 { 1 } else { 0 };
            for class in first_judged..log_odds.columns() {
                decisions.scores.extend(log_odds.column(class));
                decisions
                    .is_positive
                    .extend(classes.iter().map(|&own| own == class));
            }
        }
        decisions
    }

    /// The ROC curve, unless all samples are on one side.
    pub fn roc(&self) -> Option<Curve> {
        let points = metrics::roc_curve(&self.scores, &self.is_positive)?;
        Some(Curve::new(
            &points,
            metrics::auroc(&self.scores, &self.is_positive)?,
        ))
    }

    /// The precision-recall curve, unless all samples are on one side.
    pub fn precision_recall(&self) -> Option<Curve> {
        let points = metrics::precision_recall_curve(&self.scores, &self.is_positive)?;
        Some(Curve::new(
            &points,
            metrics::auprc(&self.scores, &self.is_positive)?,
        ))
    }
}

/// How many samples of each true class were given each class.
#[derive(Clone, Debug)]
pub struct Confusion {
    /// A row for each true class, with a count for each predicted one.
    pub counts: Vec<Vec<usize>>,
}

impl Confusion {
    /// `truth` is as in [`Decisions::of_class`].
    pub fn of(prediction: &Prediction, truth: &[Option<usize>]) -> Self {
        let mut confusion = Self::empty(prediction.classes().len());
        confusion.add(prediction.probabilities(), truth.iter().copied());
        confusion
    }

    /// The sum over all splits, of so many `classes`.
    pub fn pooled(performance: &Performance, classes: usize) -> Self {
        let mut confusion = Self::empty(classes);
        for (log_odds, truth) in &performance.predictions {
            confusion.add(log_odds, truth.iter().copied().map(Some));
        }
        confusion
    }

    /// The share of a true class that was given the `predicted` one.
    pub fn share(&self, truth: usize, predicted: usize) -> f64 {
        self.counts[truth][predicted] as f64
            / self.counts[truth].iter().sum::<usize>().max(1) as f64
    }

    /// The share of all samples that were given their own class.
    pub fn accuracy(&self) -> f64 {
        let right: usize = self
            .counts
            .iter()
            .enumerate()
            .map(|(class, row)| row[class])
            .sum();
        right as f64 / self.counts.iter().flatten().sum::<usize>().max(1) as f64
    }

    fn empty(classes: usize) -> Self {
        Self {
            counts: vec![vec![0; classes]; classes],
        }
    }

    /// Each sample is given the class of its highest score, and of equal ones the first.
    fn add(&mut self, scores: &Matrix<f64>, truth: impl Iterator<Item = Option<usize>>) {
        for (row, own) in truth.enumerate() {
            let Some(own) = own else { continue };
            let better = |best, class| {
                if scores[(row, class)] > scores[(row, best)] {
                    class
                } else {
                    best
                }
            };
            self.counts[own][(0..scores.columns()).fold(0, better)] += 1;
        }
    }
}

/// 1 − Σ(true − predicted)² / Σ(true − mean)², of pairs of a true and a predicted number, unless the truth is constant.
pub fn r_squared(pairs: &[(f64, f64)]) -> Option<f64> {
    let (mut truth, predicted): (Vec<f64>, Vec<f64>) = pairs.iter().copied().unzip();
    let error = vector::distance(&truth, &predicted);
    vector::center(&mut truth);
    Some(1.0 - (error / vector::norm(&truth)).powi(2)).filter(|share| share.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_of_unknown_class_are_not_judged() {
        let evidence = Matrix::from_columns(5, [[0.0; 5], [-2.0, 1.0, -1.0, 3.0, 9.0]]);
        let prediction = Prediction::of_classes(
            &["a".into(), "b".into()],
            &evidence,
            &[0.5; 2],
            1.0,
            Vec::new(),
        );
        let truth = [Some(0), Some(0), Some(1), Some(1), None];
        assert_eq!(Confusion::of(&prediction, &truth).counts, [[1, 1], [1, 1]]);
        // Of the four pairs of an a and a b, three are in order.
        assert_eq!(
            Decisions::of_class(&prediction, &truth, 1)
                .roc()
                .unwrap()
                .area,
            0.75
        );
    }

    #[test]
    fn a_long_curve_keeps_its_ends() {
        let diagonal: Vec<_> = (0..=100_000)
            .map(|step| (f64::from(step) / 1e5, f64::from(step) / 1e5))
            .collect();
        let points = Curve::new(&diagonal, 0.5).points;
        assert!(
            points.len() < 1000 && points[0] == (0.0, 0.0) && points.last() == Some(&(1.0, 1.0))
        );
    }

    #[test]
    fn r_squared_is_one_for_the_truth_and_zero_for_its_mean() {
        assert_eq!(r_squared(&[(1.0, 1.0), (3.0, 3.0)]), Some(1.0));
        assert_eq!(r_squared(&[(1.0, 2.0), (3.0, 2.0)]), Some(0.0));
        assert_eq!(r_squared(&[(1.0, 2.0), (1.0, 2.0)]), None);
    }
}
