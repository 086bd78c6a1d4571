//! Sparse PCA and sparse CCA, against their definitions on explicit matrices.

use coca::{Pmd, Scalar};
use proptest::prelude::*;

use crate::support::data::planted;
use crate::support::textbook::{eigen, joined, standardized};
use crate::support::*;

/// The unit vector within the L1 bound that is closest to `g`, by bisection on the threshold.
fn bounded(g: &Vector, share: f64) -> Vector {
    let shrunk = |delta: f64| {
        g.map(|g| g.signum() * (g.abs() - delta).max(0.0))
            .normalize()
    };
    let (bound, mut low, mut high) = ((share * (g.len() as f64).sqrt()).max(1.0), 0.0, g.amax());
    for _ in 0..50 {
        let middle = (low + high) / 2.0;
        *(if shrunk(middle).lp_norm(1) > bound {
            &mut low
        } else {
            &mut high
        }) = middle;
    }
    shrunk(low)
}

fn pca_is_a_fixed_point<T: Scalar>(pmd: Pmd<T>, tables: &[Mat], share: f64) {
    let model = pmd
        .l1_share(share)
        .components(2)
        .fit(&views(tables))
        .unwrap();
    for component in model.components() {
        let g = joined(&standardized(tables)).tr_mul(&vector(component.u()));
        assert_small!(
            error(&vector(component.v()), &bounded(&g, share)),
            tolerance::<T>(1e-6, 1e-2)
        );
    }
    assert!(model.converged());
}

fn cca_is_a_fixed_point<T: Scalar>(pmd: Pmd<T>, tables: &[Mat], share: f64) {
    let (model, x) = (
        pmd.l1_share(share)
            .components(2)
            .fit(&views(tables))
            .unwrap(),
        standardized(tables),
    );
    let mut cross = x[0].tr_mul(&x[1]);
    for component in model.components() {
        let [a, b] = [0, 1].map(|view| vector(component.loadings(view)));
        assert_small!(
            (&a - bounded(&(&cross * &b), share)).norm(),
            tolerance::<T>(1e-6, 1e-2)
        );
        assert_small!(
            (&b - bounded(&cross.tr_mul(&a), share)).norm(),
            tolerance::<T>(1e-6, 1e-2)
        );
        cross -= a.dot(&(&cross * &b)) * &a * b.transpose();
    }
    assert!(model.converged());
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn both_solve_their_own_steps((n, p, q, seed) in (10..40usize, 3..60usize, 3..12usize, any::<u64>()), share in 0.05..1.0f64) {
        let tables = planted(n, &[p, q], seed);
        everywhere!(Pmd::pca() => pca_is_a_fixed_point(&tables, share));
        everywhere!(Pmd::cca() => cca_is_a_fixed_point(&tables, share));
    }
}

#[test]
fn without_a_bound_they_are_singular_vectors() {
    let tables = planted(20, &[30, 6], 1);
    let cross = standardized(&tables)[0].tr_mul(&standardized(&tables)[1]);
    let [pca, cca] =
        [Pmd::<f64>::pca(), Pmd::cca()].map(|pmd| pmd.components(2).fit(&views(&tables)).unwrap());
    for k in 0..2 {
        assert_small!(
            error(
                &vector(pca.components()[k].v()),
                &textbook::principal_components(&standardized(&tables))[k].1
            ),
            1e-7
        );
        assert_small!(
            error(
                &vector(cca.components()[k].loadings(1)),
                &eigen(&cross.tr_mul(&cross))[k].1
            ),
            1e-7
        );
    }
    refused!(
        Pmd::<f64>::pca().l1_share(1.5).fit(&views(&tables)),
        coca::Error::InvalidParameter { .. },
        "L1 share"
    );
}
