//! The step of a penalised matrix decomposition.

use coca_traits::Scalar;
use coca_traits::internal::vector;

/// What a batch of the sort holds beyond twice bound², the fewest entries that can meet the bound.
/// It saves a small bound from many tiny batches.
const BATCH_SLACK: usize = 16;

/// Entries tie for the largest within ε to this power. Duplicated features are equal only up to the
/// rounding of their products, which must not choose between them.
const TIE_EXPONENT: f64 = 2.0 / 3.0;

/// Replaces `g` by the unit v with ‖v‖₁ ≤ `bound` that maximises gᵀv: S(g, δ)/‖S(g, δ)‖ for the
/// least δ that meets the bound. Entries that tie for the largest are all kept.
pub fn bound_l1<T: Scalar>(g: &mut [T], bound: f64) {
    vector::normalize(g);
    let sizes: Vec<f64> = g.iter().map(|g| g.as_f64().abs()).collect();
    if sizes.iter().sum::<f64>() <= bound {
        return;
    }
    if let Some(delta) = least_threshold(sizes, bound) {
        for g in g.iter_mut() {
            *g = vector::soft_threshold(*g, delta);
        }
        vector::normalize(g);
    }
}

/// δ, found by keeping one more of the largest `sizes` at a time. There is none if all may be kept whole.
fn least_threshold<T: Scalar>(mut sizes: Vec<f64>, bound: f64) -> Option<T> {
    sizes.push(0.0);
    let tied_share = 1.0 - T::epsilon().as_f64().powf(TIE_EXPONENT);
    let mut sorted = 0;
    // Of the k largest, by Welford's updates. `spread` is the sum of squares about the mean.
    let mut mean = 0.0;
    let mut spread = 0.0;
    for k in 1..sizes.len() {
        if sorted <= k {
            // Usually few entries survive, so the largest are sorted a batch at a time.
            let batch = sorted + 2 * (bound * bound) as usize + BATCH_SLACK;
            sorted += sort_largest(&mut sizes[sorted..], batch);
        }
        let count = k as f64;
        let deviation = sizes[k - 1] - mean;
        mean += deviation / count;
        spread += deviation * (sizes[k - 1] - mean);

        // With the k largest kept and m = mean − δ: ‖S‖₁ = km and ‖S‖² = spread + km². Their ratio
        // grows with m, which is widest when δ is the first size left out.
        let left_out = sizes[k];
        let widest = mean - left_out;
        let reaches_bound =
            (count * widest).powi(2) >= bound * bound * (spread + count * widest * widest);
        let tie_level = tied_share * sizes[0];
        if left_out < tie_level && reaches_bound {
            // Where all that are kept tie, no δ tells them apart.
            if sizes[k - 1] >= tie_level {
                return Some(T::of(left_out));
            }
            let m = bound * (spread / (count * (count - bound * bound))).sqrt();
            let delta = T::of((mean - m).max(left_out));
            let keeps_some = m > 0.0 && delta < T::of(sizes[0]);
            return Some(if keeps_some { delta } else { T::of(left_out) });
        }
    }
    None
}

/// Brings up to `count` of the largest values to the front, from the largest down, and says how many.
fn sort_largest(values: &mut [f64], count: usize) -> usize {
    let count = count.min(values.len());
    values.select_nth_unstable_by(count - 1, |a, b| b.total_cmp(a));
    values[..count].sort_unstable_by(|a, b| b.total_cmp(a));
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_result_has_unit_length_and_meets_the_bound_exactly() {
        for bound in [1.0, 1.3, 4.0, 9.0] {
            let mut v: Vec<f64> = (1..200).map(|i| f64::from(i).sin().powi(3)).collect();
            bound_l1(&mut v, bound);
            assert!((vector::norm(&v) - 1.0).abs() < 1e-12);
            assert!(
                (v.iter().map(|v| v.abs()).sum::<f64>() - bound).abs() < 1e-9,
                "{bound}"
            );
        }
    }

    #[test]
    fn entries_that_tie_for_the_largest_are_all_kept() {
        for (second, bound) in [(-2.0, 1.0), (-2.0 + 1e-15, 1.0), (-2.0 - 1e-15, 1.2)] {
            let mut v = [2.0, second, 1.0];
            bound_l1(&mut v, bound);
            assert!(
                vector::distance(&v, &[0.5f64.sqrt(), -(0.5f64.sqrt()), 0.0]) < 1e-14,
                "{v:?}"
            );
        }
    }
}
