//! Small data and plain arithmetic for the unit tests.

use coca_traits::internal::{Design, Options};
use coca_traits::{Matrix, Views};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Entries that are uniform between −1 and 1.
pub fn noise(rows: usize, columns: usize, seed: u64) -> Matrix<f64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    Matrix::from_fn(rows, columns, |_, _| rng.random_range(-1.0..1.0))
}

/// Centred and scaled noise, with one view for each of `widths`.
pub fn design(rows: usize, widths: &[usize]) -> Design<'static, f64> {
    let tables = widths
        .iter()
        .zip(1..)
        .map(|(&width, seed)| noise(rows, width, seed));
    Design::new(&Views::new(tables).unwrap(), &Options::default()).unwrap()
}

/// xᵀy, without the library's kernels.
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

#[track_caller]
pub fn assert_close(actual: &[f64], expected: &[f64]) {
    assert_eq!(actual.len(), expected.len());
    for (a, e) in actual.iter().zip(expected) {
        assert!(
            (a - e).abs() <= 1e-10 * (1.0 + e.abs()),
            "{actual:?} is not {expected:?}"
        );
    }
}
