//! Held-out predictions against the truth.

use std::ops::Range;

use coca::{Matrix, Performance, Prediction, metrics};
use coca_traits::internal::vector;
use serde::{Deserialize, Serialize};

/// Points of a curve in the unit square that are closer than this are within a pixel of each other.
const RESOLUTION: f64 = 0.002;

/// A curve in the unit square.
#[derive(Clone, Debug, Serialize, Deserialize)]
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

    /// The mean height of some `curves` at each x, which has the mean of their areas. They all run from x = 0 to 1.
    fn mean(curves: &[Self]) -> Option<Self> {
        let steps = RESOLUTION.recip().round() as usize;
        let mean =
            |of: &dyn Fn(&Self) -> f64| curves.iter().map(of).sum::<f64>() / curves.len() as f64;
        let mut points = vec![*curves.first()?.points.first()?];
        for step in 0..=steps {
            let x = step as f64 / steps as f64;
            points.push((x, mean(&|curve| curve.height(x))));
        }
        Some(Self::new(&points, mean(&|curve| curve.area)))
    }

    /// Where the curve is vertical at `x`, this is the height at which it goes on.
    fn height(&self, x: f64) -> f64 {
        let next = self.points.partition_point(|point| point.0 <= x);
        let before = self.points[next - 1];
        self.points.get(next).map_or(before.1, |after| {
            before.1 + (after.1 - before.1) * (x - before.0) / (after.0 - before.0)
        })
    }

    /// The mean ROC curve of the splits and of each class against each other, whose area is the mean of
    /// [`Performance::auroc`]. Of two classes, only the positive one is judged.
    ///
    /// Pooling the classes' decisions instead would reward a classifier for knowing which class is the commonest.
    pub fn mean_roc(performance: &Performance) -> Option<Self> {
        let mut of_classes = Vec::new();
        for (log_odds, classes) in &performance.predictions {
            for class in judged_classes(log_odds) {
                let against = |other: usize| {
                    let is_either = |own: usize| own == class || own == other;
                    Decisions::among(log_odds, classes, class, is_either).roc()
                };
                let others = (0..log_odds.columns()).filter(|&other| other != class);
                of_classes.extend(Self::mean(&Vec::from_iter(others.filter_map(against))));
            }
        }
        Self::mean(&of_classes)
    }

    /// The mean precision-recall curve of the splits and of each class against the rest, whose area is the mean of
    /// [`Performance::auprc`].
    pub fn mean_precision_recall(performance: &Performance) -> Option<Self> {
        let mut of_classes = Vec::new();
        for (log_odds, classes) in &performance.predictions {
            of_classes.extend(judged_classes(log_odds).filter_map(|class| {
                Decisions::among(log_odds, classes, class, |_| true).precision_recall()
            }));
        }
        Self::mean(&of_classes)
    }
}

fn judged_classes(log_odds: &Matrix<f64>) -> Range<usize> {
    usize::from(log_odds.columns() == 2)..log_odds.columns()
}

/// Scores for a class, and whether each sample has it.
#[derive(Clone, Debug)]
pub struct Decisions {
    scores: Vec<f64>,
    is_positive: Vec<bool>,
}

impl Decisions {
    /// One class against the rest. `truth` has each sample's place among the prediction's classes, if it is known.
    pub fn of_class(prediction: &Prediction, truth: &[Option<usize>], class: usize) -> Self {
        let pairs = prediction.probabilities().column(class).iter().zip(truth);
        let (scores, is_positive) = pairs
            .filter(|(score, _)| !score.is_nan())
            .filter_map(|(&score, &own)| Some((score, own? == class)))
            .unzip();
        Self {
            scores,
            is_positive,
        }
    }

    /// One `class` against the others that `count`, for samples that have these `classes`.
    fn among(
        log_odds: &Matrix<f64>,
        classes: &[usize],
        class: usize,
        count: impl Fn(usize) -> bool,
    ) -> Self {
        let pairs = log_odds.column(class).iter().zip(classes);
        let (scores, is_positive) = pairs
            .filter(|&(_, &own)| count(own))
            .map(|(&score, &own)| (score, own == class))
            .unzip();
        Self {
            scores,
            is_positive,
        }
    }

    /// The ROC curve, unless all samples are on one side.
    pub fn roc(&self) -> Option<Curve> {
        let points = metrics::roc_curve(&self.scores, &self.is_positive)?;
        Some(Curve::new(
            &points,
            metrics::auroc(&self.scores, &self.is_positive)?,
        ))
    }

    /// The precision-recall curve, unless all samples are on one side. It has the steps whose area is the average precision.
    fn precision_recall(&self) -> Option<Curve> {
        let corners = metrics::precision_recall_curve(&self.scores, &self.is_positive)?;
        let mut points = vec![corners[0]];
        for pair in corners.windows(2).filter(|pair| pair[1].0 > pair[0].0) {
            points.extend([(pair[0].0, pair[1].1), pair[1]]);
        }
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
        let judged =
            |(row, own): (usize, &Option<usize>)| own.filter(|_| prediction.is_predicted(row));
        confusion.add(
            prediction.probabilities(),
            truth.iter().enumerate().map(judged),
        );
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
    fn the_mean_curves_have_the_areas_of_the_metrics_although_the_classes_are_unequal() {
        let classes: Vec<usize> = (0..80_usize)
            .map(|row| (row % 8).saturating_sub(5))
            .collect();
        // The log-odds know which class is the commonest, and nothing of the samples.
        let log_odds = |salt: usize| {
            let noise = |row: usize, class: usize| ((row * row * (class + salt)) as f64).sin();
            Matrix::from_fn(80, 3, |row, class| {
                noise(row, class) + 5.0 * f64::from(class == 0)
            })
        };
        let mut performance = Performance::default();
        performance.predictions = vec![(log_odds(1), classes.clone()), (log_odds(4), classes)];
        let mean = |metric: fn(&Matrix<f64>, &[usize]) -> Option<f64>| {
            let splits = performance.predictions.iter();
            splits
                .map(|(odds, classes)| metric(odds, classes).unwrap())
                .sum::<f64>()
                / 2.0
        };
        for (curve, expected) in [
            (
                Curve::mean_roc(&performance),
                mean(metrics::multiclass_auroc),
            ),
            (
                Curve::mean_precision_recall(&performance),
                mean(metrics::multiclass_auprc),
            ),
        ] {
            let Curve { points, area } = curve.unwrap();
            let strips = points.windows(2);
            let drawn: f64 = strips
                .map(|p| (p[1].0 - p[0].0) * (p[1].1 + p[0].1) / 2.0)
                .sum();
            assert!((area - expected).abs() < 1e-12 && area < 0.6);
            assert!(
                (drawn - area).abs() < 2.0 * RESOLUTION,
                "{drawn} and {area}"
            );
        }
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
