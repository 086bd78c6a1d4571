//! The iterative route: Theorem 1 with both its limits, and sparse fits by column generation.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use coca::{
    Coca, Error, Outcome, Parameter, Route, Scalar, Sparsity, Stop, Warning, theorem_residuals,
};
use proptest::prelude::*;

use crate::support::data::{any_rho, any_shape, gaussian, planted, tall};
use crate::support::textbook::{self, Canonical, Sparse, differences, joined, standardized};
use crate::support::*;

fn iterative<T: Scalar>(coca: Coca<T>) -> Coca<T> {
    coca.route(Route::Iterative)
}

fn solves_theorem_1<T: Scalar>(
    coca: Coca<T>,
    tables: &[Mat],
    rho: f64,
    expected: &[(f64, Vector)],
) {
    let model = iterative(coca)
        .rho(rho)
        .components(expected.len())
        .fit(&views(tables))
        .unwrap();
    let x = joined(&standardized(tables));
    let y = differences(&standardized(tables));
    for (component, (value, direction)) in model.components().iter().zip(expected) {
        let v = vector(component.v());
        let lambda = component.eigenvalue().as_f64();
        let gv = x.tr_mul(&(&x * &v));
        let residual = (&gv - (&v + y.tr_mul(&(&y * &v)) * rho) * lambda).norm() / gv.norm();
        // What rounding leaves of the terms that cancel.
        let terms =
            x.norm_squared() * v.norm() * (1.0 + rho * lambda * tables.len() as f64) / gv.norm();
        let rounding = 16.0 * T::epsilon().as_f64() * terms;
        let status = component.status();
        assert!(
            status.stop == Stop::Converged
                || status.stop == Stop::Stalled && status.residual <= rounding,
            "{status}"
        );
        assert_small!(residual, tolerance::<T>(1e-6, 3e-4) + rounding);
        assert_small!(residual, status.residual + rounding);
        // The eigenvalues are 5% apart.
        assert_small!(relative(lambda, *value), 20.0 * (residual + rounding));
        assert_small!(
            error(&(&x * v), &(&x * direction)),
            200.0 * (residual + rounding)
        );
    }
}

fn is_pca<T: Scalar>(coca: Coca<T>, tables: &[Mat], expected: &[(f64, Vector)]) {
    let model = iterative(coca).components(2).fit(&views(tables)).unwrap();
    for (component, (_, direction)) in model.components().iter().zip(expected) {
        assert_small!(
            direction_error(&vector(component.v()), direction),
            21.0 * tolerance::<T>(1e-6, 3e-4)
        );
    }
}

fn tends_to_cca(tables: &[Mat], cca: &Canonical) {
    let x = standardized(tables);
    let r = cca.correlations[0];
    let least = x
        .iter()
        .map(|x| textbook::eigen(&x.tr_mul(x)).pop().unwrap().0)
        .fold(f64::MAX, f64::min);
    let rhos = [1e3, 1e6, 1e9];
    let path = iterative(Coca::<f64>::new())
        .tolerance(1e-10)
        .rho_path(&views(tables), &rhos)
        .unwrap();
    for (model, rho) in path.iter().zip(rhos) {
        // The term I is a perturbation of relative size 1/(ρσ²(1 − r)), against a gap of at least 0.1.
        let bound = 10.0 / (rho * least * (1.0 - r)) + 1e-8;
        let component = &model.components()[0];
        for (view, x) in x.iter().enumerate() {
            let loadings = vector(component.loadings(view));
            assert_small!(
                error(&(&loadings / (x * &loadings).norm()), &cca.directions[view]),
                bound
            );
        }
        assert_small!(relative(component.correlation(), r), bound);
    }
}

fn is_stationary<T: Scalar>(coca: Coca<T>, tables: &[Mat], rho: f64, sparsity: &Sparsity) {
    let model = iterative(coca)
        .rho(rho)
        .sparsity(sparsity.clone())
        .components(2)
        .fit(&views(tables))
        .unwrap();
    let mut earlier = Vec::new();
    for component in model.components() {
        let of_view = |(x, &lambda): (&Mat, &f64)| vec![lambda; x.ncols()];
        let lambdas = tables
            .iter()
            .zip(component.lambdas())
            .flat_map(of_view)
            .collect();
        let violation =
            Sparse::new(tables, rho, lambdas).violation(&vector(component.v()), &earlier);
        assert_small!(violation, tolerance::<T>(1e-7, 1e-2));
        earlier.push(vector(component.u()));
    }
    let selected = |view: usize| model.components()[0].selected(view).len();
    match sparsity {
        Sparsity::Keep(count) => {
            assert!((count - 2..=*count).contains(&(selected(0) + selected(1))))
        }
        Sparsity::KeepPerView(counts) => {
            assert_eq!([selected(0), selected(1)], counts[..])
        }
        _ => assert!(selected(0) + selected(1) > 0),
    }
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn the_residual_is_as_reported_and_the_solution_is_the_exact_one(tables in any_shape(), rho in any_rho()) {
        let expected = exact::solution(&standardized(&tables), rho, 3);
        prop_assume!(exact::well_separated(&expected));
        everywhere!(solves_theorem_1(&tables, rho, &expected[..2]));
    }

    #[test]
    fn rho_zero_is_pca(tables in any_shape()) {
        let expected = textbook::principal_components(&standardized(&tables));
        prop_assume!(exact::well_separated(&expected[..expected.len().min(3)]));
        everywhere!(is_pca(&tables, &expected));
    }

    #[test]
    fn large_rho_tends_to_the_first_canonical_pair(tables in tall(), width in 30..50usize, seed in 0..1000u64) {
        // The second pair has more features than a basis holds.
        for tables in [tables, planted(200, &[width, 80 - width], seed)] {
            let cca = textbook::canonical(&standardized(&tables));
            if cca.correlations[0] > cca.correlations[1] + 0.1 {
                tends_to_cca(&tables, &cca);
            }
        }
    }
}

proptest! {
    #![proptest_config(cases(9))]

    #[test]
    fn sparse_fits_meet_the_conditions_of_all_columns(
        samples in prop::sample::select(&[40, 400]),
        rho in prop::sample::select(&[0.0, 1e-3, 0.03]),
        sparsity in prop::sample::select(vec![Sparsity::Keep(25), Sparsity::KeepPerView(vec![20, 5]), Sparsity::Share(0.4)]),
        seed in 0..1000u64,
    ) {
        everywhere!(is_stationary(&planted(samples, &[500, 200], seed), rho, &sparsity));
    }
}

/// Noise has no gaps to speak of, so this takes several restarts.
#[test]
fn a_long_path_on_noise_is_the_exact_one_on_any_number_of_threads() {
    let views = views::<f64>(&[
        gaussian(120, 1500, 1),
        gaussian(120, 90, 2),
        gaussian(120, 4, 3),
    ]);
    let rhos: Vec<f64> = (0..12).map(|k| f64::from(k) * 1e-4).collect();
    let coca = Coca::new().components(3);
    let path = |threads| {
        on_threads(threads, || {
            iterative(coca.clone())
                .tolerance(1e-11)
                .rho_path(&views, &rhos)
                .unwrap()
        })
    };
    let found = path(1);
    assert_eq!(found, path(4));
    for (found, expected) in found.iter().zip(coca.rho_path(&views, &rhos).unwrap()) {
        assert_same_fit(found, &expected, 1e-7);
    }
}

#[test]
fn supervised_and_weighted_fits_are_the_exact_ones() {
    let tables = planted(90, &[300, 250], 4);
    let classes = tables[0]
        .column(0)
        .iter()
        .map(|x| x.round().clamp(-1.0, 1.0) as i32)
        .collect::<Vec<_>>();
    let views = views::<f64>(&tables)
        .with_outcome(Outcome::classes(classes))
        .unwrap();
    let supervised = Coca::new().supervise(true).rho(1e-3);
    let weighted = Coca::new()
        .rho(1e-3)
        .view_weights([1.0, 0.5])
        .sparsity(Sparsity::Share(0.2));
    for coca in [
        supervised.clone(),
        supervised.sparsity(Sparsity::Share(0.2)),
        weighted,
    ] {
        assert_same_fit(
            &iterative(coca.clone()).tolerance(1e-9).fit(&views).unwrap(),
            &coca.fit(&views).unwrap(),
            1e-6,
        );
    }
}

#[test]
fn a_fit_that_ends_early_says_how_far_it_got() {
    let views = views::<f64>(&[gaussian(100, 80, 1), gaussian(100, 70, 2)]);
    let coca = iterative(Coca::new()).rho(0.01);
    let model = coca.clone().max_iterations(3).fit(&views).unwrap();
    let status = model.components()[0].status();
    assert_eq!((status.stop, status.iterations), (Stop::IterationLimit, 3));
    assert_eq!(model.warnings(), [Warning::NotConverged { component: 0 }]);
    assert_small!(
        relative(
            status.residual,
            theorem_residuals(&model, &views).unwrap()[0].v_equation
        ),
        1e-9
    );

    let status = coca
        .clone()
        .tolerance(1e-20)
        .fit(&views)
        .unwrap()
        .components()[0]
        .status();
    assert!(
        status.stop == Stop::Stalled && status.residual < 1e-12,
        "{status}"
    );

    let calls = AtomicUsize::new(0);
    let stop_soon = move |_, _| match calls.fetch_add(1, Ordering::Relaxed) {
        ..8 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    };
    assert_eq!(coca.progress(stop_soon).fit(&views), Err(Error::Cancelled));
}

#[test]
fn what_passes_cannot_find_is_refused() {
    let low_rank = gaussian(50, 2, 1);
    let tables = [
        &low_rank * gaussian(2, 40, 2),
        &low_rank * gaussian(2, 30, 3),
    ];
    let coca = iterative(Coca::<f64>::new());
    refused!(
        coca.clone().components(3).fit(&views(&tables)),
        Error::TooManyComponents { rank: 2, .. },
        ""
    );

    let on_rows = |first: usize| {
        Mat::from_fn(80, 60, |i, j| {
            f64::from(i / 40 == first) * gaussian(1, 1, (i * 60 + j) as u64)[0]
        })
    };
    let orthogonal = coca.center(false).fit(&views(&[on_rows(0), on_rows(1)]));
    refused!(
        orthogonal,
        Error::InvalidParameter {
            parameter: Parameter::Route,
            ..
        },
        "orthogonal"
    );
}

/// A range of λ keeps the same features, and the routes may end anywhere in it.
#[test]
fn both_routes_keep_the_same_features() {
    let views = views::<f64>(&planted(300, &[600, 250], 5));
    let coca = Coca::new().rho(1e-3);
    let found = iterative(coca.clone()).keep(40).fit(&views).unwrap();
    let expected = coca.clone().keep(40).fit(&views).unwrap();
    let selected =
        |model: &coca::Model<f64>| [0, 1].map(|view| model.components()[0].selected(view));
    assert_eq!(selected(&found), selected(&expected));
    assert_same_fit(
        &found,
        &coca
            .lambda(found.components()[0].lambdas()[0])
            .fit(&views)
            .unwrap(),
        1e-7,
    );
}

#[test]
fn progress_rises_in_steps_as_the_residual_falls() {
    let views = views::<f64>(&[gaussian(100, 80, 1), gaussian(100, 70, 2)]);
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let coca = iterative(Coca::new()).progress(move |done, total| {
        log.lock().unwrap().push((done, total));
        ControlFlow::Continue(())
    });
    coca.rho_path(&views, &[0.0, 0.01]).unwrap();
    let mut counts: Vec<usize> = seen
        .lock()
        .unwrap()
        .iter()
        .filter(|seen| seen.1 == 20)
        .map(|seen| seen.0)
        .collect();
    counts.dedup();
    assert!(
        counts.is_sorted() && counts.len() > 10 && counts.last() == Some(&20),
        "{counts:?}"
    );
}
