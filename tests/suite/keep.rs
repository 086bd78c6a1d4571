//! A number of features for each view.

use coca::{Coca, Model, Outcome, Route, Sparsity, Warning};

use crate::support::data::{gaussian, mostly_zero, nutrimouse, planted, punctured};
use crate::support::textbook::Sparse;
use crate::support::*;

fn keeping(counts: &[usize], rho: f64) -> Coca<f64> {
    Coca::new()
        .rho(rho)
        .sparsity(Sparsity::KeepPerView(counts.to_vec()))
        .components(2)
}

#[track_caller]
fn assert_counts(model: &Model<f64>, counts: &[usize]) {
    assert_eq!(model.components().len(), 2);
    for component in model.components() {
        let found: Vec<usize> = (0..counts.len())
            .map(|view| component.selected(view).len())
            .collect();
        assert_eq!(found, counts, "at rho = {}", model.rho());
    }
}

/// Checks the optimality conditions of every component, at its own λ.
#[track_caller]
fn assert_stationary(model: &Model<f64>, tables: &[Mat]) {
    let mut earlier = Vec::new();
    for component in model.components() {
        let mut lambdas = Vec::new();
        for (x, &lambda) in tables.iter().zip(component.lambdas()) {
            lambdas.extend(vec![lambda; x.ncols()]);
        }
        let problem = Sparse::new(tables, model.rho(), lambdas);
        assert_small!(problem.violation(&vector(component.v()), &earlier), 1e-7);
        earlier.push(vector(component.u()));
    }
}

/// Each view has a factor of its own, so at a fixed λ one view tends to take the component over.
fn competing_views(features: [usize; 3]) -> Vec<Mat> {
    (0..3)
        .map(|view| planted(40, &[features[view]], view as u64).remove(0))
        .collect()
}

#[test]
fn views_that_compete_get_their_counts_on_both_routes() {
    // So many columns that the Lasso runs on a working set.
    let tables = competing_views([220, 160, 100]);
    for route in [Route::Exact, Route::Iterative] {
        for rho in [0.0, 1.0] {
            let coca = keeping(&[10, 10, 10], rho).route(route);
            let model = coca.fit(&views(&tables)).unwrap();
            assert_counts(&model, &[10, 10, 10]);
            assert_stationary(&model, &tables);
        }
    }
}

#[test]
fn small_and_lopsided_counts_are_met_on_real_data() {
    let tables = nutrimouse();
    for rho in [0.0, 0.01, 100.0] {
        for counts in [[1, 1], [3, 3], [40, 2], [2, 21]] {
            let model = keeping(&counts, rho).fit(&views(&tables)).unwrap();
            assert_counts(&model, &counts);
            assert_stationary(&model, &tables);
        }
    }
}

#[test]
fn counts_are_met_with_an_outcome_with_gaps_and_on_sparse_data() {
    let tables = competing_views([30, 20, 15]);
    let classes: Vec<usize> = (0..40).map(|row| row % 4).collect();
    let labelled = views(&tables)
        .with_outcome(Outcome::classes(&classes))
        .unwrap();
    let with_gaps = views(&punctured(&tables, 1));
    let sparse = sparse_views(&mostly_zero(80, &[30, 20, 15], 1), true);
    let counts = [8, 3, 5];
    for rho in [0.0, 0.01] {
        let coca = keeping(&counts, rho);
        let models = [
            coca.clone().supervise(true).fit(&labelled),
            coca.clone().allow_missing(true).fit(&with_gaps),
            coca.fit(&sparse),
        ];
        for model in models {
            assert_counts(&model.unwrap(), &counts);
        }
    }
}

#[test]
fn a_tie_in_one_view_costs_the_others_nothing() {
    // Every column of the first view has a copy, so an odd number of them cannot be selected.
    let single = gaussian(40, 30, 7);
    let mut tables = competing_views([30, 20, 15]);
    tables[0] = Mat::from_fn(40, 60, |i, j| single[(i, j / 2)]);
    for rho in [0.0, 0.01] {
        let model = keeping(&[5, 7, 4], rho).fit(&views(&tables)).unwrap();
        assert_counts(&model, &[4, 7, 4]);
        assert_stationary(&model, &tables);
        assert!(model.warnings().contains(&Warning::FewerFeatures {
            component: 0,
            kept: 15
        }));
    }
}
