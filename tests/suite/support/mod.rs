//! Data, comparisons and independent solutions for the tests.

pub mod data;
pub mod exact;
pub mod textbook;

use coca::{Matrix, Model, Scalar, SparseMatrix};
use nalgebra::{DMatrix, DVector};
use proptest::test_runner::{Config, RngSeed};

pub type Mat = DMatrix<f64>;
pub type Vector = DVector<f64>;

/// Calls `check::<T>(estimator, arguments…)` for both backends and both scalars.
macro_rules! everywhere {
    ($new:expr => $check:ident($($argument:expr),*)) => {{
        $check::<f64>($new.backend(coca::backend::Faer), $($argument),*);
        $check::<f64>($new.backend(coca::backend::Nalgebra), $($argument),*);
        $check::<f32>($new.backend(coca::backend::Faer), $($argument),*);
        $check::<f32>($new.backend(coca::backend::Nalgebra), $($argument),*);
    }};
    ($check:ident($($argument:expr),*)) => {
        everywhere!(coca::Coca::new() => $check($($argument),*))
    };
}

/// Fails unless `$value` is at most `$bound`, which NaN is not.
macro_rules! assert_small {
    ($value:expr, $bound:expr) => {
        assert_small!($value, $bound, "")
    };
    ($value:expr, $bound:expr, $($context:tt)+) => {{
        let (value, bound): (f64, f64) = ($value, $bound);
        assert!(value <= bound, "{} is {value:e}, above {bound:e} {}", stringify!($value), format_args!($($context)+));
    }};
}

/// Fails unless the call gives this error, and its message has these words.
macro_rules! refused {
    ($call:expr, $pattern:pat, $words:expr) => {{
        let error = $call.map(drop).unwrap_err();
        assert!(
            matches!(error, $pattern) && error.to_string().contains($words),
            "{error:?}: {error}"
        );
    }};
}

/// Seeded, so that every run tries the same cases. `PROPTEST_CASES` asks for more.
pub fn cases(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        max_shrink_iters: 0,
        max_global_rejects: 1 << 20,
        ..Config::default()
    }
}

/// `double` for `f64`, and `single` for `f32`.
pub fn tolerance<T: Scalar>(double: f64, single: f64) -> f64 {
    if T::NAME == "f64" { double } else { single }
}

/// The tables as views in the scalar `T`.
pub fn views<T: Scalar>(tables: &[Mat]) -> coca::Views<'static, T> {
    coca::Views::new(
        tables
            .iter()
            .map(|x| Matrix::from_fn(x.nrows(), x.ncols(), |i, j| T::of(x[(i, j)]))),
    )
    .unwrap()
}

pub fn vector<T: Scalar>(values: &[T]) -> Vector {
    Vector::from_iterator(values.len(), values.iter().map(|x| x.as_f64()))
}

/// ‖found − expected‖/‖expected‖, for the better of the two signs.
pub fn error(found: &Vector, expected: &Vector) -> f64 {
    (found - expected).norm().min((found + expected).norm()) / expected.norm()
}

/// [`error`] between the unit vectors.
pub fn direction_error(found: &Vector, expected: &Vector) -> f64 {
    error(
        &(found / found.amax()).normalize(),
        &(expected / expected.amax()).normalize(),
    )
}

pub fn relative<T: Scalar>(found: T, expected: f64) -> f64 {
    (found.as_f64() / expected - 1.0).abs()
}

pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(work)
}

/// The non-zero entries of a table, compressed by rows or by columns.
pub fn compressed<T: Scalar>(x: &Mat, by_rows: bool) -> SparseMatrix<T> {
    if !by_rows {
        return compressed(&x.transpose(), true).transposed();
    }
    let places = (0..x.ncols())
        .flat_map(|j| (0..x.nrows()).map(move |i| (i, j)))
        .filter(|&place| x[place] != 0.0);
    SparseMatrix::from_entries(
        x.nrows(),
        x.ncols(),
        places.map(|(i, j)| (i, j, T::of(x[(i, j)]))),
    )
    .unwrap()
}

/// The tables as sparse views.
pub fn sparse_views<T: Scalar>(tables: &[Mat], by_rows: bool) -> coca::Views<'static, T> {
    coca::Views::new(tables.iter().map(|x| compressed(x, by_rows))).unwrap()
}

/// Fails unless the models have the same loadings and measures of fit, to a relative `bound`.
pub fn assert_same_fit<T: Scalar>(found: &Model<T>, expected: &Model<T>, bound: f64) {
    assert_eq!(found.components().len(), expected.components().len());
    for (found, expected) in found.components().iter().zip(expected.components()) {
        assert!(found.status().converged(), "{}", found.status());
        assert_small!(error(&vector(found.v()), &vector(expected.v())), bound);
        assert_small!(
            relative(found.eigenvalue(), expected.eigenvalue().as_f64()),
            bound
        );
        assert_small!(
            relative(
                found.variance_explained(),
                expected.variance_explained().as_f64()
            ),
            bound
        );
        assert_small!(
            relative(found.objective(), expected.objective().as_f64()),
            bound
        );
        assert_small!(
            (found.correlation() - expected.correlation())
                .abs()
                .as_f64(),
            bound
        );
    }
}
