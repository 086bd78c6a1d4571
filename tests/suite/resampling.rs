//! The bootstrap and the permutation test.

use std::ops::ControlFlow;

use coca::{
    Bootstrap, Coca, CrossValidation, Error, LatentModel, PermutationTest, Sparsity, Splits,
    Spread, Views,
};
use rayon::prelude::*;

use crate::support::data::{gaussian, planted};
use crate::support::textbook::joined;
use crate::support::*;

#[test]
fn the_true_features_of_panel_a_are_selected_most_often() {
    let coca = Coca::new()
        .scale(false)
        .rho(0.005)
        .sparsity(Sparsity::Share(0.3));
    let frequencies = |run| {
        let data = Views::new(LatentModel::panel_a().sample::<f64>(200, run)).unwrap();
        let stability = Bootstrap::new(&coca).resamples(30).run(&data).unwrap();
        Vector::from_iterator(
            60,
            (0..2)
                .flat_map(|view| stability.features(0, view))
                .map(|feature| feature.frequency),
        )
    };
    let mean = (0..10).map(frequencies).sum::<Vector>() / 10.0;
    assert!(
        (0..60).all(|j| if j % 30 == 0 {
            mean[j] > 0.8
        } else {
            mean[j] < 0.4
        }),
        "{mean}"
    );
}

#[test]
fn components_are_matched_in_order_and_sign() {
    // Two factors of equal strength on separate features, with loadings of both signs and one size:
    // resamples swap their order and flip their signs. λ keeps them from mixing.
    let factors = gaussian(200, 2, 1);
    let view = |seed| {
        &factors * Mat::from_row_slice(2, 4, &[1.0, -1.0, 0.0, 0.0, 0.0, 0.0, 1.0, -1.0])
            + gaussian(200, 4, seed) * 0.3
    };
    let coca = Coca::<f64>::new().rho(0.01).lambda(10.0).components(2);
    let stability = Bootstrap::new(coca)
        .resamples(60)
        .run(&views(&[view(2), view(3)]))
        .unwrap();
    for (k, component) in stability.model().components().iter().enumerate() {
        assert!(Spread::of(stability.cosines(k)).mean > 0.95);
        for (feature, loading) in stability.features(k, 0).iter().zip(component.direction()) {
            assert!(
                feature.lower <= loading
                    && loading <= feature.upper
                    && (loading == 0.0 || feature.upper - feature.lower < 0.2)
            );
        }
    }
}

#[test]
fn resamples_may_have_constant_columns_and_views() {
    let (tables, lonely) = (
        planted(20, &[3, 3], 1),
        Mat::from_fn(20, 1, |i, _| f64::from(i == 7)),
    );
    for second in [joined(&[lonely.clone(), tables[1].clone()]), lonely] {
        let stability = Bootstrap::new(Coca::<f64>::new().rho(0.1))
            .resamples(400)
            .run(&views(&[tables[0].clone(), second]))
            .unwrap();
        // The chance that a resample has row 7, within four standard errors.
        assert_small!(
            (stability.features(0, 1)[0].frequency - (1.0 - 0.95f64.powi(20))).abs(),
            0.1
        );
    }
}

fn test<'a>() -> PermutationTest<'a> {
    PermutationTest::new(
        CrossValidation::new(Coca::new())
            .folds(3)
            .rhos([0.0, 1e3])
            .lambdas([0.0, 2.0]),
    )
    .permutations(9)
}

#[test]
fn p_values_of_independent_views_are_uniform_although_tuned_and_wide() {
    for features in [3, 30] {
        let p_value = |run| {
            test()
                .seed(run)
                .run(&views(&[
                    gaussian(15, features, run),
                    gaussian(15, features, !run),
                ]))
                .unwrap()
                .p_value
        };
        let p_values: Vec<f64> = (0..100).into_par_iter().map(p_value).collect();
        // Uniform on 0.1, …, 1: the mean is 0.55 with a standard error of 0.029.
        assert_small!((Spread::of(&p_values).mean - 0.55).abs(), 3.0 * 0.029);
        assert_small!(
            p_values.iter().filter(|&&p| p <= 0.1).count() as f64,
            10.0 + 3.0 * 3.0
        );
    }
    assert_eq!(
        test()
            .permutations(99)
            .run(&views(&planted(30, &[30, 30], 1)))
            .unwrap()
            .p_value,
        0.01
    );
}

#[test]
fn both_are_seeded_cancellable_and_check_their_parameters() {
    let (data, bootstrap) = (views::<f64>(&planted(20, &[4, 30], 1)), || {
        Bootstrap::new(Coca::new().lambda(2.0)).resamples(10)
    });
    let run = |seed| {
        (
            bootstrap().seed(seed).run(&data).unwrap(),
            test().seed(seed).run(&data).unwrap(),
        )
    };
    let (first, other) = (on_threads(1, || run(1)), run(2));
    assert!(first == on_threads(3, || run(1)) && first.0 != other.0 && first.1 != other.1);
    refused!(
        bootstrap()
            .progress(|_, _| ControlFlow::Break(()))
            .run(&data),
        Error::Cancelled,
        "cancelled"
    );
    refused!(
        test().progress(|_, _| ControlFlow::Break(())).run(&data),
        Error::Cancelled,
        "cancelled"
    );
    refused!(
        bootstrap().level(1.0).run(&data),
        Error::InvalidParameter { .. },
        "level"
    );
    refused!(
        test().view(2).run(&data),
        Error::InvalidParameter { .. },
        "view"
    );
    let grouped = CrossValidation::new(Coca::new())
        .splits(Splits::k_fold(2).grouped((0..20).map(|row| row / 2).collect::<Vec<_>>()));
    refused!(
        PermutationTest::new(grouped).run(&data),
        Error::InvalidParameter { .. },
        "groups"
    );
}
