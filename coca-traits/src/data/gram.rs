//! The Gram matrix G = XᵀX of some views side by side, which is a sum over their rows.

use std::ops::Range;

use super::block::Block;
use crate::support::parallel::map;
use crate::traits::linalg::{Linalg, RowBlocks};
use crate::{MatRef, Matrix, Scalar};

/// G · blockdiag(B₁, …, B_M), where `loadings[j]` has the columns of Bⱼ.
pub fn gram_times<T: Scalar>(
    blocks: &[Block<'_, T>],
    loadings: &[Vec<&[T]>],
    linalg: &Linalg<T>,
) -> Matrix<T> {
    let scores = map(blocks.iter().zip(loadings), |(block, own)| {
        block.times(own, Some(linalg))
    });
    let scores = Matrix::from_columns(blocks[0].view.rows(), scores.iter().flatten());

    let mut image = Matrix::zeros(Samples(blocks).shape().1, scores.columns());
    let mut parts: Vec<_> = blocks.iter().map(|block| (block, Vec::new())).collect();
    for mut column in image.columns_mut() {
        parts
            .iter_mut()
            .for_each(|(block, out)| out.extend(column.split_off_mut(..block.kept.len())));
    }
    map(parts, |(block, out)| {
        block.add_transposed(scores.view(), out, Some(linalg))
    });
    image
}

/// X, by blocks of samples.
pub struct Samples<'b, 'a, T>(pub &'b [Block<'a, T>]);

impl<T: Scalar> RowBlocks<T> for Samples<'_, '_, T> {
    fn shape(&self) -> (usize, usize) {
        (
            self.0[0].view.rows(),
            self.0.iter().map(|block| block.kept.len()).sum(),
        )
    }

    fn rows<'b>(&'b self, rows: Range<usize>, buffer: &'b mut Matrix<T>) -> MatRef<'b, T> {
        buffer.reshape(rows.len(), self.shape().1);
        let mut rest = buffer.view_mut();
        for block in self.0 {
            let (own, later) = rest.split(block.kept.len());
            block.load(rows.clone(), &block.kept, own);
            rest = later;
        }
        buffer.view()
    }
}
