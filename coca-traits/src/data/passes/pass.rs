//! One pass over streamed data: what is computed on every block of rows.

use std::sync::Arc;

use super::sums::{Sums, check_features};
use crate::data::block::Block;
use crate::data::columns::summarize;
use crate::data::copy::Entries;
use crate::data::gram::{Samples, gram_times};
use crate::data::normalizer::Normalizer;
use crate::data::terms::{Options, for_each_view};
use crate::data::view::View;
use crate::support::error::require;
use crate::support::memory::{self, bytes_of};
use crate::support::parallel::try_map;
use crate::traits::linalg::{Linalg, streamed_gram};
use crate::{Error, Matrix, Normalization, Parameter, Preprocessing, Result, Scalar, Views};

/// One reading of all the samples, which may take them in any blocks of rows, anywhere.
///
/// Most passes multiply XᵀX by a thin matrix. Call [`over`](Self::over) on each block, and [merge](Sums::merge) the
/// results. With the `serde` feature a pass can be sent between processes that run the same version.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Pass<T> {
    pub(super) number: usize,
    /// One for all views, or one for each.
    pub(super) normalizers: Vec<Normalizer>,
    pub(super) request: Request<T>,
    #[cfg_attr(feature = "serde", serde(skip, default = "Option::default"))]
    pub(super) linalg: Option<Linalg<T>>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Request<T> {
    /// The positive entries of each view, before normalising.
    Positives,
    /// Each column's mean and spread.
    Summaries,
    /// G, on the columns that the preprocessing keeps.
    Gram(Vec<Standardization<T>>),
    /// G · blockdiag(Bⱼ), with the columns of each Bⱼ.
    Product(Vec<Standardization<T>>, Vec<Vec<Vec<T>>>),
}

/// The shifts, remainders and factors of a [`Preprocessing`].
pub(super) type Standardization<T> = [Vec<T>; 3];

impl<T: Scalar> Pass<T> {
    /// What the pass finds in one block of rows.
    ///
    /// # Errors
    /// If the block has other views or features than the earlier passes found, entries that are not finite or cannot be
    /// normalised, or covariates. A row in an error is counted within the block.
    pub fn over(&self, block: &Views<'_, T>) -> Result<Sums> {
        require(
            block.covariates.is_empty(),
            Parameter::Covariates,
            "left out of a fit by passes",
            "given",
        )?;
        let views = try_map(&block.views, View::readable)?;
        let mut sums = Sums {
            pass: self.number,
            samples: block.samples(),
            features: block.features(),
            entries: views.iter().map(View::entries_read).sum(),
            ..Sums::default()
        };
        let widened = |matrix: Matrix<T>| matrix.data().iter().map(|x| x.as_f64()).collect();
        match &self.request {
            Request::Positives => {
                sums.positives = try_map(views.iter().enumerate(), |(index, view)| {
                    Ok(Entries::new(view, index, false)?.positives())
                })?;
            }
            Request::Summaries => {
                let normalized = self.normalized(views)?;
                sums.summaries = try_map(normalized.iter().enumerate(), |(j, view)| {
                    summarize(view, j, false)
                })?
                .concat();
            }
            Request::Gram(standardizations) => {
                let blocks = self.blocks(views, standardizations)?;
                let order = blocks.iter().map(|block| block.kept.len()).sum();
                memory::require("a pass", 3.0 * bytes_of::<f64>(order, order))?;
                sums.products = widened(streamed_gram(&self.linalg()?, &Samples(&blocks)));
            }
            Request::Product(standardizations, loadings) => {
                let blocks = self.blocks(views, standardizations)?;
                let loadings = checked(loadings, &blocks)?;
                sums.products = widened(gram_times(&blocks, &loadings, &self.linalg()?));
            }
        }
        Ok(sums)
    }

    fn linalg(&self) -> Result<Linalg<T>> {
        self.linalg
            .clone()
            .map_or_else(|| Options::default().linalg(), Ok)
    }

    fn normalized<'a>(&self, views: Vec<View<'a, T>>) -> Result<Vec<View<'a, T>>> {
        let normalizers = for_each_view(&self.normalizers, views.len())?;
        try_map(
            views.into_iter().zip(normalizers).enumerate(),
            |(index, (view, normalizer))| {
                if normalizer.how == Normalization::None {
                    return Ok(view);
                }
                Ok(Entries::new(&view, index, false)?
                    .normalized(&normalizer, &view, index)?
                    .into_view())
            },
        )
    }

    fn blocks<'a>(
        &self,
        views: Vec<View<'a, T>>,
        all: &[Standardization<T>],
    ) -> Result<Vec<Block<'a, T>>> {
        for part in 0..3 {
            let features: Vec<usize> = all.iter().map(|own| own[part].len()).collect();
            check_features(&features, views.iter().map(View::columns))?;
        }
        let block = |(view, [shift, remainder, factor]): (View<'a, T>, Standardization<T>)| {
            Block::new(
                view,
                Arc::new(Preprocessing {
                    shift,
                    remainder,
                    factor,
                }),
                false,
            )
        };
        Ok(self
            .normalized(views)?
            .into_iter()
            .zip(all.iter().cloned())
            .map(block)
            .collect())
    }
}

/// `loadings`, unless they were damaged on their way and do not fit `blocks`.
fn checked<'l, T: Scalar>(
    loadings: &'l [Vec<Vec<T>>],
    blocks: &[Block<'_, T>],
) -> Result<Vec<Vec<&'l [T]>>> {
    Error::check_count("views of the pass", blocks.len(), loadings.len())?;
    for (own, block) in loadings.iter().zip(blocks) {
        own.iter().try_for_each(|v| {
            Error::check_count("loadings of the pass", block.kept.len(), v.len())
        })?;
    }
    Ok(loadings
        .iter()
        .map(|own| own.iter().map(Vec::as_slice).collect())
        .collect())
}
