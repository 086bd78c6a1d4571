//! The outcome in the fit, and its prediction.

use std::sync::Mutex;

use coca::criteria::{Criterion, HeldOut};
use coca::{
    Coca, Comparison, Component, Covariates, CrossValidation, Error, Model, Normalization, Outcome,
    Parameter, Scalar, Sparsity, Split, Splits, Spread, Views,
};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::support::data::{counts, gaussian, planted, punctured};
use crate::support::*;

/// Views with a strong shared factor, and three classes that shift a few features a little.
fn cohort(samples: usize, seed: u64) -> (Vec<Mat>, Vec<usize>) {
    let classes: Vec<usize> = (0..samples).map(|i| i % 3).collect();
    let factor = gaussian(samples, 1, 3 * seed);
    let view = |salt: u64| {
        let shift = Mat::from_fn(samples, 30, |i, j| f64::from(j < 6 && j % 3 == classes[i]));
        gaussian(samples, 30, 3 * seed + salt) + shift + &factor * gaussian(1, 30, 1000 + salt)
    };
    (vec![view(1), view(2)], classes)
}

fn labelled<T: Scalar>(tables: &[Mat], classes: &[usize]) -> Views<'static, T> {
    views(tables)
        .with_outcome(Outcome::classes(classes))
        .unwrap()
}

fn centred(x: &Mat) -> Mat {
    Mat::from_fn(x.nrows(), x.ncols(), |i, j| x[(i, j)] - x.column(j).mean())
}

#[test]
fn the_outcome_is_one_more_view_without_a_penalty() {
    fn check<T: Scalar>(coca: Coca<T>, outcome: Outcome, columns: &Mat) {
        let (tables, _) = cohort(24, 1);
        let top = tables
            .iter()
            .map(|x| centred(x).singular_values().max())
            .fold(0.0, f64::max);
        let joint = [
            tables.clone(),
            vec![centred(columns).qr().q() * top * 10f64.sqrt()],
        ]
        .concat();
        // A dense fit does not depend on the basis, and with a weight near 0 neither does a sparse one.
        for coca in [coca.clone(), coca.lambda(2.0)].map(|coca| coca.rho(0.02).scale(false)) {
            let model = coca
                .clone()
                .supervise(true)
                .fit(&views(&tables).with_outcome(outcome.clone()).unwrap())
                .unwrap();
            let expected = coca
                .components(columns.ncols())
                .view_weights([1.0, 1.0, 1e-12])
                .fit(&views(&joint))
                .unwrap();
            assert!(
                model.converged()
                    && model.components().len() == columns.ncols()
                    && model.features() == [30, 30]
            );
            for (found, expected) in model.components().iter().zip(expected.components()) {
                assert_small!(
                    error(&vector(found.v()), &vector(&expected.v()[..60])),
                    tolerance::<T>(1e-6, 2e-2)
                );
            }
        }
    }
    let numbers = cohort(24, 1).0[0].column(0) + gaussian(24, 1, 9);
    everywhere!(check(
        Outcome::classes((0..24).map(|i| i % 3)),
        &Mat::from_fn(24, 2, |i, j| f64::from(i % 3 == j))
    ));
    everywhere!(check(
        Outcome::numbers(numbers.as_slice()),
        &Mat::from_column_slice(24, 1, numbers.as_slice())
    ));
}

#[test]
fn a_short_list_counts_only_the_data_s_features_and_finds_the_outcome_s() {
    let (complete, classes) = cohort(150, 1);
    let mut lacking = punctured(&complete, 1);
    lacking[0].rows_mut(0, 10).fill(f64::NAN);
    for tables in [complete, lacking] {
        let coca = Coca::<f64>::new()
            .supervise(true)
            .rho(0.001)
            .allow_missing(true);
        for sparsity in [Sparsity::Keep(6), Sparsity::KeepPerView(vec![3, 3])] {
            let model = coca
                .clone()
                .sparsity(sparsity)
                .fit(&labelled(&tables, &classes))
                .unwrap();
            let selected = [0, 1]
                .map(|view| model.components()[0].selected(view))
                .concat();
            // Chance would give 1.2. Another feature can earn its place by cancelling the shared factor.
            let shifted = selected.iter().filter(|&&feature| feature < 6).count();
            assert!(selected.len() == 6 && shifted >= 4, "{selected:?}");
        }
        refused!(
            coca.lambda(20.0).fit(&labelled(&tables, &classes)),
            Error::NoFeatures { .. },
            "no feature"
        );
    }
}

#[test]
fn probabilities_are_as_sure_as_new_samples_bear_out() {
    let (tables, classes) = cohort(60, 1);
    let (new, truth) = cohort(900, 2);
    let search = CrossValidation::new(Coca::<f64>::new().supervise(true)).rhos([0.1]);
    let tuning = search.run(&labelled(&tables, &classes)).unwrap();
    let model = Model::<f64>::from_json(&tuning.model().to_json()).unwrap();
    assert_eq!((tuning.criterion(), &model), ("AUROC", tuning.model()));

    let judged = |prediction: coca::Prediction| {
        let right = prediction
            .labels()
            .iter()
            .zip(&truth)
            .filter(|(label, class)| **label == class.to_string())
            .count();
        let surest = |i| {
            (0..3)
                .map(|class| prediction.probabilities()[(i, class)])
                .fold(0.0, f64::max)
        };
        assert_small!(
            relative(prediction.probabilities().data().iter().sum::<f64>(), 900.0),
            1e-12
        );
        (
            right as f64 / 900.0,
            (0..900).map(surest).sum::<f64>() / 900.0,
        )
    };
    let (accuracy, sureness) = judged(model.predict(&views(&new)).unwrap());
    assert!(
        accuracy > 0.6 && (accuracy - sureness).abs() < 0.08,
        "{accuracy} and {sureness}"
    );
    let raw = Coca::<f64>::new()
        .supervise(true)
        .rho(0.1)
        .fit(&labelled(&tables, &classes))
        .unwrap();
    assert!(judged(raw.predict(&views(&new)).unwrap()).1 > accuracy + 0.08);

    let one_view = model
        .transform_some([(1, &new[1])], &Covariates::new())
        .unwrap();
    assert!((0.45..accuracy).contains(&judged(model.predict_from(&one_view).unwrap()).0));
}

#[test]
fn numbers_are_predicted_by_least_squares_on_the_samples_that_have_one() {
    let tables = planted(30, &[4, 5], 1);
    let mut outcome: Vec<f64> = (tables[0].column(0) + gaussian(30, 1, 7))
        .iter()
        .copied()
        .collect();
    outcome[25..].fill(f64::NAN);
    let model = Coca::<f64>::new()
        .rho(0.1)
        .fit(
            &views(&tables)
                .with_outcome(Outcome::numbers(&outcome))
                .unwrap(),
        )
        .unwrap();
    let x = Mat::from_fn(30, 3, |i, j| {
        if j == 2 {
            1.0
        } else {
            model.components()[0].scores(j)[i]
        }
    });
    let known = x.rows(0, 25);
    let expected = &x
        * (known.transpose() * known)
            .lu()
            .solve(&(known.transpose() * vector(&outcome[..25])))
            .unwrap();
    let stored = Model::<f64>::from_json(&model.to_json()).unwrap();
    assert_small!(
        error(
            &vector(stored.predict(&views(&tables)).unwrap().numbers()),
            &expected
        ),
        1e-10
    );
}

fn everything() -> Coca {
    Coca::new()
        .normalize([Normalization::Clr, Normalization::LogCpm])
        .supervise(true)
        .screen(25)
}

fn batches(samples: usize) -> Covariates {
    Covariates::new()
        .categorical("batch", (0..samples).map(|i| i % 3))
        .numeric("age", gaussian(samples, 1, 5).as_slice())
}

#[test]
fn a_shuffled_outcome_is_predicted_no_better_than_by_chance() {
    let data = views::<f64>(&counts(40, &[40, 40], 1))
        .adjusted_for(batches(40))
        .unwrap();
    let auroc = |seed: u64| {
        let classes: Vec<usize> = gaussian(40, 1, seed + 100)
            .iter()
            .map(|&z| usize::from(z > 0.0))
            .collect();
        let search = CrossValidation::new(everything())
            .rhos([0.01, 1.0])
            .sparsities([Sparsity::Dense, Sparsity::Keep(8)]);
        Comparison::new(classes)
            .splits(2)
            .folds(3)
            .seed(seed)
            .run(&data, &[search])
            .unwrap()[0]
            .auroc
            .iter()
            .sum::<f64>()
            / 2.0
    };
    let chance = Spread::of(&(0..50).into_par_iter().map(auroc).collect::<Vec<_>>());
    assert!(
        (chance.mean - 0.5).abs() < 3.0 * chance.standard_error && chance.standard_error < 0.03,
        "{chance:?}"
    );
}

#[test]
fn nothing_of_a_held_out_sample_reaches_the_fit() {
    struct Spy(Mutex<Vec<Component<f64>>>);

    impl Criterion<f64> for Spy {
        fn name(&self) -> String {
            "spy".into()
        }

        fn higher_is_better(&self) -> bool {
            true
        }

        fn evaluate(&self, held_out: &HeldOut<'_, f64>) -> coca::Result<f64> {
            self.0
                .lock()
                .unwrap()
                .extend_from_slice(held_out.components());
            Ok(0.0)
        }
    }
    let seen = |change: f64| {
        let mut tables = counts(30, &[30, 30], 1);
        tables
            .iter_mut()
            .for_each(|x| x.row_mut(29).apply(|x| *x = *x * change + change));
        let ages: Vec<f64> = (0..30)
            .map(|i| {
                if i == 29 {
                    change
                } else {
                    f64::from(i * i % 7)
                }
            })
            .collect();
        let outcome: Vec<f64> = (0..30)
            .map(|i| if i == 29 { change } else { f64::from(i % 4) })
            .collect();
        let data = views::<f64>(&tables)
            .adjusted_for(Covariates::new().numeric("age", ages))
            .unwrap();
        let spy = Spy(Mutex::default());
        let split = Splits::custom([Split::new((0..29).collect(), vec![29])]);
        let search = CrossValidation::new(everything())
            .splits(split)
            .criterion(&spy)
            .rhos([0.1])
            .sparsities([Sparsity::Keep(9)]);
        search
            .run(&data.with_outcome(Outcome::numbers(outcome)).unwrap())
            .unwrap();
        drop(search);
        spy.0.into_inner().unwrap()
    };
    assert!(seen(1.0).len() == 1 && seen(1.0) == seen(1e-3));
}

#[test]
fn an_outcome_that_cannot_be_used_is_refused() {
    let data = views::<f64>(&planted(12, &[3, 3], 1));
    let fit = |outcome| {
        data.clone()
            .with_outcome(outcome)
            .and_then(|data| Coca::new().supervise(true).fit(&data))
    };
    refused!(
        Coca::new().supervise(true).fit(&data),
        Error::InvalidParameter {
            parameter: Parameter::Outcome,
            ..
        },
        "given"
    );
    refused!(
        fit(Outcome::classes(["a"; 12])),
        Error::InvalidParameter { .. },
        "the same for all"
    );
    refused!(
        fit(Outcome::classes(["a", "b", ""].repeat(4))),
        Error::InvalidParameter { .. },
        "unknown for 4"
    );
    refused!(
        fit(Outcome::numbers([1.0])),
        Error::Mismatch { .. },
        "outcomes"
    );
    refused!(
        Coca::new().fit(&data).unwrap().predict(&data),
        Error::InvalidParameter { .. },
        "known in training"
    );
    let by_batch = data
        .clone()
        .adjusted_for(batches(12))
        .unwrap()
        .with_outcome(Outcome::classes((0..12).map(|i| i % 3)))
        .unwrap();
    refused!(
        Coca::new().supervise(true).fit(&by_batch),
        Error::InvalidParameter { .. },
        "wholly confounded"
    );
}

#[test]
fn a_damaged_analysis_is_refused() {
    let data = views::<f64>(&counts(20, &[5, 5], 1))
        .adjusted_for(batches(20))
        .unwrap();
    let model = everything()
        .fit(
            &data
                .with_outcome(Outcome::classes((0..20).map(|i| i % 2)))
                .unwrap(),
        )
        .unwrap();
    for (pointer, value, words) in [
        ("/slopes/1", json!([1.0]), "slopes"),
        ("/covariates", json!([]), "slopes"),
        ("/covariates/0/categorical/levels/0", json!("9"), "sorted"),
        ("/outcome/classes/labels/0", json!(2), "label"),
        ("/outcome/classes/labels", json!([0]), "class labels"),
        ("/normalizations/0/pseudocount", json!(0), "pseudocount"),
        ("/confidence", json!(-1), "confidence"),
        ("", Value::Null, "version"),
    ] {
        let mut stored = serde_json::to_value(&model).unwrap();
        *stored["additions"].pointer_mut(pointer).unwrap() = value;
        refused!(
            Model::<f64>::from_json(&stored.to_string()),
            Error::DamagedModel { .. },
            words
        );
    }
}
