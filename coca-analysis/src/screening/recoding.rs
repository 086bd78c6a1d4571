//! The ways in which a feature can be a column about the samples in another form.

use std::collections::HashMap;

use crate::source::Column;

/// The samples that each code must have for a match under another name to count. One or two match by chance.
const FEWEST_WITH_CODE: usize = 3;

/// The samples that a dummy variable must mark. A view may have thousands of rare features, and each has many classes to match.
const FEWEST_MARKED: usize = 4;

/// The different numbers that a feature must put in order. Chance does so for one feature in 200 million.
const FEWEST_ORDERED: usize = 12;

/// The different numbers that a rescaled outcome must have. A line passes through any two, and near a few more.
const FEWEST_NUMBERS: usize = 6;

/// The share of its range by which a rescaled outcome may be off, as it is once rounded to three or four digits.
const ROUNDING: f64 = 1e-3;

/// The classes that are coded by numbers. A measurement that is constant within more is one of patients, say.
pub const MOST_CODES: usize = 32;

/// Whether a feature is the `column` in another form. `values` has each of the `known` samples that has one.
pub fn is_copy(
    column: &Column,
    known: usize,
    has_its_title: bool,
    values: impl Iterator<Item = (usize, f64)> + Clone,
) -> bool {
    let labelled = values
        .clone()
        .map(|(sample, value)| (column.labels[sample], value));
    let is_coded = match coding(labelled) {
        Some(coding) if has_its_title => coding.varies(),
        Some(coding) => coding.is_code() || coding.is_indicator(),
        None => false,
    };
    let numbers = column.numbers.as_ref();
    let repeats = is_coded || numbers.is_some_and(|own| is_rescaled(own, values.clone()));
    // A feature that is mostly gaps can match anything.
    repeats && 2 * values.count() >= known
}

/// A feature that has one value in each class.
struct Coding {
    classes: usize,
    /// For each of its values, the classes and the samples that have it.
    sizes: HashMap<u64, Size>,
    is_whole: bool,
}

#[derive(Default)]
struct Size {
    classes: usize,
    samples: usize,
}

/// `values` are each sample's class and value. A measured feature is ruled out by its first few.
fn coding(values: impl Iterator<Item = (usize, f64)>) -> Option<Coding> {
    let mut codes = HashMap::<usize, f64>::new();
    let mut sizes = HashMap::<u64, Size>::new();
    for (class, value) in values {
        // Adding zero turns −0 into 0.
        let size = sizes.entry((value + 0.0).to_bits()).or_default();
        size.samples += 1;
        match codes.insert(class, value) {
            None => size.classes += 1,
            Some(code) if code != value => return None,
            Some(_) => {}
        }
        if codes.len() > MOST_CODES {
            return None;
        }
    }
    Some(Coding {
        classes: codes.len(),
        sizes,
        is_whole: codes.values().all(|code| code.fract() == 0.0),
    })
}

impl Coding {
    fn varies(&self) -> bool {
        self.sizes.len() > 1
    }

    /// Whether each class has a number of its own.
    fn is_code(&self) -> bool {
        let common = self
            .sizes
            .values()
            .filter(|size| size.samples >= FEWEST_WITH_CODE)
            .count();
        let is_beyond_chance = common >= 2 && 2 * common >= self.classes;
        self.sizes.len() == self.classes && is_beyond_chance && (self.is_whole || self.classes <= 3)
    }

    /// Whether it marks one class, as a dummy variable does.
    fn is_indicator(&self) -> bool {
        let is_beyond_chance = self
            .sizes
            .values()
            .all(|size| size.samples >= FEWEST_MARKED);
        self.sizes.len() == 2
            && is_beyond_chance
            && self.sizes.values().any(|size| size.classes == 1)
    }
}

/// Whether each sample's value is its number in other units.
fn is_rescaled(numbers: &[f64], values: impl Iterator<Item = (usize, f64)> + Clone) -> bool {
    let points = values.map(|(sample, value)| (numbers[sample], value));
    // The first few samples rule out nearly every feature. Their range is narrower, so rounding weighs more.
    if !are_on_a_line(points.clone().take(FEWEST_NUMBERS), 100.0 * ROUNDING)
        || !are_on_a_line(points.clone(), ROUNDING)
    {
        return false;
    }
    let mut points: Vec<(f64, f64)> = points.collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup_by_key(|point| point.0);
    points.len() >= FEWEST_NUMBERS && points[0].1 != points[points.len() - 1].1
}

/// Whether the points are within `tolerance` of the line between the leftmost and the rightmost, as a share of its rise.
fn are_on_a_line(mut points: impl Iterator<Item = (f64, f64)> + Clone, tolerance: f64) -> bool {
    let by_x = |a: &(f64, f64), b: &(f64, f64)| a.0.total_cmp(&b.0);
    let (Some(left), Some(right)) = (points.clone().min_by(by_x), points.clone().max_by(by_x))
    else {
        return false;
    };
    let run = right.0 - left.0;
    let rise = right.1 - left.1;
    points.all(|(x, y)| {
        ((y - left.1) * run - (x - left.0) * rise).abs() <= tolerance * (rise * run).abs()
    })
}

/// Whether the values only rise, or only fall, as the numbers do: a logarithm of them does, and so may a measurement.
pub fn has_same_order(numbers: &[f64], values: impl Iterator<Item = (usize, f64)> + Clone) -> bool {
    let points = values.map(|(sample, value)| (numbers[sample], value));
    // The first few samples rule out nearly every feature.
    levels_in_order(points.clone().take(FEWEST_ORDERED)).is_some()
        && levels_in_order(points).is_some_and(|levels| levels >= FEWEST_ORDERED)
}

/// The number of different points, if each is higher than the one to its left, or each is lower.
fn levels_in_order(points: impl Iterator<Item = (f64, f64)>) -> Option<usize> {
    let mut points: Vec<(f64, f64)> = points.collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup();
    let rises = points.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1);
    let falls = points.is_sorted_by(|a, b| a.0 < b.0 && a.1 > b.1);
    if rises || falls {
        Some(points.len())
    } else {
        None
    }
}
