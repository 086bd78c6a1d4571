//! Which entries of v are active, and with which sign.

use coca_traits::Scalar;

/// The sign of S(g, t): 1, 0 or −1.
#[inline]
pub fn sign<T: Scalar>(g: T, t: T) -> i8 {
    i8::from(g > t) - i8::from(g < -t)
}

/// The signs of S(g, t).
pub fn signs<T: Scalar>(g: &[T], thresholds: &[T]) -> Vec<i8> {
    g.iter()
        .zip(thresholds)
        .map(|(&g, &t)| sign(g, t))
        .collect()
}

/// ‖v‖₀.
pub fn count_nonzero<T: Scalar>(v: &[T]) -> usize {
    v.iter().filter(|&&v| v != T::zero()).count()
}
