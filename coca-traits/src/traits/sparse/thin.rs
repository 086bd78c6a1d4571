//! The dense factor of a sparse product.

use std::ops::Range;

use crate::Scalar;
use crate::support::parallel::ranges;
use crate::traits::scalar::WIDTHS;

/// The bytes of a cache line. A row that straddles one more than it must costs a third more.
const CACHE_LINE: usize = 64;

/// A matrix of few columns, one row after another. Columns of zeros pad it to a width that the loops have.
pub struct Thin<T> {
    buffer: Vec<T>,
    /// The part of `buffer` that is in use, which starts a cache line.
    used: Range<usize>,
    width: usize,
}

impl<T: Scalar> Thin<T> {
    /// `columns` must be as many as one of the [`panels`](Self::panels) has.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let width = WIDTHS[WIDTHS.partition_point(|&width| width < columns)];
        let slack = CACHE_LINE / size_of::<T>();
        let buffer = vec![T::zero(); rows * width + slack];
        let start = buffer.as_ptr().align_offset(CACHE_LINE).min(slack);
        Self {
            buffer,
            used: start..start + rows * width,
            width,
        }
    }

    /// So many columns, cut into the fewest panels that the loops can take.
    pub fn panels(columns: usize) -> impl Iterator<Item = Range<usize>> {
        ranges(0..columns, WIDTHS[WIDTHS.len() - 1])
    }

    /// The length of a row, with its padding.
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn data(&self) -> &[T] {
        &self.buffer[self.used.clone()]
    }

    pub fn data_mut(&mut self) -> &mut [T] {
        &mut self.buffer[self.used.clone()]
    }
}
