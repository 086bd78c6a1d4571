//! When the alternation stops.

use coca_traits::{Scalar, Stop};

use crate::state::State;

/// Iterations without progress before giving up. That is several times the memory of Anderson's extrapolation, which
/// so gets some fresh attempts.
const PATIENCE: usize = 30;

/// A residual is progress if it is below this share of the least so far. A smaller fall may be rounding noise.
const PROGRESS: f64 = 0.9;

/// The stopping criteria: a small duality gap, a limit of iterations, and stagnation.
///
/// u is always the best for its v. So a point is stationary once the Lasso's duality gap certifies v at that same u
/// (Boyd and Vandenberghe 2004, *Convex Optimization*, section 5.5.1). A small change between iterations would not show
/// that.
pub struct Stopping<T> {
    tolerance: T,
    max_iterations: usize,
    /// The objective after each iteration.
    trace: Vec<T>,
    least_residual: T,
    /// Iterations since the objective or the residual last fell.
    stagnant: usize,
}

impl<T: Scalar> Stopping<T> {
    /// The criteria after the `first` iteration.
    pub fn new(tolerance: T, max_iterations: usize, first: &State<T>) -> Self {
        Self {
            tolerance,
            max_iterations,
            trace: vec![first.objective],
            least_residual: T::one(),
            stagnant: 0,
        }
    }

    /// The reason to stop at `state`, if there is one.
    pub fn check(&self, state: &State<T>) -> Option<Stop> {
        if self.is_within_tolerance(state) {
            Some(Stop::Converged)
        } else if self.iterations() >= self.max_iterations || state.lasso_ran_out {
            Some(Stop::IterationLimit)
        } else if self.stagnant > PATIENCE {
            Some(Stop::Stalled)
        } else {
            None
        }
    }

    /// Whether `state` is stationary on its working set.
    pub fn is_within_tolerance(&self, state: &State<T>) -> bool {
        state.residual <= self.tolerance
    }

    /// Counts the iteration from `last` to `next`.
    pub fn record(&mut self, last: &State<T>, next: &State<T>) {
        let has_progressed =
            next.is_below(last) || next.residual < self.least_residual * T::of(PROGRESS);
        self.stagnant = if has_progressed { 0 } else { self.stagnant + 1 };
        self.least_residual = self.least_residual.min(next.residual);
        self.trace.push(next.objective);
    }

    /// For when the working set has grown, so that earlier residuals are those of an easier problem.
    pub fn forget_progress(&mut self) {
        self.stagnant = 0;
        self.least_residual = T::one();
    }

    pub fn iterations(&self) -> usize {
        self.trace.len()
    }

    /// The objective after each iteration.
    pub fn into_trace(self) -> Vec<T> {
        self.trace
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Why and when a run stops whose iteration k has the state `at(k)`.
    fn outcome(at: impl Fn(i32) -> State<f64>) -> (Stop, usize) {
        let mut stopping = Stopping::new(1e-9, 100, &at(1));
        let mut k = 1;
        loop {
            if let Some(stop) = stopping.check(&at(k)) {
                return (stop, stopping.iterations());
            }
            stopping.record(&at(k), &at(k + 1));
            k += 1;
        }
    }

    #[test]
    fn a_falling_residual_converges_although_the_objective_is_flat() {
        // 0.75⁷² > 10⁻⁹ > 0.75⁷³.
        assert_eq!(
            outcome(|k| State::with(-1.0, 0.75f64.powi(k))),
            (Stop::Converged, 73)
        );
    }

    #[test]
    fn a_falling_objective_runs_to_the_limit() {
        assert_eq!(
            outcome(|k| State::with(-f64::from(k), 1.0)),
            (Stop::IterationLimit, 100)
        );
    }

    #[test]
    fn changes_within_rounding_are_stagnation() {
        assert_eq!(
            outcome(|k| State::with(-1e-14 * f64::from(k), 1.0)),
            (Stop::Stalled, PATIENCE + 2)
        );
    }
}
