//! A square root of AᵀA, for a tall A that is read a block of rows at a time.

use std::ops::Range;

use super::operations::trusted_pivot;
use super::{Linalg, Pivoted, vector};
use crate::support::memory::{self, bytes_of};
use crate::support::parallel::{map_range, ranges};
use crate::{MatRef, Matrix, Result, Scalar};

/// Rows that are added to a Gram matrix at a time: enough for an efficient product.
pub(super) const BLOCK_ROWS: usize = 256;

/// A matrix that is produced in blocks of rows and never held whole.
pub trait RowBlocks<T>: Sync {
    /// Rows and columns.
    fn shape(&self) -> (usize, usize);

    /// The given rows, written into `buffer` if they are not at hand.
    fn rows<'a>(&'a self, rows: Range<usize>, buffer: &'a mut Matrix<T>) -> MatRef<'a, T>;
}

impl<T: Scalar> RowBlocks<T> for MatRef<'_, T> {
    fn shape(&self) -> (usize, usize) {
        (MatRef::rows(*self), self.columns())
    }

    fn rows<'a>(&'a self, rows: Range<usize>, _: &'a mut Matrix<T>) -> MatRef<'a, T> {
        self.block(rows, 0..self.columns())
    }
}

/// What a column is measured against when deciding whether it depends on the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scaling {
    /// Its own length: right for features, whose units are arbitrary.
    Own,
    /// The longest column: right for samples.
    Longest,
}

/// L with LLᵀ = AᵀA and as many columns as A has rank.
#[derive(Clone, Debug)]
pub struct Factor<T> {
    /// L.
    pub root: Pivoted<T>,
    /// Whether A was too ill-conditioned for its Gram matrix, so that QR was used.
    pub by_qr: bool,
}

/// Rows in each thread's share: enough that the partial results stay small beside A.
fn share(rows: usize, columns: usize) -> usize {
    rows.div_ceil((rows / (32 * columns).max(1024)).clamp(1, 16))
}

impl<T: Scalar> Factor<T> {
    /// Factors `a`, whose rank is known to be at most `max_rank`.
    pub fn new(
        linalg: &Linalg<T>,
        a: &dyn RowBlocks<T>,
        scaling: Scaling,
        max_rank: usize,
    ) -> Result<Self> {
        let (rows, n) = a.shape();
        let shares = rows.div_ceil(share(rows, n).max(1));
        memory::require("a factor of the data", shares as f64 * bytes_of::<T>(n, n))?;
        let mut gram = streamed_gram(linalg, a);
        let mut lengths: Vec<T> = (0..n).map(|j| gram[(j, j)].sqrt()).collect();
        if scaling == Scaling::Longest {
            lengths = vec![vector::max_abs(&lengths); n];
        }
        let inverses: Vec<T> = lengths
            .iter()
            .map(|&l| if l > T::zero() { l.recip() } else { l })
            .collect();
        for j in 0..n {
            gram.column_mut(j)
                .iter_mut()
                .zip(&inverses)
                .for_each(|(g, &inverse)| *g = *g * inverse * inverses[j]);
        }

        let mut root = Pivoted::cholesky(linalg, gram, trusted_pivot(), max_rank);
        let by_qr = root.rank() < max_rank.min(n);
        if by_qr {
            drop(root);
            // Each share holds a block and its triangle, both again in one stack, and the next triangle.
            let held_rows = 2 * qr_block_rows(n).min(rows) + 3 * n;
            memory::require(
                "a factor of nearly dependent data",
                shares as f64 * bytes_of::<T>(held_rows, n),
            )?;
            let mut r = triangle(linalg, a);
            (0..n).for_each(|j| vector::scale(r.column_mut(j), inverses[j]));
            root = Pivoted::qr(r, T::epsilon() * T::of(16.0 * (n as f64).sqrt()), max_rank);
        }
        for j in 0..root.rank() {
            root.lower
                .column_mut(j)
                .iter_mut()
                .zip(&root.order)
                .for_each(|(l, &i)| *l *= lengths[i]);
        }
        Ok(Self { root, by_qr })
    }
}

/// The lower triangle of AᵀA.
pub fn streamed_gram<T: Scalar>(linalg: &Linalg<T>, a: &dyn RowBlocks<T>) -> Matrix<T> {
    let (rows, n) = a.shape();
    let parts = map_range(rows, share(rows, n), |share| {
        let (mut sum, mut buffer) = (Matrix::zeros(n, n), Matrix::default());
        for block in ranges(share, BLOCK_ROWS) {
            linalg.add_gram(sum.view_mut(), T::one(), a.rows(block, &mut buffer));
        }
        sum
    });
    let sum = parts.into_iter().reduce(|mut sum, part| {
        T::axpy(sum.data_mut(), T::one(), part.data());
        sum
    });
    sum.unwrap_or_else(|| Matrix::zeros(n, n))
}

/// Rows that are folded into a triangle at a time: enough to outweigh the triangle's own.
fn qr_block_rows(columns: usize) -> usize {
    (4 * columns).max(512)
}

/// R of A = QR, by folding one block of rows after another into a triangle.
fn triangle<T: Scalar>(linalg: &Linalg<T>, a: &dyn RowBlocks<T>) -> Matrix<T> {
    let (rows, n) = a.shape();
    let fold =
        |r: Matrix<T>, block: MatRef<'_, T>| linalg.triangle(Matrix::stack(&[block, r.view()]));
    let parts = map_range(rows, share(rows, n), |share| {
        let mut buffer = Matrix::default();
        ranges(share, qr_block_rows(n)).fold(Matrix::zeros(n, n), |r, block| {
            fold(r, a.rows(block, &mut buffer))
        })
    });
    parts
        .into_iter()
        .reduce(|r, part| fold(r, part.view()))
        .unwrap_or_else(|| Matrix::zeros(n, n))
}
