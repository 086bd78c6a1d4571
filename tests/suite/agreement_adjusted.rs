//! The agreement test with groups and covariates. The study `adjusted` runs the same cohorts many more times.

#[path = "../../benches/studies/cohorts.rs"]
mod cohorts;

use coca::{AgreementTest, Coca, CountLimit, Covariates, Error, Parameter, Scalar, Views};
use cohorts::{Cohort, Effect, Groups, LAYOUTS, Per, kinds_of_data};
use rayon::prelude::*;

use crate::support::data::{gaussian, planted, revisited};
use crate::support::*;

fn share(runs: u64, holds: impl Fn(u64) -> bool + Sync) -> f64 {
    let count = (0..runs).into_par_iter().filter(|&run| holds(run)).count();
    count as f64 / runs as f64
}

fn rejects(cohort: &Cohort, run: u64) -> bool {
    let found = cohort.test(19, run).run(&cohort.sample(run));
    found.unwrap().p_value() <= 0.05
}

/// Three standard errors above 0.05.
fn assert_holds_level(runs: u64, rejects: impl Fn(u64) -> bool + Sync) {
    let error = (0.05 * 0.95 / runs as f64).sqrt();
    assert_small!(share(runs, rejects), 0.05 + 3.0 * error);
}

fn adjusted((groups, per): (Groups, Per)) -> Cohort {
    Cohort {
        groups,
        covariates: Some(per),
        effect: Effect::Shift,
        ..Cohort::UNRELATED
    }
}

/// Numeric covariates with one value for each of the `subjects`.
fn of_subjects(count: usize, subjects: &[usize], seed: u64) -> Covariates {
    let values = gaussian(subjects.len(), count, seed).select_rows(subjects);
    (0..count).fold(Covariates::new(), |all, k| {
        all.numeric(format!("z{k}"), values.column(k).as_slice())
    })
}

fn test(seed: u64) -> AgreementTest<'static> {
    AgreementTest::new(Coca::new()).permutations(19).seed(seed)
}

#[test]
fn independent_views_pass_one_time_in_twenty_at_most() {
    for layout in LAYOUTS {
        let kinds = kinds_of_data(adjusted(layout));
        assert_holds_level(96, |run| rejects(&kinds[run as usize % kinds.len()], run));
    }
}

#[test]
fn an_effect_of_the_covariates_changes_no_statistic() {
    for layout in LAYOUTS {
        for (cohort, run) in kinds_of_data(adjusted(layout)).into_iter().zip(0..) {
            let [with, without] = [Effect::Shift, Effect::None].map(|effect| {
                let found = cohort
                    .test(4, run)
                    .run(&Cohort { effect, ..cohort }.sample(run));
                found.unwrap().tests()[0].clone()
            });
            assert_eq!(with.p_value, without.p_value, "{cohort:?}");
            assert_small!((with.observed - without.observed).abs(), 1e-6);
        }
    }
}

#[test]
fn wide_views_of_few_subjects_with_covariates_do_not_agree() {
    assert_holds_level(40, |run| {
        let unrelated = [1, 2].map(|salt| gaussian(20, 100, 10 * run + salt));
        let (tables, subjects) = revisited(&unrelated, 3, run);
        let data = views(&tables).adjusted_for(of_subjects(3, &subjects, 10 * run + 3));
        let found = test(run).groups(subjects).run(&data.unwrap());
        found.unwrap().p_value() <= 0.05
    });
}

#[test]
fn covariates_that_scale_the_noise_of_every_view_are_no_agreement() {
    for layout in LAYOUTS {
        let cohort = Cohort {
            effect: Effect::ShiftAndSpread,
            features: 60,
            ..adjusted(layout)
        };
        assert_holds_level(40, |run| rejects(&cohort, run));
    }
}

#[test]
fn a_factor_as_strong_as_the_noise_is_found() {
    for layout in LAYOUTS {
        let cohort = Cohort {
            subjects: 21,
            shared: 1,
            ..adjusted(layout)
        };
        assert!(share(30, |run| rejects(&cohort, run)) >= 0.8, "{layout:?}");
    }
}

#[test]
fn the_factors_of_subjects_and_of_visits_are_counted() {
    for (groups, shared_per) in LAYOUTS {
        let is_right = |run: u64| {
            let cohort = Cohort {
                subjects: 21,
                features: 40,
                groups,
                covariates: (groups == Groups::None || run % 2 == 1).then_some(Per::Subject),
                shared: run as usize % 3,
                shared_per,
                ..Cohort::UNRELATED
            };
            let found = cohort.test(19, run).count_components(&cohort.sample(run));
            found.unwrap().components() == cohort.shared
        };
        assert!(share(36, is_right) >= 0.8, "{groups:?}, {shared_per:?}");
    }
}

#[test]
fn three_views_agree_on_any_backend_and_any_threads() {
    fn check<T: Scalar>(coca: Coca<T>) {
        let (tables, subjects) = revisited(&planted(20, &[6, 6, 6], 1), 2, 1);
        let data = views::<T>(&tables).adjusted_for(of_subjects(1, &subjects, 9));
        let data = data.unwrap();
        let test = AgreementTest::new(coca.components(2))
            .permutations(19)
            .groups(subjects);
        let found = on_threads(1, || test.run(&data).unwrap());
        assert_eq!((found.p_value(), found.tests().len()), (0.05, 2));
        assert_eq!(found, on_threads(3, || test.run(&data).unwrap()));
    }
    everywhere!(check());
}

#[test]
fn the_subject_as_a_covariate_tests_the_visits_within_it() {
    let subjects: Vec<usize> = (0..45).map(|row| row / 3).collect();
    let rejects = |run: u64, shared_per: Per, is_grouped: bool| {
        let cohort = Cohort {
            shared: 1,
            shared_per,
            ..Cohort::UNRELATED
        };
        let subject = Covariates::new().categorical("subject", &subjects);
        let data = cohort.sample(run).adjusted_for(subject).unwrap();
        let test = if is_grouped {
            test(run).groups(&subjects)
        } else {
            test(run)
        };
        test.run(&data).unwrap().p_value() <= 0.05
    };
    for is_grouped in [false, true] {
        assert_holds_level(60, |run| rejects(run, Per::Subject, is_grouped));
        assert!(share(10, |run| rejects(run, Per::Visit, is_grouped)) >= 0.8);
    }
}

#[test]
fn a_count_says_why_it_ended_early() {
    let same = gaussian(200, 40, 1);
    let found = test(0).count_components(&views(&[same.clone(), same]));
    let found = found.unwrap();
    assert_eq!(found.components(), 30);
    assert_eq!(found.limit(), Some(CountLimit::Cap { components: 30 }));

    // Eight subjects have seven degrees of freedom, and each component takes four.
    let (tables, subjects) = revisited(&planted(8, &[20, 20], 1), 3, 1);
    let five = AgreementTest::new(Coca::new().components(5)).permutations(19);
    let found = five.groups(subjects).run(&views::<f64>(&tables)).unwrap();
    let components = found.tests().len();
    assert!(components < 5);
    assert_eq!(
        found.limit(),
        Some(CountLimit::TooFewSamples { components })
    );

    let found = test(0).count_components(&views(&planted(40, &[8, 8], 1)));
    assert_eq!(found.unwrap().limit(), None);
}

#[test]
fn the_arrangements_are_counted_and_not_guessed_from_ties() {
    let arrangements =
        |test: AgreementTest, data: Views<f64>| test.run(&data).unwrap().arrangements();
    let three = views(&planted(7, &[3, 3, 3], 1));
    // Two pairs and three single samples, in each of two views.
    assert_eq!(
        arrangements(test(0).groups([0, 0, 1, 1, 2, 3, 4]), three),
        144.0
    );
    let many = views(&planted(3000, &[3, 3], 1));
    assert_eq!(arrangements(test(0), many), f64::INFINITY);
}

#[test]
fn a_design_without_room_for_a_test_is_refused() {
    let (tables, subjects) = revisited(&planted(12, &[8, 8], 1), 3, 1);
    let adjusted = |count: usize| {
        let covariates = of_subjects(count, &subjects, 7);
        views::<f64>(&tables).adjusted_for(covariates).unwrap()
    };
    assert!(test(0).groups(&subjects).run(&adjusted(4)).is_ok());
    refused!(
        test(0).groups(&subjects).run(&adjusted(5)),
        Error::InvalidParameter {
            parameter: Parameter::Covariates,
            ..
        },
        "half the groups"
    );
    let rows: Vec<usize> = (0..36).collect();
    let crowded = views::<f64>(&tables).adjusted_for(of_subjects(17, &rows, 7));
    refused!(
        test(0).run(&crowded.unwrap()),
        Error::InvalidParameter { .. },
        "half the samples"
    );

    let sites: Vec<usize> = rows.iter().map(|row| row / 12).collect();
    let by_site = test(0).groups(sites);
    for result in [
        by_site.run(&adjusted(1)),
        by_site.count_components(&views(&tables)),
    ] {
        refused!(
            result,
            Error::InvalidParameter {
                parameter: Parameter::Groups,
                ..
            },
            "at least 20 for p to reach 0.05, but is 6"
        );
    }
}
