//! The accelerated proximal gradient method.

use coca_dense::internal::leading;
use coca_traits::internal::vector::{self, soft_threshold};
use coca_traits::{Matrix, Scalar};

use super::declare::solver;
use super::problem::{Iterate, Lasso};
use super::solver::{Attempt, LassoSolver};

solver! {
    /// FISTA, with adaptive restarts of its momentum.
    ///
    /// An iteration is two products with Y. Their number grows with √ρ‖Y‖, and nothing is factored.
    Fista, 200_000
}

/// The Lipschitz constant ρ‖Y‖₂², and the number of columns that it is for.
#[derive(Debug, Default)]
pub struct Lipschitz<T> {
    columns: usize,
    constant: T,
}

impl<T: Scalar> LassoSolver<T> for Fista {
    type Workspace = Lipschitz<T>;

    fn improve(&self, problem: &Lasso<'_, T>, iterate: &mut Iterate<T>, lipschitz: &mut Lipschitz<T>) -> Attempt {
        let (y, l) = (problem.y, lipschitz.of(problem));
        // ‖c − v‖² goes into the proximal step. Its strong convexity caps the useful momentum.
        let root = (T::one() + l).sqrt();
        let (cap, mut run) = ((root - T::one()) / (root + T::one()), T::zero());
        let mut before: Option<(Vec<T>, Vec<T>)> = None;
        for iteration in 0..self.max_iterations {
            let yv = y.times(&iterate.v);
            iterate.z = yv.iter().map(|&yv| problem.rho * yv).collect();
            let g = problem.adjusted_target(&iterate.z);
            if iteration % 4 == 0 && problem.certificate_from(iterate, &g, &yv) <= problem.tolerance {
                return Attempt::Finished(iteration);
            }
            // g is affine in v, so it extrapolates along with v at no cost.
            let momentum = cap.min(run / (run + T::of(3.0)));
            let (old_v, old_g) = before.as_ref().map_or((&iterate.v, &g), |(v, g)| (v, g));
            let mut uphill = T::zero();
            let step = |j: usize| {
                let (v, t) = (iterate.v[j], problem.thresholds[j]);
                let ahead = v + momentum * (v - old_v[j]);
                let next = soft_threshold(l * ahead + g[j] + momentum * (g[j] - old_g[j]), t) / (T::one() + l);
                uphill += (ahead - next) * (next - v);
                next
            };
            let next: Vec<T> = (0..g.len()).map(step).collect();
            if next == iterate.v && next == *old_v {
                return Attempt::Finished(iteration);
            }
            run = if uphill > T::zero() { T::zero() } else { run + T::one() };
            before = Some((std::mem::replace(&mut iterate.v, next), g));
        }
        iterate.z = problem.dual(&iterate.v);
        Attempt::OutOfIterations(self.max_iterations)
    }
}

impl<T: Scalar> Lipschitz<T> {
    fn of(&mut self, problem: &Lasso<'_, T>) -> T {
        let y = problem.y;
        if self.columns != y.columns() {
            let close = |value: T, residual: T| residual < T::of(0.005) * value;
            let top = leading(&problem.linalg, &|x| y.times(&y.t().times(x)), &Matrix::zeros(y.rows(), 0), &close);
            let squared_norm = top.map_or_else(|_| vector::norm_squared(y.data()), |top| top.value * T::of(1.02));
            *self = Self { columns: y.columns(), constant: problem.rho * squared_norm };
        }
        self.constant
    }
}
