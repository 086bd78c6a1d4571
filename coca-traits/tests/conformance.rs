//! One suite for every backend and scalar. Expected values come from plain loops in `f64`.
#![cfg(any(feature = "faer", feature = "nalgebra"))]

use std::sync::Arc;

use coca_traits::backend::{Backend, Triangle};
use coca_traits::internal::{Factor, Linalg, Scaling};
use coca_traits::{MatRef, Matrix, Scalar};

/// Sizes on both sides of the libraries' thresholds for small and blocked kernels.
const SIZES: [usize; 7] = [1, 2, 5, 6, 17, 64, 101];

fn noise<T: Scalar>(rows: usize, columns: usize) -> Matrix<T> {
    Matrix::from_fn(rows, columns, |i, j| {
        T::of((((i * 131 + j * 977 + rows) as f64).sin() * 43_758.545).fract())
    })
}

fn product<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> Matrix<T> {
    let entry = |i, j| {
        (0..a.columns())
            .map(|k| a[(i, k)].as_f64() * b[(k, j)].as_f64())
            .sum()
    };
    Matrix::from_fn(a.rows(), b.columns(), |i, j| T::of(entry(i, j)))
}

fn positive_definite<T: Scalar>(order: usize) -> Matrix<T> {
    let a = noise(2 * order + 3, order);
    product(a.t(), a.view())
}

#[track_caller]
fn assert_close<T: Scalar>(found: MatRef<'_, T>, expected: MatRef<'_, T>) {
    let [found, expected] = [found, expected].map(Matrix::copy_of);
    assert_eq!(
        (found.rows(), found.columns()),
        (expected.rows(), expected.columns())
    );
    let size = expected
        .data()
        .iter()
        .fold(T::zero(), |size, x| size.max(x.abs()));
    for (&found, &expected) in found.data().iter().zip(expected.data()) {
        assert!(
            (found - expected).abs() <= T::of(200.0) * T::epsilon() * size,
            "{found:e} is not {expected:e}"
        );
    }
}

/// Operands are blocks of larger matrices in both layouts, and nothing outside `out` may change.
fn products_respect_strides<T: Scalar>(linalg: Linalg<T>) {
    let source = noise::<T>(110, 110);
    for (m, k, n) in SIZES.into_iter().flat_map(|m| {
        SIZES
            .into_iter()
            .flat_map(move |k| [1, 5, 6, 17].map(|n| (m, k, n)))
    }) {
        for (a, b) in [
            (source.view(), source.view()),
            (source.t(), source.view()),
            (source.view(), source.t()),
        ] {
            let (a, b) = (
                a.block(3..3 + m, 1..1 + k),
                b.block(110 - k..110, 110 - n..110),
            );
            let mut out = noise::<T>(m + 2, n + 2);
            let (mut expected, exact) = (out.clone(), product(a, b));
            (0..m * n).for_each(|e| {
                expected[(1 + e % m, 1 + e / m)] -= exact[(e % m, e / m)] * T::of(2.0)
            });
            linalg
                .0
                .product(out.view_mut().block(1..1 + m, 1..1 + n), T::of(-2.0), a, b);
            assert_close(out.view(), expected.view());
        }
    }
}

fn grams_are_products<T: Scalar>(linalg: Linalg<T>) {
    for order in SIZES {
        let a = noise::<T>(33, order);
        assert_close(
            linalg.gram(a.view()).view(),
            product(a.t(), a.view()).view(),
        );
        assert_close(linalg.gram(a.t()).view(), product(a.view(), a.t()).view());
    }
}

fn large_operations_are_cut_into_panels_correctly<T: Scalar>(linalg: Linalg<T>) {
    let (a, probe) = (noise::<T>(1100, 520), noise::<T>(520, 1));
    let expected = product(a.t(), product(a.view(), probe.view()).view());
    let gram = linalg.gram(a.view());
    assert_close(product(gram.view(), probe.view()).view(), expected.view());
    assert_close(linalg.product(a.t(), a.view()).view(), gram.view());
    let (root, mut solved) = (linalg.cholesky(gram).unwrap(), Matrix::copy_of(a.t()));
    linalg.solve(root.view(), Triangle::Lower, solved.view_mut());
    assert_close(linalg.product(root.view(), solved.view()).view(), a.t());
}

fn cholesky_reads_the_lower_triangle_and_refuses_indefinite_input<T: Scalar>(linalg: Linalg<T>) {
    for order in SIZES {
        let a = positive_definite::<T>(order);
        let mut lower = a.clone();
        lower.keep_lower();
        let root = linalg.cholesky(lower.clone()).unwrap();
        assert_close(product(root.view(), root.t()).view(), a.view());
        lower[(order - 1, order - 1)] = -T::one();
        assert!(linalg.cholesky(lower).is_none());
    }
}

fn triangular_solves_read_one_triangle<T: Scalar>(linalg: Linalg<T>) {
    for (order, columns) in SIZES.into_iter().flat_map(|order| [(order, 1), (order, 9)]) {
        let root = linalg.cholesky(positive_definite::<T>(order)).unwrap();
        let mut dirty = root.clone();
        dirty.mirror_lower();
        let x = noise::<T>(order, columns);
        for (triangle, clean) in [(Triangle::Lower, root.view()), (Triangle::Upper, root.t())] {
            for t in [dirty.view(), dirty.t()] {
                let mut b = product(clean, x.view());
                linalg.solve(t, triangle, b.view_mut());
                assert_close(b.view(), x.view());
            }
        }
    }
}

fn qr_is_orthogonal_even_without_full_rank<T: Scalar>(linalg: Linalg<T>) {
    for (columns, extra) in SIZES
        .into_iter()
        .flat_map(|columns| [(columns, 0), (columns, 7)])
    {
        let full = noise::<T>(columns + extra, columns);
        let repeated = full.select_columns(&(0..columns).map(|j| j / 2).collect::<Vec<_>>());
        for a in [
            repeated,
            Matrix::zeros(full.rows(), columns),
            Matrix::diagonal(columns, T::one()),
            full,
        ] {
            let (q, r) = linalg.qr(a.clone());
            assert_close(product(q.view(), r.view()).view(), a.view());
            assert_close(
                product(q.t(), q.view()).view(),
                Matrix::diagonal(columns, T::one()).view(),
            );
        }
    }
}

fn qr_keeps_a_nearly_dependent_column<T: Scalar>(linalg: Linalg<T>) {
    let gap = T::epsilon() * T::of(8192.0);
    let a = Matrix::from_fn(10_000, 3, |i, j| match j {
        0 => T::one(),
        1 => T::one() + if i % 2 == 0 { gap } else { -gap },
        _ => T::of([1.0, 1.0, -1.0, -1.0][i % 4]),
    });
    let r = linalg.triangle(a);
    assert!(
        (r[(1, 1)].abs() / gap - T::of(100.0)).abs() < T::one(),
        "{r:?}"
    );
    assert!((r[(2, 2)].abs() - T::of(100.0)).abs() < T::one(), "{r:?}");
}

fn eigenpairs_are_sorted_at_any_scale_and_rank<T: Scalar>(linalg: Linalg<T>) {
    for order in SIZES.into_iter().chain([150]) {
        let thin = noise::<T>(order, order.div_ceil(3));
        let mut indefinite = positive_definite::<T>(order);
        indefinite.add_to_diagonal(T::of(-(order as f64)));
        let path = Matrix::from_fn(order, order, |i, j| T::of(f64::from(i.abs_diff(j) == 1)));
        let graded = Matrix::from_fn(order, 2, |i, j| {
            noise::<T>(order, 2)[(i, j)] * T::epsilon().powi(i as i32 % 3)
        });
        for a in [
            product(graded.view(), graded.t()),
            indefinite,
            product(thin.view(), thin.t()),
            path,
            Matrix::diagonal(order, T::one()),
        ] {
            for scale in [1.0, 1e-20, 1e25] {
                let a = a.clone().scaled(T::of(scale));
                let (values, vectors) = linalg.eigen(a.clone()).unwrap();
                assert!(values.is_sorted_by(|a, b| a >= b));
                let weighted = Matrix::from_fn(order, order, |i, j| vectors[(i, j)] * values[j]);
                assert_close(product(weighted.view(), vectors.t()).view(), a.view());
                assert_close(
                    product(vectors.t(), vectors.view()).view(),
                    Matrix::diagonal(order, T::one()).view(),
                );
            }
        }
    }
}

fn empty_and_non_finite_input_neither_panics_nor_hangs<T: Scalar>(linalg: Linalg<T>) {
    let empty = Matrix::<T>::zeros(0, 0);
    assert!(linalg.eigen(empty.clone()).unwrap().0.is_empty());
    assert_eq!(linalg.cholesky(empty.clone()), Some(empty.clone()));
    assert_eq!(linalg.triangle(Matrix::zeros(4, 0)), empty);
    assert_eq!(linalg.gram(Matrix::zeros(0, 3).view()), Matrix::zeros(3, 3));
    assert!(linalg.eigen(Matrix::diagonal(4, T::nan())).is_err());
}

fn factors_reveal_the_rank<T: Scalar>(linalg: Linalg<T>) {
    for (order, rank) in [(1, 1), (6, 6), (6, 2), (101, 101), (101, 60)] {
        let mixing = Matrix::from_fn(rank, order, |i, j| {
            T::of(f64::from(i == j % rank) + f64::from(i == j / rank))
        });
        let a = product(noise::<T>(3000, rank).view(), mixing.view());
        let factor = Factor::new(&linalg, &a.view(), Scaling::Own, order).unwrap();
        let root = factor.root.unpermuted();
        assert_eq!(root.columns(), rank);
        assert_close(
            product(root.view(), root.t()).view(),
            product(a.t(), a.view()).view(),
        );
    }
}

/// With its global thread setting disabled, faer panics in any call that reads it.
#[cfg(feature = "faer")]
#[test]
fn no_operation_reads_the_global_thread_setting_of_faer() {
    faer::disable_global_parallelism();
    assert!(std::panic::catch_unwind(faer::get_global_parallelism).is_err());

    let cases: [fn(Linalg<f64>); 6] = [
        products_respect_strides,
        grams_are_products,
        cholesky_reads_the_lower_triangle_and_refuses_indefinite_input,
        triangular_solves_read_one_triangle,
        qr_is_orthogonal_even_without_full_rank,
        eigenpairs_are_sorted_at_any_scale_and_rank,
    ];
    for case in cases {
        case(wrap(coca_traits::backend::Faer));
    }
}

macro_rules! suite {
    ($($test:ident),*) => {$(
        mod $test {
            use super::*;
            suite!(@ $test, "faer", Faer, faer_f32, faer_f64);
            suite!(@ $test, "nalgebra", Nalgebra, nalgebra_f32, nalgebra_f64);
        }
    )*};
    (@ $test:ident, $feature:literal, $backend:ident, $single:ident, $double:ident) => {
        #[cfg(feature = $feature)]
        #[test]
        fn $single() {
            $test::<f32>(wrap(coca_traits::backend::$backend));
        }

        #[cfg(feature = $feature)]
        #[test]
        fn $double() {
            $test::<f64>(wrap(coca_traits::backend::$backend));
        }
    };
}

fn wrap<T: Scalar>(backend: impl Backend<T> + 'static) -> Linalg<T> {
    Linalg(Arc::new(backend))
}

suite!(
    products_respect_strides,
    grams_are_products,
    large_operations_are_cut_into_panels_correctly,
    cholesky_reads_the_lower_triangle_and_refuses_indefinite_input,
    triangular_solves_read_one_triangle,
    qr_is_orthogonal_even_without_full_rank,
    qr_keeps_a_nearly_dependent_column,
    eigenpairs_are_sorted_at_any_scale_and_rank,
    empty_and_non_finite_input_neither_panics_nor_hangs,
    factors_reveal_the_rank
);
