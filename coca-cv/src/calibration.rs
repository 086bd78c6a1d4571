//! Held-out predictions, and the probabilities that suit them.
//!
//! Discriminant analysis is learnt from training scores, which separate the classes better than new ones do. So its evidence
//! is multiplied by the one factor that gives held-out samples their greatest likelihood: temperature scaling. Each set of
//! views that a sample may have gets its own factor, from the same fits.

use std::collections::BTreeMap;

use coca_traits::internal::{Confidence, Linalg, Method, Values, vector};
use coca_traits::{Error, Matrix, Model, Parameter, Prediction, Result, Scalar, Views};

use crate::Splits;
use crate::out_of_fold::{Fold, OutOfFold};

/// The factors that are tried fall from 1 by this ratio, which is finer than a few hundred samples can tell.
const RATIO: f64 = 0.9;

/// They end near 10⁻¹², which tempers even classes that the training scores separate perfectly.
const STEPS: i32 = 260;

/// In choosing the factor, no sample's evidence counts as more than this many times the median sample's. Otherwise one
/// outlier, with boundless evidence, would temper all the others down to the classes' shares.
const STRONGEST: f64 = 3.0;

/// With more views than this, there are too many sets of them to calibrate all.
const MOST_VIEWS: usize = 6;

/// See [`CrossValidation::calibrate`](crate::CrossValidation::calibrate).
pub fn calibrate<T: Scalar>(
    method: &dyn Method<T>,
    model: &mut Model<T>,
    views: &Views<'_, T>,
    splits: &Splits,
    seed: u64,
) -> Result<Prediction> {
    let Some(outcome) = views.outcome().filter(|_| model.has_outcome()) else {
        return Err(Error::invalid(
            Parameter::Outcome,
            "given with the views, to be predicted",
            "not",
        ));
    };
    let linalg = method.options().linalg()?;
    if let Values::Classes { names, .. } = outcome.values() {
        Error::check_count("classes", model.priors().len(), names.len())?;
    }
    let OutOfFold {
        folds,
        unpredicted,
        warnings,
    } = OutOfFold::new(method, model, views, outcome, splits, seed)?;
    // `unseen` is what stands for a sample that no split holds out.
    let gathered = |unseen: &[f64], factor: &dyn Fn(&[usize]) -> f64| -> Result<Matrix<f64>> {
        let mut all = Matrix::from_fn(views.samples(), unseen.len(), |_, k| unseen[k]);
        for &sample in &unpredicted {
            (0..unseen.len()).for_each(|k| all[(sample, k)] = f64::NAN);
        }
        for fold in &folds {
            fold.write_evidence(&linalg, factor, &mut all)?;
        }
        Ok(all)
    };
    match outcome.values() {
        Values::Numbers(values) => {
            let mean = vector::mean(&values.iter().flatten().copied().collect::<Vec<_>>());
            let numbers = gathered(&[mean], &|_| 1.0)?;
            Ok(Prediction::of_numbers(numbers.into(), warnings))
        }
        Values::Classes { names, labels } => {
            let priors = model.priors();
            let confidence = confidence(&linalg, &folds, labels, &priors, views.count())?;
            let factor = |present: &[usize]| confidence.of(present, views.count());
            let evidence = gathered(&vec![0.0; names.len()], &factor)?;
            model.set_confidence(confidence);
            Ok(Prediction::of_classes(
                names, &evidence, &priors, 1.0, warnings,
            ))
        }
    }
}

impl<T: Scalar> Fold<T> {
    /// Writes to each sample's row of `all` the evidence of the views that it has, times their `factor`.
    fn write_evidence(
        &self,
        linalg: &Linalg<T>,
        factor: &dyn Fn(&[usize]) -> f64,
        all: &mut Matrix<f64>,
    ) -> Result<()> {
        for (present, rows) in self.scores.patterns() {
            let evidence = self.model.evidence(linalg, &self.scores, &present, &rows)?;
            let factor = factor(&present);
            for (i, &row) in rows.iter().enumerate() {
                for k in 0..all.columns() {
                    all[(self.samples[row], k)] = factor * evidence[(i, k)];
                }
            }
        }
        Ok(())
    }
}

/// The factor for each set of so many `views`, from the held-out samples that have those views, and perhaps more.
fn confidence<T: Scalar>(
    linalg: &Linalg<T>,
    folds: &[Fold<T>],
    labels: &[Option<usize>],
    priors: &[f64],
    views: usize,
) -> Result<Confidence> {
    let patterns: Vec<_> = folds.iter().map(|fold| fold.scores.patterns()).collect();
    let mut by_views = BTreeMap::new();
    for set in sets_of_views(views) {
        let mut held_out = Vec::new();
        for (fold, patterns) in folds.iter().zip(&patterns) {
            let rows: Vec<usize> = patterns
                .iter()
                .filter(|(present, _)| set.iter().all(|view| present.contains(view)))
                .flat_map(|(_, rows)| rows.iter().copied())
                .collect();
            let evidence = fold.model.evidence(linalg, &fold.scores, &set, &rows)?;
            for (i, &row) in rows.iter().enumerate() {
                held_out.extend(labels[fold.samples[row]].map(|class| Judged {
                    class,
                    evidence: (0..priors.len()).map(|k| evidence[(i, k)]).collect(),
                }));
            }
        }
        if !held_out.is_empty() {
            by_views.insert(set, most_likely(held_out, priors));
        }
    }
    // Where no sample has every view, the most cautious factor serves one that has.
    let whole = by_views.remove(&Vec::from_iter(0..views));
    let least = by_views.values().copied().fold(1.0, f64::min);
    Ok(Confidence {
        whole: whole.unwrap_or(least),
        by_views,
    })
}

/// Every set of so many `views`; or, of very many, the whole, each view alone, and all but each view.
fn sets_of_views(views: usize) -> Vec<Vec<usize>> {
    if views <= MOST_VIEWS {
        let members = |bits: usize| (0..views).filter(|view| bits >> view & 1 == 1).collect();
        return (1..1 << views).map(members).collect();
    }
    let all_but = |left_out: usize| (0..views).filter(|&view| view != left_out).collect();
    let singles = (0..views).map(|view| vec![view]);
    singles.chain((0..=views).map(all_but)).collect()
}

/// A held-out sample's class, and its log-likelihood under each.
struct Judged {
    class: usize,
    evidence: Vec<f64>,
}

/// The factor under which the samples' classes are most likely.
///
/// As in Platt's scaling, each label is taken to be wrong with a small chance, so that a few samples that are all predicted
/// rightly do not lead to certainty.
fn most_likely(mut samples: Vec<Judged>, priors: &[f64]) -> f64 {
    winsorize(&mut samples);
    let smoothing = (samples.len() as f64 + 2.0).recip();
    let classes: Vec<usize> = (0..priors.len()).filter(|&k| priors[k] > 0.0).collect();
    let log_priors: Vec<f64> = priors.iter().map(|prior| prior.ln()).collect();
    let log_likelihood = |step: i32| -> f64 {
        let factor = RATIO.powi(step);
        let of_sample = |sample: &Judged| {
            let log = |class: usize| log_priors[class] + factor * sample.evidence[class];
            let logs = || classes.iter().map(|&class| log(class));
            let largest = logs().fold(f64::MIN, f64::max);
            let log_sum = largest + logs().map(|log| (log - largest).exp()).sum::<f64>().ln();
            let any = logs().sum::<f64>() / classes.len() as f64;
            (1.0 - smoothing) * log(sample.class) + smoothing * any - log_sum
        };
        samples.iter().map(of_sample).sum()
    };
    // The log-likelihood is concave in the factor, so it rises up to the best step and falls after it.
    let steps: Vec<i32> = (0..STEPS - 1).collect();
    let best = steps.partition_point(|&step| log_likelihood(step + 1) > log_likelihood(step));
    RATIO.powi(best as i32)
}

/// Scales back the evidence whose range is beyond [`STRONGEST`].
fn winsorize(samples: &mut [Judged]) {
    let range = |sample: &Judged| {
        let logs = || sample.evidence.iter().copied();
        logs().fold(f64::MIN, f64::max) - logs().fold(f64::MAX, f64::min)
    };
    let mut ranges: Vec<f64> = samples.iter().map(range).collect();
    // A fold that selects nothing of these views gives no evidence.
    ranges.retain(|&range| range > 0.0);
    ranges.sort_by(f64::total_cmp);
    let median = ranges.get(ranges.len() / 2);
    let limit = median.map_or(0.0, |median| STRONGEST * median);
    for sample in samples {
        let range = range(sample);
        if range > limit {
            vector::scale(&mut sample.evidence, limit / range);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The probability that an ordinary sample gets of the class that it has the evidence 100 for. Sample 0 has `first`.
    fn calibrated(labels: &[usize], first: f64) -> f64 {
        let judged = |(row, &class): (usize, &usize)| Judged {
            class,
            evidence: vec![if row == 0 { first } else { 100.0 }, 0.0],
        };
        let factor = most_likely(labels.iter().enumerate().map(judged).collect(), &[0.5; 2]);
        1.0 / (1.0 + (-100.0 * factor).exp())
    }

    #[test]
    fn many_views_have_few_sets() {
        assert_eq!(sets_of_views(2), [vec![0], vec![1], vec![0, 1]]);
        let sets = sets_of_views(40);
        assert!(sets.len() == 81 && sets.contains(&Vec::from_iter(0..40)));
    }

    #[test]
    fn the_probability_is_the_rate_of_success_whatever_one_outlier_says() {
        let labels: Vec<_> = (0..200).map(|row| usize::from(row % 5 == 0)).collect();
        for first in [100.0, 1e8] {
            assert!(
                (calibrated(&labels, first) - 0.8).abs() < 0.02,
                "{}",
                calibrated(&labels, first)
            );
        }
    }

    #[test]
    fn a_few_successes_give_no_certainty() {
        // The smoothing is 1/20, of which half falls on the right class.
        assert!((calibrated(&[0; 18], 100.0) - 0.975).abs() < 0.01);
    }
}
