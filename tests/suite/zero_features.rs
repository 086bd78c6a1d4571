//! Features that are 0 in every training sample, under the centred log-ratio.

use coca::{Coca, Model, Normalization, Sparsity, Views, Warning};

use crate::support::data::{mostly_zero, punctured};
use crate::support::*;

type Layout = fn(&[Mat]) -> Views<'static, f64>;

const ADDED: usize = 40;

/// `tables`, with columns of `value` before those of the first.
fn padded(tables: &[Mat], value: f64) -> Vec<Mat> {
    let mut tables = tables.to_vec();
    tables[0] = tables[0].clone().insert_columns(0, ADDED, value);
    tables
}

fn estimator() -> Coca<f64> {
    Coca::new()
        .normalize([Normalization::Clr, Normalization::Log1p])
        .rho(0.01)
        .sparsity(Sparsity::KeepPerView(vec![6, 4]))
}

#[track_caller]
fn assert_same_loadings(found: &Model<f64>, expected: &Model<f64>) {
    let (added, own) = found.components()[0].v().split_at(ADDED);
    assert_eq!(added, [0.0; ADDED]);
    assert_small!(
        error(&vector(own), &vector(expected.components()[0].v())),
        1e-7
    );
    assert!(found.warnings().iter().any(|warning| matches!(
        warning,
        Warning::ConstantColumns { view: 0, columns } if columns.starts_with(&Vec::from_iter(0..ADDED))
    )));
}

#[test]
fn they_change_neither_the_fit_nor_the_scores_of_new_samples_that_have_them() {
    let tables = mostly_zero(60, &[30, 20], 1);
    let new = mostly_zero(10, &[30, 20], 2);
    let expected = estimator().fit(&views(&tables)).unwrap();
    let expected_scores = expected.transform(&views(&new)).unwrap();
    let layouts: [Layout; 3] = [
        views,
        |tables| sparse_views(tables, true),
        |tables| sparse_views(tables, false),
    ];
    for layout in layouts {
        let model = estimator().fit(&layout(&padded(&tables, 0.0))).unwrap();
        assert_same_loadings(&model, &expected);
        assert!(model.to_json().contains(r#""version":3"#));
        let stored = Model::from_json(&model.to_json()).unwrap();
        for model in [model, stored] {
            let scores = model.transform(&layout(&padded(&new, 3.0))).unwrap();
            let [found, expected] =
                [&scores, &expected_scores].map(|own| vector(own.view(0).column(0)));
            assert_small!(error(&found, &expected), 1e-7);
        }
    }
}

#[test]
fn they_are_left_out_of_data_with_gaps() {
    let with_zeros = punctured(&padded(&mostly_zero(60, &[30, 20], 1), 0.0), 1);
    let mut without = with_zeros.clone();
    without[0] = without[0].clone().remove_columns(0, ADDED);
    let coca = estimator().sparsity(Sparsity::Dense).allow_missing(true);
    let [found, expected] = [with_zeros, without].map(|tables| coca.fit(&views(&tables)).unwrap());
    assert_same_loadings(&found, &expected);
}

#[test]
fn passes_leave_out_only_those_that_are_zero_in_every_block() {
    let tables = mostly_zero(60, &[30, 20], 1);
    let all = views(&padded(&tables, 0.0));
    let coca = estimator().sparsity(Sparsity::Dense);
    let by_passes = coca.fit_passes(|pass| {
        let mut sums = pass.over(&all.select(&[0])?)?;
        sums.merge(&pass.over(&all.select(&Vec::from_iter(1..60))?)?)?;
        Ok(sums)
    });
    assert_same_loadings(&by_passes.unwrap(), &coca.fit(&views(&tables)).unwrap());
}
