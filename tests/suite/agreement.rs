//! The agreement test, and the number of components.

use std::ops::ControlFlow;

use coca::{AgreementTest, Coca, Error, LatentModel, Parameter, Scalar, Views};
use rayon::prelude::*;

use crate::support::data::{gaussian, nutrimouse, planted, revisited};
use crate::support::*;

fn test(seed: u64) -> AgreementTest<'static> {
    AgreementTest::new(Coca::new().allow_missing(true))
        .permutations(19)
        .seed(seed)
}

fn unrelated(samples: usize, seed: u64) -> Vec<Mat> {
    [7, 11]
        .map(|salt| planted(samples, &[10], 100 * seed + salt).swap_remove(0))
        .to_vec()
}

/// The share of `runs` in which p ≤ 0.05.
fn rejections(runs: u64, p_value: impl Fn(u64) -> f64 + Sync) -> f64 {
    (0..runs)
        .into_par_iter()
        .filter(|&run| p_value(run) <= 0.05)
        .count() as f64
        / runs as f64
}

/// Three standard errors either side of 0.05, over 400 runs.
fn assert_valid(p_value: impl Fn(u64) -> f64 + Sync) {
    assert_small!((rejections(400, p_value) - 0.05).abs(), 0.033);
}

#[test]
fn nutrimouse_agrees_on_any_backend_and_any_threads() {
    fn check<T: Scalar>(coca: Coca<T>) {
        let run = || {
            AgreementTest::new(&coca)
                .permutations(199)
                .run(&views(&nutrimouse()))
                .unwrap()
        };
        let agreement = on_threads(1, run);
        assert_eq!(
            (agreement.p_value(), agreement.tests()[0].shuffled.len()),
            (0.005, 199)
        );
        assert_eq!(agreement, on_threads(3, run));
    }
    everywhere!(check());
}

#[test]
fn independent_views_pass_one_time_in_twenty() {
    assert_valid(|run| {
        test(run)
            .run(&views(&unrelated(20, run)))
            .unwrap()
            .p_value()
    });
    assert_valid(|run| {
        test(run)
            .run(&views(
                &[unrelated(20, run), vec![gaussian(20, 30, !run)]].concat(),
            ))
            .unwrap()
            .p_value()
    });
}

#[test]
fn gaps_in_the_same_samples_are_no_agreement() {
    assert_valid(|run| {
        let mut tables = unrelated(30, run);
        for (x, salt) in tables.iter_mut().zip(0..) {
            let chance = gaussian(30, 10, !run ^ salt);
            *x = Mat::from_fn(30, 10, |i, j| {
                if i < 18 && chance[(i, j)] < 0.5 {
                    f64::NAN
                } else {
                    x[(i, j)]
                }
            });
        }
        test(run).run(&views(&tables)).unwrap().p_value()
    });
}

#[test]
fn repeated_measures_are_no_agreement_if_they_are_named() {
    let p_value = |run, grouped: bool| {
        let (tables, subjects) = revisited(&unrelated(12, run), 3, run);
        let test = if grouped {
            test(run).groups(subjects)
        } else {
            test(run)
        };
        test.run(&views(&tables)).unwrap().p_value()
    };
    assert_valid(|run| p_value(run, true));
    assert!(rejections(40, |run| p_value(run, false)) > 0.5);
}

#[test]
fn it_finds_a_signal_in_two_features_and_one_between_two_of_three_views() {
    let panel = |run| Views::new(LatentModel::panel_a().sample(100, run)).unwrap();
    assert!(
        rejections(40, |run| test(run)
            .permutations(99)
            .run(&panel(run))
            .unwrap()
            .p_value())
            > 0.85
    );
    let three =
        |run: u64| views(&[vec![gaussian(30, 20, !run)], planted(30, &[5, 5], run)].concat());
    assert!(
        rejections(20, |run| test(run)
            .permutations(99)
            .run(&three(run))
            .unwrap()
            .p_value())
            > 0.85
    );
}

#[test]
fn it_counts_the_shared_factors_among_stronger_private_ones() {
    let is_right = |run: u64| {
        let shared = run as usize % 4;
        let factors = gaussian(50, shared, run);
        let view = |salt: u64| {
            let draw =
                |rows, columns, k: u64| gaussian(rows, columns, 1000 + 10 * run + 5 * salt + k);
            0.6 * &factors * draw(shared, 40, 0) + draw(50, 2, 1) * draw(2, 40, 2) + draw(50, 40, 3)
        };
        let agreement = test(run)
            .permutations(99)
            .count_components(&views(&[view(0), view(1)]))
            .unwrap();
        assert!(
            agreement.p_values().is_sorted()
                && agreement.p_values().len() == agreement.components() + 1
        );
        agreement.components() == shared
    };
    assert!((0..60).into_par_iter().filter(|&run| is_right(run)).count() >= 51);
}

#[test]
fn testing_ends_where_a_view_is_used_up() {
    let agreement = AgreementTest::new(Coca::<f64>::new().components(9))
        .run(&views(&planted(30, &[1, 6], 1)))
        .unwrap();
    assert_eq!(agreement.p_values(), [0.001]);
}

#[test]
fn what_cannot_be_tested_is_refused() {
    let data = views::<f64>(&planted(6, &[3, 3], 1));
    refused!(
        test(0).groups([0, 1, 1, 2, 2, 2]).run(&data),
        Error::InvalidParameter {
            parameter: Parameter::Groups,
            ..
        },
        "one size"
    );
    refused!(
        test(0).groups([0, 1]).run(&data),
        Error::Mismatch { .. },
        "group labels"
    );
    refused!(
        test(0).permutations(9).count_components(&data),
        Error::InvalidParameter { .. },
        "at least 19"
    );
    refused!(
        test(0).level(0.0).run(&data),
        Error::InvalidParameter {
            parameter: Parameter::Level,
            ..
        },
        "between"
    );
    refused!(
        test(0).run(&data.select(&[0, 1, 2]).unwrap()),
        Error::TooFewSamples { .. },
        "4"
    );
    refused!(
        test(0).progress(|_, _| ControlFlow::Break(())).run(&data),
        Error::Cancelled,
        "cancelled"
    );
}
