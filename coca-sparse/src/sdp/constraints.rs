//! The projection on {W: tr(ΣW) = 1, ‖W‖₁ ≤ r}.
//!
//! It is W = S(B + μΣ, τ) for two multipliers. Both are roots of monotone, piecewise linear
//! functions, so Newton's method ends after a few passes from their last values.

use coca_traits::Scalar;

/// A guard against a hang. Bisection alone exhausts an `f64` in fewer steps.
const MAX_STEPS: usize = 200;

/// How far tr(ΣW) may be from 1: the rounding error of a long sum in `f64`.
const TRACE_TOLERANCE: f64 = 1e-13;

/// The relative width of a bracket that holds only a few numbers.
const NARROWEST_BRACKET: f64 = 1e-15;

/// Stands in for the slope of a flat piece, where the step is then the longest allowed.
const LEAST_SLOPE: f64 = 1e-300;

/// What the longest allowed step grows by, so that a far root is soon bracketed.
const REACH_GROWTH: f64 = 4.0;

/// The multipliers of the two constraints.
#[derive(Clone, Copy, Debug, Default)]
pub struct Multipliers {
    /// μ.
    pub trace: f64,
    /// τ.
    pub threshold: f64,
}

/// Sums over the entries c = B + μΣ with |c| > τ, where s is the entry of Σ times the sign of c.
#[derive(Default)]
struct Active {
    count: f64,
    /// Of |c|.
    size: f64,
    /// Of s.
    signed: f64,
    /// Of |c|s.
    weighted: f64,
    /// Of s².
    squared: f64,
}

impl Multipliers {
    /// Finds the multipliers of the projection of `b`, by Newton's method on μ within a bracket.
    pub fn update<T: Scalar>(&mut self, b: &[T], sigma: &[T], radius: f64) {
        let mut low = f64::NEG_INFINITY;
        let mut high = f64::INFINITY;
        let mut reach = 1.0;
        for _ in 0..MAX_STEPS {
            let active = self.fit_threshold(b, sigma, radius);
            // tr(ΣW) − 1.
            let excess = active.weighted - self.threshold * active.signed - 1.0;
            if excess > 0.0 {
                high = self.trace;
            } else {
                low = self.trace;
            }
            if excess.abs() <= TRACE_TOLERANCE || high - low <= NARROWEST_BRACKET * self.trace.abs()
            {
                return;
            }

            // Where the bound binds, τ moves with μ and takes back part of the slope.
            let taken_back = if self.threshold > 0.0 {
                active.signed.powi(2) / active.count
            } else {
                0.0
            };
            let slope = (active.squared - taken_back).max(LEAST_SLOPE);
            let newton = self.trace - (excess / slope).clamp(-reach, reach);
            reach *= REACH_GROWTH;

            let inside = low < newton && newton < high;
            let unbracketed = (high - low).is_infinite();
            self.trace = if inside || unbracketed {
                newton
            } else {
                (low + high) / 2.0
            };
        }
    }

    /// Sets τ for the current μ, by Michelot's method. After its first step τ rises to the root, so
    /// an active set that then stops shrinking is final.
    fn fit_threshold<T: Scalar>(&mut self, b: &[T], sigma: &[T], radius: f64) -> Active {
        let mut last_count = f64::INFINITY;
        let mut pass = 0;
        loop {
            let active = self.active(b, sigma);
            let next = if active.count > 0.0 {
                ((active.size - radius) / active.count).max(0.0)
            } else {
                0.0
            };
            let stopped_shrinking = pass > 1 && active.count >= last_count;
            if next == self.threshold || stopped_shrinking {
                return active;
            }
            self.threshold = next;
            last_count = if active.count > 0.0 {
                active.count
            } else {
                f64::INFINITY
            };
            pass += 1;
        }
    }

    fn active<T: Scalar>(&self, b: &[T], sigma: &[T]) -> Active {
        let mut sums = Active::default();
        for (b, sigma) in b.iter().zip(sigma) {
            let c = b.as_f64() + self.trace * sigma.as_f64();
            if c.abs() > self.threshold {
                let s = sigma.as_f64() * c.signum();
                sums.count += 1.0;
                sums.size += c.abs();
                sums.signed += s;
                sums.weighted += c.abs() * s;
                sums.squared += s * s;
            }
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use coca_traits::internal::vector::soft_threshold;

    use super::*;

    #[test]
    fn the_projection_is_feasible_and_thresholds_only_if_the_bound_binds() {
        let b = [3.0, -2.0, -2.0, 0.5];
        let sigma = [1.0, 0.3, 0.3, 0.8];
        let mut multipliers = Multipliers::default();
        for (radius, binds) in [(1.5, true), (100.0, false), (3.0, true)] {
            multipliers.update(&b, &sigma, radius);
            let w = [0, 1, 2, 3].map(|i| {
                soft_threshold(b[i] + multipliers.trace * sigma[i], multipliers.threshold)
            });
            let trace: f64 = w.iter().zip(sigma).map(|(w, sigma)| w * sigma).sum();
            let l1: f64 = w.iter().map(|w| w.abs()).sum();
            assert!((trace - 1.0).abs() < 1e-12 && l1 < radius + 1e-12);
            assert_eq!(l1 > radius - 1e-12, binds);
            assert_eq!(multipliers.threshold > 0.0, binds);
        }
    }
}
