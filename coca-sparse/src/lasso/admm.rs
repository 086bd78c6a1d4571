//! The alternating direction method of multipliers.

use coca_traits::internal::vector::{self, soft_threshold};
use coca_traits::{Matrix, Scalar};

use super::declare::solver;
use super::problem::{Iterate, Lasso};
use super::solver::{Attempt, LassoSolver};

solver! {
    /// ADMM on the split ρ‖Yw‖² + (‖c − v‖² + λ‖v‖₁) with w = v.
    ///
    /// It factors one matrix on the smaller side of Y and keeps it until the penalty σ, which it
    /// adapts to balance the primal and dual residuals, has to change.
    Admm, 100_000
}

/// Over-relaxation, which is known to save about a third of the iterations.
const RELAXATION: f64 = 1.6;

/// Iterations between looks at the certificate.
const CHECK: usize = 5;

/// The factored w-step.
#[derive(Debug, Default)]
pub struct Projection<T> {
    columns: usize,
    sigma: T,
    /// The lower triangle of YYᵀ or YᵀY, whichever is smaller.
    gram: Matrix<T>,
    /// L with LLᵀ = σI + ρ · `gram`.
    root: Matrix<T>,
}

impl<T: Scalar> LassoSolver<T> for Admm {
    type Workspace = Projection<T>;

    fn improve(&self, problem: &Lasso<'_, T>, iterate: &mut Iterate<T>, projection: &mut Projection<T>) -> Attempt {
        projection.prepare(problem);
        // The multiplier of w = v, which is −Yᵀz at the solution.
        let mut multiplier = problem.y.t().times(&iterate.z);
        vector::scale(&mut multiplier, -T::one());
        let (relaxation, mut next_adaptation) = (T::of(RELAXATION), 4 * CHECK);
        for iteration in 0..self.max_iterations {
            if iteration % CHECK == 0 && problem.is_solved(iterate) {
                return Attempt::Finished(iteration);
            }
            let (sigma, before) = (projection.sigma, iterate.v.clone());
            let anchor: Vec<T> = before.iter().zip(&multiplier).map(|(&v, &m)| v - m / sigma).collect();
            let w = projection.apply(problem, anchor, &mut iterate.z);
            for (j, v) in iterate.v.iter_mut().enumerate() {
                let relaxed = *v + relaxation * (w[j] - *v);
                *v = soft_threshold(problem.c[j] + multiplier[j] + sigma * relaxed, problem.thresholds[j])
                    / (T::one() + sigma);
                multiplier[j] += sigma * (relaxed - *v);
            }
            // Ever more rarely, so that σ settles and convergence is assured.
            if iteration == next_adaptation {
                next_adaptation += next_adaptation / 2;
                let ratio = (vector::distance(&w, &iterate.v) / vector::distance(&before, &iterate.v)).sqrt();
                let ratio = ratio.max(T::of(0.1)).min(T::of(10.0));
                if !(T::of(0.7)..T::of(1.5)).contains(&ratio) {
                    projection.factor(problem, (sigma * ratio).max(T::one()));
                }
            }
        }
        Attempt::OutOfIterations(self.max_iterations)
    }
}

impl<T: Scalar> Projection<T> {
    fn prepare(&mut self, problem: &Lasso<'_, T>) {
        let y = problem.y;
        if self.columns != y.columns() {
            self.gram = problem.linalg.lower_gram(if y.rows() < y.columns() { y.t() } else { y });
            // The geometric mean of the two terms' typical curvatures.
            let typical = (T::one() + problem.rho * vector::norm_squared(y.data()) / T::of(y.columns() as f64)).sqrt();
            self.factor(problem, if self.columns == 0 { typical } else { self.sigma });
            self.columns = y.columns();
        }
    }

    fn factor(&mut self, problem: &Lasso<'_, T>, sigma: T) {
        let (y, linalg) = (problem.y, &problem.linalg);
        let mut matrix = self.gram.clone().scaled(problem.rho);
        matrix.add_to_diagonal(sigma);
        let by_qr = || linalg.ridge_root_by_qr(sigma, problem.rho, if y.rows() < y.columns() { y.t() } else { y });
        (self.root, self.sigma) = (linalg.cholesky(matrix).unwrap_or_else(by_qr), sigma);
    }

    /// The w that minimises ρ‖Yw‖² + σ‖w − anchor‖². It also sets z = ρYw.
    fn apply(&self, problem: &Lasso<'_, T>, mut anchor: Vec<T>, z: &mut Vec<T>) -> Vec<T> {
        let y = problem.y;
        if y.rows() < y.columns() {
            *z = problem.dual(&anchor);
            vector::solve_cholesky(&self.root, z);
            T::axpy(&mut anchor, -T::one(), &y.t().times(z));
            vector::scale(z, self.sigma);
        } else {
            vector::solve_cholesky(&self.root, &mut anchor);
            vector::scale(&mut anchor, self.sigma);
            *z = problem.dual(&anchor);
        }
        anchor
    }
}
