//! Splits, criteria, the choice, and the absence of leaks.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use coca::criteria::{
    Classification, Correlation, Covariance, Criterion, HeldOut, Metric, Reconstruction, Regression,
};
use coca::{
    Coca, Comparison, Component, CrossValidation, Error, Pmd, Rule, Setting, Sparsity, Split,
    Splits, Spread,
};
use proptest::prelude::*;

use crate::support::data::{gaussian, nutrimouse, planted};
use crate::support::textbook::joined;
use crate::support::*;

/// A criterion from outside the library.
struct Custom<F>(F);

impl<F: Fn(&HeldOut<'_, f64>) -> f64 + Send + Sync> Criterion<f64> for Custom<F> {
    fn name(&self) -> String {
        "custom".into()
    }

    fn higher_is_better(&self) -> bool {
        true
    }

    fn evaluate(&self, held_out: &HeldOut<'_, f64>) -> coca::Result<f64> {
        Ok(self.0(held_out))
    }
}

/// Trains on the first 30 rows of 40.
fn last_quarter() -> Splits {
    Splits::custom([Split::new((0..30).collect(), (30..40).collect())])
}

fn diets() -> Vec<usize> {
    let cells = data::cells(
        &std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("data/nutrimouse/outcomes.csv"),
    );
    cells
        .iter()
        .map(|row| row[1].bytes().map(usize::from).sum())
        .collect()
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn folds_partition_the_samples(labels in prop::collection::vec(0..4usize, 20..60), folds in 2..7usize, seed in any::<u64>()) {
        let (n, groups) = (labels.len(), (0..labels.len()).map(|row| row / 3).collect::<Vec<_>>());
        let even = |counts: Vec<usize>| counts.iter().max().unwrap() - counts.iter().min().unwrap() <= 1;
        let stratified = Splits::k_fold(folds).stratified(&labels);
        let [plain, by_class, by_group] = [Splits::k_fold(folds), stratified.clone(), stratified.grouped(groups)].map(|splits| splits.repeats(2).draw(n, seed).unwrap());
        for repeat in [&plain, &by_class, &by_group].into_iter().flat_map(|splits| splits.chunks(folds)) {
            let mut held: Vec<usize> = repeat.iter().flat_map(Split::test).copied().collect();
            held.sort_unstable();
            assert_eq!(held, (0..n).collect::<Vec<_>>());
            assert!(repeat.iter().all(|split| split.train().len() + split.test().len() == n));
        }
        assert_ne!(plain[..folds], plain[folds..]);
        assert!(even(plain.iter().map(|split| split.test().len()).collect()));
        assert!((0..4).all(|class| even(by_class.iter().map(|split| split.test().iter().filter(|&&row| labels[row] == class).count()).collect())));
        assert!(by_group.iter().all(|split| split.test().iter().all(|held| split.train().iter().all(|row| row / 3 != held / 3))));
    }
}

#[test]
fn criteria_follow_their_definitions_at_the_rescaled_setting() {
    let tables = planted(40, &[5, 50, 3], 1);
    let coca = Coca::<f64>::new().components(2);
    let train: Vec<Mat> = tables.iter().map(|x| x.rows(0, 30).into()).collect();
    let model = coca
        .clone()
        .rho(0.3 / 0.75)
        .lambda(2.0 * 0.75f64.sqrt())
        .fit(&views(&train))
        .unwrap();
    let standardize = |(x, train): (&Mat, &Mat)| {
        Mat::from_fn(10, x.ncols(), |i, j| {
            (x[(30 + i, j)] - train.column(j).mean())
                / (train.column(j).variance() * 30.0 / 29.0).sqrt()
        })
    };
    let test: Vec<Mat> = tables.iter().zip(&train).map(standardize).collect();
    let (mut covariance, mut correlation) = (0.0, 0.0);
    for (component, (i, j)) in model
        .components()
        .iter()
        .flat_map(|c| [(0, 1), (0, 2), (1, 2)].map(|pair| (c, pair)))
    {
        let [a, b] =
            [i, j].map(|view| &test[view] * vector(component.loadings(view)) / component.d());
        covariance += a.dot(&b) / 10.0;
        correlation += a
            .add_scalar(-a.mean())
            .normalize()
            .dot(&b.add_scalar(-b.mean()).normalize())
            / 3.0;
    }
    let q = Mat::from_columns(
        &model
            .components()
            .iter()
            .map(|c| vector(c.v()))
            .collect::<Vec<_>>(),
    )
    .qr()
    .q();
    let reconstruction = (joined(&test) - joined(&test) * &q * q.transpose()).norm_squared() / 10.0;
    let outcome = Vector::from(gaussian(40, 1, 9).column(0));
    let scores = model.transform(&views(&tables)).unwrap();
    let design = Mat::from_fn(40, 7, |i, j| {
        if j == 6 {
            1.0
        } else {
            scores.view(j / 2)[(i, j % 2)]
        }
    });
    let slopes = design
        .rows(0, 30)
        .tr_mul(&design.rows(0, 30))
        .cholesky()
        .unwrap()
        .solve(&design.rows(0, 30).tr_mul(&outcome.rows(0, 30)));
    let squared_error = (design.rows(30, 10) * slopes - outcome.rows(30, 10)).norm_squared() / 10.0;

    let search = || {
        CrossValidation::new(coca.clone())
            .splits(last_quarter())
            .rhos([0.3])
            .lambdas([2.0])
    };
    for (search, expected) in [
        (search().criterion(Covariance), covariance),
        (search().criterion(Correlation), correlation),
        (search().criterion(Reconstruction), reconstruction),
        (
            search().criterion(Regression::new(outcome.as_slice())),
            squared_error,
        ),
    ] {
        assert_small!(
            relative(
                search.run(&views(&tables)).unwrap().best().values[0],
                expected
            ),
            1e-7
        );
    }
    let validated = search().rhos([0.4]).lambdas([3f64.sqrt()]);
    let held_out = views::<f64>(&tables)
        .select(&(30..40).collect::<Vec<_>>())
        .unwrap();
    assert_small!(
        relative(
            validated
                .run_with_validation(&views(&train), &held_out)
                .unwrap()
                .best()
                .values[0],
            covariance
        ),
        1e-7
    );
}

#[test]
fn changing_held_out_rows_changes_no_fit() {
    let fits = |tables: &[Mat], method: usize| {
        let seen = Mutex::new(Vec::<Component<f64>>::new());
        let search = match method {
            0 => CrossValidation::new(Coca::new().screen(15).balance(true))
                .rhos([0.0, 0.5])
                .lambdas([0.0, 3.0]),
            1 => CrossValidation::new(Pmd::pca().screen(15)),
            _ => CrossValidation::new(Pmd::cca().screen(15)),
        };
        let spy = Custom(|held_out: &HeldOut<'_, f64>| {
            seen.lock()
                .unwrap()
                .extend_from_slice(held_out.components());
            0.0
        });
        on_threads(1, || {
            search
                .splits(last_quarter())
                .criterion(spy)
                .run(&views(tables))
                .unwrap()
        });
        seen.into_inner().unwrap()
    };
    let (tables, mut changed) = (nutrimouse(), nutrimouse());
    changed
        .iter_mut()
        .for_each(|x| x.rows_mut(30, 10).apply(|x| *x = 100.0 * x.sin()));
    for method in 0..3 {
        let before = fits(&tables, method);
        assert!(
            before.len() >= 4
                && before
                    .iter()
                    .all(|component| component.selected(0).len() <= 15)
        );
        assert_eq!(before, fits(&changed, method));
    }
}

#[test]
fn screening_keeps_the_features_of_greatest_variance() {
    let mut tables = planted(20, &[6, 3], 1);
    [1, 4]
        .into_iter()
        .for_each(|j| tables[0].column_mut(j).scale_mut(100.0));
    assert_eq!(
        Coca::<f64>::new()
            .screen(2)
            .fit(&views(&tables))
            .unwrap()
            .components()[0]
            .selected(0),
        [1, 4]
    );
}

#[test]
fn a_shuffled_outcome_is_predicted_no_better_than_chance() {
    let data = views::<f64>(&nutrimouse());
    let methods = [CrossValidation::new(Coca::new().components(2))
        .rhos([0.0, 0.01, 1.0])
        .lambdas([0.0, 3.0, 6.0])];
    let auroc = |labels: Vec<usize>, seed| {
        Spread::of(
            &Comparison::new(labels)
                .splits(2)
                .seed(seed)
                .run(&data, &methods)
                .unwrap()[0]
                .auroc,
        )
        .mean
    };
    let shuffled = |seed| {
        auroc(
            gaussian(40, 1, seed)
                .iter()
                .map(|&x| usize::from(x > 0.0))
                .collect(),
            seed,
        )
    };
    let chance = Spread::of(&(0..30).map(shuffled).collect::<Vec<_>>());
    assert!(
        (chance.mean - 0.5).abs() < 3.0 * chance.standard_error && chance.standard_error < 0.04,
        "{chance:?}"
    );
    assert!(
        auroc((0..40).map(|mouse| mouse / 20).collect(), 0) > 0.95,
        "the genotypes are easy"
    );
}

#[test]
fn ties_go_to_the_sparser_model_and_then_the_smaller_rho() {
    let data = views::<f64>(&nutrimouse());
    let search = || {
        CrossValidation::new(Coca::new())
            .rhos([1.0, 0.01, 0.1])
            .lambdas([2.0, 99.0, 6.0, 0.0])
    };
    let tied = search()
        .criterion(Custom(|_: &HeldOut<'_, f64>| 1.0))
        .run(&data)
        .unwrap();
    assert_eq!(
        tied.model().setting(),
        &Setting::new(0.01, Sparsity::Lambda(6.0))
    );

    let tuning = search().rule(Rule::OneStandardError).run(&data).unwrap();
    let (best, simple) = (tuning.best(), tuning.one_standard_error());
    assert!(
        tuning
            .candidates()
            .iter()
            .all(|candidate| candidate.spread.mean <= best.spread.mean)
    );
    let close = tuning
        .candidates()
        .iter()
        .filter(|c| c.spread.mean >= best.spread.mean - best.spread.standard_error);
    assert!(
        close.clone().any(|c| c == simple)
            && close.into_iter().all(|c| simple.features <= c.features)
    );
    assert_eq!(tuning.model().setting(), &simple.setting);
}

#[test]
fn a_seed_gives_one_result_on_any_thread_count() {
    let data = views::<f64>(&nutrimouse());
    let run = |seed| {
        CrossValidation::new(Coca::new())
            .criterion(Classification::new(diets()))
            .seed(seed)
            .run(&data)
            .unwrap()
    };
    let tuning = on_threads(1, || run(1));
    assert_eq!(
        (&tuning, tuning.unconverged()),
        (&on_threads(4, || run(1)), 0)
    );
    assert_ne!(tuning.candidates(), run(2).candidates());
}

#[test]
fn repeats_do_not_shrink_the_standard_error() {
    // Leaving one out gives the same splits in every draw, so only the n − 1 of the deviation may differ.
    let data = views::<f64>(&nutrimouse());
    let search = CrossValidation::new(Coca::new())
        .rhos([0.1])
        .lambdas([0.0])
        .criterion(Reconstruction);
    let spread = |repeats| {
        search
            .clone()
            .splits(Splits::k_fold(40).repeats(repeats))
            .run(&data)
            .unwrap()
            .best()
            .spread
    };
    let (once, thrice) = (spread(1), spread(3));
    assert_small!(
        relative(once.standard_error, once.deviation / 40f64.sqrt()),
        1e-12
    );
    assert_small!(
        relative(
            thrice.standard_error,
            once.standard_error * (117.0f64 / 119.0).sqrt()
        ),
        1e-12
    );
}

#[test]
fn awkward_folds_do_not_stop_a_run() {
    // One view is constant but for one row, and λ runs from collinear scores to none.
    let lonely = Mat::from_fn(40, 1, |i, _| f64::from(i == 7));
    let gene = nutrimouse().swap_remove(0);
    for tables in [
        [gene.clone(), lonely.clone()],
        [joined(&[gene.clone(), lonely]), gene],
    ] {
        let search = CrossValidation::new(Coca::<f64>::new())
            .rhos([0.0, 1e9])
            .lambdas([0.0, 9.0, 99.0]);
        let classes = |metric| {
            search
                .clone()
                .criterion(Classification::new(diets()).metric(metric))
        };
        let others = [
            search.clone(),
            search.clone().criterion(Correlation),
            search.clone().criterion(Reconstruction),
        ];
        let numeric = search
            .clone()
            .criterion(Regression::new(gaussian(40, 1, 0).as_slice()));
        for search in [Metric::Auroc, Metric::Auprc, Metric::Misclassification]
            .map(classes)
            .into_iter()
            .chain(others)
            .chain([numeric])
        {
            let tuning = search.run(&views(&tables)).unwrap();
            assert!(
                tuning
                    .candidates()
                    .iter()
                    .all(|candidate| candidate.spread.standard_error.is_finite())
            );
            assert_eq!(
                (
                    tuning.candidates()[2].features,
                    tuning.model().components().len()
                ),
                (0.0, 1)
            );
        }
    }
}

#[test]
fn progress_counts_every_fit_and_can_cancel() {
    let (data, calls) = (views::<f64>(&nutrimouse()), AtomicUsize::new(0));
    let run = |stop_at: usize| {
        let callback = |done, total| {
            assert_eq!(total, 550);
            calls.fetch_add(1, Ordering::Relaxed);
            if done >= stop_at {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let result = on_threads(1, || {
            CrossValidation::new(Coca::new())
                .progress(callback)
                .run(&data)
                .map(drop)
        });
        (result, calls.swap(0, Ordering::Relaxed))
    };
    assert_eq!(
        (run(usize::MAX), run(20)),
        ((Ok(()), 550), (Err(Error::Cancelled), 20))
    );
}

#[test]
fn impossible_requests_are_refused_before_any_work() {
    let data = views::<f64>(&nutrimouse());
    let search = || CrossValidation::new(Coca::new()).progress(|_, _| panic!("work has started"));
    let rare: Vec<usize> = (0..40)
        .map(|row| if row < 3 { 7 } else { row % 2 })
        .collect();
    refused!(
        search().criterion(Classification::new(&rare)).run(&data),
        Error::ClassTooSmall {
            class: 7,
            needed: 5,
            found: 3,
            ..
        },
        "class 7"
    );
    refused!(
        Comparison::new(&rare).run(&data, &[search()]),
        Error::ClassTooSmall {
            class: 7,
            needed: 6,
            ..
        },
        "class 7"
    );
    refused!(
        search().criterion(Classification::new([0, 1])).run(&data),
        Error::Mismatch { .. },
        "labels"
    );
    refused!(
        search().folds(41).run(&data),
        Error::TooFewSamples { .. },
        "41"
    );
    for (search, words) in [
        (search().folds(1), "folds"),
        (search().rhos([]), "grid"),
        (search().rhos([0.1, -1.0]), "is -1"),
        (search().folds(20).criterion(Correlation), "correlation"),
        (
            search().splits(Splits::custom([Split::new(vec![0, 1, 2], vec![2])])),
            "held-out row",
        ),
        (
            search().splits(Splits::k_fold(3).grouped([0; 40])),
            "groups",
        ),
    ] {
        refused!(search.run(&data), Error::InvalidParameter { .. }, words);
    }
}
