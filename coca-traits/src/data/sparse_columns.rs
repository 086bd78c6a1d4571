//! Means and spreads of a sparse view's columns, from its stored entries.

use super::low_rank::LowRank;
use super::summary::Summary;
use super::view::View;
use crate::traits::linalg::vector;
use crate::traits::sparse::Stored;
use crate::{Matrix, Scalar};

/// The rounding error of a corrected spread, in units of ε times its terms. They are sums over the samples.
const CANCELLATION: f64 = 1024.0;

/// A column that has an entry which is not finite gets a spread which is not.
pub fn sparse_summaries<T: Scalar>(view: &View<'_, T>, stored: Stored<'_, T>) -> Vec<Summary> {
    let count = view.rows() as f64;
    // Sums are taken from the first entry, so that a large mean cancels no digits.
    let mut first_row = Matrix::zeros(1, view.columns());
    stored.read(
        0..1,
        &Vec::from_iter(0..view.columns()),
        &mut first_row.view_mut(),
    );
    let origins = first_row.data();
    let sums = stored.column_sums(3, |sums, _, column, value| {
        let deviation = value.as_f64() - origins[column].as_f64();
        sums[0] += 1.0;
        sums[1] += deviation;
        sums[2] += deviation * deviation;
    });
    let summary = |(&[entries, sum, squares], origin): (&[f64; 3], &T)| {
        let origin = origin.as_f64();
        let zeros = count - entries;
        Summary::new(
            count,
            origin,
            (sum - zeros * origin, squares + zeros * origin * origin),
        )
    };
    let mut summaries: Vec<Summary> = sums
        .as_chunks()
        .0
        .iter()
        .zip(origins)
        .map(summary)
        .collect();
    if let Some(correction) = &view.correction {
        correct(&mut summaries, stored, correction);
    }
    summaries
}

/// From the summary of each column a to that of a − Lr. With L centred, its spread is ‖a‖² − 2rᵀLᵀa + rᵀLᵀLr.
///
/// A column of which only rounding is left becomes constant, since scaling would blow that up into a feature.
fn correct<T: Scalar>(
    summaries: &mut [Summary],
    stored: Stored<'_, T>,
    LowRank { left, right }: &LowRank<T>,
) {
    let rank = left.columns();
    let mut centred = Matrix::from_fn(left.rows(), rank, |i, k| left[(i, k)].as_f64());
    let means: Vec<f64> = (0..rank).map(|k| vector::mean(centred.column(k))).collect();
    centred.columns_mut().for_each(vector::center);
    let gram = Matrix::from_columns(
        rank,
        (0..rank).map(|k| centred.t().times(centred.column(k))),
    );
    let by_sample = Matrix::copy_of(centred.t());
    let products = stored.column_sums(rank, |sums, row, _, value| {
        sums.iter_mut()
            .zip(by_sample.column(row))
            .for_each(|(sum, l)| *sum += l * value.as_f64());
    });

    for ((j, summary), products) in summaries.iter_mut().enumerate().zip(products.chunks(rank)) {
        let r: Vec<f64> = right.column(j).iter().map(|r| r.as_f64()).collect();
        let squares = summary.spread + f64::dot(&r, &gram.view().times(&r));
        let spread = squares - 2.0 * f64::dot(&r, products);
        let rounding = squares * (CANCELLATION * f64::EPSILON).max(T::epsilon().as_f64());
        summary.offset -= f64::dot(&r, &means);
        summary.spread = if spread <= rounding { 0.0 } else { spread };
    }
}
