//! Held-out predictions, and the probabilities that suit them.
//!
//! Discriminant analysis is learnt from training scores, which separate the classes better than new ones do. So its evidence
//! is multiplied by the one factor that gives held-out samples their greatest likelihood: temperature scaling.

use coca_traits::internal::{Method, Prepared, Values, fit_bytes, memory, vector};
use coca_traits::{Error, Matrix, Model, Parameter, Prediction, Result, Scalar, Views};

use crate::{Split, Splits};

/// The factors that are tried fall from 1 by this ratio, which is finer than a few hundred samples can tell.
const RATIO: f64 = 0.9;

/// They end near 10⁻¹², which tempers even classes that the training scores separate perfectly.
const STEPS: i32 = 260;

/// In choosing the factor, no sample's evidence counts as more than this many times the median sample's. Otherwise one
/// outlier, with boundless evidence, would temper all the others down to the classes' shares.
const STRONGEST: f64 = 3.0;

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
    match outcome.values() {
        Values::Numbers(values) => {
            let mean = vector::mean(&values.iter().flatten().copied().collect::<Vec<_>>());
            let splits = splits.draw(views.samples(), seed)?;
            let predicted = held_out(method, model, views, &splits, &[mean], |fold, test| {
                Ok(Matrix::from_columns(
                    test.samples(),
                    [fold.predict(test)?.numbers()],
                ))
            })?;
            Ok(Prediction::of_numbers(predicted.into(), Vec::new()))
        }
        Values::Classes { names, labels } => {
            let priors = model.priors();
            Error::check_count("classes", priors.len(), names.len())?;
            let strata: Vec<usize> = labels
                .iter()
                .map(|label| label.unwrap_or(names.len()))
                .collect();
            let splits = splits
                .clone()
                .stratified_by_default(Some(&strata))
                .draw(views.samples(), seed)?;
            let evidence = held_out(
                method,
                model,
                views,
                &splits,
                &vec![0.0; names.len()],
                |fold, test| fold.evidence(&linalg, &fold.transform(test)?),
            )?;
            let confidence = most_likely(names, labels, &priors, &evidence);
            model.set_confidence(confidence);
            Ok(Prediction::of_classes(
                names,
                &evidence,
                &priors,
                confidence,
                Vec::new(),
            ))
        }
    }
}

/// For each sample, the row that `judge` gives it under a fit without it, or `unknown`. Of splits that hold a sample out
/// more than once, the first counts.
fn held_out<T: Scalar>(
    method: &dyn Method<T>,
    model: &Model<T>,
    views: &Views<'_, T>,
    splits: &[Split],
    unknown: &[f64],
    judge: impl Fn(&Model<T>, &Views<'_, T>) -> Result<Matrix<f64>> + Sync,
) -> Result<Matrix<f64>> {
    let mut is_held = vec![false; views.samples()];
    let mut needed = Vec::new();
    for split in splits {
        if split.test().iter().any(|&row| !is_held[row]) {
            split.test().iter().for_each(|&row| is_held[row] = true);
            needed.push(split);
        }
    }
    let parts = memory::try_map_within(fit_bytes(views), &needed, |split| {
        let setting = method.rescaled(
            model.setting(),
            split.train().len() as f64 / views.samples() as f64,
        );
        let fold = Prepared::new(method, &views.select(split.train())?)
            .and_then(|prepared| prepared.at(&prepared.nearest_feasible(setting)));
        match fold {
            Ok(fold) if fold.has_outcome() => judge(&fold, &views.select(split.test())?).map(Some),
            Err(error) if !crate::refits::is_the_samples_fault(&error) => Err(error),
            _ => Ok(None),
        }
    })?;
    let mut all = Matrix::from_fn(views.samples(), unknown.len(), |_, k| unknown[k]);
    for (split, part) in needed.iter().zip(parts).rev() {
        let Some(part) = part else { continue };
        for (i, &row) in split.test().iter().enumerate() {
            (0..unknown.len()).for_each(|k| all[(row, k)] = part[(i, k)]);
        }
    }
    Ok(all)
}

/// The factor under which the known `labels` are most likely.
///
/// As in Platt's scaling, each label is taken to be wrong with a small chance, so that a few samples that are all predicted
/// rightly do not lead to certainty.
fn most_likely(
    names: &[String],
    labels: &[Option<usize>],
    priors: &[f64],
    evidence: &Matrix<f64>,
) -> f64 {
    let evidence = winsorized(evidence);
    let doubt = (labels.iter().flatten().count() as f64 + 2.0).recip();
    let log_likelihood = |confidence: f64| {
        let prediction = Prediction::of_classes(names, &evidence, priors, confidence, Vec::new());
        let classes = prediction.classes().len();
        let log = |row: usize, class: usize| {
            prediction.probabilities()[(row, class)]
                .max(f64::MIN_POSITIVE)
                .ln()
        };
        let of_sample = |(row, label): (usize, &Option<usize>)| {
            let any = (0..classes).map(|class| log(row, class)).sum::<f64>() / classes as f64;
            label.map_or(0.0, |label| (1.0 - doubt) * log(row, label) + doubt * any)
        };
        labels.iter().enumerate().map(of_sample).sum::<f64>()
    };
    let factors: Vec<f64> = (0..STEPS).map(|step| RATIO.powi(step)).collect();
    let likelihoods: Vec<f64> = factors
        .iter()
        .map(|&factor| log_likelihood(factor))
        .collect();
    factors[vector::descending(&likelihoods)[0]]
}

/// `evidence`, with the rows whose range is beyond [`STRONGEST`] scaled back to it.
fn winsorized(evidence: &Matrix<f64>) -> Matrix<f64> {
    let range = |row: usize| {
        let logs = || (0..evidence.columns()).map(|class| evidence[(row, class)]);
        logs().fold(f64::MIN, f64::max) - logs().fold(f64::MAX, f64::min)
    };
    let ranges: Vec<f64> = (0..evidence.rows()).map(range).collect();
    // A sample that no split holds out has no evidence.
    let mut sorted: Vec<f64> = ranges
        .iter()
        .copied()
        .filter(|&range| range > 0.0)
        .collect();
    sorted.sort_by(f64::total_cmp);
    let limit = sorted
        .get(sorted.len() / 2)
        .map_or(0.0, |median| STRONGEST * median);
    let scale = |row: usize| {
        if ranges[row] > limit {
            limit / ranges[row]
        } else {
            1.0
        }
    };
    Matrix::from_fn(evidence.rows(), evidence.columns(), |row, class| {
        evidence[(row, class)] * scale(row)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The probability that an ordinary sample gets of the class that it has the evidence 100 for. Sample 0 has `first`.
    fn calibrated(labels: &[Option<usize>], first: f64) -> f64 {
        let strength = |row: usize| if row == 0 { first } else { 100.0 };
        let evidence = Matrix::from_fn(labels.len(), 2, |row, class| {
            if class == 0 { strength(row) } else { 0.0 }
        });
        let names = ["a", "b"].map(String::from);
        let confidence = most_likely(&names, labels, &[0.5, 0.5], &evidence);
        Prediction::of_classes(&names, &evidence, &[0.5, 0.5], confidence, Vec::new())
            .probabilities()[(1, 0)]
    }

    #[test]
    fn the_probability_is_the_rate_of_success_whatever_one_outlier_says() {
        let labels: Vec<_> = (0..200)
            .map(|row| Some(usize::from(row % 5 == 0)))
            .collect();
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
        // The doubt is 1/20, of which half falls on the right class.
        assert!((calibrated(&[Some(0); 18], 100.0) - 0.975).abs() < 0.01);
    }
}
