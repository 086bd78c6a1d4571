//! One preprocessed view, which exists only a tile at a time.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::sparse_block::SparseBlock;
use super::view::View;
use crate::support::parallel::{lazily, map, ranges};
use crate::traits::linalg::{Linalg, vector};
use crate::traits::sparse::Tiling;
use crate::{MatMut, MatRef, Matrix, Preprocessing, Scalar};

/// Columns in one thread's share. It fixes the order in which a score is summed, so it must depend
/// on nothing else: a sample's score is then the same in every batch.
const CHUNK: usize = 4096;

/// A tile is multiplied by the backend if the other factor has more columns than this.
const FEW: usize = 5;

/// A missing entry, by its row and its column among the kept ones of a view.
pub type Gap = (usize, usize);

/// One preprocessed view, Xⱼ, without the columns that were left out.
#[derive(Clone)]
pub(crate) struct Block<'a, T> {
    pub view: View<'a, T>,
    pub preprocessing: Arc<Preprocessing<T>>,
    /// The table's column behind each column of Xⱼ.
    pub kept: Vec<usize>,
    /// Whether some entries may be NaN. They are loaded as 0.
    pub has_gaps: bool,
    tiling: Arc<OnceLock<Tiling>>,
}

impl<'a, T: Scalar> Block<'a, T> {
    pub fn new(view: View<'a, T>, preprocessing: Arc<Preprocessing<T>>, has_gaps: bool) -> Self {
        Self {
            view,
            kept: preprocessing.kept(),
            preprocessing,
            has_gaps,
            tiling: Arc::default(),
        }
    }

    /// A matrix that needs no preprocessing.
    pub fn plain(x: Matrix<T>) -> Self {
        let identity = Arc::new(Preprocessing::identity(x.columns()));
        Self::new(View::new(x), identity, false)
    }

    /// The same with some of its columns, in ascending order.
    pub fn restricted(&self, columns: impl Iterator<Item = usize>) -> Self {
        Self {
            kept: columns.map(|j| self.kept[j]).collect(),
            ..self.clone()
        }
    }

    /// The products of a sparse view. One with gaps is read as a dense one is.
    fn sparse(&self) -> Option<SparseBlock<'_, T>> {
        let stored = self.view.stored().filter(|_| !self.has_gaps)?;
        Some(SparseBlock {
            rows: self.view.rows(),
            stored,
            tiling: lazily(&self.tiling, || Tiling::new(stored)),
            correction: self.view.correction.as_deref(),
            preprocessing: &self.preprocessing,
            kept: &self.kept,
        })
    }

    /// Writes the given rows of the table's given columns into `out`, preprocessed.
    pub fn load(&self, rows: Range<usize>, columns: &[usize], mut out: MatMut<'_, T>) {
        let Preprocessing {
            shift,
            remainder,
            factor,
        } = &*self.preprocessing;
        if self.view.contiguous(0..0, 0).is_none() {
            self.view.read(rows.clone(), columns, &mut out);
        }
        for (k, &j) in columns.iter().enumerate() {
            match self.view.contiguous(rows.clone(), j) {
                Some(values) => {
                    T::standardize(out.column(k), values, [shift[j], remainder[j]], factor[j])
                }
                None => T::standardize_in_place(out.column(k), [shift[j], remainder[j]], factor[j]),
            }
            if self.has_gaps {
                out.column(k)
                    .iter_mut()
                    .for_each(|x| *x = if x.is_nan() { T::zero() } else { *x });
            }
        }
    }

    /// The gaps, in order of rows.
    pub fn gaps(&self) -> Vec<Gap> {
        let (mut gaps, mut tile) = (Vec::new(), Matrix::default());
        for (chunk, columns) in self.kept.chunks(16).enumerate().filter(|_| self.has_gaps) {
            tile.reshape(self.view.rows(), columns.len());
            self.view
                .read(0..tile.rows(), columns, &mut tile.view_mut());
            let places = tile
                .data()
                .iter()
                .enumerate()
                .filter(|(_, x)| x.is_nan())
                .map(|(place, _)| place);
            gaps.extend(
                places.map(|place| (place % tile.rows(), 16 * chunk + place / tile.rows())),
            );
        }
        // They are in order of columns already.
        gaps.sort_by_key(|&(row, _)| row);
        gaps
    }

    /// Xⱼv for each v. A sample's score is the same to the last bit, whatever other rows and other v are given.
    pub fn scores(&self, loadings: &[&[T]]) -> Vec<Vec<T>> {
        self.times(loadings, None)
    }

    /// Xⱼv for each v. With a backend it is faster for many, but in an order of summation that is not fixed. Dense columns
    /// on which every v is zero are not read.
    pub fn times(&self, loadings: &[&[T]], linalg: Option<&Linalg<T>>) -> Vec<Vec<T>> {
        if loadings.is_empty() {
            return Vec::new();
        }
        if let Some(sparse) = self.sparse() {
            return sparse.times(loadings);
        }
        let linalg = linalg.filter(|_| loadings.len() > FEW);
        let (height, width) = self.view.tile();
        let n = self.view.rows();
        let shares = ranges(0..self.kept.len(), CHUNK)
            .flat_map(|chunk| ranges(0..n, 4 * height).map(move |rows| (rows, chunk.clone())));
        let parts = map(shares, |(share, chunk)| {
            let used: Vec<usize> = chunk
                .filter(|&j| loadings.iter().any(|v| v[j] != T::zero()))
                .collect();
            let sources: Vec<usize> = used.iter().map(|&j| self.kept[j]).collect();
            let (mut part, mut tile) = (
                Matrix::zeros(share.len(), loadings.len()),
                Matrix::default(),
            );
            for rows in ranges(share.clone(), height) {
                for (used, sources) in used.chunks(width).zip(sources.chunks(width)) {
                    tile.reshape(rows.len(), used.len());
                    self.load(rows.clone(), sources, tile.view_mut());
                    let own = rows.start - share.start..rows.end - share.start;
                    if let Some(linalg) = linalg {
                        let v = Matrix::from_fn(used.len(), loadings.len(), |i, k| {
                            loadings[k][used[i]]
                        });
                        linalg.add_product(
                            part.view_mut().block(own, 0..v.columns()),
                            T::one(),
                            tile.view(),
                            v.view(),
                        );
                        continue;
                    }
                    for (k, v) in loadings.iter().enumerate() {
                        let out = &mut part.column_mut(k)[own.clone()];
                        vector::add_combination(
                            out,
                            used.iter()
                                .enumerate()
                                .map(|(i, &j)| (v[j], tile.column(i))),
                        );
                    }
                }
            }
            (share, part)
        });
        let mut scores = vec![vec![T::zero(); n]; loadings.len()];
        for (rows, part) in parts {
            scores
                .iter_mut()
                .enumerate()
                .for_each(|(k, out)| T::axpy(&mut out[rows.clone()], T::one(), part.column(k)));
        }
        scores
    }

    /// Adds Xⱼᵀaₖ to `out[k]`, for each column aₖ of `a`.
    pub fn add_transposed(&self, a: MatRef<'_, T>, out: Vec<&mut [T]>, linalg: Option<&Linalg<T>>) {
        if let Some(sparse) = self.sparse() {
            return sparse.add_transposed(a, out);
        }
        let (height, width) = self.view.tile();
        let mut shares: Vec<_> = self
            .kept
            .chunks(CHUNK)
            .map(|sources| (sources, Vec::new()))
            .collect();
        for out in out {
            shares
                .iter_mut()
                .zip(out.chunks_mut(CHUNK))
                .for_each(|(share, out)| share.1.push(out));
        }
        map(shares, |(sources, mut out)| {
            let mut tile = Matrix::default();
            for rows in ranges(0..self.view.rows(), height) {
                let a = a.block(rows.clone(), 0..a.columns());
                for part in ranges(0..sources.len(), width) {
                    tile.reshape(rows.len(), part.len());
                    self.load(rows.clone(), &sources[part.clone()], tile.view_mut());
                    let product = linalg
                        .filter(|_| out.len() > FEW)
                        .map(|linalg| linalg.product(tile.t(), a));
                    for (k, out) in out.iter_mut().enumerate() {
                        match &product {
                            Some(product) => {
                                T::axpy(&mut out[part.clone()], T::one(), product.column(k))
                            }
                            None => tile.t().add_product(a.column(k), &mut out[part.clone()]),
                        }
                    }
                }
            }
        });
    }
}
