//! New samples that lack a view, whether it is left out or given as NaN.

use coca::{
    Coca, Covariates, CrossValidation, Error, Estimator, Matrix, Model, Moments, Outcome,
    Prediction, Scores,
};
use serde_json::{Value, json};

use crate::support::data::{gaussian, planted, punctured};
use crate::support::*;

fn dense(matrix: &Matrix<f64>) -> Mat {
    Mat::from_column_slice(matrix.rows(), matrix.columns(), matrix.data())
}

fn only(model: &Model<f64>, tables: &[Mat], given: &[usize]) -> Scores<f64> {
    let given = given.iter().map(|&view| (view, &tables[view]));
    model.transform_some(given, &Covariates::new()).unwrap()
}

fn joint(model: &Model<f64>, scores: &Scores<f64>) -> Mat {
    dense(&model.joint_scores(scores).unwrap())
}

fn rows(tables: &[Mat], first: usize, count: usize) -> Vec<Mat> {
    tables.iter().map(|x| x.rows(first, count).into()).collect()
}

/// Three classes, which shift four features of each view. The first view is wide, and so its training scores flatter.
fn cohort(samples: usize, seed: u64) -> (Vec<Mat>, Vec<usize>) {
    let classes: Vec<usize> = (0..samples).map(|i| i % 3).collect();
    let view = |(width, salt): (usize, u64)| {
        let shift = |i: usize, j: usize| 1.2 * f64::from(j < 4 && j % 3 == classes[i]);
        gaussian(samples, width, 3 * seed + salt) + Mat::from_fn(samples, width, shift)
    };
    ([(200, 0), (5, 1), (20, 2)].map(view).into(), classes)
}

fn calibrated(coca: Coca, tables: &[Mat], outcome: Outcome) -> Model<f64> {
    let data = views(tables).with_outcome(outcome).unwrap();
    let mut model = coca.fit(&data).unwrap();
    CrossValidation::new(coca)
        .calibrate(&mut model, &data)
        .unwrap();
    Model::from_json(&model.to_json()).unwrap()
}

/// The probabilities or the number of one sample.
fn predicted(prediction: &Prediction, row: usize) -> Vector {
    let classes = 0..prediction.classes().len();
    let all = classes.map(|class| prediction.probabilities()[(row, class)]);
    vector(&Vec::from_iter(
        all.chain(prediction.numbers().get(row).copied()),
    ))
}

#[test]
fn a_view_of_gaps_is_a_view_left_out_for_each_sample_of_a_mixed_batch() {
    let (complete, classes) = cohort(45, 1);
    let mut incomplete = complete.clone();
    incomplete[1].rows_mut(0, 9).fill(f64::NAN);
    let patterns: [&[usize]; 7] = [&[0], &[1], &[2], &[1, 0], &[0, 2], &[2, 1], &[0, 1, 2]];
    let new = punctured(&cohort(patterns.len(), 2).0, 1);
    let mut mixed = new.clone();
    for (row, given) in patterns.iter().enumerate() {
        for view in (0..3).filter(|view| !given.contains(view)) {
            mixed[view].row_mut(row).fill(f64::NAN);
        }
    }
    let numbers = Outcome::numbers(complete[2].column(0).as_slice());
    let coca = Coca::new().rho(0.01).allow_missing(true);
    for (coca, tables, outcome) in [
        (
            coca.clone().supervise(true),
            &complete,
            Outcome::classes(&classes),
        ),
        (
            coca.clone().supervise(true),
            &incomplete,
            Outcome::classes(&classes),
        ),
        (
            coca.clone().components(3).balance(true),
            &complete,
            Outcome::classes(&classes),
        ),
        (coca.components(2).keep(40), &complete, numbers),
    ] {
        let model = calibrated(coca, tables, outcome);
        let of_batch = model.transform(&views(&mixed)).unwrap();
        let prediction = model.predict_from(&of_batch).unwrap();
        for (row, given) in patterns.iter().enumerate() {
            let alone = only(&model, &rows(&new, row, 1), given);
            for (place, &view) in given.iter().enumerate() {
                let expected = dense(of_batch.view(view));
                assert_eq!(dense(alone.view(place)).row(0), expected.row(row));
            }
            assert_eq!(
                joint(&model, &alone).row(0),
                joint(&model, &of_batch).row(row)
            );
            let own = predicted(&model.predict_from(&alone).unwrap(), 0);
            assert_small!(error(&own, &predicted(&prediction, row)), 1e-9);
        }
    }
}

#[test]
fn a_view_is_absent_if_its_selected_features_are() {
    let (tables, classes) = cohort(60, 1);
    let coca = Coca::new().rho(0.01).supervise(true).allow_missing(true);
    let coca = coca.sparsity(coca::Sparsity::KeepPerView(vec![3, 2, 3]));
    let model = calibrated(coca, &tables, Outcome::classes(&classes));
    let mut new = cohort(1, 2).0;
    let expected = model.predict_from(&only(&model, &new, &[1, 2])).unwrap();
    for j in model.components().iter().flat_map(|own| own.selected(0)) {
        new[0][(0, j)] = f64::NAN;
    }
    assert_eq!(model.predict(&views(&new)).unwrap(), expected);

    new.iter_mut().for_each(|x| x.fill(f64::NAN));
    let of_nothing = predicted(&model.predict(&views(&new)).unwrap(), 0);
    assert_small!(error(&of_nothing, &vector(&[1.0 / 3.0; 3])), 1e-12);
}

#[test]
fn probabilities_are_calibrated_for_each_set_of_views() {
    let (new, truth) = cohort(600, 0);
    let sets: [&[usize]; 5] = [&[0], &[1], &[2], &[1, 2], &[0, 1, 2]];
    let mut excess = [0.0; 5];
    for seed in 1..=8 {
        let (tables, classes) = cohort(90, seed);
        let coca = Coca::new().rho(0.03).supervise(true);
        let model = calibrated(coca, &tables, Outcome::classes(&classes));
        for (given, excess) in sets.iter().zip(&mut excess) {
            let prediction = model.predict_from(&only(&model, &new, given)).unwrap();
            for (row, &class) in truth.iter().enumerate() {
                let (likeliest, sureness) = predicted(&prediction, row).argmax();
                *excess += (sureness - f64::from(likeliest == class)) / (8.0 * 600.0);
            }
        }
    }
    // The accuracy of 90 held-out samples has a deviation of 0.05, so this is three standard errors of the mean of 8.
    assert!(excess.iter().all(|own| own.abs() < 0.055), "{excess:?}");
}

/// Two views that mix four factors differently. The first is so much wider that balancing leaves it little of ‖v‖.
fn lopsided(samples: usize) -> Vec<Mat> {
    let factors = gaussian(samples, 4, 1);
    let view = |(width, seed): (usize, u64)| {
        &factors * gaussian(4, width, seed) + 0.5 * gaussian(samples, width, seed + 1)
    };
    [(150, 2), (8, 4)].map(view).into()
}

#[test]
fn joint_scores_from_one_view_estimate_the_whole_score() {
    let tables = lopsided(500);
    let (train, new) = (rows(&tables, 0, 300), rows(&tables, 300, 200));
    let mut moments = Moments::new(&[150, 8]).unwrap();
    moments.add(&views::<f64>(&train)).unwrap();
    let coca = Coca::<f64>::new().components(4);
    for coca in [
        coca.clone(),
        coca.clone().balance(true),
        coca.balance(true).rho(0.01),
    ] {
        let model = coca.fit(&views(&train)).unwrap();
        let of_moments = coca.fit_moments(&moments).unwrap();
        assert_eq!(Model::from_json(&of_moments.to_json()).unwrap(), of_moments);
        let whole = joint(&model, &model.transform(&views(&new)).unwrap());
        for view in 0..2 {
            let found = joint(&model, &only(&model, &new, &[view]));
            let streamed = joint(&of_moments, &only(&of_moments, &new, &[view]));
            assert_small!((&streamed - &found).norm() / found.norm(), 1e-7);

            // Least squares on the new samples themselves is the best that any linear map of these scores can do.
            let own = dense(only(&model, &new, &[view]).view(0));
            let basis = own.qr().q();
            let least = (&whole - &basis * (basis.transpose() * &whole)).norm_squared();
            assert_small!(
                ((&found - &whole).norm_squared() - least) / whole.norm_squared(),
                0.02
            );
        }
    }
}

#[test]
fn version_2_s_products_give_the_slopes_that_they_gave() {
    let tables = planted(20, &[4, 3], 1);
    let model = Coca::<f64>::new().components(2).allow_missing(true);
    let mut stored = serde_json::to_value(model.fit(&views(&tables)).unwrap()).unwrap();
    assert_eq!(stored["version"], 2);
    stored["additions"]["score_products"] =
        json!([[[1.0, 0.25], [0.25, 0.5]], [[0.5, -0.2], [-0.2, 1.0]]]);
    let model = Model::<f64>::from_json(&stored.to_string()).unwrap();
    assert_eq!(serde_json::to_value(&model).unwrap(), stored);

    let mut new = rows(&tables, 0, 1);
    new[0].fill(f64::NAN);
    let scores = model.transform(&views(&new)).unwrap();
    for (k, slope) in [0.5, -0.2].into_iter().enumerate() {
        let expected = slope * scores.view(1)[(0, k)];
        assert_small!(relative(scores.view(0)[(0, k)], expected), 1e-14);
    }
}

#[test]
fn an_old_file_without_training_scores_still_estimates_an_absent_view() {
    let tables = lopsided(300);
    let mut moments = Moments::new(&[150, 8]).unwrap();
    moments.add(&views::<f64>(&tables)).unwrap();
    for (rho, bound) in [(0.0, 1e-9), (1.0, 0.15)] {
        let model = Coca::<f64>::new().rho(rho).fit_moments(&moments).unwrap();
        let mut stored = serde_json::to_value(&model).unwrap();
        stored["version"] = json!(1);
        stored.as_object_mut().unwrap().remove("additions");
        let old = Model::<f64>::from_json(&stored.to_string()).unwrap();
        let [found, expected] = [old, model].map(|own| joint(&own, &only(&own, &tables, &[1])));
        assert_small!((found - &expected).norm() / expected.norm(), bound);
    }
}

#[test]
fn version_3_loads_from_a_list_of_fields_and_is_refused_when_damaged() {
    let (mut tables, classes) = cohort(30, 1);
    tables[1].rows_mut(0, 4).fill(f64::NAN);
    let coca = Coca::new().supervise(true).allow_missing(true);
    let model = calibrated(coca, &tables, Outcome::classes(&classes));
    let stored = serde_json::to_value(&model).unwrap();
    let names = "format version precision rho sparsity samples allows_missing views components warnings additions absent_views";
    let fields: Value = names.split(' ').map(|name| stored[name].clone()).collect();
    assert_eq!(serde_json::from_value::<Model<f64>>(fields).unwrap(), model);
    for (pointer, value, words) in [
        (
            "/absent_views/confidences/0/confidence",
            json!(0),
            "confidence",
        ),
        ("/absent_views/confidences/0/views", json!([3]), "lacks"),
        (
            "/absent_views/score_products/0",
            json!([1.0]),
            "score_products",
        ),
        ("/absent_views", Value::Null, "version"),
        ("/version", json!(2), "version"),
    ] {
        let mut stored = stored.clone();
        *stored.pointer_mut(pointer).unwrap() = value;
        refused!(
            Model::<f64>::from_json(&stored.to_string()),
            Error::DamagedModel { .. },
            words
        );
    }
}

#[test]
fn a_huge_value_gives_certainty_and_leaves_other_samples_alone() {
    let (tables, classes) = cohort(60, 1);
    for classes in [classes.iter().map(|class| class % 2).collect(), classes] {
        let coca = Coca::new().rho(0.01).supervise(true);
        let model = calibrated(coca, &tables, Outcome::classes(&classes));
        let plain = model.predict(&views(&tables)).unwrap();
        let with = |value: f64| {
            let mut new = tables.clone();
            new[1][(0, 1)] = value;
            model.predict(&views(&new)).unwrap()
        };
        for sign in [1.0, -1.0] {
            let expected = predicted(&with(sign * 1e6), 0);
            assert!(expected.max() == 1.0 && expected.sum() == 1.0);
            for huge in [1e20, 1e100].map(|size| with(sign * size)) {
                assert_eq!(predicted(&huge, 0), expected);
                assert_eq!(predicted(&huge, 1), predicted(&plain, 1));
            }
        }
    }
}
