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
    CoordinateDescent, 200_000
}

impl<T: Scalar> LassoSolver<T> for CoordinateDescent {
    /// ρ‖yⱼ‖² for each column.
    type Workspace = Vec<T>;

    fn improve(&self, problem: &Lasso<'_, T>, iterate: &mut Iterate<T>, curvatures: &mut Vec<T>) -> Attempt {
        let new = curvatures.len()..problem.y.columns();
        curvatures.extend(new.map(|j| problem.rho * vector::norm_squared(problem.y.column(j))));
        let (mut rng, mut sweeps) = (Xoshiro256PlusPlus::seed_from_u64(0), 0);
        loop {
            // Computed afresh, which clears the rounding errors of the updates.
            iterate.z = problem.dual(&iterate.v);
            if problem.is_solved(iterate) {
                return Attempt::Finished(sweeps);
            } else if sweeps >= self.max_iterations {
                return Attempt::OutOfIterations(sweeps);
            }
            // One sweep of all columns, then more and more of the active ones.
            let mut columns: Vec<usize> = (0..iterate.v.len()).collect();
            for inner in 0..(4 + sweeps / 8).min(64).min(self.max_iterations - sweeps) {
                columns.shuffle(&mut rng);
                sweeps += 1;
                let moved = sweep(problem, curvatures, iterate, &columns);
                if inner == 0 && !moved {
                    return Attempt::Finished(sweeps);
                } else if inner == 0 {
                    columns.retain(|&j| iterate.v[j] != T::zero());
                }
            }
        }
    }
}

/// Minimises over each of the columns in turn, keeps z = ρYv, and returns whether v changed.
fn sweep<T: Scalar>(
    problem: &Lasso<'_, T>,
    curvatures: &[T],
    Iterate { v, z }: &mut Iterate<T>,
    columns: &[usize],
) -> bool {
    let mut moved = false;
    for &j in columns {
        let y = problem.y.column(j);
        let target = problem.c[j] - T::dot(y, z) + curvatures[j] * v[j];
        let next = soft_threshold(target, problem.thresholds[j]) / (T::one() + curvatures[j]);
        if next != v[j] {
            T::axpy(z, problem.rho * (next - v[j]), y);
            (v[j], moved) = (next, true);
        }
    }
    moved
}
