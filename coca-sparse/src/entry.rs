//! The λ at which each column would enter a fit, from which a number of features gets its λ.

use std::ops::Range;

use coca_traits::Scalar;

use crate::disagreement::adjusted_u;
use crate::search::{Point, Search};

/// The range of λ/λ_max for the first fit. Below it a fit is nearly dense and so costly, and above it nearly empty.
const FIRST_SHARES: Range<f64> = 1e-3..0.99;

/// For each column, the λ below which it is selected at the adjusted target `g`.
pub fn entry_points<T: Scalar>(g: &[T], weights: Option<&[T]>) -> Vec<f64> {
    let weight = |j: usize| weights.map_or(1.0, |weights| weights[j].as_f64());
    g.iter()
        .enumerate()
        .map(|(j, g)| 2.0 * g.as_f64().abs() / weight(j))
        .collect()
}

/// Those of the data's columns, if the u and z of `point` stay as they are. It reads all the data.
pub fn entry_points_at<T: Scalar>(search: &Search<'_, '_, T>, point: &Point<T>) -> Vec<f64> {
    let design = search.design;
    let g = design.transposed_by_view(&adjusted_u(design.views(), &point.u, &point.z));
    entry_points(&g[..design.data_columns()], search.weights)
}

/// The λ of each view at `start`. If it has none, that at which the first iteration would keep so many `features` at ρ = 0.
pub fn first_lambdas<T: Scalar>(
    search: &Search<'_, '_, T>,
    start: &Point<T>,
    features: usize,
    lambda_max: f64,
) -> Vec<f64> {
    if !start.lambdas.is_empty() {
        return start.lambdas.clone();
    }
    let lambda = cutoff(&mut entry_points_at(search, start), features);
    vec![
        lambda.clamp(
            FIRST_SHARES.start * lambda_max,
            FIRST_SHARES.end * lambda_max
        );
        search.design.views()
    ]
}

/// The value halfway between the largest `count` of `values` and the rest. An empty rest counts as zero.
///
/// It reorders `values`, so that the least of the largest `count` is at the place `count - 1`.
pub fn cutoff(values: &mut [f64], count: usize) -> f64 {
    let (_, last_kept, rest) = values.select_nth_unstable_by(count - 1, |a, b| b.total_cmp(a));
    let first_dropped = rest.iter().copied().fold(0.0, f64::max);
    (*last_kept + first_dropped) / 2.0
}

/// [`cutoff`], or a value just above it if the values on its two sides are equal up to the rounding of `T`.
///
/// Copies of a column enter a fit together, so this leaves all of them out.
pub fn cutoff_above_ties<T: Scalar>(values: &mut [f64], count: usize) -> f64 {
    let halfway = cutoff(values, count);
    let last_kept = values[count - 1];
    let margin = T::epsilon().as_f64().powf(2.0 / 3.0) * last_kept;
    halfway + (margin - (last_kept - halfway)).max(0.0) * 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_wanted_number_lie_above_the_cutoff() {
        let values = [3.0, 9.0, 1.0, 4.0, 7.0];
        for (count, expected) in [(1, 8.0), (2, 5.5), (4, 2.0), (5, 0.5)] {
            assert_eq!(cutoff(&mut values.clone(), count), expected);
        }
    }

    #[test]
    fn tied_values_all_lie_below_the_cutoff() {
        let values = [4.0, 9.0, 1.0, 4.0, 4.0 + 1e-14];
        for (count, expected) in [(1, 1), (2, 1), (3, 1), (4, 4)] {
            let cutoff = cutoff_above_ties::<f64>(&mut values.clone(), count);
            let above = values.iter().filter(|&&value| value > cutoff).count();
            assert_eq!(above, expected);
        }
    }
}
