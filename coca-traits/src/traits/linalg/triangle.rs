//! The lower triangle of a symmetric matrix, in about half the memory of the square.

use super::factor::{BLOCK_ROWS, streamed_gram};
use super::{Linalg, RowBlocks};
use crate::support::memory::bytes_of;
use crate::support::parallel::{map, ranges};
use crate::{Matrix, Scalar};

/// Columns in a panel: enough for an efficient product, with little room wasted above the diagonal.
const PANEL: usize = 256;

/// Panels of columns, each from its diagonal block down. What lies above the diagonal is zero.
#[derive(Clone, Debug, PartialEq)]
pub struct LowerTriangle {
    panels: Vec<Matrix<f64>>,
}

impl LowerTriangle {
    pub fn zeros(order: usize) -> Self {
        let panel =
            |columns: std::ops::Range<usize>| Matrix::zeros(order - columns.start, columns.len());
        Self {
            panels: ranges(0..order, PANEL).map(panel).collect(),
        }
    }

    /// The memory that one of this order takes.
    pub fn bytes(order: usize) -> f64 {
        bytes_of::<f64>(order, order + PANEL.min(order)) / 2.0
    }

    /// The memory that [`add_gram`](Self::add_gram) takes: a block of rows, and as much again to produce it.
    pub fn bytes_to_add(rows: usize, order: usize) -> f64 {
        2.0 * bytes_of::<f64>(rows.min(BLOCK_ROWS), order)
    }

    /// Column `j`, from the diagonal down.
    pub fn column(&self, j: usize) -> &[f64] {
        &self.panels[j / PANEL].column(j % PANEL)[j % PANEL..]
    }

    pub fn column_mut(&mut self, j: usize) -> &mut [f64] {
        &mut self.panels[j / PANEL].column_mut(j % PANEL)[j % PANEL..]
    }

    pub fn diagonal(&self, j: usize) -> f64 {
        self.column(j)[0]
    }

    /// Adds AᵀA in place. The threads share out the panels or, if there is only one, the rows.
    pub fn add_gram(&mut self, linalg: &Linalg<f64>, a: &dyn RowBlocks<f64>) {
        if let [only] = &mut self.panels[..] {
            f64::axpy(only.data_mut(), 1.0, streamed_gram(linalg, a).data());
        } else {
            self.add_by_panels(linalg, a);
        }
        self.panels.iter_mut().for_each(Matrix::keep_lower);
    }

    fn add_by_panels(&mut self, linalg: &Linalg<f64>, a: &dyn RowBlocks<f64>) {
        let (rows, order) = a.shape();
        let mut buffer = Matrix::default();
        for rows in ranges(0..rows, BLOCK_ROWS) {
            let block = a.rows(rows, &mut buffer);
            map(
                self.panels.iter_mut().zip(ranges(0..order, PANEL)),
                |(panel, columns)| {
                    let width = columns.len();
                    let own = block.column_range(columns.clone());
                    linalg.add_gram(panel.view_mut().block(0..width, 0..width), 1.0, own);
                    if columns.end < order {
                        let below = width..panel.rows();
                        let later = block.column_range(columns.end..order);
                        linalg.add_product(
                            panel.view_mut().block(below, 0..width),
                            1.0,
                            later.t(),
                            own,
                        );
                    }
                },
            );
        }
    }
}

#[cfg(all(test, feature = "faer"))]
mod tests {
    use super::*;

    #[test]
    fn every_panel_has_the_sums_of_products() {
        let linalg = Linalg(std::sync::Arc::new(crate::traits::backend::Faer));
        for order in [3, PANEL, 2 * PANEL + 1] {
            // Small whole numbers, so that the sums are exact.
            let a = Matrix::from_fn(BLOCK_ROWS + 5, order, |i, j| {
                ((i * i + 3 * j + i * j) % 11) as f64
            });
            let mut sum = LowerTriangle::zeros(order);
            sum.add_gram(&linalg, &a.view());
            sum.add_gram(&linalg, &a.view());
            for j in 0..order {
                let expected: Vec<f64> = (j..order)
                    .map(|i| 2.0 * f64::dot(a.column(i), a.column(j)))
                    .collect();
                assert_eq!(sum.column(j), expected);
            }
        }
    }
}
