//! The leading eigenpair of a symmetric operator.

use coca_traits::internal::{Linalg, vector};
use coca_traits::{Matrix, Result, Scalar};

/// An eigenvalue and its unit eigenvector.
pub struct Eigenpair<T> {
    pub value: T,
    pub vector: Vec<T>,
}

/// The largest eigenpair of `apply` on the space orthogonal to the columns of `locked`.
///
/// It is Lanczos's method with full reorthogonalisation, so it ends within as many steps as the
/// space has dimensions. It stops at rounding level, or once `enough(value, residual)`.
pub fn leading<T: Scalar>(
    linalg: &Linalg<T>,
    apply: &dyn Fn(&[T]) -> Vec<T>,
    locked: &Matrix<T>,
    enough: &dyn Fn(T, T) -> bool,
) -> Result<Eigenpair<T>> {
    let (order, first) = (locked.rows(), locked.columns());
    let mut basis = locked.clone();
    let (mut diagonal, mut beside) = (Vec::new(), Vec::new());
    let mut next = start(order, first);
    vector::project_off(&mut next, locked);
    vector::normalize(&mut next);
    let mut checkpoint = 8;
    loop {
        basis.push_column(&next);
        next = apply(&next);
        diagonal.push(vector::project_off(&mut next, &basis)[basis.columns() - 1]);
        let length = vector::normalize(&mut next);
        let steps = diagonal.len();
        let exhausted = basis.columns() >= order || length <= T::epsilon() * vector::max_abs(&diagonal);
        if exhausted || steps == checkpoint {
            let tridiagonal = Matrix::from_fn(steps, steps, |i, j| match i.abs_diff(j) {
                0 => diagonal[i],
                1 => beside[i.min(j)],
                _ => T::zero(),
            });
            let (values, vectors) = linalg.eigen(tridiagonal)?;
            let (value, residual) = (values[0], length * vectors[(steps - 1, 0)].abs());
            if exhausted || residual <= T::epsilon() * T::of(4.0) * value.abs() || enough(value, residual) {
                let vector = basis.view().column_range(first..first + steps).times(vectors.column(0));
                return Ok(Eigenpair { value, vector });
            }
            checkpoint += (checkpoint / 3).max(6);
        }
        beside.push(length);
    }
}

/// A fixed vector with no structure that data could be orthogonal to.
fn start<T: Scalar>(order: usize, salt: usize) -> Vec<T> {
    (1..=order).map(|i| T::of((((i + salt * order) as f64).powi(2) * 0.618_033_988_749_894_9).fract() - 0.5)).collect()
}
