//! When the passes for one value of ρ end.

use coca_traits::{Scalar, Stop};

/// The default limit of passes. Data that has a signal needs a tenth of it, unless ρ is very large.
const MOST_PASSES: usize = 1000;

/// A residual within this many times its rounding error may be unable to fall.
const NEAR_ROUNDING: f64 = 16.0;

/// Near rounding, so many passes that do not halve the residual are a stall.
const PATIENCE: usize = 10;

/// How far the iterative solver goes.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The relative residual of Theorem 1 at which a component has converged.
    pub tolerance: f64,
    /// The most passes.
    pub passes: usize,
}

impl Limits {
    /// The defaults for the scalar `T`.
    pub fn of<T: Scalar>() -> Self {
        Self {
            tolerance: T::epsilon().sqrt().as_f64().clamp(1e-6, 3e-4),
            passes: MOST_PASSES,
        }
    }
}

/// Watches the residuals of one ρ.
pub struct Stopping {
    limits: Limits,
    /// The largest residual when it last halved, and the pass at which it did.
    milestone: (f64, usize),
}

impl Stopping {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            milestone: (f64::INFINITY, 0),
        }
    }

    /// The share of the passes that is still to come, since each lowers the residual by about the same factor.
    pub fn share_left(&self) -> f64 {
        // Only the end may report that nothing is left.
        (1.0 - self.milestone.0.ln() / self.limits.tolerance.ln()).clamp(0.01, 1.0)
    }

    /// Why to stop after so many `passes`, if at all. `rounding` has the rounding error of each of `residuals`.
    pub fn check(&mut self, passes: usize, residuals: &[f64], rounding: &[f64]) -> Option<Stop> {
        let largest = residuals.iter().copied().fold(0.0, f64::max);
        if largest < self.milestone.0 / 2.0 {
            self.milestone = (largest, passes);
        }
        let mut pairs = residuals.iter().zip(rounding);
        let is_near_rounding =
            pairs.all(|(&own, error)| own <= self.limits.tolerance.max(NEAR_ROUNDING * error));
        if largest <= self.limits.tolerance {
            Some(Stop::Converged)
        } else if is_near_rounding && passes >= self.milestone.1 + PATIENCE {
            Some(Stop::Stalled)
        } else {
            (passes >= self.limits.passes).then_some(Stop::IterationLimit)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flat_residual_is_a_stall_only_near_rounding() {
        let ending = |rounding: f64| {
            let mut stopping = Stopping::new(Limits {
                tolerance: 1e-12,
                passes: 40,
            });
            (1..).find_map(|passes| Some((stopping.check(passes, &[1e-9], &[rounding])?, passes)))
        };
        assert_eq!(ending(1e-10), Some((Stop::Stalled, 11)));
        assert_eq!(ending(1e-15), Some((Stop::IterationLimit, 40)));
    }
}
