//! Products of a sparse matrix with a thin one, cut into tiles for the threads and the caches.

use std::ops::Range;
use std::sync::OnceLock;

use super::stored::Stored;
use super::thin::Thin;
use crate::Scalar;
use crate::support::parallel::{map, ranges};
use crate::traits::scalar::Runs;

/// A run has about this many entries or more, so that fetching it from memory is worth the wait.
const LEAST_RUN: usize = 64;

/// A band is no narrower than this: at the greatest width, its sums then fit the second-level cache.
const LEAST_BAND: usize = 1024;

/// Sums up to this size are not cut into bands, since whole lines stream fastest.
const UNCUT_BYTES: usize = 1 << 20;

/// The sums of a tile take about this much, where the bands are narrow enough for that.
const TILE_BYTES: usize = 256 << 10;

/// The fewest tiles that the threads should get.
const FEWEST_TILES: usize = 4;

/// A group of lines has sums of its own. Adding them up costs nothing if each has the first number of terms, and is worth
/// it for the threads' sake if each has the second.
const TERMS: [usize; 2] = [512, 8];

/// More groups would take too much memory.
const MOST_GROUPS: usize = 16;

/// Stored entries in one thread's share, so that a task is worth its start.
const SHARE: usize = 1 << 16;

/// The indices of a sparse matrix in bands. It depends on the matrix alone.
pub struct Tiling {
    /// The indices in a band.
    band: usize,
    /// Where each line enters each band, and last where it ends. Narrow products need only the first and the last.
    cuts: Vec<OnceLock<Vec<usize>>>,
    entries: usize,
}

impl Tiling {
    pub fn new<T: Scalar>(stored: Stored<'_, T>) -> Self {
        let matrix = stored.matrix;
        let lines = stored.lines();
        let entries = stored.count();
        let bands = (entries / lines / LEAST_RUN).clamp(1, matrix.length.div_ceil(LEAST_BAND));
        let band = matrix.length.div_ceil(bands);
        let cuts = vec![OnceLock::new(); matrix.length.div_ceil(band) + 1];
        Self {
            band,
            cuts,
            entries,
        }
    }

    /// AB.
    pub fn times<T: Scalar>(&self, a: Stored<'_, T>, b: &Thin<T>) -> Thin<T> {
        if a.matrix.by_rows {
            self.gather(a, b)
        } else {
            self.scatter(a, b)
        }
    }

    /// AᵀB.
    pub fn transposed_times<T: Scalar>(&self, a: Stored<'_, T>, b: &Thin<T>) -> Thin<T> {
        if a.matrix.by_rows {
            self.scatter(a, b)
        } else {
            self.gather(a, b)
        }
    }

    fn bands(&self) -> usize {
        self.cuts.len() - 1
    }

    fn cut<T: Scalar>(&self, stored: Stored<'_, T>, band: usize) -> &[usize] {
        let of_line = |line: usize| match stored.places(line) {
            places if band == 0 => places.start,
            places if band == self.bands() => places.end,
            places => stored.matrix.indices.first_from(places, band * self.band),
        };
        self.cuts[band].get_or_init(|| (0..stored.lines()).map(of_line).collect())
    }

    fn runs<'r, T: Scalar>(
        &'r self,
        stored: Stored<'r, T>,
        lines: Range<usize>,
        bands: Range<usize>,
    ) -> Runs<'r, T> {
        Runs {
            starts: &self.cut(stored, bands.start)[lines.clone()],
            ends: &self.cut(stored, bands.end)[lines],
            indices: stored.matrix.indices,
            values: stored.matrix.values,
        }
    }

    /// A row of the result for each line. `b` has one for each index.
    fn gather<T: Scalar>(&self, stored: Stored<'_, T>, b: &Thin<T>) -> Thin<T> {
        let lines = stored.lines();
        let share = lines.div_ceil(self.entries / SHARE + 1);
        let mut product = Thin::zeros(lines, b.width());
        let shares = ranges(0..lines, share).zip(product.data_mut().chunks_mut(share * b.width()));
        map(shares, |(lines, out)| {
            T::gather(
                out,
                self.runs(stored, lines, 0..self.bands()),
                b.data(),
                b.width(),
            )
        });
        product
    }

    /// The bands that share a tile, and the number of groups of lines, for sums of `row_bytes` for each index.
    fn tile<T: Scalar>(&self, stored: Stored<'_, T>, row_bytes: usize) -> (usize, usize) {
        let length = stored.matrix.length;
        let in_cache = (TILE_BYTES / (self.band * row_bytes)).max(1);
        // By columns there is one group, so that a sample's score does not depend on how many samples there are.
        if !stored.matrix.by_rows {
            return (in_cache.min(self.bands().div_ceil(FEWEST_TILES)), 1);
        }
        let joined = if length * row_bytes <= UNCUT_BYTES {
            self.bands()
        } else {
            in_cache
        };
        let [free, affordable] =
            TERMS.map(|terms| (self.entries / length / terms).min(self.entries / SHARE));
        let wanted = FEWEST_TILES.div_ceil(self.bands().div_ceil(joined));
        (
            joined,
            wanted.min(affordable).max(free).clamp(1, MOST_GROUPS),
        )
    }

    /// A row of the result for each index. `b` has one for each line.
    fn scatter<T: Scalar>(&self, stored: Stored<'_, T>, b: &Thin<T>) -> Thin<T> {
        let width = b.width();
        let (joined, groups) = self.tile(stored, width * size_of::<T>());
        let groups: Vec<_> = ranges(0..stored.lines(), stored.lines().div_ceil(groups)).collect();
        let mut sums = map(&groups, |lines| {
            let mut sum = Thin::zeros(stored.matrix.length, width);
            let own = &b.data()[lines.start * width..lines.end * width];
            let tiles = ranges(0..self.bands(), joined)
                .zip(sum.data_mut().chunks_mut(joined * self.band * width));
            map(tiles, |(bands, out)| {
                T::scatter(
                    out,
                    bands.start * self.band,
                    self.runs(stored, lines.clone(), bands),
                    own,
                    width,
                );
            });
            sum
        });
        let mut product = sums.remove(0);
        for sum in &sums {
            T::axpy(product.data_mut(), T::one(), sum.data());
        }
        product
    }
}
