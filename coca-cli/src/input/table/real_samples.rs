//! Finds the real samples that are called as annotation or a summary is, such as `Start`, `RT` or `Mean`.

use coca::{Scalar, Table as _};

use super::named::Table;
use crate::input::vocabulary::{Meaning, means};

/// The features that are looked at, from all along the table. More would not change the verdict.
const FEATURES: usize = 500;

/// A sample lies within the range of n others at (n − 1) / (n + 1) of the features; a total or a position at few.
const WITHIN_RANGE: f64 = 2.0 / 3.0;

/// A sample lies outside the others' middle half at half of the features; a mean or a median at few.
const OFF_CENTRE: f64 = 0.25;

/// Those of such names that every table has, with numbers like the other samples' in each.
pub fn find<T: Scalar>(tables: &[Table<T>]) -> Vec<String> {
    let Some(first) = tables.first() else {
        return Vec::new();
    };
    let is_sample_in = |table: &Table<T>, name: &String| {
        let position = table
            .samples()
            .and_then(|samples| samples.iter().position(|own| own == name));
        position.is_some_and(|position| is_like_the_others(table, position, name))
    };
    let names = first.samples().unwrap_or_default().iter();
    let mut candidates: Vec<String> = names
        .filter(|name| means(Meaning::Everyday, name.as_bytes()))
        .cloned()
        .collect();
    candidates.sort_unstable();
    candidates.dedup();
    candidates.retain(|name| {
        !first.not_drop.has(name) && tables.iter().all(|table| is_sample_in(table, name))
    });
    candidates
}

fn is_like_the_others<T: Scalar>(table: &Table<T>, sample: usize, name: &str) -> bool {
    let (_, features) = table.numbers.shape();
    let looked_at = (0..features).step_by(features.div_ceil(FEATURES).max(1));
    let ranks: Vec<f64> = looked_at
        .filter_map(|feature| rank(table, sample, feature))
        .collect();
    let share = |is: fn(f64) -> bool| {
        ranks.iter().filter(|&&rank| is(rank)).count() as f64 / ranks.len().max(1) as f64
    };
    let within_range = share(|rank| 0.0 < rank && rank < 1.0);
    let off_centre = share(|rank| !(0.25..=0.75).contains(&rank));
    let could_be_average = means(Meaning::Summary, name.as_bytes()) && off_centre < OFF_CENTRE;
    within_range >= WITHIN_RANGE && !could_be_average
}

/// The share of the other samples that have a lower value, with ties as halves. A gap has none.
fn rank<T: Scalar>(table: &Table<T>, sample: usize, feature: usize) -> Option<f64> {
    let (samples, _) = table.numbers.shape();
    let value = |sample: usize| table.numbers.entry(sample, feature).as_f64();
    let own = value(sample);
    let others = (0..samples).filter(|&other| other != sample).map(value);
    let below = others.clone().filter(|&other| other < own).count() as f64;
    let tied = others.clone().filter(|&other| other == own).count() as f64;
    let above = others.filter(|&other| other > own).count() as f64;
    let count = below + tied + above;
    if count > 0.0 {
        Some((below + tied / 2.0) / count)
    } else {
        None
    }
}
