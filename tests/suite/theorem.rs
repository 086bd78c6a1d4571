//! The paper's Theorem 1, and the invariances that follow from it.

use coca::{Coca, Model, Scalar, Warning, theorem_residuals};
use proptest::prelude::*;

use crate::support::data::{any_rho, any_shape, planted, tall};
use crate::support::textbook::{self, Canonical, differences, joined, standardized};
use crate::support::*;

fn fit<T: Scalar>(coca: &Coca<T>, tables: &[Mat], rho: f64) -> Model<T> {
    coca.clone().rho(rho).fit(&views(tables)).unwrap()
}

fn first<T: Scalar>(model: &Model<T>) -> Vector {
    vector(model.components()[0].v())
}

fn solves_both_equations<T: Scalar>(
    coca: Coca<T>,
    tables: &[Mat],
    rho: f64,
    expected: &[(f64, Vector)],
) {
    let model = fit(&coca.components(expected.len()), tables, rho);
    let (x, y) = (
        joined(&standardized(tables)),
        differences(&standardized(tables)),
    );
    let inverse = (Mat::identity(x.ncols(), x.ncols()) + y.tr_mul(&y) * rho)
        .cholesky()
        .unwrap();
    let bound = tolerance::<T>(1e-9, 1e-3);
    let public = theorem_residuals(&model, &views(tables)).unwrap();
    for ((component, (value, direction)), public) in
        model.components().iter().zip(expected).zip(public)
    {
        let (u, v, lambda) = (
            vector(component.u()),
            vector(component.v()),
            component.eigenvalue().as_f64(),
        );
        assert_small!(
            (&x * inverse.solve(&x.tr_mul(&u)) / lambda - &u).norm(),
            bound
        );
        assert_small!(
            (inverse.solve(&x.tr_mul(&(&x * &v))) / lambda - &v).norm() / v.norm(),
            bound
        );
        assert_small!(relative((&x * &v).norm(), lambda), bound);
        assert_small!(relative(u.norm(), 1.0), bound);
        assert_small!(relative(lambda, *value), bound);
        assert_small!(error(&v, direction), bound);
        let magnification = 1.0 + rho * y.norm_squared() * v.norm() / x.tr_mul(&u).norm();
        assert_small!(
            public.largest(),
            tolerance::<T>(1e-10, 1e-4) * magnification
        );
    }
}

fn is_pca<T: Scalar>(coca: Coca<T>, tables: &[Mat], expected: &[(f64, Vector)]) {
    let model = fit(&coca.components(2), tables, 0.0);
    let total = joined(&standardized(tables)).norm_squared();
    for (component, (value, direction)) in model.components().iter().zip(expected) {
        assert_small!(
            direction_error(&vector(component.v()), direction),
            tolerance::<T>(1e-10, 1e-3)
        );
        assert_small!(
            relative(component.variance_explained(), value / total),
            tolerance::<T>(1e-10, 1e-4)
        );
    }
}

fn tends_to_cca<T: Scalar>(coca: Coca<T>, tables: &[Mat], cca: &Canonical) {
    let (x, r) = (standardized(tables), cca.correlations[0]);
    let least = x
        .iter()
        .map(|x| textbook::eigen(&x.tr_mul(x)).pop().unwrap().0)
        .fold(f64::MAX, f64::min);
    let rhos = [1e3, 1e6, 1e9, f64::INFINITY];
    for (model, rho) in coca
        .rho_path(&views(tables), &rhos)
        .unwrap()
        .iter()
        .zip(rhos)
    {
        // The term I is a perturbation of relative size 1/(ρσ²(1 − r)), against a gap of at least 0.1.
        let bound = 10.0 / (rho * least * (1.0 - r)) + tolerance::<T>(1e-10, 1e-3);
        let component = &model.components()[0];
        for (view, x) in x.iter().enumerate() {
            let loadings = vector(component.loadings(view));
            assert_small!(
                error(&(&loadings / (x * &loadings).norm()), &cca.directions[view]),
                bound
            );
        }
        assert_small!(relative(component.correlation(), r), bound);
        if rho.is_finite() {
            assert_small!(
                relative(component.eigenvalue().as_f64() * rho, (1.0 + r) / (1.0 - r)),
                bound
            );
        }
        assert_eq!(model.warnings(), []);
    }
}

fn disagreement_never_rises<T: Scalar>(coca: Coca<T>, tables: &[Mat]) {
    let path = coca
        .rho_path(&views(tables), &[0.0, 1e-3, 1e-2, 0.1, 1.0, 10.0, 100.0])
        .unwrap();
    let disagreements: Vec<_> = path
        .iter()
        .map(|model| model.components()[0].disagreement().as_f64())
        .collect();
    assert!(
        disagreements.is_sorted_by(|a, b| a >= b),
        "{disagreements:?}"
    );
    assert_small!(
        error(&first(&path[4]), &first(&fit(&coca, tables, 1.0))),
        100.0 * T::epsilon().as_f64()
    );
}

fn ignores_order<T: Scalar>(coca: Coca<T>, tables: &[Mat], rho: f64) {
    let (model, bound) = (fit(&coca, tables, rho), tolerance::<T>(1e-9, 1e-3));
    let rows: Vec<_> = (0..tables[0].nrows()).rev().collect();
    let upside_down = fit(
        &coca,
        &tables
            .iter()
            .map(|x| x.select_rows(&rows))
            .collect::<Vec<_>>(),
        rho,
    );
    assert_small!(error(&first(&upside_down), &first(&model)), bound);
    let reversed = fit(
        &coca,
        &tables.iter().rev().cloned().collect::<Vec<_>>(),
        rho,
    );
    let restored: Vec<T> = (0..tables.len())
        .rev()
        .flat_map(|view| reversed.components()[0].loadings(view).to_vec())
        .collect();
    assert_small!(error(&vector(&restored), &first(&model)), bound);
}

fn reaches_its_limit<T: Scalar>(coca: Coca<T>, tables: &[Mat], expected: &[(f64, Vector)]) {
    // In the limit v regresses u on each view, which magnifies rounding by the view's condition
    // number, over the eigenvalues' gap.
    let condition = |x: &Mat| {
        let values: Vec<f64> = textbook::eigen(&x.tr_mul(x))
            .iter()
            .map(|pair| pair.0)
            .collect();
        (values[0]
            / values
                .iter()
                .rfind(|&&value| value > 1e-12 * values[0])
                .unwrap())
        .sqrt()
    };
    let rounding = T::epsilon().as_f64()
        * standardized(tables)
            .iter()
            .map(condition)
            .fold(0.0, f64::max)
        / 0.05;
    let bound = tolerance::<T>(1e-7, 1e-3) + 2.0 * rounding;
    for rho in [1e12, f64::INFINITY] {
        let model = fit(&coca.clone().components(expected.len()), tables, rho);
        for (k, (component, (value, direction))) in
            model.components().iter().zip(expected).enumerate()
        {
            assert_small!(direction_error(&vector(component.v()), direction), bound);
            let perfect = rho.is_infinite() && *value > 1e-6;
            assert_eq!(
                model
                    .warnings()
                    .contains(&Warning::PerfectAgreement { component: k }),
                perfect
            );
            assert!(!perfect || relative(component.eigenvalue(), *value) < bound);
        }
    }
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn both_eigen_equations_hold_with_their_scale(tables in any_shape(), rho in any_rho()) {
        let expected = exact::solution(&standardized(&tables), rho, 3);
        prop_assume!(exact::well_separated(&expected));
        everywhere!(solves_both_equations(&tables, rho, &expected[..2]));
    }

    #[test]
    fn rho_zero_is_pca(tables in any_shape()) {
        let expected = textbook::principal_components(&standardized(&tables));
        prop_assume!(exact::well_separated(&expected[..expected.len().min(3)]));
        everywhere!(is_pca(&tables, &expected));
    }

    #[test]
    fn large_rho_tends_to_the_first_canonical_pair(tables in tall()) {
        let cca = textbook::canonical(&standardized(&tables));
        prop_assume!(cca.correlations[0] > cca.correlations[1] + 0.1);
        everywhere!(tends_to_cca(&tables, &cca));
    }

    #[test]
    fn infinite_rho_is_the_limit_for_every_shape(tables in any_shape()) {
        let expected = exact::solution(&standardized(&tables), 1e14, 3);
        prop_assume!(exact::well_separated(&expected));
        everywhere!(reaches_its_limit(&tables, &expected[..2]));
    }

    #[test]
    fn disagreement_falls_along_the_path(tables in any_shape()) {
        // Two single columns agree perfectly from the start, once scaled.
        prop_assume!(joined(&tables).ncols() > 3);
        everywhere!(disagreement_never_rises(&tables));
    }

    #[test]
    fn the_order_of_rows_and_of_views_does_not_matter(tables in any_shape(), rho in any_rho()) {
        prop_assume!(exact::well_separated(&exact::solution(&standardized(&tables), rho, 2)));
        everywhere!(ignores_order(&tables, rho));
    }

    #[test]
    fn backends_agree_in_value_and_sign(tables in any_shape(), rho in any_rho()) {
        prop_assume!(exact::well_separated(&exact::solution(&standardized(&tables), rho, 2)));
        let faer = first(&fit::<f64>(&Coca::new().backend(coca::backend::Faer), &tables, rho));
        let nalgebra = first(&fit::<f64>(&Coca::new().backend(coca::backend::Nalgebra), &tables, rho));
        assert_small!((&faer - nalgebra).norm() / faer.norm(), 1e-9);
        assert_small!(relative(faer.max(), faer.amax()), 1e-7);
    }
}

#[test]
fn the_public_residuals_expose_a_wrong_fit() {
    let (tables, other) = (planted(20, &[4, 30], 1), planted(20, &[4, 30], 2));
    let model = fit::<f64>(&Coca::new(), &tables, 1.0);
    assert_small!(
        theorem_residuals(&model, &views(&tables)).unwrap()[0].largest(),
        1e-11
    );
    let wrong = theorem_residuals(&model, &views(&other)).unwrap()[0];
    assert!(
        wrong.u_equation > 0.1 && wrong.v_equation > 0.1 && wrong.v_norm > 0.01,
        "{wrong:?}"
    );
}
