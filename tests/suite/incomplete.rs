//! Samples that lack a view, and figures that must rest on what was observed.

use coca::{Coca, CrossValidation, Error, Estimator, Formulation2, Model, Pmd, Scalar, Warning};

use crate::support::data::{nutrimouse, planted, punctured};
use crate::support::*;

/// The tables without one view of their first samples.
fn blanked(tables: &[Mat], view: usize, count: usize) -> Vec<Mat> {
    let mut tables = tables.to_vec();
    tables[view].rows_mut(0, count).fill(f64::NAN);
    tables
}

fn dropped(tables: &[Mat], count: usize) -> Vec<Mat> {
    tables
        .iter()
        .map(|x| x.clone().remove_rows(0, count))
        .collect()
}

fn direction<T: Scalar>(coca: &Coca<T>, tables: &[Mat]) -> Vector {
    vector(
        &coca
            .clone()
            .allow_missing(true)
            .fit(&views(tables))
            .unwrap()
            .components()[0]
            .direction(),
    )
}

#[test]
fn at_a_large_rho_the_fit_is_that_of_the_complete_samples() {
    fn check<T: Scalar>(coca: Coca<T>) {
        for tables in [planted(40, &[5, 4], 1), planted(20, &[30, 25, 3], 2)] {
            for coca in [coca.clone().rho(f64::INFINITY), coca.clone().rho(1e3)]
                .map(|coca| coca.scale(false))
            {
                let [kept, without] = [blanked(&tables, 0, 6), dropped(&tables, 6)]
                    .map(|tables| direction(&coca, &tables));
                assert_small!(error(&kept, &without), tolerance::<T>(1e-6, 1e-2));
            }
        }
    }
    everywhere!(check());
}

#[test]
fn at_a_small_rho_keeping_them_beats_dropping_them() {
    for rho in [0.0, 0.001, 0.01] {
        let coca = Coca::<f64>::new().rho(rho);
        let (mut kept, mut without) = (0.0, 0.0);
        for seed in 0..20 {
            let tables = planted(40, &[30, 30], seed);
            let complete = direction(&coca, &tables);
            kept += error(&direction(&coca, &blanked(&tables, 0, 10)), &complete);
            without += error(&direction(&coca, &dropped(&tables, 10)), &complete);
        }
        assert!(kept < without, "{kept} and {without} at {rho}");
    }
}

#[test]
fn an_absent_view_s_score_is_the_regression_on_the_other_s() {
    let tables = blanked(&punctured(&nutrimouse(), 1), 0, 10);
    let model = Coca::<f64>::new()
        .rho(0.01)
        .components(2)
        .allow_missing(true)
        .fit(&views(&tables))
        .unwrap();
    assert!(
        model.converged()
            && model
                .warnings()
                .contains(&Warning::IncompleteSamples { count: 10 })
    );
    let stored = Model::<f64>::from_json(&model.to_json()).unwrap();
    let alone = stored
        .transform(&views(&tables).select(&[3]).unwrap())
        .unwrap();
    assert_eq!(stored, model);
    let scores = |view: usize| Mat::from_fn(40, 2, |i, k| model.components()[k].scores(view)[i]);
    // The products between the 2 components are shrunk, for 30 complete samples.
    let with_lipid = |view: usize| {
        let products = scores(1).rows(10, 30).transpose() * scores(view).rows(10, 30);
        products.map_with_location(|k, l, x| if k == l { x } else { x * (1.0 - 4.0 / 900.0) })
    };
    let predicted = scores(1).row(3) * with_lipid(1).lu().solve(&with_lipid(0)).unwrap();
    for (k, component) in model.components().iter().enumerate() {
        let [gene, lipid] = [0, 1].map(|view| vector(&component.scores(view)[10..]));
        assert_small!(relative(component.scores(0)[3], predicted[k]), 1e-12);
        assert_eq!(alone.view(0)[(0, k)], component.scores(0)[3]);
        let [gene, lipid] =
            [gene, lipid].map(|scores| scores.add_scalar(-scores.mean()).normalize());
        assert_small!(relative(component.correlation(), gene.dot(&lipid)), 1e-12);
    }
}

#[test]
fn every_estimator_takes_them_in_any_pattern() {
    let mut tables = blanked(&planted(30, &[6, 5, 4], 3), 0, 5);
    tables[1].rows_mut(3, 6).fill(f64::NAN);
    let complete = planted(30, &[6, 5, 4], 3);
    let estimators: [Box<dyn Estimator<f64>>; 4] = [
        Box::new(Coca::new().rho(0.01).keep(12).allow_missing(true)),
        Box::new(Coca::new().rho(0.01).center(false).allow_missing(true)),
        Box::new(Formulation2::new().rho(1.0).allow_missing(true)),
        Box::new(Pmd::cca().l1_share(0.9).allow_missing(true)),
    ];
    for estimator in estimators {
        let [found, expected] =
            [&tables, &complete].map(|tables| estimator.fit(&views(tables)).unwrap());
        let [found, expected] = [found, expected].map(|model| vector(model.components()[0].u()));
        assert_small!(direction_error(&found, &expected), 0.3);
    }
}

#[test]
fn variance_explained_is_of_the_observed_entries() {
    let share = |tables: &[Mat]| {
        Coca::<f64>::new()
            .allow_missing(true)
            .fit(&views(tables))
            .unwrap()
            .components()[0]
            .variance_explained()
    };
    // At ρ = 0 the component is the best rank-one fit to the observed entries, so its residuals give the share.
    let tables = punctured(&nutrimouse(), 1);
    let model = Coca::<f64>::new()
        .allow_missing(true)
        .fit(&views(&tables))
        .unwrap();
    let (mut residual, mut total) = (0.0, 0.0);
    for (view, x) in tables.iter().enumerate() {
        let (fitted, scaling) = (model.reconstruction(view), model.preprocessing(view));
        for (i, j) in (0..40)
            .flat_map(|i| (0..x.ncols()).map(move |j| (i, j)))
            .filter(|&at| !x[at].is_nan())
        {
            residual += ((x[(i, j)] - fitted[(i, j)]) * scaling.factor()[j]).powi(2);
            total += ((x[(i, j)] - scaling.shift()[j]) * scaling.factor()[j]).powi(2);
        }
    }
    assert_small!(relative(share(&tables), 1.0 - residual / total), 1e-6);
    assert_small!(
        (share(&blanked(&nutrimouse(), 0, 10)) - share(&nutrimouse())).abs(),
        0.05
    );
}

#[test]
fn variance_explained_is_of_the_features_that_were_screened_out_too() {
    let model = Coca::<f64>::new()
        .rho(0.1)
        .screen(5)
        .fit(&views(&nutrimouse()))
        .unwrap();
    let component = &model.components()[0];
    let summed = vector(component.scores(0)) + vector(component.scores(1));
    let along = summed.norm_squared() / vector(component.v()).norm_squared();
    assert_small!(
        relative(component.variance_explained(), along / (39.0 * 141.0)),
        1e-12
    );
    let along =
        vector(component.scores(1)).norm_squared() / vector(component.loadings(1)).norm_squared();
    assert_small!(
        relative(component.variance_explained_in(1), along / (39.0 * 21.0)),
        1e-12
    );
}

#[test]
fn a_fold_of_too_low_a_rank_is_blamed_and_not_the_data() {
    let coca = Coca::<f64>::new().components(9);
    let data = views(&planted(10, &[20, 20], 1));
    assert!(coca.fit(&data).is_ok());
    refused!(
        CrossValidation::new(coca).run(&data),
        Error::TooManyComponents {
            rank: 7,
            fold_samples: Some(8),
            ..
        },
        "8 training samples of one fold"
    );
}
