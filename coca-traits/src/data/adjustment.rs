//! The regression of a view's features on the covariates Z.

use std::sync::Arc;

use super::block::Block;
use super::columns::summarize;
use super::view::View;
use crate::traits::linalg::{Linalg, Principal, vector};
use crate::{Matrix, Preprocessing, Result, Scalar};

/// The least-squares slopes of each column of `x`, with an intercept and on the rows that the column has.
pub fn slopes<T: Scalar>(linalg: &Linalg<T>, z: &Matrix<T>, x: &Matrix<T>) -> Result<Matrix<T>> {
    let inverse_on = |rows: &[usize]| centred_inverse(linalg, z.select_rows(rows));
    let all_rows: Vec<usize> = (0..x.rows()).collect();
    let of_complete = inverse_on(&all_rows)?;
    // Neighbouring columns often have the same gaps.
    let mut last_rows = Vec::new();
    let mut of_last = Matrix::zeros(0, z.columns());
    let mut slopes = Matrix::zeros(z.columns(), 0);
    for column in (0..x.columns()).map(|j| x.column(j)) {
        let mut observed: Vec<T> = column.iter().copied().filter(|x| !x.is_nan()).collect();
        vector::center(&mut observed);
        if observed.len() == x.rows() {
            slopes.push_column(&of_complete.t().times(&observed));
            continue;
        }
        let rows: Vec<usize> = all_rows
            .iter()
            .copied()
            .filter(|&row| !column[row].is_nan())
            .collect();
        if rows != last_rows {
            of_last = inverse_on(&rows)?;
            last_rows = rows;
        }
        slopes.push_column(&of_last.t().times(&observed));
    }
    Ok(slopes)
}

/// The [`slopes`] of sparse view number `index`, which has no gaps.
pub fn sparse_slopes<T: Scalar>(
    linalg: &Linalg<T>,
    z: &Matrix<T>,
    view: &View<'_, T>,
    index: usize,
) -> Result<Matrix<T>> {
    let shift = summarize(view, index, false)?
        .iter()
        .map(|column| T::of(column.mean()))
        .collect();
    let centring = Preprocessing {
        shift,
        ..Preprocessing::identity(view.columns())
    };
    let centred = Block::new(view.clone(), Arc::new(centring), false);
    let mut by_feature = Matrix::zeros(view.columns(), z.columns());
    centred.add_transposed(
        centred_inverse(linalg, z.clone())?.view(),
        by_feature.columns_mut().collect(),
        None,
    );
    Ok(Matrix::copy_of(by_feature.t()))
}

/// The matrix whose transpose takes a centred column to its slopes.
fn centred_inverse<T: Scalar>(linalg: &Linalg<T>, mut z: Matrix<T>) -> Result<Matrix<T>> {
    z.columns_mut().for_each(vector::center);
    Principal::pseudo_inverse(linalg, z.view())
}

/// X ← X − Z · `slopes`. Gaps stay gaps, and no row depends on another.
pub fn subtract<T: Scalar>(x: &mut Matrix<T>, z: &Matrix<T>, slopes: &Matrix<T>) {
    for (j, column) in x.columns_mut().enumerate() {
        vector::add_combination(
            column,
            slopes
                .column(j)
                .iter()
                .enumerate()
                .map(|(k, &slope)| (-slope, z.column(k))),
        );
    }
}

/// [`subtract`] for the training samples. A column that the covariates explain up to rounding becomes constant, since
/// scaling would otherwise blow its rounding errors up into a feature.
pub fn subtract_in_training<T: Scalar>(x: &mut Matrix<T>, z: &Matrix<T>, slopes: &Matrix<T>) {
    let spread = |column: &[T]| {
        let mut observed: Vec<T> = column.iter().copied().filter(|x| !x.is_nan()).collect();
        vector::center(&mut observed);
        vector::norm(&observed)
    };
    let before: Vec<T> = x.columns_mut().map(|column| spread(column)).collect();
    subtract(x, z, slopes);
    for (column, before) in x.columns_mut().zip(before) {
        if spread(column) <= T::epsilon().sqrt() * before {
            column
                .iter_mut()
                .filter(|x| !x.is_nan())
                .for_each(|x| *x = T::zero());
        }
    }
}
