//! Finds the rows or columns that are the sum, the mean or the deviation of the others. Both are called lines here.

use std::ops::Range;

use coca::Scalar;

use super::vocabulary::{Meaning, may_be_summary, means};

/// The longest block of summaries at one end of a table: sum, mean, median, deviation, extremes and a count.
pub const LONGEST_BLOCK: usize = 8;

/// The longest block that is looked for under names that say nothing: a sum, a mean and a deviation.
const LONGEST_UNNAMED: usize = 3;

/// The odds against a chance agreement, as a logarithm, at which the numbers alone decide: a billion to one.
const DECISIVE: f64 = 20.7;

/// Fewer lines than this can sum to another by design, as two parts do to their whole.
const FEWEST_OTHERS: usize = 3;

/// The rounding of six significant digits, which is what most tools print at least, and about what an f32 holds.
const RELATIVE_ROUNDING: f64 = 1e-5;

/// Decimals beyond these are within the relative rounding of any usual value.
const MOST_DECIMALS: i32 = 9;

/// The sums of some values, gaps apart.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    count: f64,
    values: f64,
    squares: f64,
}

impl Sums {
    /// A `weight` of -1 takes the value out again.
    #[inline]
    pub fn add(&mut self, value: f64, weight: f64) {
        if !value.is_nan() {
            self.count += weight;
            self.values += weight * value;
            self.squares += weight * value * value;
        }
    }
}

/// The lines of a table along one axis. Each has a value at each of the other axis' positions.
pub trait Lines {
    fn count(&self) -> usize;
    fn positions(&self) -> usize;
    /// Asked only of lines within twice [`LONGEST_BLOCK`] of either end, as is `value`.
    fn name(&self, line: usize) -> &str;
    fn value(&self, line: usize, position: usize) -> f64;
    /// Over all the lines.
    fn sums(&self, position: usize) -> Sums {
        let mut sums = Sums::default();
        (0..self.count()).for_each(|line| sums.add(self.value(line, position), 1.0));
        sums
    }
}

/// Lines at one end, of which one at least is the sum, the mean or the deviation of all the others, and the rest are named as summaries.
pub fn find(lines: &impl Lines) -> Option<Range<usize>> {
    let count = lines.count();
    let mut sums = Vec::new();
    for length in 1..=LONGEST_BLOCK.min(count.saturating_sub(2)) {
        for block in [count - length..count, 0..length] {
            let is_named = |line: &usize| may_be_summary(lines.name(*line).as_bytes());
            if block.clone().filter(|line| !is_named(line)).count() > LONGEST_UNNAMED {
                continue;
            }
            let shown: Vec<usize> = block
                .clone()
                .filter(|&line| is_shown(lines, line, &block, &mut sums))
                .collect();
            if !shown.is_empty()
                && block
                    .clone()
                    .all(|line| shown.contains(&line) || is_named(&line))
            {
                return Some(block);
            }
        }
    }
    None
}

/// Whether the last of the rows in `values`, each of `width` numbers, sums up the others.
pub fn ends_in_total<T: Scalar>(values: &[T], width: usize) -> bool {
    let rows = NamelessRows { values, width };
    find(&rows).is_some_and(|block| block.end == rows.count())
}

struct NamelessRows<'v, T> {
    values: &'v [T],
    width: usize,
}

impl<T: Scalar> Lines for NamelessRows<'_, T> {
    fn count(&self) -> usize {
        self.values.len() / self.width
    }

    fn positions(&self) -> usize {
        self.width
    }

    fn name(&self, _: usize) -> &str {
        ""
    }

    fn value(&self, line: usize, position: usize) -> f64 {
        self.values[line * self.width + position].as_f64()
    }
}

#[derive(Clone, Copy)]
enum Statistic {
    Sum,
    Mean,
    /// With n − 1 below, as R, pandas and spreadsheets have it.
    Deviation,
    /// With n below, as numpy has it.
    PopulationDeviation,
}

/// Whether `line` is a statistic of the lines outside `block`. `sums` holds those of the first positions.
fn is_shown(lines: &impl Lines, line: usize, block: &Range<usize>, sums: &mut Vec<Sums>) -> bool {
    let is_named = means(Meaning::Summary, lines.name(line).as_bytes());
    if !is_named && lines.count() - block.len() < FEWEST_OTHERS {
        return false;
    }
    let needed = if is_named { 0.0 } else { DECISIVE };
    [
        Statistic::Sum,
        Statistic::Mean,
        Statistic::Deviation,
        Statistic::PopulationDeviation,
    ]
    .into_iter()
    .any(|statistic| {
        evidence(lines, line, block, statistic, sums).is_some_and(|evidence| evidence > needed)
    })
}

/// The logarithm of the odds against a chance agreement, unless the line disagrees somewhere. On real data it
/// disagrees at once, so this costs a pass over a position or two.
fn evidence(
    lines: &impl Lines,
    line: usize,
    block: &Range<usize>,
    statistic: Statistic,
    sums: &mut Vec<Sums>,
) -> Option<f64> {
    let neighbours = match block.start {
        0 => block.end..lines.count().min(block.end + LONGEST_BLOCK),
        start => start.saturating_sub(LONGEST_BLOCK)..start,
    };
    let mut evidence = 0.0;
    for position in 0..lines.positions() {
        let value = lines.value(line, position);
        if sums.len() == position {
            sums.push(lines.sums(position));
        }
        let mut others = sums[position];
        block
            .clone()
            .for_each(|line| others.add(lines.value(line, position), -1.0));
        if value.is_nan() || others.count < 1.0 {
            continue;
        }
        let mean = others.values / others.count;
        let size = (others.squares / others.count).max(0.0).sqrt();
        let deviation = (size * size - mean * mean).max(0.0).sqrt();
        // The others' rounding errors have a deviation of unit / √12 each, so this is seven deviations of their sum.
        let unit = neighbours
            .clone()
            .map(|line| last_place(lines.value(line, position)))
            .fold(1.0, f64::min);
        let rounding = unit * (2.0 * others.count.sqrt()).min(others.count / 2.0)
            + RELATIVE_ROUNDING * size * others.count;
        // Where one line dwarfs the rest, a copy of it is near the sum. Only what the rest add can surprise.
        let beyond_largest = (others.values.abs() - others.squares.max(0.0).sqrt()).abs();
        let bessel = (others.count / (others.count - 1.0).max(1.0)).sqrt();
        let (expected, rounding, spread) = match statistic {
            Statistic::Sum => (others.values, rounding, beyond_largest),
            Statistic::Mean => (mean, rounding / others.count, deviation),
            Statistic::Deviation => (deviation * bessel, rounding / others.count, deviation),
            Statistic::PopulationDeviation => (deviation, rounding / others.count, deviation),
        };
        let tolerance = rounding + last_place(value) / 2.0;
        let agrees = (value - expected).abs() <= tolerance;
        if !agrees {
            return None;
        }
        // In sparse counts, a zero is near most means.
        if value != 0.0 {
            evidence += (spread / tolerance).ln().max(0.0);
        }
    }
    Some(evidence)
}

/// The unit of the last decimal that the value was written with; 1 for a whole number or a gap.
fn last_place(value: f64) -> f64 {
    let is_whole =
        |scaled: f64| (scaled - scaled.round()).abs() <= f64::from(f32::EPSILON) * scaled.abs();
    let decimals = (0..MOST_DECIMALS)
        .find(|&decimals| value.is_nan() || is_whole(value * 10f64.powi(decimals)));
    10f64.powi(-decimals.unwrap_or(MOST_DECIMALS))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_place_survives_single_precision() {
        assert_eq!(
            [12.0, 0.25, f64::from(1.234f32)].map(last_place),
            [1.0, 0.01, 0.001]
        );
    }
}
