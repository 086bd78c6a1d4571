//! Coordinate descent.

use coca_traits::Scalar;
use coca_traits::internal::vector::{self, soft_threshold};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::declare::solver;
use super::problem::{Iterate, Lasso};
use super::solver::{Attempt, LassoSolver};

solver! {
    /// Coordinate descent on an active set.
    ///
    /// An iteration is one sweep. Sweeps visit the columns in a shuffled (but reproducible) order:
    /// on wide data a fixed order can need a hundred times as many. Their number still grows in
    /// proportion to ρ, so it suits a small ρ.
    ///
    /// See Friedman, Hastie and Tibshirani (2010), *Regularization paths for generalized linear models via coordinate
    /// descent*.
    CoordinateDescent, 200_000
}

/// Sweeps before the first look at the certificate, which itself costs a few passes over Y.
const SHORTEST_ROUND: usize = 4;

/// A round gets one sweep longer for this many that were made, so only about that share is made in vain at the end.
const SWEEPS_PER_EXTRA: usize = 8;

/// The longest round, which is how long a column outside the active set may have to wait.
const LONGEST_ROUND: usize = 64;

impl<T: Scalar> LassoSolver<T> for CoordinateDescent {
    /// ρ‖yⱼ‖² for each column.
    type Workspace = Vec<T>;

    fn improve(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        curvatures: &mut Vec<T>,
    ) -> Attempt {
        let new = curvatures.len()..problem.y.columns();
        curvatures.extend(new.map(|j| problem.rho * vector::norm_squared(problem.y.column(j))));
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut sweeps = 0;
        loop {
            // Computed afresh, which clears the rounding errors of the updates.
            iterate.z = problem.dual(&iterate.v);
            if problem.is_solved(iterate) {
                return Attempt::Finished(sweeps);
            }
            if sweeps >= self.max_iterations {
                return Attempt::OutOfIterations(sweeps);
            }
            let round = (SHORTEST_ROUND + sweeps / SWEEPS_PER_EXTRA).min(LONGEST_ROUND);
            let round = round.min(self.max_iterations - sweeps);

            // A round is one sweep of all columns,
            let mut columns: Vec<usize> = (0..iterate.v.len()).collect();
            columns.shuffle(&mut rng);
            let has_moved = sweep(problem, curvatures, iterate, &columns);
            if !has_moved {
                return Attempt::Finished(sweeps + 1);
            }

            // and then sweeps of the active ones.
            columns.retain(|&j| iterate.v[j] != T::zero());
            for _ in 1..round {
                columns.shuffle(&mut rng);
                sweep(problem, curvatures, iterate, &columns);
            }
            sweeps += round;
        }
    }
}

/// Minimises over each of the columns in turn, keeps z = ρYv, and returns whether v changed.
fn sweep<T: Scalar>(
    problem: &Lasso<'_, T>,
    curvatures: &[T],
    iterate: &mut Iterate<T>,
    columns: &[usize],
) -> bool {
    let Iterate { v, z } = iterate;
    let mut has_moved = false;
    for &j in columns {
        let y = problem.y.column(j);
        let target = problem.c[j] - T::dot(y, z) + curvatures[j] * v[j];
        let next = soft_threshold(target, problem.thresholds[j]) / (T::one() + curvatures[j]);
        if next != v[j] {
            T::axpy(z, problem.rho * (next - v[j]), y);
            v[j] = next;
            has_moved = true;
        }
    }
    has_moved
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, dot, noise};

    #[test]
    fn a_sweep_leaves_its_last_column_optimal_and_z_up_to_date() {
        let y = noise(4, 3, 1);
        let problem = Lasso::new(y.view(), &[3.0, -2.0, 9.0], 0.5, 1.0).unwrap();
        let curvatures = [0, 1, 2].map(|j| 0.5 * dot(y.column(j), y.column(j)));
        let mut iterate = problem.zero();
        assert!(sweep(&problem, &curvatures, &mut iterate, &[0, 1, 2]));
        assert_close(&iterate.z, &problem.dual(&iterate.v));
        // cⱼ − vⱼ − ρyⱼᵀYv = λ/2 where vⱼ > 0.
        assert_close(&[9.0 - iterate.v[2] - dot(y.column(2), &iterate.z)], &[0.5]);
    }
}
