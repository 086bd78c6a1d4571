//! The relaxation at one ρ: max tr(MV) over V ⪰ 0 with tr(ΣV) = 1 and ‖V‖₁ ≤ r.
//!
//! It is scaled so that the largest diagonal entry of Σ is 1. The least feasible radius r is then 1 too.

use coca_traits::internal::vector;
use coca_traits::{Matrix, Scalar};

/// How many ε a diagonal entry of Σ, or a radius, may be from 1 and count as 1. Scaled columns have
/// equal lengths only up to the rounding of their sums.
pub const UNIT_ROUNDING: f64 = 64.0;

/// The matrices of the problem.
pub struct Problem<'s, T> {
    pub sigma: &'s Matrix<T>,
    pub m: Matrix<T>,
}

impl<T: Scalar> Problem<'_, T> {
    /// p.
    pub fn order(&self) -> usize {
        self.m.rows()
    }

    /// tr(MV).
    pub fn value(&self, v: &Matrix<T>) -> f64 {
        inner(&self.m, v)
    }

    /// The best V on one diagonal entry. It has ‖V‖₁ = 1, the least possible.
    pub fn vertex(&self) -> Matrix<T> {
        let is_longest =
            |j: usize| self.sigma[(j, j)] >= T::one() - T::of(UNIT_ROUNDING) * T::epsilon();
        let merit = |j: usize| {
            if is_longest(j) {
                self.m[(j, j)]
            } else {
                T::min_value()
            }
        };
        let merits: Vec<T> = (0..self.order()).map(merit).collect();
        let best = vector::descending(&merits)[0];
        let mut v = Matrix::zeros(self.order(), self.order());
        v[(best, best)] = self.sigma[(best, best)].recip();
        v
    }

    /// A semidefinite `v` scaled to tr(ΣV) = 1, and mixed with the vertex as far as ‖V‖₁ needs.
    /// There is none if tr(ΣV) is only rounding error.
    pub fn made_feasible(&self, v: &Matrix<T>, radius: f64) -> Option<Matrix<T>> {
        let trace = inner(self.sigma, v);
        let norm = l1(v);
        if trace.is_nan() || trace <= T::epsilon().as_f64() * norm {
            return None;
        }
        let size = norm / trace;
        let share = if size > radius {
            (size - radius) / (size - 1.0)
        } else {
            0.0
        };
        let mut mixed = self.vertex().scaled(T::of(share));
        T::axpy(mixed.data_mut(), T::of((1.0 - share) / trace), v.data());
        Some(mixed)
    }
}

/// tr(AᵀB), summed in `f64`.
fn inner<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>) -> f64 {
    a.data()
        .iter()
        .zip(b.data())
        .map(|(a, b)| a.as_f64() * b.as_f64())
        .sum()
}

/// ‖V‖₁.
pub fn l1<T: Scalar>(v: &Matrix<T>) -> f64 {
    v.data().iter().map(|v| v.as_f64().abs()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vertex_is_on_a_longest_column_and_pulls_any_v_within_the_radius() {
        let sigma = Matrix::from_fn(2, 2, |i, j| [[1.0, -0.2], [-0.2, 0.5]][i][j]);
        let problem = Problem {
            sigma: &sigma,
            m: Matrix::from_fn(2, 2, |i, j| (i + j) as f64),
        };
        assert_eq!(problem.vertex().data(), [1.0, 0.0, 0.0, 0.0]);

        let feasible = problem
            .made_feasible(&Matrix::from_fn(2, 2, |_, _| 7.0), 2.0)
            .unwrap();
        assert!((inner(&sigma, &feasible) - 1.0).abs() < 1e-14);
        assert!((l1(&feasible) - 2.0).abs() < 1e-14);
        assert_eq!(problem.made_feasible(&Matrix::zeros(2, 2), 2.0), None);
    }
}
