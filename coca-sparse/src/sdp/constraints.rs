//! The projection on {W: tr(ΣW) = 1, ‖W‖₁ ≤ r}.
//!
//! It is W = S(B + μΣ, τ) for two multipliers. Both are roots of monotone, piecewise linear
//! functions, so Newton's method ends after a few passes from their last values.

use coca_traits::Scalar;

/// μ and τ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Multipliers {
    pub trace: f64,
    pub threshold: f64,
}

/// Sums over the entries c = B + μΣ with |c| > τ, where s is the entry of Σ times the sign of c.
#[derive(Default)]
struct Active {
    count: f64,
    /// Of |c|, s, |c|s and s².
    size: f64,
    signed: f64,
    weighted: f64,
    squared: f64,
}

impl Multipliers {
    /// Finds the multipliers of the projection of `b`.
    pub fn update<T: Scalar>(&mut self, b: &[T], sigma: &[T], radius: f64) {
        let (mut low, mut high, mut reach) = (f64::NEG_INFINITY, f64::INFINITY, 1.0);
        for _ in 0..200 {
            let active = self.fit_threshold(b, sigma, radius);
            let excess = active.weighted - self.threshold * active.signed - 1.0;
            *(if excess > 0.0 { &mut high } else { &mut low }) = self.trace;
            if excess.abs() <= 1e-13 || high - low <= 1e-15 * self.trace.abs() {
                return;
            }
            let tied = if self.threshold > 0.0 { active.signed.powi(2) / active.count } else { 0.0 };
            let step = (excess / (active.squared - tied).max(1e-300)).clamp(-reach, reach);
            reach *= 4.0;
            let next = self.trace - step;
            self.trace =
                if low < next && next < high || (high - low).is_infinite() { next } else { (low + high) / 2.0 };
        }
    }

    /// Sets τ for the current μ. After its first step, Newton's method rises to the root.
    fn fit_threshold<T: Scalar>(&mut self, b: &[T], sigma: &[T], radius: f64) -> Active {
        let (mut last, mut pass) = (f64::INFINITY, 0);
        loop {
            let active = self.active(b, sigma);
            let next = if active.count > 0.0 { ((active.size - radius) / active.count).max(0.0) } else { 0.0 };
            if next == self.threshold || pass > 1 && active.count >= last {
                return active;
            }
            (self.threshold, last) = (next, if active.count > 0.0 { active.count } else { f64::INFINITY });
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
