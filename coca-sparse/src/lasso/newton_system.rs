//! The linear system of a Newton step, kept up to date as columns enter and leave the active set A.

use coca_traits::internal::vector;
use coca_traits::{MatRef, Matrix, Scalar};

use super::problem::{Iterate, Lasso};

/// Y_AᵀY_A is patched if fewer than one active column in this many is new. A patch takes single dot products, which are
/// several times slower than a matrix product.
const ACTIVE_PER_ENTERED: usize = 8;

/// Y_A Y_Aᵀ is updated if there is less than one change for this many active columns. Beyond that it saves little.
const ACTIVE_PER_CHANGE: usize = 2;

/// It is computed afresh after this many changes for each active column, as their rounding errors add up.
const MAX_TURNOVER: usize = 2;

/// Columns in one update of it: enough for a fast matrix product, in a small copy.
const TILE: usize = 256;

/// A Cholesky pivot below this many roundings has hardly a digit left, and calls for QR. Any better factor will do, as
/// the next steps refine the answer.
const LEAST_PIVOT: f64 = 1000.0;

/// v is close while ρ‖Yv‖, which is ‖z‖ at the solution, is at most this many times ‖z‖. Correcting a v that is
/// further off would subtract large terms.
const CLOSE: f64 = 2.0;

/// The lower triangle of the smaller Gram matrix of the active columns.
#[derive(Debug)]
enum Gram<T> {
    /// Y_AᵀY_A.
    Inner(Matrix<T>),
    /// Y_A Y_Aᵀ.
    Outer {
        matrix: Matrix<T>,
        /// The columns that have entered or left since it was computed afresh.
        changes: usize,
    },
}

/// The factored system of the last active set.
#[derive(Debug, Default)]
pub struct System<T> {
    active: Vec<usize>,
    gram: Option<Gram<T>>,
    /// L with LLᵀ = I + ρ · `gram`.
    root: Option<Matrix<T>>,
}

/// A Newton step.
pub(super) struct Step<T> {
    /// The change in z.
    pub z: Vec<T>,
    /// The v that it leads to, where the |A| × |A| form gives that directly.
    pub next_v: Option<Vec<T>>,
}

impl<T: Scalar> System<T> {
    /// The active columns of the last step, in increasing order.
    pub(super) fn active(&self) -> &[usize] {
        &self.active
    }

    /// The Newton step for the given signs.
    pub(super) fn step(
        &mut self,
        problem: &Lasso<'_, T>,
        iterate: &Iterate<T>,
        yv: &[T],
        signs: &[i8],
    ) -> Step<T> {
        let active: Vec<usize> = (0..signs.len()).filter(|&j| signs[j] != 0).collect();
        let root = match self.root.take() {
            Some(root) if active == self.active => root,
            _ => self.factor(problem, active),
        };
        let root = self.root.insert(root);

        if let Some(Gram::Outer { .. }) = self.gram {
            // (I + ρY_A Y_Aᵀ) Δz = ρYv − z.
            let mut z: Vec<T> = yv
                .iter()
                .zip(&iterate.z)
                .map(|(&yv, &z)| problem.rho * yv - z)
                .collect();
            vector::solve_cholesky(root, &mut z);
            return Step { z, next_v: None };
        }

        // (I + ρY_AᵀY_A) v = c − t · sign, as a correction to v once v is close, and else to zero.
        let is_close = vector::norm(yv) * problem.rho <= T::of(CLOSE) * vector::norm(&iterate.z);
        let mut v = if is_close {
            iterate.v.clone()
        } else {
            vec![T::zero(); signs.len()]
        };
        let residual = |&j: &usize| {
            let rho_yt_yv = if is_close {
                problem.rho * T::dot(yv, problem.y.column(j))
            } else {
                T::zero()
            };
            problem.c[j] - problem.thresholds[j] * T::of(signs[j].into()) - v[j] - rho_yt_yv
        };
        let mut correction: Vec<T> = self.active.iter().map(residual).collect();
        vector::solve_cholesky(root, &mut correction);
        for (&j, correction) in self.active.iter().zip(correction) {
            v[j] += correction;
        }
        Step {
            z: vector::difference(&problem.dual(&v), &iterate.z),
            next_v: Some(v),
        }
    }

    /// Moves to the columns `active`, and returns L with LLᵀ = I + ρY_A Y_Aᵀ or I + ρY_AᵀY_A, whichever is smaller.
    fn factor(&mut self, problem: &Lasso<'_, T>, active: Vec<usize>) -> Matrix<T> {
        let is_inner = active.len() < problem.y.rows();
        let old = self.gram.take();
        let gram = if is_inner {
            Gram::inner(problem, old, &self.active, &active)
        } else {
            Gram::outer(problem, old, &self.active, &active)
        };
        let mut matrix = gram.matrix().clone().scaled(problem.rho);
        matrix.add_to_diagonal(T::one());
        self.gram = Some(gram);
        self.active = active;

        let by_qr = || {
            let y_a = gather(problem.y, &self.active);
            problem.linalg.ridge_root_by_qr(
                T::one(),
                problem.rho,
                if is_inner { y_a.view() } else { y_a.t() },
            )
        };
        problem
            .linalg
            .cholesky_above(matrix, T::epsilon() * T::of(LEAST_PIVOT))
            .unwrap_or_else(by_qr)
    }
}

impl<T: Scalar> Gram<T> {
    fn matrix(&self) -> &Matrix<T> {
        match self {
            Self::Inner(matrix) | Self::Outer { matrix, .. } => matrix,
        }
    }

    /// Y_AᵀY_A, from the `old` one of the columns `previous` if few are new.
    fn inner(
        problem: &Lasso<'_, T>,
        old: Option<Self>,
        previous: &[usize],
        active: &[usize],
    ) -> Self {
        if let Some(Self::Inner(old)) = old
            && ACTIVE_PER_ENTERED * without(active, previous).len() < active.len()
        {
            return Self::Inner(patched(problem.y, &old, previous, active));
        }
        Self::Inner(problem.linalg.lower_gram(gather(problem.y, active).view()))
    }

    /// Y_A Y_Aᵀ, from the `old` one of the columns `previous` if few have changed.
    fn outer(
        problem: &Lasso<'_, T>,
        old: Option<Self>,
        previous: &[usize],
        active: &[usize],
    ) -> Self {
        let add = |matrix: &mut Matrix<T>, sign: T, columns: &[usize]| {
            for tile in columns.chunks(TILE) {
                problem
                    .linalg
                    .add_gram(matrix.view_mut(), sign, gather(problem.y, tile).t());
            }
        };
        if let Some(Self::Outer {
            mut matrix,
            changes,
        }) = old
        {
            let entered = without(active, previous);
            let left = without(previous, active);
            let new_changes = entered.len() + left.len();
            if ACTIVE_PER_CHANGE * new_changes < active.len()
                && changes < MAX_TURNOVER * active.len()
            {
                add(&mut matrix, T::one(), &entered);
                add(&mut matrix, -T::one(), &left);
                return Self::Outer {
                    matrix,
                    changes: changes + new_changes,
                };
            }
        }
        let mut matrix = Matrix::zeros(problem.y.rows(), problem.y.rows());
        add(&mut matrix, T::one(), active);
        Self::Outer { matrix, changes: 0 }
    }
}

/// A copy of some columns of `y`.
fn gather<T: Scalar>(y: MatRef<'_, T>, columns: &[usize]) -> Matrix<T> {
    Matrix::from_columns(y.rows(), columns.iter().map(|&j| y.column(j)))
}

/// The Gram matrix of the columns `new` of `y`, from that of the columns `old`. Both are sorted.
fn patched<T: Scalar>(
    y: MatRef<'_, T>,
    gram: &Matrix<T>,
    old: &[usize],
    new: &[usize],
) -> Matrix<T> {
    let places: Vec<Option<usize>> = new.iter().map(|j| old.binary_search(j).ok()).collect();
    Matrix::from_fn(new.len(), new.len(), |a, b| match (places[a], places[b]) {
        _ if a < b => T::zero(),
        (Some(a), Some(b)) => gram[(a, b)],
        _ => T::dot(y.column(new[a]), y.column(new[b])),
    })
}

/// Those of `columns` that are not among `others`. Both are sorted.
fn without(columns: &[usize], others: &[usize]) -> Vec<usize> {
    let mut kept = Vec::new();
    let mut k = 0;
    for &column in columns {
        while k < others.len() && others[k] < column {
            k += 1;
        }
        if others.get(k) != Some(&column) {
            kept.push(column);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, dot, noise};

    #[test]
    fn without_is_the_difference_of_sets() {
        assert_eq!(without(&[0, 2, 3, 7, 9], &[1, 2, 4, 5, 7]), [0, 3, 9]);
        assert_eq!(without(&[4], &[]), [4]);
    }

    #[test]
    fn the_factor_stays_right_as_columns_come_and_go() {
        let y = noise(12, 40, 1);
        let problem = Lasso::new(y.view(), &[0.0; 40], 0.7, 1.0).unwrap();
        let mut system = System::default();
        // Afresh and patched, then in the other form afresh, updated and afresh again, and back.
        for active in [0..10, 1..11, 0..20, 2..23, 20..40, 5..8] {
            let active: Vec<usize> = active.collect();
            let y_a = gather(y.view(), &active);
            let vectors = if active.len() < 12 {
                y_a
            } else {
                Matrix::copy_of(y_a.t())
            };
            let order = vectors.columns();
            let expected = Matrix::from_fn(order, order, |i, k| {
                f64::from(i == k) + 0.7 * dot(vectors.column(i), vectors.column(k))
            });
            let l = system.factor(&problem, active);
            let product = Matrix::from_fn(order, order, |i, k| {
                (0..=i.min(k)).map(|j| l[(i, j)] * l[(k, j)]).sum()
            });
            assert_close(product.data(), expected.data());
        }
    }
}
