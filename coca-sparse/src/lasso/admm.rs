//! The alternating direction method of multipliers.

use std::ops::Range;

use coca_traits::internal::vector::{self, soft_threshold};
use coca_traits::{MatRef, Matrix, Scalar};

use super::declare::solver;
use super::problem::{Iterate, Lasso};
use super::solver::{Attempt, LassoSolver};

solver! {
    /// ADMM on the split ρ‖Yw‖² + (‖c − v‖² + λ‖v‖₁) with w = v.
    ///
    /// It factors one matrix on the smaller side of Y and keeps it until the penalty σ, which it
    /// adapts to balance the primal and dual residuals, has to change.
    ///
    /// See Boyd, Parikh, Chu, Peleato and Eckstein (2011), *Distributed optimization and statistical learning via the
    /// alternating direction method of multipliers*, sections 3.4 and 6.4.
    Admm, 100_000
}

/// Over-relaxation, which is known to save about a third of the iterations.
const RELAXATION: f64 = 1.6;

/// Iterations between looks at the certificate, which costs about as much as one of them.
const CHECK_EVERY: usize = 5;

/// The iteration at which σ is first adapted. Before it the residuals say more of the start than of σ.
const FIRST_ADAPTATION: usize = 20;

/// A change of σ by a factor in this range would not repay its factorisation.
const BALANCED: Range<f64> = 0.7..1.5;

/// The limits of that factor, since one residual can be nearly zero by chance.
const FACTORS: Range<f64> = 0.1..10.0;

/// The factored w-update.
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
    #[doc(hidden)]
    type Workspace = Projection<T>;

    fn improve(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        projection: &mut Projection<T>,
    ) -> Attempt {
        projection.prepare(problem);
        // The multiplier of w = v, which is −Yᵀz at the solution.
        let mut multiplier = problem.y.t().times(&iterate.z);
        vector::scale(&mut multiplier, -T::one());
        let relaxation = T::of(RELAXATION);
        let mut next_adaptation = FIRST_ADAPTATION;
        for iteration in 0..self.max_iterations {
            if iteration % CHECK_EVERY == 0 && problem.is_solved(iterate) {
                return Attempt::Finished(iteration);
            }
            let sigma = projection.sigma;
            let old_v = iterate.v.clone();

            // The w-update.
            let anchor: Vec<T> = old_v
                .iter()
                .zip(&multiplier)
                .map(|(&v, &m)| v - m / sigma)
                .collect();
            let w = projection.apply(problem, anchor, &mut iterate.z);

            // The v-update, and the multiplier's.
            for (j, v) in iterate.v.iter_mut().enumerate() {
                let relaxed = *v + relaxation * (w[j] - *v);
                let target = problem.c[j] + multiplier[j] + sigma * relaxed;
                *v = soft_threshold(target, problem.thresholds[j]) / (T::one() + sigma);
                multiplier[j] += sigma * (relaxed - *v);
            }

            // Residual balancing: ever more rarely, so that σ stops changing and convergence is assured.
            if iteration == next_adaptation {
                next_adaptation += next_adaptation / 2;
                let primal = vector::distance(&w, &iterate.v);
                let dual = vector::distance(&old_v, &iterate.v);
                projection.balance(problem, primal, dual);
            }
        }
        Attempt::OutOfIterations(self.max_iterations)
    }
}

impl<T: Scalar> Projection<T> {
    /// Factors anew if Y has gained columns.
    fn prepare(&mut self, problem: &Lasso<'_, T>) {
        let y = problem.y;
        if self.columns == y.columns() {
            return;
        }
        self.gram = problem.linalg.lower_gram(upright(y));
        let sigma = if self.columns == 0 {
            // The geometric mean of the two terms' typical curvatures.
            (T::one() + problem.rho * vector::norm_squared(y.data()) / T::of(y.columns() as f64))
                .sqrt()
        } else {
            self.sigma
        };
        self.factor(problem, sigma);
        self.columns = y.columns();
    }

    /// Raises σ if the `primal` residual is much the larger, and lowers it if the `dual` one is.
    fn balance(&mut self, problem: &Lasso<'_, T>, primal: T, dual: T) {
        let factor = (primal / dual)
            .sqrt()
            .max(T::of(FACTORS.start))
            .min(T::of(FACTORS.end));
        let is_balanced = (T::of(BALANCED.start)..T::of(BALANCED.end)).contains(&factor);
        if !is_balanced {
            // Never below 1, the curvature of ‖c − v‖².
            self.factor(problem, (self.sigma * factor).max(T::one()));
        }
    }

    fn factor(&mut self, problem: &Lasso<'_, T>, sigma: T) {
        let mut matrix = self.gram.clone().scaled(problem.rho);
        matrix.add_to_diagonal(sigma);
        let by_qr = || {
            problem
                .linalg
                .ridge_root_by_qr(sigma, problem.rho, upright(problem.y))
        };
        self.root = problem.linalg.cholesky(matrix).unwrap_or_else(by_qr);
        self.sigma = sigma;
    }

    /// The w that minimises ρ‖Yw‖² + σ‖w − anchor‖². It also sets z = ρYw.
    fn apply(&self, problem: &Lasso<'_, T>, mut anchor: Vec<T>, z: &mut Vec<T>) -> Vec<T> {
        let y = problem.y;
        if y.rows() < y.columns() {
            // By the Woodbury identity.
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

/// Y or Yᵀ, whichever has fewer columns.
fn upright<T: Scalar>(y: MatRef<'_, T>) -> MatRef<'_, T> {
    if y.rows() < y.columns() { y.t() } else { y }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, dot, noise};

    #[test]
    fn the_w_update_has_a_zero_gradient_for_tall_and_wide_y() {
        for columns in [3, 9] {
            let y = noise(5, columns, 1);
            let anchor = noise(columns, 1, 2).data().to_vec();
            let problem = Lasso::new(y.view(), &anchor, 0.7, 1.0).unwrap();
            let mut projection = Projection::default();
            projection.prepare(&problem);
            let mut z = Vec::new();
            let w = projection.apply(&problem, anchor.clone(), &mut z);
            assert_close(&z, &problem.dual(&w));
            let gradient = |j: usize| dot(y.column(j), &z) + projection.sigma * (w[j] - anchor[j]);
            assert_close(
                &(0..columns).map(gradient).collect::<Vec<_>>(),
                &vec![0.0; columns],
            );
        }
    }
}
