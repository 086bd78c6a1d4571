//! Rows that stand in for the samples behind some [`Moments`].

use super::Moments;
use super::block::Block;
use super::design::Design;
use super::summary::Summary;
use crate::data::terms::Options;
use crate::support::error::require;
use crate::support::memory::{self, bytes_of};
use crate::traits::linalg::{Linalg, Pivoted};
use crate::{Error, Matrix, Parameter, Preprocessing, Result, Scalar};

/// The rounding error of the moments' cross-products. It is more than that of one product, as many batches are summed.
const ROUNDINGS: f64 = 64.0;

/// The columns that are kept, counted over all views, each with its shift, remainder and factor.
fn kept<T: Scalar>(preprocessing: &[&Preprocessing<T>]) -> Vec<(usize, [f64; 3])> {
    let entries = preprocessing.iter().flat_map(|view| {
        (0..view.factor.len())
            .map(|j| [view.shift[j], view.remainder[j], view.factor[j]].map(T::as_f64))
    });
    entries
        .enumerate()
        .filter(|(_, [.., factor])| *factor != 0.0)
        .collect()
}

impl Moments {
    fn summaries(&self) -> Result<Vec<Vec<Summary>>> {
        let summary = |j: usize| Summary {
            count: self.samples as f64,
            origin: self.origins[j],
            offset: self.offsets[j],
            spread: self.products.diagonal(j),
        };
        let mut all = (0..self.origins.len()).map(summary);
        let view = |(view, &width): (usize, &usize)| {
            let columns: Vec<Summary> = all.by_ref().take(width).collect();
            if columns.iter().all(|column| column.spread.is_finite()) {
                Ok(columns)
            } else {
                Err(Error::OutOfRange {
                    view,
                    scalar: "f64",
                })
            }
        };
        self.features.iter().enumerate().map(view).collect()
    }

    /// After `preprocessing`, on the columns that it keeps: a factor L of the centred
    /// cross-products, and the means.
    pub(crate) fn root<T: Scalar>(
        &self,
        linalg: &Linalg<T>,
        preprocessing: &[&Preprocessing<T>],
    ) -> Result<(Matrix<f64>, Vec<f64>)> {
        let kept = kept(preprocessing);
        let order = kept.len();
        memory::require("a factor of the moments", bytes_of::<f64>(order, order))?;
        let products = Matrix::from_fn(order, order, |a, b| {
            let (row, column) = (kept[a].0, kept[b].0);
            if a >= b {
                self.products.column(column)[row - column]
            } else {
                0.0
            }
        });
        let lengths = Pivoted::lengths(&products);
        let mut root = Pivoted::of_gram_against(
            &linalg.in_double_precision()?,
            products,
            &lengths,
            ROUNDINGS,
            self.samples - 1,
        );
        for column in root.columns_mut() {
            for (entry, (_, [.., factor])) in column.iter_mut().zip(&kept) {
                *entry *= factor;
            }
        }
        Ok((root, self.means(preprocessing)))
    }

    pub(crate) fn means<T: Scalar>(&self, preprocessing: &[&Preprocessing<T>]) -> Vec<f64> {
        let mean = |(j, [shift, remainder, factor]): (usize, [f64; 3])| {
            (self.origins[j] - shift + self.offsets[j] - remainder) * factor
        };
        kept(preprocessing).into_iter().map(mean).collect()
    }

    /// A design whose rows are not samples but have their cross-products: those of the centred
    /// factor and then, if the data is not centred, √n times the means.
    #[doc(hidden)]
    pub fn design<T: Scalar>(&self, options: &Options<T>) -> Result<Design<'static, T>> {
        let is_plain = options
            .normalize
            .iter()
            .all(|&how| how == crate::Normalization::None);
        require(
            is_plain,
            Parameter::Normalize,
            "none in a fit from moments, which have no entries",
            "not",
        )?;
        require(
            !options.supervise,
            Parameter::Outcome,
            "left out of a fit from moments",
            "not",
        )?;
        Design::summarized(self.samples, self.summaries()?, options, |preprocessing| {
            let (root, means) = self.root(
                &options.linalg()?,
                &preprocessing.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
            )?;
            let (rank, mut first) = (root.columns(), 0);
            memory::require("a factor of the moments", bytes_of::<T>(rank, root.rows()))?;
            let block = |view: &std::sync::Arc<Preprocessing<T>>| {
                let (start, width) = (first, view.kept().len());
                first += width;
                let entry = |i: usize, j: usize| {
                    T::of(if i < rank {
                        root[(start + j, i)]
                    } else {
                        means[start + j] * (self.samples as f64).sqrt()
                    })
                };
                Block::plain(Matrix::from_fn(
                    rank + usize::from(!options.center),
                    width,
                    entry,
                ))
            };
            Ok(preprocessing.iter().map(block).collect())
        })
    }
}
