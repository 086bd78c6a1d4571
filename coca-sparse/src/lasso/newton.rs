//! Newton's method on the dual, min ‖z‖²/ρ + ‖S(c − Yᵀz, t)‖².

use coca_traits::Scalar;
use coca_traits::internal::vector::{self, soft_threshold};

use super::declare::solver;
use super::newton_system::System;
use super::problem::{Iterate, Lasso};
use super::signs::{sign, signs};
use super::solver::{Attempt, LassoSolver};

solver! {
    /// Newton's method on the dual, with an exact line search. It is the default.
    ///
    /// Each step solves one system in I/ρ + Y_A Y_Aᵀ over the active columns A, or in its |A| × |A|
    /// form when that is smaller. The answer is exact once the signs stop changing, which takes
    /// about ten steps from a cold start at any ρ.
    ///
    /// It is the semismooth Newton method of Li, Sun and Toh (2018), *A highly efficient semismooth Newton augmented
    /// Lagrangian method for solving Lasso problems*. The term ‖c − v‖² makes their outer loop unnecessary.
    Newton, 1_000
}

/// With the right signs a step only refines away rounding errors. Unless it cuts the certificate to this share, what is
/// left is the rounding of the step itself.
const REFINEMENT: f64 = 0.5;

/// The relative accuracy of a step's length. The next Newton step makes up for the rest.
const LENGTH_TOLERANCE: f64 = 1e-4;

/// The most trials of a length. Even by bisection alone that is more than the digits of an `f64`.
const MAX_TRIALS: usize = 100;

/// A full step that left the signs as they were, and so solved the problem but for rounding.
struct FullStep<T> {
    signs: Vec<i8>,
    certificate_before: T,
}

impl<T: Scalar> LassoSolver<T> for Newton {
    #[doc(hidden)]
    type Workspace = System<T>;

    fn improve(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        system: &mut System<T>,
    ) -> Attempt {
        let mut g = problem.adjusted_target(&iterate.z);
        iterate.v = problem.thresholded(&g);
        let mut full_step: Option<FullStep<T>> = None;
        for iteration in 0..self.max_iterations {
            let yv = problem.y.times(&iterate.v);
            let certificate = problem.certificate_from(iterate, &g, &yv);
            if certificate <= problem.tolerance {
                return Attempt::Finished(iteration);
            }
            let held = match full_step.take() {
                Some(last) if certificate > last.certificate_before * T::of(REFINEMENT) => {
                    return Attempt::Finished(iteration);
                }
                Some(last) => last.signs,
                None => signs(&g, problem.thresholds()),
            };

            // The Newton step for these signs, and the signs that it leads to.
            let step = system.step(problem, iterate, &yv, &held);
            let slope = problem.y.t().times(&step.z);
            let mut next_g = vector::difference(&g, &slope);
            let mut next_signs = signs(&next_g, problem.thresholds());
            if let Some(v) = &step.next_v {
                // At a large ρ an entry of v can be smaller than the rounding error of g.
                for &j in system.active() {
                    next_signs[j] = sign(v[j], T::zero());
                }
            }

            if next_signs == held {
                iterate.v = step
                    .next_v
                    .unwrap_or_else(|| vector::difference(&iterate.v, &slope));
                keep_signs(&mut iterate.v, &held);
                T::axpy(&mut iterate.z, T::one(), &step.z);
                full_step = Some(FullStep {
                    signs: held,
                    certificate_before: certificate,
                });
            } else {
                let length = line_search(problem, &iterate.z, &step.z, &g, &slope);
                if length <= T::zero() {
                    return Attempt::Finished(iteration);
                }
                for ((next, &g), &slope) in next_g.iter_mut().zip(&g).zip(&slope) {
                    *next = g - length * slope;
                }
                iterate.v = problem.thresholded(&next_g);
                T::axpy(&mut iterate.z, length, &step.z);
            }
            g = next_g;
        }
        Attempt::OutOfIterations(self.max_iterations)
    }
}

/// Sets to zero the entries of `v` that do not have their sign.
fn keep_signs<T: Scalar>(v: &mut [T], signs: &[i8]) {
    for (v, &sign) in v.iter_mut().zip(signs) {
        *v = if *v * T::of(sign.into()) > T::zero() {
            *v
        } else {
            T::zero()
        };
    }
}

/// The minimum of the dual along `step`, where its derivative, which is piecewise linear and
/// increasing, is zero. `slope` is Yᵀ · `step`. It is Newton's method, safeguarded by bisection.
fn line_search<T: Scalar>(problem: &Lasso<'_, T>, z: &[T], step: &[T], g: &[T], slope: &[T]) -> T {
    // Half the first and second derivatives of ‖z‖²/ρ, at length 0.
    let along = T::dot(z, step) / problem.rho;
    let squared = vector::norm_squared(step) / problem.rho;
    let mut low = T::zero();
    let mut high = T::infinity();
    let mut length = T::one();
    for _ in 0..MAX_TRIALS {
        let mut derivative = along + length * squared;
        let mut curvature = squared;
        for ((&g, &slope), &t) in g.iter().zip(slope).zip(problem.thresholds()) {
            let v = soft_threshold(g - length * slope, t);
            derivative -= slope * v;
            curvature += if v == T::zero() { v } else { slope * slope };
        }
        if derivative > T::zero() {
            high = length;
        } else {
            low = length;
        }
        let next = length - derivative / curvature;
        if (next - length).abs() <= T::of(LENGTH_TOLERANCE) * length {
            return next;
        }
        let middle = (low + high.min(length + length)) / T::of(2.0);
        length = if low < next && next < high {
            next
        } else {
            middle
        };
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dot, noise};

    #[test]
    fn the_line_search_finds_the_least_dual_objective() {
        for seed in 0..20 {
            let y = noise(4, 30, seed);
            let c = noise(30, 1, !seed);
            let problem = Lasso::new(y.view(), c.data(), 2.0, 0.6).unwrap();
            // From z = 0, along the steepest descent.
            let step = y.view().times(&problem.thresholded(c.data()));
            let dual = |length: f64| {
                let excess = |j: usize| {
                    ((c.data()[j] - length * dot(y.column(j), &step)).abs() - 0.3).max(0.0)
                };
                length * length * dot(&step, &step) / 2.0
                    + (0..30).map(|j| excess(j).powi(2)).sum::<f64>()
            };
            let length = line_search(&problem, &[0.0; 4], &step, c.data(), &y.t().times(&step));
            assert!(dual(length) < dual(0.999 * length) && dual(length) < dual(1.001 * length));
        }
    }
}
