//! Tells data that is likely to need normalising.

use coca::{Scalar, Table};
use coca_traits::internal::vector;

use crate::notice::Raw;

/// The rows and columns that are looked at, evenly spread, so that looking costs nothing beside a fit.
const ROWS: usize = 100;
const COLUMNS: usize = 500;

/// Whole numbers up to this may be genotypes, grades or a questionnaire's answers.
const LARGEST_CODE: f64 = 10.0;

/// The positive entries' mean over their median, from which a few large ones decide a fit. Microbiomes have 4.5 to 14,
/// percentages of fatty acids 3, and logarithms about 1. Among mostly zeros, half of it is enough.
const SKEW: f64 = 4.0;

/// Fewer features than this are more likely measurements in different units than the parts of a profile.
const FEWEST_PARTS: usize = 20;

/// What a view looks like, if it looks raw.
pub fn looks<T: Scalar>(table: &dyn Table<T>) -> Option<Raw> {
    let (samples, features) = table.shape();
    let entries = spread(features, COLUMNS)
        .flat_map(|column| spread(samples, ROWS).map(move |row| table.entry(row, column).as_f64()));
    kind(entries, features)
}

/// At most `most` of the indices below `count`, evenly spread.
fn spread(count: usize, most: usize) -> impl Iterator<Item = usize> {
    (0..count).step_by(count.div_ceil(most).max(1))
}

fn kind(entries: impl Iterator<Item = f64>, features: usize) -> Option<Raw> {
    let mut positive = Vec::new();
    let mut zeros = 0;
    for entry in entries {
        if entry < 0.0 {
            return None;
        } else if entry == 0.0 {
            zeros += 1;
        } else if !entry.is_nan() {
            positive.push(entry);
        }
    }
    let largest = positive.iter().copied().reduce(f64::max)?;
    if largest > LARGEST_CODE && positive.iter().all(|entry| entry.fract() == 0.0) {
        return Some(Raw::Counts);
    }
    let middle = positive.len() / 2;
    let median = *positive.select_nth_unstable_by(middle, f64::total_cmp).1;
    let skew = vector::mean(&positive) / median;
    let is_mostly_zero = positive.len() < zeros;
    let is_raw = if is_mostly_zero {
        skew >= SKEW / 2.0
    } else {
        skew >= SKEW && features >= FEWEST_PARTS
    };
    if is_raw { Some(Raw::Abundances) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_long_tails_are_raw_but_genotypes_and_logarithms_are_not() {
        let of = |entry: fn(f64) -> f64| kind((0..100).map(|i| entry(f64::from(i))), 50);
        assert_eq!(of(|i| i), Some(Raw::Counts));
        assert_eq!(of(|i| (i / 10.0).exp()), Some(Raw::Abundances));
        assert_eq!(
            [
                of(|i| i % 3.0),
                of(|i| i / 10.0),
                of(|i| i - 1.0),
                of(|_| 0.0)
            ],
            [None; 4]
        );
    }
}
