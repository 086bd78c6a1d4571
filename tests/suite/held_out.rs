//! Held-out predictions where folds fail or lack a class, and on noise.

use coca::{
    Coca, Comparison, CrossValidation, Error, Matrix, Outcome, Prediction, Splits, Spread, Warning,
    metrics,
};
use rayon::prelude::*;

use crate::support::data::gaussian;
use crate::support::*;

/// Noise in which the samples of a group are alike.
fn noise(groups: &[usize], seed: u64) -> Vec<Mat> {
    let view = |salt: u64| {
        gaussian(groups.len(), 12, 4 * seed + salt).select_rows(groups)
            + gaussian(groups.len(), 12, 4 * seed + salt + 2)
    };
    vec![view(0), view(1)]
}

fn supervised() -> Coca {
    Coca::new().rho(0.01).supervise(true)
}

fn held_out(
    coca: Coca,
    tables: &[Mat],
    outcome: Outcome,
    groups: &[usize],
) -> coca::Result<Prediction> {
    let data = views(tables).with_outcome(outcome)?;
    let mut model = coca.fit(&data)?;
    CrossValidation::new(coca)
        .splits(Splits::k_fold(5).grouped(groups))
        .calibrate(&mut model, &data)
}

fn unpredicted(prediction: &Prediction) -> Vec<usize> {
    let samples = 0..prediction.probabilities().rows();
    samples
        .filter(|&row| !prediction.is_predicted(row))
        .collect()
}

fn auroc(prediction: &Prediction, classes: &[usize]) -> f64 {
    let rows = Vec::from_iter((0..classes.len()).filter(|&row| prediction.is_predicted(row)));
    let all = prediction.probabilities();
    let judged = Matrix::from_fn(rows.len(), all.columns(), |i, k| all[(rows[i], k)]);
    metrics::multiclass_auroc(
        &judged,
        &Vec::from_iter(rows.iter().map(|&row| classes[row])),
    )
    .unwrap()
}

#[test]
fn of_two_classes_one_in_a_single_group_leaves_nothing_to_judge() {
    let groups = Vec::from_iter((0..80).map(|row| row / 10));
    let tables = noise(&groups, 1);
    let outcome = Outcome::classes(
        groups
            .iter()
            .map(|&group| if group == 3 { "case" } else { "control" }),
    );
    for coca in [supervised(), Coca::new()] {
        refused!(
            held_out(coca, &tables, outcome.clone(), &groups),
            Error::ClassNotHeldOut { .. },
            "the class case"
        );
    }
    let tuning = CrossValidation::new(Coca::<f64>::new())
        .rhos([0.01])
        .lambdas([0.0])
        .splits(Splits::k_fold(4).grouped(&groups))
        .run(&views(&tables).with_outcome(outcome).unwrap())
        .unwrap();
    assert!(tuning.model().has_outcome());
    assert!(matches!(tuning.warnings(), [Warning::NotCalibrated { .. }]));
}

#[test]
fn the_whole_group_of_such_a_class_is_left_out_and_the_other_classes_are_judged() {
    let groups = Vec::from_iter((0..60).map(|row| row / 4));
    let class = |row: usize| match row {
        9 | 10 => "rare",
        _ => ["a", "b"][row % 2],
    };
    let outcome = Outcome::classes((0..60).map(class));
    let prediction = held_out(supervised(), &noise(&groups, 1), outcome, &groups).unwrap();
    assert_eq!(unpredicted(&prediction), [8, 9, 10, 11]);
    assert_eq!(prediction.labels()[8], "");
    let classes = vec!["rare".to_string()];
    assert_eq!(
        prediction.warnings(),
        [Warning::ClassesNotHeldOut {
            classes,
            samples: 4
        }]
    );
}

#[test]
fn the_samples_of_a_fold_that_fails_have_no_prediction() {
    let groups = Vec::from_iter((0..50).map(|row| row / 10));
    let mut tables = noise(&groups, 1);
    // Without the first group, this view is constant.
    tables[1].rows_mut(10, 40).fill(0.0);
    let numbers = Outcome::numbers(gaussian(50, 1, 99).as_slice());
    for outcome in [Outcome::classes((0..50).map(|row| row % 2)), numbers] {
        let prediction = held_out(supervised(), &tables, outcome, &groups).unwrap();
        assert_eq!(unpredicted(&prediction), Vec::from_iter(0..10));
        assert!(matches!(
            prediction.warnings(),
            [Warning::FoldsNotPredicted {
                count: 1,
                total: 5,
                ..
            }]
        ));
    }
}

/// Each design has its samples' groups and classes.
fn designs() -> Vec<(Vec<usize>, Vec<usize>)> {
    let design = |size: usize, class: &dyn Fn(usize) -> usize| {
        (0..120).map(|row| (row / size, class(row))).unzip()
    };
    let unequal = |unit: usize| (unit % 5).saturating_sub(2);
    vec![
        design(1, &unequal),
        design(3, &unequal),
        design(3, &|row| unequal(row / 3)),
        design(10, &|row| usize::from(row < 20)),
        design(6, &|row| if row < 6 { 2 } else { row / 6 % 2 }),
    ]
}

#[test]
fn noise_is_predicted_no_better_than_by_chance_with_unequal_classes_and_groups() {
    for (groups, classes) in designs() {
        for coca in [
            supervised(),
            supervised().keep(4),
            Coca::new().components(2),
        ] {
            let run = |seed: u64| {
                let outcome = Outcome::classes(&classes);
                auroc(
                    &held_out(coca.clone(), &noise(&groups, seed), outcome, &groups).unwrap(),
                    &classes,
                )
            };
            let found = Spread::of(&(0..30).into_par_iter().map(run).collect::<Vec<_>>());
            assert!(found.mean < 0.5 + 3.0 * found.standard_error, "{found:?}");
        }
    }
}

#[test]
fn a_comparison_on_noise_finds_chance_with_unequal_classes_and_groups() {
    for (groups, classes) in &designs()[..3] {
        let run = |seed: u64| {
            let search = CrossValidation::new(supervised()).rhos([0.0, 0.1]);
            let comparison = Comparison::new(classes)
                .groups(groups)
                .splits(2)
                .folds(3)
                .seed(seed);
            let found = comparison
                .run(&views::<f64>(&noise(groups, seed)), &[search])
                .unwrap();
            Spread::of(&found[0].auroc).mean
        };
        let found = Spread::of(&(0..30).into_par_iter().map(run).collect::<Vec<_>>());
        assert!(
            (found.mean - 0.5).abs() < 3.0 * found.standard_error,
            "{found:?}"
        );
    }
}
