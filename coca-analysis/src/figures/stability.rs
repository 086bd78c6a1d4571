//! What is worth showing of a bootstrap.

use coca::{Scalar, Stability};

use super::features::by_weight;

/// A feature that this share of the resamples select is as good as always selected.
const ALWAYS: f64 = 0.9;

/// The columns of a view that the first component selects in some resample: the most often selected first, and among
/// equals the largest loading.
pub fn most_selected<T: Scalar>(stability: &Stability<T>, view: usize) -> Vec<usize> {
    let resampled = stability.features(0, view);
    let loadings = stability.model().components()[0].loadings(view);
    let frequency = |column: usize| resampled[column].frequency;
    let weight = |column: usize| loadings[column].as_f64().abs();
    let mut columns: Vec<usize> = (0..resampled.len())
        .filter(|&column| frequency(column) > 0.0)
        .collect();
    columns.sort_by(|&a, &b| {
        frequency(b)
            .total_cmp(&frequency(a))
            .then(weight(b).total_cmp(&weight(a)))
    });
    columns
}

/// Whether a list of a view's `shown` most selected features would tell nothing, as all are nearly always selected.
pub fn is_nearly_dense<T: Scalar>(stability: &Stability<T>, view: usize, shown: usize) -> bool {
    let resampled = stability.features(0, view);
    let always = resampled
        .iter()
        .filter(|feature| feature.frequency >= ALWAYS)
        .count();
    always >= shown.min(resampled.len())
}

/// How many of a view's loadings on the first component have an interval that leaves out zero.
pub fn clear_of_zero<T: Scalar>(stability: &Stability<T>, view: usize) -> usize {
    let resampled = stability.features(0, view);
    let selected = by_weight(&stability.model().components()[0], view).into_iter();
    selected
        .filter(|&column| resampled[column].lower > 0.0 || resampled[column].upper < 0.0)
        .count()
}
