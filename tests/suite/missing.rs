//! Missing entries, and speckled cross-validation.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use coca::backend::{Backend, Faer, Triangle};
use coca::criteria::{Correlation, Criterion, HeldOut, MaskedEntry, Reconstruction, Speckled};
use coca::{
    Coca, Component, CrossValidation, Error, MatMut, MatRef, Model, Route, Scalar, Sparsity,
    Warning,
};
use proptest::prelude::*;

use crate::support::data::{any_rho, gaussian, nutrimouse, planted, punctured};
use crate::support::*;

/// The preprocessed tables, with the model's reconstruction in their gaps.
fn filled<T: Scalar>(model: &Model<T>, tables: &[Mat]) -> Vec<Mat> {
    let view = |(view, x): (usize, &Mat)| {
        let fitted = model.reconstruction(view);
        Mat::from_fn(x.nrows(), x.ncols(), |i, j| {
            let observed = Vector::from_vec(
                x.column(j)
                    .iter()
                    .copied()
                    .filter(|x| !x.is_nan())
                    .collect(),
            );
            let spread =
                (observed.variance() * observed.len() as f64 / (observed.len() - 1) as f64).sqrt();
            (if x[(i, j)].is_nan() {
                fitted[(i, j)].as_f64()
            } else {
                x[(i, j)]
            } - observed.mean())
                / spread
        })
    };
    tables.iter().enumerate().map(view).collect()
}

fn is_a_fixed_point<T: Scalar>(coca: Coca<T>, tables: &[Mat], rho: f64, lambda: f64) {
    let (coca, data) = (
        coca.rho(rho).lambda(lambda).components(2),
        views::<T>(tables),
    );
    let model = coca.clone().allow_missing(true).fit(&data).unwrap();
    let count = tables.iter().flatten().filter(|x| x.is_nan()).count();
    assert!(
        model.converged() && model.warnings()[0] == Warning::Filled { count },
        "{:?}",
        model.warnings()
    );
    let starts = model.components().iter().map(Component::v);
    let refit = coca
        .center(false)
        .scale(false)
        .start(starts)
        .fit(&views(&filled(&model, tables)))
        .unwrap();
    let (all, one) = (
        model.transform(&data).unwrap(),
        model.transform(&data.select(&[0]).unwrap()).unwrap(),
    );
    for (k, (component, refit)) in model
        .components()
        .iter()
        .zip(refit.components())
        .enumerate()
    {
        assert_small!(
            error(&vector(component.v()), &vector(refit.v())),
            tolerance::<T>(1e-5, 2e-2)
        );
        assert_small!(
            error(&vector(component.scores(1)), &vector(refit.scores(1))),
            tolerance::<T>(1e-5, 2e-2)
        );
        assert_eq!(
            (all.view(1).column(k), one.view(1)[(0, k)]),
            (component.scores(1), component.scores(1)[0])
        );
    }
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn refitting_to_the_filled_data_changes_nothing((n, p, q, seed) in (30..50usize, 8..60usize, 8..20usize, any::<u64>()), rho in any_rho(), lambda in prop_oneof![Just(0.0), 0.1..1.0f64]) {
        let tables = punctured(&planted(n, &[p, q], seed), seed);
        everywhere!(is_a_fixed_point(&tables, rho.min(1.0), lambda));
    }
}

#[test]
fn rounds_on_a_projection_end_at_a_fixed_point_too() {
    for features in [&[200, 150][..], &[120, 8, 5]] {
        let tables = punctured(&planted(160, features, 1), 1);
        for rho in [0.0, 1e-4, 1.0] {
            everywhere!(is_a_fixed_point(&tables, rho, 0.0));
        }
    }
}

#[test]
fn fills_settle_on_the_iterative_route() {
    for samples in [40, 160] {
        let tables = punctured(&planted(samples, &[200, 150], 1), 1);
        is_a_fixed_point(
            Coca::<f64>::new().route(Route::Iterative),
            &tables,
            1e-4,
            0.0,
        );
        is_a_fixed_point(
            Coca::<f32>::new().route(Route::Iterative),
            &tables,
            1e-4,
            0.0,
        );
    }
}

/// faer, counting its multiply-adds in Gram matrices.
#[derive(Debug, Default)]
struct GramWork(AtomicUsize);

impl Backend<f64> for GramWork {
    fn gram(&self, out: MatMut<'_, f64>, alpha: f64, a: MatRef<'_, f64>) {
        self.0
            .fetch_add(a.rows() * a.columns().pow(2), Ordering::Relaxed);
        Faer.gram(out, alpha, a);
    }

    fn product(&self, out: MatMut<'_, f64>, alpha: f64, a: MatRef<'_, f64>, b: MatRef<'_, f64>) {
        Faer.product(out, alpha, a, b);
    }

    fn cholesky(&self, a: MatMut<'_, f64>) -> bool {
        Faer.cholesky(a)
    }

    fn solve_triangular(&self, t: MatRef<'_, f64>, triangle: Triangle, b: MatMut<'_, f64>) {
        Faer.solve_triangular(t, triangle, b);
    }

    fn qr(&self, a: MatMut<'_, f64>, q: Option<MatMut<'_, f64>>) {
        Faer.qr(a, q);
    }

    fn symmetric_eigen(&self, a: MatMut<'_, f64>, values: &mut [f64]) -> bool {
        Faer.symmetric_eigen(a, values)
    }
}

#[test]
fn a_clear_component_of_large_data_needs_few_refits() {
    let gram_work = |tables: &[Mat]| {
        let work = Arc::new(GramWork::default());
        let model = Coca::new()
            .rho(1e-4)
            .allow_missing(true)
            .backend(work.clone())
            .fit(&views(tables))
            .unwrap();
        assert!(model.converged());
        work.0.load(Ordering::Relaxed) as f64
    };
    let tables = planted(200, &[600, 500], 1);
    // The first fit, the last, and perhaps one more.
    assert_small!(gram_work(&punctured(&tables, 1)) / gram_work(&tables), 3.5);
}

#[test]
fn the_gaps_of_a_table_of_low_rank_are_recovered() {
    let (u, v) = (gaussian(30, 2, 1), [gaussian(2, 12, 2), gaussian(2, 9, 3)]);
    let tables = v.map(|v| &u * v);
    let coca = Coca::<f64>::new()
        .center(false)
        .components(2)
        .allow_missing(true);
    let model = coca.fit(&views(&punctured(&tables, 1))).unwrap();
    assert_small!(
        error(
            &vector(model.reconstruction(0).data()),
            &vector(tables[0].as_slice())
        ),
        1e-6
    );
    let alone = model.transform_view(1, &punctured(&tables, 2)[1]).unwrap();
    assert_small!(
        error(
            &vector(alone.data()),
            &vector(model.transform_view(1, &tables[1]).unwrap().data())
        ),
        1e-6
    );
}

#[test]
fn gaps_need_consent_and_complete_data_is_unaffected_by_it() {
    let (tables, coca) = (nutrimouse(), Coca::<f64>::new().rho(0.1));
    refused!(
        coca.fit(&views(&punctured(&tables, 1))),
        Error::NonFinite { .. },
        "NaN"
    );
    let [strict, lenient] = [false, true].map(|allow| {
        coca.clone()
            .allow_missing(allow)
            .fit(&views(&tables))
            .unwrap()
    });
    assert_eq!(strict.components(), lenient.components());
    let mut tables = punctured(&tables, 1);
    assert!(lenient.transform(&views(&tables)).unwrap().filled() > 400);
    tables[0][(3, 3)] = f64::INFINITY;
    refused!(
        coca.allow_missing(true).fit(&views(&tables)),
        Error::NonFinite {
            row: 3,
            column: 3,
            ..
        },
        "inf"
    );
}

#[test]
fn nearly_empty_columns_are_left_out_and_empty_samples_score_zero() {
    let mut tables = punctured(&nutrimouse(), 1);
    tables[0].column_mut(4).fill(f64::NAN);
    tables[0].column_mut(9).rows_mut(3, 37).fill(f64::NAN);
    tables.iter_mut().for_each(|x| x.row_mut(20).fill(f64::NAN));
    for sparsity in [
        Sparsity::Dense,
        Sparsity::Keep(20),
        Sparsity::KeepPerView(vec![12, 6]),
    ] {
        let model = Coca::<f64>::new()
            .rho(0.1)
            .sparsity(sparsity)
            .balance(true)
            .allow_missing(true)
            .fit(&views(&tables))
            .unwrap();
        assert!(
            model.converged()
                && model.warnings().contains(&Warning::MostlyMissing {
                    view: 0,
                    columns: vec![4, 9]
                })
        );
        let component = &model.components()[0];
        assert_eq!(
            [component.v()[4], component.v()[9], component.scores(0)[20]],
            [0.0; 3]
        );
    }
}

#[test]
fn fills_do_not_make_independent_views_agree_when_held_out() {
    let mut tables = [gaussian(400, 3, 1), gaussian(400, 3, 2)];
    tables[1].rows_mut(0, 250).fill(f64::NAN);
    let search = CrossValidation::new(Coca::<f64>::new().allow_missing(true))
        .rhos([0.0])
        .lambdas([0.0]);
    assert_small!(
        search
            .clone()
            .criterion(Correlation)
            .run(&views(&tables))
            .unwrap()
            .best()
            .spread
            .mean
            .abs(),
        3.0 / 400f64.sqrt()
    );
    assert!(
        search
            .criterion(Reconstruction)
            .run(&views(&tables))
            .unwrap()
            .best()
            .spread
            .mean
            > 0.0
    );
}

/// The speckled criterion, keeping the fits and masked entries that it sees.
#[derive(Default)]
struct Spy(Mutex<(Vec<Component<f64>>, Vec<MaskedEntry>)>);

impl Criterion<f64> for &Spy {
    fn name(&self) -> String {
        "spy".into()
    }

    fn higher_is_better(&self) -> bool {
        false
    }

    fn evaluate(&self, held_out: &HeldOut<'_, f64>) -> coca::Result<f64> {
        let mut seen = self.0.lock().unwrap();
        seen.0.extend_from_slice(held_out.components());
        seen.1 = held_out.masked().to_vec();
        Speckled::new().evaluate(held_out)
    }

    fn masked_share(&self) -> Option<f64> {
        Some(0.1)
    }
}

#[test]
fn values_under_the_mask_change_no_speckled_fit() {
    let run = |tables: &[Mat]| {
        let (spy, one_mask) = (
            Spy::default(),
            coca::Splits::custom([coca::Split::new(vec![0, 1], vec![2])]),
        );
        let search = CrossValidation::new(Coca::new().allow_missing(true))
            .splits(one_mask)
            .rhos([0.0, 0.1])
            .lambdas([0.0, 2.0]);
        let value = on_threads(1, || {
            search
                .criterion(&spy)
                .run(&views(tables))
                .unwrap()
                .best()
                .spread
                .mean
        });
        (value, spy.0.into_inner().unwrap())
    };
    let mut tables = punctured(&nutrimouse(), 1);
    let (value, (fits, masked)) = run(&tables);
    assert!(
        fits.len() == 4 && (400..620).contains(&masked.len()),
        "{} {}",
        fits.len(),
        masked.len()
    );
    let MaskedEntry {
        view,
        row,
        column,
        error,
        ..
    } = masked[0];
    let hidden = |i: usize| {
        masked
            .iter()
            .any(|entry| (entry.view, entry.row, entry.column) == (view, i, column))
    };
    let seen = Vector::from_vec(
        (0..40)
            .filter(|&i| !hidden(i))
            .map(|i| tables[view][(i, column)])
            .filter(|x| !x.is_nan())
            .collect(),
    );
    let value_there = (tables[view][(row, column)] - seen.mean())
        / (seen.variance() * seen.len() as f64 / (seen.len() - 1) as f64).sqrt();
    assert_small!(
        relative(
            error,
            value_there - fits[3].u()[row] * fits[3].loadings(view)[column]
        ),
        1e-10
    );
    for entry in masked {
        assert!(!tables[entry.view][(entry.row, entry.column)].is_nan());
        tables[entry.view][(entry.row, entry.column)] = 1e3;
    }
    let (changed_value, (changed_fits, _)) = run(&tables);
    assert!(fits == changed_fits && changed_value > 1e3 * value);
}
