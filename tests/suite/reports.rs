//! Nothing passes silently: progress, cancellation, and what went wrong inside a run.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use coca::criteria::{Criterion, HeldOut};
use coca::{
    Bootstrap, Coca, CrossValidation, Error, Estimator, Formulation1, Parameter, Pmd, Sdp, Setting,
    Sparsity, Warning,
};

use crate::support::data::{nutrimouse, planted, punctured};
use crate::support::*;

#[test]
fn a_fit_counts_its_components() {
    let complete = planted(30, &[8, 8], 1);
    for (tables, steps) in [(punctured(&complete, 1), 10), (complete, 1)] {
        for coca in [Coca::new(), Coca::new().keep(5)] {
            let coca = coca.components(2).allow_missing(true);
            let seen = Arc::new(Mutex::new(Vec::new()));
            let log = seen.clone();
            let watched = coca.clone().progress(move |done, total| {
                log.lock().unwrap().push((done, total));
                ControlFlow::Continue(())
            });
            let path =
                |coca: &Coca| on_threads(1, || coca.rho_path(&views(&tables), &[0.0, 0.01, 0.1]));
            assert_eq!(path(&watched).unwrap(), path(&coca).unwrap());
            let seen = seen.lock().unwrap();
            assert!(
                seen.is_sorted() && seen.last() == Some(&(6 * steps, 6 * steps)),
                "{seen:?}"
            );
            assert!(seen.contains(&(2 * steps, 6 * steps)), "{seen:?}");
            let is_under_way = |&(done, _): &(usize, usize)| done % (2 * steps) != 0;
            assert!(
                steps == 1 || seen.iter().any(is_under_way),
                "no round of filling was reported: {seen:?}"
            );
        }
    }
}

#[test]
fn every_iterative_fit_stops_in_mid_course() {
    /// Stops at the seventh call, which only a solver that asks at each iteration makes before it is done.
    fn impatient() -> impl Fn(usize, usize) -> ControlFlow<()> {
        let calls = AtomicUsize::new(0);
        move |done, _| {
            assert_eq!(done, 0);
            if calls.fetch_add(1, Ordering::Relaxed) < 6 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        }
    }
    let estimators: [Box<dyn Estimator<f64>>; 5] = [
        Box::new(Coca::new().rho(0.1).lambda(3.0).progress(impatient())),
        Box::new(Coca::new().rho(0.1).keep(10).progress(impatient())),
        Box::new(
            Formulation1::new()
                .rho(1.0)
                .lambda(2.0)
                .progress(impatient()),
        ),
        Box::new(
            Sdp::new()
                .rho(40.0)
                .bound(0.17)
                .screen(8)
                .progress(impatient()),
        ),
        Box::new(Pmd::cca().l1_share(0.5).progress(impatient())),
    ];
    for (index, estimator) in estimators.iter().enumerate() {
        assert_eq!(
            estimator.fit(&views(&nutrimouse())).err(),
            Some(Error::Cancelled),
            "estimator {index}"
        );
    }
    let with_gaps = Coca::<f64>::new().allow_missing(true).progress(impatient());
    assert_eq!(
        with_gaps.fit(&views(&punctured(&nutrimouse(), 1))).err(),
        Some(Error::Cancelled)
    );
}

#[test]
fn a_criterion_s_own_error_comes_back_whole() {
    struct Failing;

    impl Criterion<f64> for Failing {
        fn name(&self) -> String {
            "failing".into()
        }

        fn higher_is_better(&self) -> bool {
            true
        }

        fn evaluate(&self, _: &HeldOut<'_, f64>) -> coca::Result<f64> {
            "x".parse().map_err(Error::custom)
        }
    }
    let error = CrossValidation::new(Coca::new())
        .criterion(Failing)
        .run(&views(&planted(20, &[3, 3], 1)))
        .unwrap_err();
    let expected = "x".parse::<f64>().unwrap_err();
    assert_eq!(error.to_string(), expected.to_string());
    assert!(matches!(error, Error::Custom(own) if own.downcast_ref() == Some(&expected)));
}

#[test]
fn errors_name_their_parameter_for_code() {
    let data = views::<f64>(&planted(20, &[4, 4], 1));
    let blamed = |result: coca::Result<()>| match result {
        Err(Error::InvalidParameter { parameter, .. }) => parameter,
        other => panic!("{other:?}"),
    };
    let fit = |coca: Coca| blamed(coca.fit(&data).map(drop));
    assert_eq!(fit(Coca::new().rho(-1.0)), Parameter::Rho);
    assert_eq!(
        fit(Coca::new().sparsity(Sparsity::Share(-1.0))),
        Parameter::Lambda
    );
    assert_eq!(fit(Coca::new().keep(0)), Parameter::Keep);
    assert_eq!(fit(Coca::new().tolerance(2.0)), Parameter::Tolerance);
    assert_eq!(
        blamed(
            CrossValidation::new(Coca::new())
                .folds(1)
                .run(&data)
                .map(drop)
        ),
        Parameter::Folds
    );
    assert_eq!(
        blamed(Bootstrap::new(Coca::new()).level(1.0).run(&data).map(drop)),
        Parameter::Level
    );
}

#[test]
fn tuning_says_when_it_overrides_the_estimator() {
    let data = views::<f64>(&planted(20, &[4, 4], 1));
    let warnings = |search: CrossValidation| search.run(&data).unwrap().warnings().to_vec();
    let ignored = |rho, sparsity| {
        [Warning::SettingIgnored {
            setting: Setting::new(rho, sparsity),
        }]
    };
    assert_eq!(warnings(CrossValidation::new(Coca::new())), []);
    assert_eq!(
        warnings(CrossValidation::new(Coca::new().rho(0.5))),
        ignored(0.5, Sparsity::Dense)
    );
    let both = || CrossValidation::new(Coca::new().rho(0.5).keep(3)).rhos([0.5]);
    assert_eq!(warnings(both()), ignored(0.5, Sparsity::Keep(3)));
    assert_eq!(warnings(both().sparsities([Sparsity::Keep(3)])), []);
}

#[test]
fn folds_and_resamples_that_cannot_be_fitted_are_counted() {
    // The second view varies only where sample 7 is present.
    let data = views::<f64>(&[
        planted(20, &[4], 1).swap_remove(0),
        Mat::from_fn(20, 1, |i, _| f64::from(i == 7)),
    ]);
    let tuning = CrossValidation::new(Coca::new())
        .lambdas([0.0])
        .run(&data)
        .unwrap();
    assert!(
        matches!(tuning.warnings(), [Warning::FailedFits { count: 1, total: 5, reason }] if reason.contains("varies"))
    );
    assert_eq!(tuning.chosen().empty, 1);

    let stability = Bootstrap::new(Coca::new())
        .resamples(50)
        .run(&data)
        .unwrap();
    let unmatched = stability
        .cosines(0)
        .iter()
        .filter(|&&cosine| cosine == 0.0)
        .count();
    assert!(
        matches!(stability.warnings(), [Warning::FailedFits { count, total: 50, .. }, ..] if *count == unmatched)
    );
}

#[test]
fn a_fit_that_selects_nothing_has_not_converged() {
    let data = views::<f64>(&planted(20, &[4, 4], 1));
    let path = Coca::new().lambda_path(&data, &[1.0, 99.0]).unwrap();
    assert_eq!([path[0].converged(), path[1].converged()], [true, false]);
    let tuning = CrossValidation::new(Coca::new())
        .rhos([0.0])
        .lambdas([1.0, 99.0])
        .run(&data)
        .unwrap();
    assert_eq!(
        [tuning.candidates()[0].empty, tuning.candidates()[1].empty],
        [0, 5]
    );

    // Without scaling, about half the resamples have a lower λ_max than the data.
    let coca = Coca::new().scale(false);
    let lambda = 0.99 * coca.lambda_max(&data).unwrap();
    let stability = Bootstrap::new(coca.lambda(lambda))
        .resamples(20)
        .run(&data)
        .unwrap();
    assert!(
        matches!(
            stability.warnings(),
            [
                Warning::EmptyFits {
                    count: 5..20,
                    total: 20
                },
                ..
            ]
        ),
        "{:?}",
        stability.warnings()
    );
}

#[test]
fn a_choice_that_cannot_be_refitted_is_named() {
    /// Prefers the smallest loadings that are not zero.
    struct Faintest;

    impl Criterion<f64> for Faintest {
        fn name(&self) -> String {
            "faintness".into()
        }

        fn higher_is_better(&self) -> bool {
            false
        }

        fn evaluate(&self, held_out: &HeldOut<'_, f64>) -> coca::Result<f64> {
            Ok(held_out
                .components()
                .first()
                .map_or(0.0, |component| component.d()))
        }
    }
    // Just above the data's λ_max, a fold of more than average spread still selects a feature.
    let data = views::<f64>(&planted(20, &[4, 4], 1));
    let coca = Coca::new().scale(false);
    let lambda = 1.001 * coca.lambda_max(&data).unwrap();
    let tuning = CrossValidation::new(coca)
        .criterion(Faintest)
        .rhos([0.0])
        .lambdas([0.0, lambda])
        .run(&data)
        .unwrap();
    assert_eq!(tuning.chosen().setting.sparsity, Sparsity::Lambda(0.0));
    let passed_over = Setting::new(0.0, Sparsity::Lambda(lambda));
    assert!(
        matches!(tuning.warnings(), [Warning::RefitFailed { setting, .. }] if *setting == passed_over)
    );
}
