//! Many values, reduced to as many as a figure can show.

/// 2⁶⁴ over the golden ratio, the multiplier of Fibonacci hashing. Its multiples have no short period.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// At most `most` of the indices below `count`, in order, and one from each of as many equal stretches.
///
/// The place within a stretch varies. A fixed step would show only one class of samples whose classes alternate.
pub fn thinned(count: usize, most: usize) -> Vec<usize> {
    if count <= most {
        return (0..count).collect();
    }
    let pick = |stretch: usize| {
        let start = stretch * count / most;
        let length = (stretch + 1) * count / most - start;
        let share = (stretch as u64).wrapping_mul(GOLDEN) >> 32;
        start + ((share * length as u64) >> 32) as usize
    };
    (0..most).map(pick).collect()
}

/// Counts of values in bins of equal width.
#[derive(Clone, Debug)]
pub struct Histogram {
    /// Where the first bin starts.
    pub start: f64,
    /// The width of a bin.
    pub width: f64,
    /// The number of values in each.
    pub counts: Vec<usize>,
}

impl Histogram {
    /// Bins the finite `values`, over a range that also takes in `mark`. The number of bins is Rice's, 2∛n, doubled
    /// because the mark may leave much of the range empty.
    pub fn new(values: &[f64], mark: f64) -> Self {
        let finite = || values.iter().copied().filter(|value| value.is_finite());
        let ends = || finite().chain(Some(mark).filter(|mark| mark.is_finite()));
        let start = ends().reduce(f64::min).unwrap_or(0.0);
        let end = ends().reduce(f64::max).unwrap_or(0.0);
        let bins = (4.0 * (values.len().max(1) as f64).cbrt()).ceil() as usize;
        // Values that are all but equal still get a bin that can be seen.
        let least_width = 1e-4 * if end == 0.0 { 1.0 } else { end.abs() };
        let width = ((end - start) / bins as f64).max(least_width);
        let mut counts = vec![0; bins];
        for value in finite() {
            counts[(((value - start) / width) as usize).min(bins - 1)] += 1;
        }
        Self {
            start,
            width,
            counts,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_shares_of_classes_that_alternate() {
        assert_eq!(thinned(3, 5), [0, 1, 2]);
        let kept = thinned(100_000, 1000);
        assert!(kept.len() == 1000 && kept.is_sorted_by(|a, b| a < b) && kept[999] < 100_000);
        let even = kept.iter().filter(|&index| index % 2 == 0).count();
        assert!((450..550).contains(&even), "{even}");
    }

    #[test]
    fn a_histogram_counts_each_finite_value_once() {
        let histogram = Histogram::new(&[0.0, 0.5, 1.5, 7.0, f64::NAN], 0.0);
        assert_eq!(histogram.counts, [2, 1, 0, 0, 0, 0, 1]);
        assert!(Histogram::new(&[1.0, 1.0], 1.0).width > 0.0);
    }
}
