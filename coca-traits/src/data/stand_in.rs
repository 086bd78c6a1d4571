//! Designs that stand in for another, so that no solver needs to know of tall data, gaps or an outcome.

use std::sync::Arc;

use super::block::{Block, Gap};
use super::design::Design;
use super::gram::Samples;
use super::mode::Mode;
use crate::support::memory::{self, bytes_of};
use crate::support::parallel::map;
use crate::traits::linalg::{Factor, Pivoted, Scaling, vector};
use crate::{Matrix, Result, Scalar};

impl<T: Scalar> Design<'_, T> {
    /// The same problem with at most as many rows as columns: for tall data, a factor R with
    /// RᵀR = XᵀX. Loadings are the same on both, but scores are not.
    pub fn compressed(&self) -> Result<Self> {
        let is_small = match self.mode {
            Mode::Samples { .. } => self.rows() <= self.columns(),
            Mode::CrossProducts => true,
            Mode::Streamed(_) => false,
        };
        if is_small {
            return Ok(self.clone());
        }
        self.check_exact_work()?;
        memory::require(
            "a factor of the data",
            2.0 * bytes_of::<T>(self.columns(), self.columns()),
        )?;
        let root = match &self.mode {
            Mode::Streamed(source) => Pivoted::of_gram(&self.linalg, source.gram(&self.blocks)?),
            _ => {
                let factor = Factor::new(
                    &self.linalg,
                    &Samples(&self.blocks),
                    Scaling::Own,
                    self.columns(),
                )?;
                factor.root.into_unpermuted()
            }
        };
        let views =
            (0..self.views()).map(|view| Matrix::copy_of(root.t().column_range(self.span(view))));
        Ok(self.stand_in(views.collect()))
    }

    /// The problem on some columns alone, [compressed](Self::compressed) and dense. The columns must be in
    /// increasing order, and include some of every view.
    pub fn on_columns(&self, columns: &[usize]) -> Result<Self> {
        let offsets: Vec<usize> = self
            .offsets
            .iter()
            .map(|&offset| columns.partition_point(|&j| j < offset))
            .collect();
        let block = |view: usize| {
            let own = &columns[offsets[view]..offsets[view + 1]];
            self.blocks[view].restricted(own.iter().map(|j| j - self.offsets[view]))
        };
        let restricted = Self {
            blocks: (0..self.views()).map(block).collect(),
            squared_norms: Arc::new(columns.iter().map(|&j| self.squared_norms[j]).collect()),
            offsets,
            is_refitted: true,
            ..self.clone()
        };
        if self.rows() > columns.len() || self.is_streamed() {
            return restricted.compressed();
        }
        memory::require(
            "a copy of the features in play",
            bytes_of::<T>(self.rows(), columns.len()),
        )?;
        let views = map(0..self.views(), |view| {
            restricted.gather(restricted.span(view))
        });
        Ok(Self {
            mode: self.mode.clone(),
            ..restricted.stand_in(views)
        })
    }

    /// One view alone, whose components at any ρ are its principal ones. The data must not be streamed.
    pub fn only(&self, view: usize) -> Self {
        Self {
            blocks: [self.blocks[view].clone()].into(),
            squared_norms: Arc::new(self.squared_norms[self.span(view)].to_vec()),
            totals: vec![self.totals[view]],
            offsets: vec![0, self.span(view).len()],
            ..self.clone()
        }
    }

    /// The problem on other columns: `views` has XⱼQⱼ for some Qⱼ, or rows with the same products.
    pub fn projected(&self, views: Vec<Matrix<T>>) -> Self {
        let offsets = (0..=views.len())
            .map(|view| views[..view].iter().map(Matrix::columns).sum())
            .collect();
        Self {
            offsets,
            ..self.stand_in(views)
        }
        .measured()
    }

    /// This design with `views` in place of its entries, and the same column norms.
    fn stand_in(&self, views: Vec<Matrix<T>>) -> Self {
        Self {
            blocks: views.into_iter().map(Block::plain).collect(),
            mode: self.mode.of_stand_in(0),
            ..self.clone()
        }
    }

    /// A copy of each view, with `fills` in its `gaps`, listed one view after another.
    pub(crate) fn filled(&self, gaps: &[Vec<Gap>], mut fills: &[T]) -> Vec<Matrix<T>> {
        let own_fills = gaps.iter().filter_map(|gaps| fills.split_off(..gaps.len()));
        crate::support::parallel::map(
            gaps.iter().zip(own_fills).enumerate(),
            |(view, (gaps, fills))| {
                let mut x = self.gather(self.span(view));
                gaps.iter()
                    .zip(fills)
                    .for_each(|(&gap, &fill)| x[gap] = fill);
                x
            },
        )
    }

    /// A design of other entries in the same columns. If they are `centered`, their rank is below their number of rows.
    pub(crate) fn with_entries(&self, views: Vec<Matrix<T>>, centered: bool) -> Self {
        Self {
            mode: self.mode.of_stand_in(usize::from(centered)),
            ..self.stand_in(views).measured()
        }
    }

    /// This design with `x` as one more view. It is the outcome's, and belongs to none of the caller's features.
    pub(crate) fn with_outcome_view(&self, x: Matrix<T>) -> Self {
        let norms: Vec<T> = (0..x.columns())
            .map(|j| vector::norm_squared(x.column(j)))
            .collect();
        let mut joint = self.clone();
        joint.totals.push(norms.iter().copied().sum());
        joint.offsets.push(self.columns() + norms.len());
        joint.squared_norms = Arc::new([self.squared_norms.as_slice(), &norms].concat());
        joint.blocks = self
            .blocks
            .iter()
            .cloned()
            .chain([Block::plain(x)])
            .collect();
        joint.with_outcome(None)
    }

    /// This design of samples, with another basis of the outcome or with none.
    pub(crate) fn with_outcome(self, outcome: Option<Matrix<T>>) -> Self {
        let mode = Mode::Samples {
            removed: self.mode.removed(),
            outcome: outcome.map(Arc::new),
        };
        Self { mode, ..self }
    }

    /// A stand-in with the column norms of its own entries.
    fn measured(self) -> Self {
        let columns = self.blocks.iter().flat_map(|block| {
            block
                .kept
                .iter()
                .filter_map(|&j| block.view.contiguous(0..block.view.rows(), j))
        });
        let norms: Vec<T> = columns.map(vector::norm_squared).collect();
        let mut totals = Vec::new();
        for view in 0..self.views() {
            // The sum is taken in double precision.
            let (sum, _sum_of_squares) = T::power_sums(&norms[self.span(view)], 0.0);
            totals.push(T::of(sum));
        }
        Self {
            squared_norms: Arc::new(norms),
            totals,
            ..self
        }
    }
}
