//! The step of a penalised matrix decomposition.

use coca_traits::Scalar;
use coca_traits::internal::vector;

use crate::lasso::soft_threshold;

/// Replaces `g` by the unit v with ‖v‖₁ ≤ `bound` that maximises gᵀv: S(g, δ)/‖S(g, δ)‖ for the
/// least δ that meets the bound. Entries that tie for the largest are all kept.
pub fn bound_l1<T: Scalar>(g: &mut [T], bound: f64) {
    vector::normalize(g);
    let mut sizes: Vec<f64> = g.iter().map(|g| g.as_f64().abs()).collect();
    if sizes.iter().sum::<f64>() <= bound {
        return;
    }
    // Usually few entries survive, so the largest are sorted a batch at a time.
    let (mut sorted, mut mean, mut spread) = (0, 0.0, 0.0);
    sizes.push(0.0);
    for k in 1..sizes.len() {
        if sorted <= k {
            let rest = &mut sizes[sorted..];
            let batch = (sorted + 2 * (bound * bound) as usize + 16).min(rest.len());
            rest.select_nth_unstable_by(batch - 1, |a, b| b.total_cmp(a));
            rest[..batch].sort_unstable_by(|a, b| b.total_cmp(a));
            sorted += batch;
        }
        let (count, step) = (k as f64, sizes[k - 1] - mean);
        mean += step / count;
        spread += step * (sizes[k - 1] - mean);
        // With the k largest kept and m = mean − δ: ‖S‖₁ = km and ‖S‖² = spread + km².
        let widest = mean - sizes[k];
        if widest > 0.0 && (count * widest).powi(2) >= bound * bound * (spread + count * widest * widest) {
            let margin = bound * (spread / (count * (count - bound * bound))).sqrt();
            let delta = T::of(if margin > 0.0 { mean - margin } else { sizes[k] }.max(sizes[k]));
            let delta = if delta < T::of(sizes[0]) { delta } else { T::of(sizes[k]) };
            g.iter_mut().for_each(|g| *g = soft_threshold(*g, delta));
            vector::normalize(g);
            return;
        }
    }
}
