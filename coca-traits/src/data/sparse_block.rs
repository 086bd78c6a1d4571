//! Products with a preprocessed sparse view, whose zeros stay zeros.
//!
//! The view is X = (A − LR − 1mᵀ)F, where A is sparse, LR is its correction, m holds the means and the diagonal F the
//! scales. So a product with X is one with A, and a few with thin matrices.

use super::low_rank::LowRank;
use super::preprocessing::Preprocessing;
use crate::support::parallel::map;
use crate::traits::sparse::{Stored, Thin, Tiling};
use crate::{MatRef, Scalar};

/// Rows of a thin matrix in one thread's share, which stay in the cache while they are transposed.
const SHARE: usize = 1024;

/// The parts of X.
pub struct SparseBlock<'b, T> {
    pub rows: usize,
    pub stored: Stored<'b, T>,
    pub tiling: &'b Tiling,
    pub correction: Option<&'b LowRank<T>>,
    pub preprocessing: &'b Preprocessing<T>,
    /// The column of A behind each column of X, in ascending order.
    pub kept: &'b [usize],
}

impl<T: Scalar> SparseBlock<'_, T> {
    /// Xv for each v. No row depends on another, and no v on the others.
    pub fn times(&self, loadings: &[&[T]]) -> Vec<Vec<T>> {
        Thin::<T>::panels(loadings.len())
            .flat_map(|panel| self.times_panel(&loadings[panel]))
            .collect()
    }

    fn times_panel(&self, loadings: &[&[T]]) -> Vec<Vec<T>> {
        let Scaled { fv, shifts } = self.scaled(loadings);
        let product = self.tiling.times(self.stored, &fv);
        map(0..loadings.len(), |k| {
            let mut score: Vec<T> = product
                .data()
                .chunks(product.width())
                .map(|row| row[k] - shifts[k])
                .collect();
            if let Some(correction) = self.correction {
                let own: Vec<T> = fv.data().chunks(fv.width()).map(|row| row[k]).collect();
                correction.subtract(&correction.right.view().times(&own), 0, &mut score);
            }
            score
        })
    }

    fn scaled(&self, loadings: &[&[T]]) -> Scaled<T> {
        let Preprocessing { shift, factor, .. } = self.preprocessing;
        let mut fv = Thin::zeros(factor.len(), loadings.len());
        let width = fv.width();
        let parts = map(
            fv.data_mut().chunks_mut(SHARE * width).enumerate(),
            |(share, rows)| {
                let first = share * SHARE;
                let own = self.kept.partition_point(|&j| j < first)
                    ..self.kept.partition_point(|&j| j < first + SHARE);
                let fill = |(k, v): (usize, &&[T])| {
                    let mut sum = 0.0;
                    for (&j, &v) in self.kept[own.clone()].iter().zip(&v[own.clone()]) {
                        let scaled = factor[j] * v;
                        rows[(j - first) * width + k] = scaled;
                        sum += shift[j].as_f64() * scaled.as_f64();
                    }
                    sum
                };
                loadings.iter().enumerate().map(fill).collect::<Vec<f64>>()
            },
        );
        let shifts = (0..loadings.len())
            .map(|k| T::of(parts.iter().map(|part| part[k]).sum()))
            .collect();
        Scaled { fv, shifts }
    }

    /// Adds Xᵀaₖ to `out[k]`, for each column aₖ of `a`.
    pub fn add_transposed(&self, a: MatRef<'_, T>, mut out: Vec<&mut [T]>) {
        for panel in Thin::<T>::panels(a.columns()) {
            self.add_transposed_panel(a.column_range(panel.clone()), &mut out[panel]);
        }
    }

    fn add_transposed_panel(&self, a: MatRef<'_, T>, out: &mut [&mut [T]]) {
        let mut by_rows = Thin::zeros(self.rows, a.columns());
        let width = by_rows.width();
        map(
            by_rows.data_mut().chunks_mut(SHARE * width).enumerate(),
            |(share, rows)| {
                for k in 0..a.columns() {
                    rows.chunks_mut(width)
                        .zip(&a.column(k)[share * SHARE..])
                        .for_each(|(row, &entry)| row[k] = entry);
                }
            },
        );
        let product = self.tiling.transposed_times(self.stored, &by_rows);

        let columns = (0..a.columns()).map(|k| a.column(k));
        let sums: Vec<T> = columns
            .clone()
            .map(|a| T::of(T::power_sums(a, 0.0).0))
            .collect();
        let lt_a: Vec<Vec<T>> = columns
            .filter_map(|a| Some(self.correction?.left.t().times(a)))
            .collect();
        let Preprocessing { shift, factor, .. } = self.preprocessing;
        let mut shares: Vec<_> = self
            .kept
            .chunks(SHARE)
            .map(|kept| (kept, Vec::new()))
            .collect();
        for out in out {
            shares
                .iter_mut()
                .zip(out.chunks_mut(SHARE))
                .for_each(|(share, out)| share.1.push(out));
        }
        map(shares, |(kept, out)| {
            let product = product.data();
            for (k, out) in out.into_iter().enumerate() {
                for (out, &j) in out.iter_mut().zip(kept) {
                    *out += factor[j] * (product[j * width + k] - shift[j] * sums[k]);
                }
                let Some(LowRank { right, .. }) = self.correction else {
                    continue;
                };
                for (out, &j) in out.iter_mut().zip(kept) {
                    *out -= factor[j]
                        * right
                            .column(j)
                            .iter()
                            .zip(&lt_a[k])
                            .map(|(&r, &l)| r * l)
                            .sum();
                }
            }
        });
    }
}

/// Loadings as A takes them.
struct Scaled<T> {
    /// Fv for each v, over all columns of A.
    fv: Thin<T>,
    /// mᵀFv for each v.
    shifts: Vec<T>,
}
