//! The alternating solver.

use coca::lasso::{Admm, CoordinateDescent, Fista};
use coca::{Coca, Component, Error, Model, Scalar, Sparsity, Warning};
use proptest::prelude::*;

use crate::support::data::{any_rho, any_shape, gaussian, nutrimouse, planted};
use crate::support::textbook::{Sparse, joined, standardized};
use crate::support::*;

/// λ_max of standardised tables.
fn lambda_max(tables: &[Mat]) -> f64 {
    2.0 * (tables[0].nrows() as f64 - 1.0).sqrt()
}

fn counts<T: Scalar>(component: &Component<T>) -> Vec<usize> {
    (0..component.lambdas().len())
        .map(|view| component.selected(view).len())
        .collect()
}

/// Checks each component against the optimality conditions at its own λ.
#[track_caller]
fn assert_stationary<T: Scalar>(model: &Model<T>, tables: &[Mat]) {
    let mut earlier = Vec::new();
    for component in model.components() {
        assert!(
            component.status().converged(),
            "{:?} in {}",
            component.status(),
            T::NAME
        );
        let lambdas = tables
            .iter()
            .zip(component.lambdas())
            .flat_map(|(x, &lambda)| vec![lambda; x.ncols()])
            .collect();
        let problem = Sparse::new(tables, model.rho(), lambdas);
        assert_small!(
            problem.violation(&vector(component.v()), &earlier),
            tolerance::<T>(1e-6, 1e-2)
        );
        earlier.push(vector(component.u()));
    }
}

fn descends_to_a_stationary_point<T: Scalar>(coca: Coca<T>, tables: &[Mat], rho: f64, share: f64) {
    let rho = rho.min(tolerance::<T>(100.0, 1.0));
    let coca = coca.rho(rho).sparsity(Sparsity::Share(share)).trace(true);
    let model = coca.clone().components(2).fit(&views(tables)).unwrap();
    assert_stationary(&model, tables);
    let first = &model.components()[0];
    let total = joined(&standardized(tables)).norm_squared();
    assert_eq!(first, &coca.fit(&views(tables)).unwrap().components()[0]);
    let rounding = 100.0 * T::epsilon().as_f64() * total;
    for component in model.components() {
        assert_eq!(component.trace().len(), component.status().iterations);
        component
            .trace()
            .windows(2)
            .for_each(|pair| assert_small!((pair[1] - pair[0]).as_f64(), rounding));
        assert_small!(
            (*component.trace().last().unwrap() - component.objective())
                .abs()
                .as_f64(),
            100.0 * rounding
        );
    }
    let problem = Sparse::new(
        tables,
        rho,
        vec![share * lambda_max(tables); first.v().len()],
    );
    assert_small!(
        (first.objective().as_f64() - total - problem.objective(&vector(first.v()))).abs(),
        100.0 * rounding
    );
}

fn tends_to_the_dense_fit<T: Scalar>(
    coca: Coca<T>,
    tables: &[Mat],
    rho: f64,
    expected: &[(f64, Vector)],
) {
    // λ = 0 itself goes to the dense solver; the smallest λ, from a blind start, runs the alternation.
    let starts = gaussian(expected[0].1.len(), 2, 0).map(T::of);
    let coca = coca
        .rho(rho)
        .components(2)
        .start(starts.as_slice().chunks(starts.nrows()));
    for lambda in [0.0, 1e-20] {
        let model = coca.clone().lambda(lambda).fit(&views(tables)).unwrap();
        for (k, (_, v)) in expected[..2].iter().enumerate() {
            assert_small!(
                error(&vector(model.components()[k].v()), v),
                tolerance::<T>(1e-7, 2e-2)
            );
        }
    }
}

fn is_zero_exactly_from_lambda_max<T: Scalar>(
    coca: Coca<T>,
    tables: &[Mat],
    rho: f64,
    scale: bool,
) {
    let coca = coca.rho(rho).scale(scale);
    let data = views::<T>(tables);
    let norms = joined(tables).row_variance() * tables[0].nrows() as f64;
    let limit = coca.lambda_max(&data).unwrap();
    assert_small!(
        relative(
            limit,
            if scale {
                lambda_max(tables)
            } else {
                2.0 * norms.max().sqrt()
            }
        ),
        tolerance::<T>(1e-13, 1e-6)
    );
    for lambda in [limit, 1.5 * limit] {
        assert!(
            matches!(coca.clone().lambda(lambda).fit(&data), Err(Error::NoFeatures { lambda_max, .. }) if lambda_max == limit)
        );
    }
    for share in [0.9, 1.0 - tolerance::<T>(1e-9, 1e-3)] {
        assert!(
            coca.clone()
                .lambda(share * limit)
                .fit(&data)
                .unwrap()
                .components()[0]
                .d()
                > T::zero()
        );
    }
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn the_objective_never_rises_and_ends_at_a_stationary_point(tables in any_shape(), rho in any_rho(), share in 0.01..0.9f64) {
        everywhere!(descends_to_a_stationary_point(&tables, rho, share));
    }

    #[test]
    fn lambda_zero_is_the_dense_fit(tables in any_shape(), rho in any_rho()) {
        let expected = exact::solution(&standardized(&tables), rho.min(1.0), 3);
        prop_assume!(exact::well_separated(&expected));
        everywhere!(tends_to_the_dense_fit(&tables, rho.min(1.0), &expected));
    }

    #[test]
    fn rho_zero_is_soft_thresholded_power_iteration(tables in any_shape(), share in 0.01..0.5f64) {
        let x = joined(&standardized(&tables));
        let lambda = share * lambda_max(&tables);
        let mut v = textbook::principal_components(&standardized(&tables)).swap_remove(0).1;
        for _ in 0..3000 {
            v = x.tr_mul(&(&x * &v).normalize()).map(|c| c.signum() * (c.abs() - lambda / 2.0).max(0.0));
        }
        let model = Coca::<f64>::new().lambda(lambda).fit(&views(&tables)).unwrap();
        assert_small!(error(&vector(model.components()[0].v()), &v), 1e-7);
    }

    #[test]
    fn the_four_solvers_give_one_fit(tables in any_shape(), rho in any_rho(), share in 0.05..0.6f64) {
        let coca = Coca::<f64>::new().rho(rho.min(1.0)).sparsity(Sparsity::Share(share));
        let v = |coca: Coca| vector(coca.fit(&views(&tables)).unwrap().components()[0].v());
        for other in [coca.clone().lasso(CoordinateDescent::new()), coca.clone().lasso(Fista::new()), coca.clone().lasso(Admm::new())] {
            assert_small!(error(&v(other), &v(coca.clone())), 1e-6);
        }
    }

    #[test]
    fn zero_is_the_solution_exactly_from_lambda_max(tables in any_shape(), rho in any_rho(), scale in any::<bool>()) {
        everywhere!(is_zero_exactly_from_lambda_max(&tables, rho, scale));
    }

    #[test]
    fn duplicated_and_constant_columns_do_no_harm(tables in any_shape(), rho in any_rho(), share in 0.05..0.8f64) {
        let coca = Coca::<f64>::new().rho(rho).sparsity(Sparsity::Share(share));
        let width = tables[0].ncols();
        let mut doubled = tables.clone();
        doubled[0] = joined(&[tables[0].clone(), tables[0].clone()]);
        let model = coca.fit(&views(&doubled)).unwrap();
        assert_stationary(&model, &doubled);
        let v = vector(model.components()[0].v());
        assert_small!((v.rows(0, width) - v.rows(width, width)).norm() / v.norm(), 1e-8);
        doubled[0] = doubled[0].clone().insert_column(0, 7.0);
        assert_eq!(vector(coca.fit(&views(&doubled)).unwrap().components()[0].v()), v.insert_row(0, 0.0));
    }

    #[test]
    fn keep_is_never_exceeded(tables in any_shape(), rho in any_rho(), most in 2..12usize, each in any::<bool>()) {
        let sparsity = if each { Sparsity::KeepPerView(vec![most; tables.len()]) } else { Sparsity::Keep(most) };
        let model = Coca::<f64>::new().rho(rho).sparsity(sparsity).fit(&views(&tables)).unwrap();
        assert_stationary(&model, &tables);
        let counts = counts(&model.components()[0]);
        assert!(if each { counts.iter().all(|&count| count <= most) } else { counts.iter().sum::<usize>() <= most });
    }
}

#[test]
fn keep_reaches_its_count_on_real_data() {
    let tables = nutrimouse();
    for rho in [0.0, 0.01, 0.1, 1.0, 100.0] {
        let fit = |sparsity| {
            Coca::<f64>::new()
                .rho(rho)
                .sparsity(sparsity)
                .fit(&views(&tables))
                .unwrap()
        };
        for total in [1, 2, 5, 10, 20, 50, 100, 140, 141] {
            assert_eq!(
                counts(&fit(Sparsity::Keep(total)).components()[0])
                    .iter()
                    .sum::<usize>(),
                total,
                "at {rho}"
            );
        }
        for each in [[10, 5], [20, 10], [5, 10], [30, 21], [3, 3], [40, 2]] {
            let model = fit(Sparsity::KeepPerView(each.to_vec()));
            assert_eq!(counts(&model.components()[0]), each, "at {rho}");
            assert_stationary(&model, &tables);
        }
    }
}

#[test]
fn working_sets_miss_no_column_of_wide_data() {
    for tables in [
        planted(20, &[3000, 1500], 1),
        planted(15, &[2500, 4, 600], 2),
        vec![gaussian(20, 5000, 1), gaussian(20, 900, 2)],
    ] {
        for rho in [0.0, 1.0] {
            let lambdas = [0.7, 0.05, 0.4].map(|share| share * lambda_max(&tables));
            let coca = Coca::<f64>::new().rho(rho).components(2);
            for (model, lambda) in coca
                .lambda_path(&views(&tables), &lambdas)
                .unwrap()
                .iter()
                .zip(lambdas)
            {
                assert_eq!(model.components()[0].lambdas()[0], lambda);
                assert_stationary(model, &tables);
            }
            assert_stationary(
                &coca.lambda(lambdas[0]).fit(&views(&tables)).unwrap(),
                &tables,
            );
        }
    }
}

#[test]
fn fits_with_thousands_of_features_converge_in_a_few_iterations() {
    for tables in [
        planted(16, &[30_000, 20_000], 1),
        planted(12, &[4000, 1000, 3000], 2),
    ] {
        for rho in [0.0, 0.1] {
            let lambdas = [0.1, 0.15, 0.2, 0.25].map(|share| share * lambda_max(&tables));
            for model in Coca::<f64>::new()
                .rho(rho)
                .components(2)
                .lambda_path(&views(&tables), &lambdas)
                .unwrap()
            {
                assert_stationary(&model, &tables);
                let first = &model.components()[0];
                let features = counts(first).iter().sum::<usize>();
                let iterations = first.status().iterations;
                assert!(
                    features > 1000 && iterations <= 5,
                    "{features} features took {iterations} at {rho}"
                );
            }
        }
    }
}

#[test]
fn weights_multiply_lambda() {
    let tables = nutrimouse();
    let features: Vec<f64> = (0..141).map(|j| 0.5 + f64::from(j % 4) / 2.0).collect();
    let coca = Coca::<f64>::new()
        .rho(0.1)
        .view_weights([1.0, 0.25])
        .feature_weights(&features);
    let model = coca.clone().lambda(3.0).fit(&views(&tables)).unwrap();
    let lambdas = features
        .iter()
        .enumerate()
        .map(|(j, weight)| 3.0 * weight * if j < 120 { 1.0 } else { 0.25 });
    assert_small!(
        Sparse::new(&tables, 0.1, lambdas.collect())
            .violation(&vector(model.components()[0].v()), &[]),
        1e-7
    );
    assert_small!(
        relative(
            coca.lambda_max(&views(&tables)).unwrap(),
            8.0 * lambda_max(&tables)
        ),
        1e-13
    );
}

#[test]
fn restarts_are_seeded_and_can_only_help() {
    let coca = Coca::new().rho(0.01).sparsity(Sparsity::Share(0.5));
    let helped = |seed: &u64| {
        let data = views::<f64>(&[gaussian(20, 60, *seed), gaussian(20, 60, !seed)]);
        let [plain, restarted, again] =
            [0, 30, 30].map(|count| coca.clone().restarts(count, 7).fit(&data).unwrap());
        assert_eq!(restarted, again);
        let plain = &plain.components()[0];
        let restarted = &restarted.components()[0];
        assert!(restarted.objective() <= plain.objective());
        let resumed = coca.clone().start([restarted.v()]).fit(&data).unwrap();
        assert_small!(
            error(&vector(resumed.components()[0].v()), &vector(restarted.v())),
            1e-7
        );
        restarted.objective() < plain.objective()
    };
    assert!((0..10).filter(helped).count() > 0);
}

#[test]
fn empty_components_and_views_are_reported() {
    let signal = gaussian(30, 1, 1);
    let tables = [
        joined(&[&signal * 10.0, gaussian(30, 2, 2)]),
        gaussian(30, 3, 3),
    ];
    let coca = Coca::<f64>::new().scale(false).components(3);
    let model = coca.clone().lambda(40.0).fit(&views(&tables)).unwrap();
    assert_eq!(model.components().len(), 1);
    assert!(matches!(
        model.warnings(),
        [Warning::EmptyView { component: 0, view: 1 }, Warning::EmptyComponent { component: 1, lambda_max }] if *lambda_max < 20.0
    ));
    assert_eq!(model.components()[0].correlation(), 0.0);
    assert!(
        coca.lambda_path(&views(&tables), &[1e3]).unwrap()[0]
            .components()
            .is_empty()
    );
}

#[test]
fn bad_parameters_are_refused() {
    let data = views::<f64>(&nutrimouse());
    let coca = || Coca::new().lambda(1.0);
    for (coca, words) in [
        (coca().lambda(-1.0), "lambda"),
        (coca().lambda(f64::NAN), "lambda"),
        (coca().rho(f64::INFINITY), "finite in a sparse fit"),
        (coca().keep(0), "keep"),
        (coca().view_weights([1.0, 0.0]), "weight"),
        (coca().tolerance(f64::NAN), "tolerance"),
        (coca().max_iterations(0), "iterations"),
        (coca().start([[0.0; 141]]), "start"),
    ] {
        refused!(coca.fit(&data), Error::InvalidParameter { .. }, words);
    }
    for coca in [
        coca().sparsity(Sparsity::KeepPerView(vec![1])),
        coca().feature_weights([1.0]),
        coca().start([[1.0]]),
    ] {
        refused!(
            coca.fit(&data),
            Error::Mismatch { found: 1, .. },
            "expected"
        );
    }
}
