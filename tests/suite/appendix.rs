//! The two alternative formulations and the semidefinite relaxation.

use coca::{
    Coca, CrossValidation, Error, Estimator, Formulation1, Formulation2, Scalar, Sdp, Stop,
};
use proptest::prelude::*;

use crate::support::data::{any_shape, gaussian, nutrimouse, planted, tall};
use crate::support::textbook::{self, differences, eigen, joined, standardized};
use crate::support::*;

/// Σ and YᵀY.
fn grams(tables: &[Mat]) -> (Mat, Mat) {
    let (x, y) = (
        joined(&standardized(tables)),
        differences(&standardized(tables)),
    );
    (x.tr_mul(&x), y.tr_mul(&y))
}

fn has_direction<T: Scalar>(
    estimator: impl Estimator<T>,
    tables: &[Mat],
    expected: &Vector,
    slack: f64,
) {
    let model = estimator.fit(&views(tables)).unwrap();
    assert_small!(
        direction_error(&vector(model.components()[0].v()), expected),
        slack + tolerance::<T>(1e-7, 5e-3)
    );
}

fn solves_the_pencil<T: Scalar>(estimator: Formulation2<T>, tables: &[Mat], rho: f64) {
    let (model, (sigma, penalty)) = (
        estimator
            .rho(rho)
            .components(2)
            .fit(&views(tables))
            .unwrap(),
        grams(tables),
    );
    let (m, bound) = (&sigma * &sigma - penalty * rho, tolerance::<T>(1e-9, 2e-3));
    for component in model.components() {
        let v = vector(component.v());
        assert_small!(relative(v.dot(&(&sigma * &v)), 1.0), bound);
        assert_small!(
            (&m * &v - &sigma * &v * component.eigenvalue().as_f64()).norm()
                / (m.norm() * v.norm()),
            bound
        );
    }
    // No v does better exactly when M − value · Σ has no positive eigenvalue.
    assert_small!(
        eigen(&(&m - sigma * model.components()[0].eigenvalue().as_f64()))[0].0 / m.norm(),
        bound
    );
}

/// Each component has one of `correlations`, in order, and no warning.
fn has_correlations<T: Scalar>(estimator: Formulation2<T>, tables: &[Mat], correlations: &[f64]) {
    let model = estimator
        .components(correlations.len())
        .fit(&views(tables))
        .unwrap();
    assert_eq!(model.warnings(), []);
    for (component, expected) in model.components().iter().zip(correlations) {
        assert_small!(
            (component.correlation().as_f64() - expected).abs(),
            tolerance::<T>(1e-7, 1e-4)
        );
    }
}

fn has_second_score<T: Scalar>(estimator: Formulation2<T>, tables: &[Mat], expected: &Vector) {
    let model = estimator.components(2).fit(&views(tables)).unwrap();
    assert_eq!(model.warnings(), []);
    assert_small!(
        error(&vector(model.components()[1].u()), expected),
        tolerance::<T>(1e-7, 1e-4)
    );
}

fn beats_every_grid_point<T: Scalar>(
    estimator: Formulation1<T>,
    tables: &[Mat],
    rho: f64,
    lambda: f64,
    lowest: f64,
) {
    let model = estimator
        .rho(rho)
        .lambda(lambda)
        .fit(&views(tables))
        .unwrap();
    let (component, x) = (&model.components()[0], standardized(tables));
    let v = vector(component.v());
    // The objective as printed, with θu by least squares.
    let (s, total) = (joined(&x) * &v, joined(&x).norm_squared());
    let residual = joined(&x) - &s * s.tr_mul(&joined(&x)) / s.norm_squared();
    let objective = residual.norm_squared() / 2.0
        + rho / 2.0 * (differences(&x) * &v).norm_squared()
        + lambda * v.lp_norm(1);
    assert!(model.converged(), "{:?}", component.status());
    assert_small!(relative(v.norm(), 1.0), tolerance::<T>(1e-12, 1e-5));
    assert_small!(
        (component.objective().as_f64() - objective).abs() / total,
        tolerance::<T>(1e-12, 1e-4)
    );
    assert_small!(
        (objective - total / 2.0 - lowest) / total,
        tolerance::<T>(1e-10, 1e-4)
    );
}

fn relaxes_correctly<T: Scalar>(sdp: Sdp<T>, tables: &[Mat], rho: f64) {
    let (data, (sigma, penalty)) = (views::<T>(tables), grams(tables));
    let free = Formulation2::<f64>::new()
        .rho(rho)
        .fit(&views(tables))
        .unwrap()
        .components()[0]
        .clone();
    let (least, slack) = (sigma[(0, 0)].sqrt().recip(), vector(free.v()).lp_norm(1));
    let bounds = [0.0, 0.1, 0.4, 0.8, 0.999, 2.0].map(|share| least * (slack / least).powf(share));
    let path = sdp.rho(rho).bound_path(&data, &bounds).unwrap();
    let (m, rounding, gap) = (
        &sigma * &sigma - penalty * rho,
        tolerance::<T>(1e-9, 1e-3),
        tolerance::<T>(1e-6, 1e-3),
    );
    let size = path
        .iter()
        .map(|relaxation| relaxation.value().abs())
        .fold(sigma[(0, 0)], f64::max);
    for (relaxation, k) in path.iter().zip(bounds) {
        let v = Mat::from_iterator(
            m.nrows(),
            m.nrows(),
            relaxation.matrix().data().iter().map(|x| x.as_f64()),
        );
        assert!(
            relaxation.status().converged(),
            "{:?} in {}",
            relaxation.status(),
            T::NAME
        );
        assert_small!(-eigen(&v).pop().unwrap().0 / v.norm(), rounding);
        assert_small!(relative(sigma.dot(&v), 1.0), rounding);
        assert_small!(v.lp_norm(1) / (k * k) - 1.0, rounding);
        assert_small!((m.dot(&v) - relaxation.value()).abs() / size, rounding);
        assert_small!(
            (relaxation.upper_bound() - relaxation.value()) / size,
            1.01 * gap
        );
        assert_small!(
            relative(relaxation.rank_one_share(), eigen(&v)[0].0 / v.trace()),
            rounding
        );
    }
    path.windows(2)
        .for_each(|pair| assert_small!((pair[0].value() - pair[1].upper_bound()) / size, rounding));
    assert_small!(1.0 - path[5].rank_one_share(), rounding);
    assert_small!(
        error(
            &vector(path[5].model().components()[0].v()),
            &vector(free.v())
        ),
        5.0 * rounding
    );
    // The iteration, with a bound that just binds, arrives at the same value.
    assert!(path[4].status().iterations > 0);
    assert_small!((free.eigenvalue() - path[4].value()) / size, 1e-3 + gap);
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn all_are_pca_at_rho_zero(tables in any_shape()) {
        let expected = textbook::principal_components(&standardized(&tables));
        prop_assume!(exact::well_separated(&expected[..2]));
        everywhere!(Formulation1::new() => has_direction(&tables, &expected[0].1, 0.0));
        everywhere!(Formulation2::new() => has_direction(&tables, &expected[0].1, 0.0));
        everywhere!(Sdp::new() => has_direction(&tables, &expected[0].1, 0.0));
    }

    #[test]
    fn formulation_2_is_the_top_generalised_eigenvector_even_if_sigma_is_singular(tables in any_shape(), power in -1.0..3.0f64) {
        everywhere!(Formulation2::new() => solves_the_pencil(&tables, 10f64.powf(power)));
    }

    #[test]
    fn formulation_2_tends_to_cca(tables in tall()) {
        let cca = textbook::canonical(&standardized(&tables));
        prop_assume!(cca.correlations[0] > cca.correlations[1] + 0.1);
        let expected = Vector::from_iterator(joined(&tables).ncols(), cca.directions.iter().flatten().copied());
        everywhere!(Formulation2::new().rho(1e13) => has_direction(&tables, &expected, 0.0));
    }

    #[test]
    fn formulation_1_tends_to_the_least_disagreement(tables in tall()) {
        let ((sigma, penalty), rho) = (grams(&tables), 1e5);
        let mut pairs = eigen(&penalty);
        let (least, next) = (pairs.pop().unwrap(), pairs.pop().unwrap());
        prop_assume!(next.0 > 1.2 * least.0);
        // The variance term's gradient is at most ‖Σ‖^1.5/‖Xv‖, against a curvature of ρ times the gap.
        let slack = 2.0 * sigma.norm().powf(1.5) / least.1.dot(&(&sigma * &least.1)).sqrt() / (rho * (next.0 - least.0));
        everywhere!(Formulation1::new().rho(rho) => has_direction(&tables, &least.1, slack));
    }

    #[test]
    fn formulation_1_matches_brute_force_in_three_dimensions(seed in any::<u64>(), power in -2.0..1.5f64, lambda in prop_oneof![Just(0.0), 0.0..15.0f64]) {
        let (tables, rho) = (planted(12, &[2, 1], seed), 10f64.powf(power));
        let (sigma, penalty) = grams(&tables);
        let [sigma, penalty] = [sigma, penalty].map(|m| nalgebra::Matrix3::from_column_slice(m.as_slice()));
        let objective = |point: u32| {
            let [(a, b), (c, d)] = [point / 180, point % 180].map(|degrees| f64::from(degrees).to_radians().sin_cos());
            let v = nalgebra::Vector3::new(a * c, a * d, b);
            (rho * v.dot(&(penalty * v)) - (sigma * v).norm_squared() / v.dot(&(sigma * v))) / 2.0 + lambda * v.lp_norm(1)
        };
        let lowest = (0..180 * 180).map(objective).fold(f64::MAX, f64::min);
        everywhere!(Formulation1::new() => beats_every_grid_point(&tables, rho, lambda, lowest));
    }

    #[test]
    fn the_sdp_is_feasible_certified_monotone_and_tight_when_slack((n, p, q, seed) in (6..40usize, 2..7usize, 2..7usize, any::<u64>()), rho in 0.0..200.0f64) {
        everywhere!(Sdp::new() => relaxes_correctly(&planted(n, &[p, q], seed), rho));
    }
}

#[test]
fn every_component_of_formulation_2_is_canonical_at_a_huge_rho() {
    let tables = planted(30, &[4, 3], 1);
    let canonical = textbook::canonical(&standardized(&tables)).correlations;
    for rho in [1e12, 1e16, 1e19] {
        everywhere!(Formulation2::new().rho(rho) => has_correlations(&tables, &canonical));
    }
}

#[test]
fn formulation_2_chooses_by_variance_among_scores_that_disagree_equally() {
    // After the one canonical pair come the scores of the first view that are orthogonal to the second.
    let tables = planted(30, &[4, 1], 1);
    let x = standardized(&tables);
    let basis = x[0].clone().qr().q();
    let shared = (&basis * basis.tr_mul(&x[1])).normalize();
    let rest = &x[0] - &shared * shared.tr_mul(&x[0]);
    let expected = eigen(&(&rest * rest.transpose())).swap_remove(0).1;
    for rho in [1e12, 1e19] {
        everywhere!(Formulation2::new().rho(rho) => has_second_score(&tables, &expected));
    }
}

#[test]
fn formulation_1_does_not_tend_to_cca() {
    // Two nearly equal columns cancel each other, which keeps both views' scores near zero.
    let mut tables = planted(50, &[2, 2], 1);
    tables[0] = joined(&[
        tables[0].clone(),
        tables[0].columns(0, 1) + gaussian(50, 1, 9) * 0.05,
    ]);
    let correlation = |estimator: &dyn Estimator<f64>| {
        estimator.fit(&views(&tables)).unwrap().components()[0].correlation()
    };
    let canonical = correlation(&Coca::new().rho(f64::INFINITY));
    assert_small!(
        relative(correlation(&Formulation2::new().rho(1e12)), canonical),
        1e-9
    );
    assert_small!(correlation(&Formulation1::new().rho(1e6)), canonical / 2.0);
}

#[test]
fn each_selects_features_transforms_and_cross_validates() {
    let data = views::<f64>(&nutrimouse());
    let sparse: [Box<dyn Estimator<f64>>; 2] = [
        Box::new(Formulation1::new().rho(1.0).lambda(20.0).screen(12)),
        Box::new(Sdp::new().rho(40.0).bound(0.17).screen(12)),
    ];
    for estimator in sparse {
        let model = estimator.fit(&data).unwrap();
        assert!(model.converged() && model.components()[0].selected(0).len() < 12);
        assert_eq!(
            model.transform(&data).unwrap().view(1).column(0),
            model.components()[0].scores(1)
        );
        assert!(
            CrossValidation::new(estimator)
                .rhos([1.0, 100.0])
                .run(&data)
                .unwrap()
                .best()
                .spread
                .mean
                > 0.0
        );
    }
    assert!(
        CrossValidation::new(Formulation2::new())
            .run(&data)
            .unwrap()
            .best()
            .spread
            .mean
            > 0.0
    );
}

#[test]
fn the_sdp_refuses_what_it_cannot_do_and_admits_when_it_stops_early() {
    let data = views::<f64>(&planted(26, &[6, 5], 1));
    assert!(
        matches!(Sdp::new().bound(0.19).fit(&data), Err(Error::Infeasible { least, .. }) if (least - 0.2).abs() < 1e-12)
    );
    refused!(
        Sdp::<f64>::new().fit(&views(&planted(3, &[1000, 1], 1))),
        Error::TooLarge { .. },
        "sparse CoCA"
    );
    refused!(
        Sdp::new().bound(f64::NAN).fit(&data),
        Error::InvalidParameter { .. },
        "bound"
    );
    refused!(
        Sdp::new().rho(f64::INFINITY).fit(&data),
        Error::InvalidParameter { .. },
        "finite"
    );
    let [early, exact] = [2, 10_000].map(|limit| {
        Sdp::new()
            .rho(30.0)
            .bound(0.21)
            .max_iterations(limit)
            .relax(&data)
            .unwrap()
    });
    assert_eq!(early.status().stop, Stop::IterationLimit);
    assert!(early.value() < exact.value() && exact.upper_bound() < early.upper_bound());
    assert!(
        exact.primal_residual() < 1e-3 * early.primal_residual() && exact.dual_residual() < 1e-5
    );
}
