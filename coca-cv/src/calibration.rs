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

/// No probability counts as less than this share of a label's chance to be wrong. Otherwise one outlier, with boundless
/// evidence for the wrong class, would temper all the others down to the classes' shares.
const OUTLIER: f64 = 0.1;

/// See [`CrossValidation::calibrate`](crate::CrossValidation::calibrate).
pub fn calibrate<T: Scalar>(
    method: &dyn Method<T>,
    model: &mut Model<T>,
    views: &Views<'_, T>,
    splits: &Splits,
    seed: u64,
) -> Result<Prediction> {
    let Some(outcome) = views.outcome().filter(|_| model.has_outcome()) else {
        return Err(Error::invalid(Parameter::Outcome, "given with the views, to be predicted", "not"));
    };
    let linalg = method.options().linalg()?;
    match outcome.values() {
        Values::Numbers(values) => {
            let mean = vector::mean(&values.iter().flatten().copied().collect::<Vec<_>>());
            let splits = splits.draw(views.samples(), seed)?;
            let predicted = held_out(method, model, views, &splits, &[mean], |fold, test| {
                Ok(Matrix::from_columns(test.samples(), [fold.predict(test)?.numbers()]))
            })?;
            Ok(Prediction::of_numbers(predicted.into(), Vec::new()))
        }
        Values::Classes { names, labels } => {
            let priors = model.priors();
            Error::check_count("classes", priors.len(), names.len())?;
            let strata: Vec<usize> = labels.iter().map(|label| label.unwrap_or(names.len())).collect();
            let splits = splits.clone().stratified_by_default(Some(&strata)).draw(views.samples(), seed)?;
            let evidence = held_out(method, model, views, &splits, &vec![0.0; names.len()], |fold, test| {
                fold.evidence(&linalg, &fold.transform(test)?)
            })?;
            let predict = |confidence| Prediction::of_classes(names, &evidence, &priors, confidence, Vec::new());
            let confidence = most_likely(labels, predict);
            model.set_confidence(confidence);
            Ok(predict(confidence))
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
        let setting = method.rescaled(model.setting(), split.train().len() as f64 / views.samples() as f64);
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
fn most_likely(labels: &[Option<usize>], predict: impl Fn(f64) -> Prediction) -> f64 {
    let doubt = (labels.iter().flatten().count() as f64 + 2.0).recip();
    let log_likelihood = |confidence: f64| {
        let prediction = predict(confidence);
        let classes = prediction.classes().len();
        let log = |row: usize, class: usize| prediction.probabilities()[(row, class)].max(OUTLIER * doubt).ln();
        let of_sample = |(row, label): (usize, &Option<usize>)| {
            let any = (0..classes).map(|class| log(row, class)).sum::<f64>() / classes as f64;
            label.map_or(0.0, |label| (1.0 - doubt) * log(row, label) + doubt * any)
        };
        labels.iter().enumerate().map(of_sample).sum::<f64>()
    };
    let factors: Vec<f64> = (0..STEPS).map(|step| RATIO.powi(step)).collect();
    let likelihoods: Vec<f64> = factors.iter().map(|&factor| log_likelihood(factor)).collect();
    factors[vector::descending(&likelihoods)[0]]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_factor_gives_the_rate_of_success_whatever_one_outlier_says() {
        // Every sample has the evidence 10 for class 0, and four in five belong to it.
        let labels: Vec<_> = (0..200).map(|row| Some(usize::from(row % 5 == 0))).collect();
        for outlier in [10.0, 1e6] {
            let evidence =
                Matrix::from_fn(200, 2, |row, class| f64::from(class == 0) * if row == 0 { outlier } else { 10.0 });
            let classes = ["a", "b"].map(String::from);
            let predict = |confidence| Prediction::of_classes(&classes, &evidence, &[0.5, 0.5], confidence, Vec::new());
            let probability = predict(most_likely(&labels, predict)).probabilities()[(1, 0)];
            assert!((probability - 0.8).abs() < 0.02, "{probability}");
        }
    }
}
