//! Designs that stand in for another, so that no solver needs to know of tall data, gaps or an outcome.

use std::ops::Range;
use std::sync::Arc;

use super::block::{Block, Gap};
use super::design::Design;
use crate::linalg::{Factor, RowBlocks, Scaling, vector};
use crate::memory::{self, bytes_of};
use crate::{MatRef, Matrix, Result, Scalar};

impl<T: Scalar> Design<'_, T> {
    /// The same problem with at most as many rows as columns: for tall data, a factor R with
    /// RᵀR = XᵀX. Loadings are the same on both, but scores are not.
    pub fn compressed(&self) -> Result<Self> {
        if self.rows() <= self.columns() || self.origin.factor_rows.is_some() {
            return Ok(self.clone());
        }
        memory::require("a factor of the data", 2.0 * bytes_of::<T>(self.columns(), self.columns()))?;
        let root = Factor::new(&self.linalg, &Samples(self), Scaling::Own, self.columns())?.root.into_unpermuted();
        let views = (0..self.views()).map(|view| Matrix::copy_of(root.t().column_range(self.span(view))));
        Ok(self.stand_in(views.collect()))
    }

    /// This design with `views` in place of its entries, and the same column norms.
    fn stand_in(&self, views: Vec<Matrix<T>>) -> Self {
        Self { blocks: views.into_iter().map(Block::plain).collect(), removed: 0, ..self.clone() }
    }

    /// A copy of each view, with `fills` in its `gaps`, listed one view after another.
    pub(crate) fn filled(&self, gaps: &[Vec<Gap>], fills: &[T]) -> Vec<Matrix<T>> {
        let mut fills = fills.iter();
        let view = |(view, gaps): (usize, &Vec<Gap>)| {
            let mut x = self.gather(self.span(view));
            gaps.iter().zip(&mut fills).for_each(|(&gap, &fill)| x[gap] = fill);
            x
        };
        gaps.iter().enumerate().map(view).collect()
    }

    /// A design of other entries in the same columns. If they are `centered`, their rank is below their number of rows.
    pub(crate) fn with_entries(&self, views: Vec<Matrix<T>>, centered: bool) -> Self {
        Self { removed: usize::from(centered), ..self.stand_in(views).measured() }
    }

    /// This design with `x` as one more view. It is the outcome's, and belongs to none of the caller's features.
    pub(crate) fn with_outcome_view(&self, x: Matrix<T>) -> Self {
        let norms: Vec<T> = (0..x.columns()).map(|j| vector::norm_squared(x.column(j))).collect();
        let mut joint = self.clone();
        joint.totals.push(norms.iter().copied().sum());
        joint.offsets.push(self.columns() + norms.len());
        joint.squared_norms = Arc::new([self.squared_norms.as_slice(), &norms].concat());
        joint.blocks = self.blocks.iter().cloned().chain([Block::plain(x)]).collect();
        joint.outcome = None;
        joint
    }

    /// A stand-in with the column norms of its own entries.
    fn measured(self) -> Self {
        let columns = self
            .blocks
            .iter()
            .flat_map(|block| block.kept.iter().filter_map(|&j| block.view.contiguous(0..block.view.rows(), j)));
        let norms: Vec<T> = columns.map(vector::norm_squared).collect();
        let totals = (0..self.views()).map(|view| T::of(T::power_sums(&norms[self.span(view)], 0.0).0)).collect();
        Self { squared_norms: Arc::new(norms), totals, ..self }
    }
}

/// X, by blocks of samples.
struct Samples<'d, 'a, T>(&'d Design<'a, T>);

impl<T: Scalar> RowBlocks<T> for Samples<'_, '_, T> {
    fn shape(&self) -> (usize, usize) {
        (self.0.rows(), self.0.columns())
    }

    fn rows<'b>(&'b self, rows: Range<usize>, buffer: &'b mut Matrix<T>) -> MatRef<'b, T> {
        buffer.reshape(rows.len(), self.0.columns());
        for (view, block) in self.0.blocks.iter().enumerate() {
            block.load(rows.clone(), &block.kept, buffer.view_mut().block(0..rows.len(), self.0.span(view)));
        }
        buffer.view()
    }
}
