//! The leading eigenpair of a symmetric operator, by Lanczos's method.

use coca_traits::internal::{Linalg, vector};
use coca_traits::{Matrix, Result, Scalar};

/// The steps before the first test of convergence, which costs an eigendecomposition.
const FIRST_TEST: usize = 8;

/// Later tests wait for a third as many steps again, so that together they cost about as much as
/// the last, but for at least this many.
const LEAST_WAIT: usize = 6;

/// The residual, in units of ε times the eigenvalue, that one product's rounding errors leave.
const ROUNDING: f64 = 4.0;

/// The golden ratio less 1, whose multiples spread most evenly modulo 1.
const GOLDEN: f64 = 0.618_033_988_749_894_9;

/// An eigenvalue and its unit eigenvector.
pub struct Eigenpair<T> {
    pub value: T,
    pub vector: Vec<T>,
}

/// The largest eigenpair of `apply` on the space orthogonal to the columns of `locked`.
///
/// It reorthogonalises fully, so it ends within as many steps as the space has dimensions. It stops
/// at rounding level, or once `enough(value, residual)`.
pub fn leading<T: Scalar>(
    linalg: &Linalg<T>,
    apply: &dyn Fn(&[T]) -> Vec<T>,
    locked: &Matrix<T>,
    enough: &dyn Fn(T, T) -> bool,
) -> Result<Eigenpair<T>> {
    let order = locked.rows();
    // The Lanczos vectors follow the locked ones, so that one projection removes both.
    let mut basis = locked.clone();
    let mut alphas = Vec::new();
    let mut betas = Vec::new();
    let mut next_test = FIRST_TEST;

    let mut q = start(order, locked.columns());
    vector::project_off(&mut q, locked);
    vector::normalize(&mut q);
    loop {
        // βₖqₖ₊₁ = Aqₖ − αₖqₖ − βₖ₋₁qₖ₋₁.
        basis.push_column(&q);
        q = apply(&q);
        let coordinates = vector::project_off(&mut q, &basis);
        alphas.push(coordinates[basis.columns() - 1]);
        let beta = vector::normalize(&mut q);

        let steps = alphas.len();
        let exhausted = basis.columns() >= order || beta <= T::epsilon() * vector::max_abs(&alphas);
        if exhausted || steps == next_test {
            let (ritz_values, ritz_vectors) = linalg.eigen(tridiagonal(&alphas, &betas))?;
            let value = ritz_values[0];
            let residual = beta * ritz_vectors[(steps - 1, 0)].abs();
            if exhausted
                || residual <= T::epsilon() * T::of(ROUNDING) * value.abs()
                || enough(value, residual)
            {
                let krylov = basis.view().column_range(locked.columns()..basis.columns());
                return Ok(Eigenpair {
                    value,
                    vector: krylov.times(ritz_vectors.column(0)),
                });
            }
            next_test += (next_test / 3).max(LEAST_WAIT);
        }
        betas.push(beta);
    }
}

/// The symmetric matrix with `alphas` on its diagonal and `betas` beside it.
fn tridiagonal<T: Scalar>(alphas: &[T], betas: &[T]) -> Matrix<T> {
    Matrix::from_fn(alphas.len(), alphas.len(), |i, j| match i.abs_diff(j) {
        0 => alphas[i],
        1 => betas[i.min(j)],
        _ => T::zero(),
    })
}

/// A fixed vector with no structure that data could be orthogonal to: a stretch of the Weyl sequence
/// i² · `GOLDEN`. Each `salt` gives another, as a tied eigenvector is orthogonal to the last start.
fn start<T: Scalar>(order: usize, salt: usize) -> Vec<T> {
    let entry = |i: usize| ((i as f64).powi(2) * GOLDEN).fract() - 0.5;
    (1..=order)
        .map(|i| T::of(entry(i + salt * order)))
        .collect()
}

#[cfg(test)]
mod tests {
    use coca_traits::internal::Options;

    use super::*;

    /// Every eigenvalue of diag(`entries`), each found after locking the ones before.
    fn spectrum(entries: &[f64]) -> Vec<f64> {
        let linalg = Options::default().linalg().unwrap();
        let apply = |x: &[f64]| x.iter().zip(entries).map(|(x, entry)| x * entry).collect();
        let mut locked = Matrix::zeros(entries.len(), 0);
        let mut values = Vec::new();
        for _ in entries {
            let pair = leading(&linalg, &apply, &locked, &|_, _| false).unwrap();
            locked.push_column(&pair.vector);
            values.push(pair.value);
        }
        values
    }

    #[test]
    fn tiny_tied_and_indefinite_matrices_give_every_eigenvalue() {
        let descending: [&[f64]; 5] = [
            &[3.0],
            &[2.0, -5.0],
            &[1.0, 1.0, 1.0],
            &[4.0, 4.0, 1.0, 0.0],
            &[0.0, 0.0],
        ];
        for entries in descending {
            assert!(
                vector::distance(&spectrum(entries), entries) < 1e-14,
                "{entries:?}"
            );
        }
    }

    #[test]
    fn a_matrix_that_needs_several_tests_of_convergence_is_solved() {
        let entries: Vec<f64> = (1..=40).rev().map(f64::from).collect();
        assert!(vector::distance(&spectrum(&entries), &entries) < 1e-11);
    }
}
