//! Sufficient statistics, for data that does not fit in memory.

use std::ops::Range;
use std::sync::Arc;

use super::columns::summarize;
use super::summary::Summary;
use crate::support::error::require;
use crate::support::memory;
use crate::support::parallel::try_map;
use crate::traits::backend::{Backend, default_backend};
use crate::traits::linalg::{Linalg, LowerTriangle, RowBlocks};
use crate::{Error, MatRef, Matrix, Parameter, Result, Scalar, Views};

/// The count, means and centred cross-products of some samples.
///
/// They are all that a fit needs, and take about p²/2 numbers however many samples there are. Batches can
/// be added, and parts merged, in any order; large means cost no accuracy. They are kept in `f64`.
///
/// Cross-products square the condition number, so columns that are dependent to within about 10⁻⁷
/// count as dependent. A model fitted from moments has no training scores and no u.
///
/// ```
/// use coca_traits::{Matrix, Moments, Views};
///
/// let batch = |first: usize| [2, 3].map(|p| Matrix::from_fn(10, p, |i, j| (((first + i) * (j + p)) as f64).sin()));
/// let (mut here, mut there) = (Moments::new(&[2, 3])?, Moments::new(&[2, 3])?);
/// here.add(&Views::new(batch(0))?)?;
/// there.add(&Views::new(batch(10))?)?;
/// here.merge(&there)?;
/// assert_eq!(here.samples(), 20);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Moments {
    pub(crate) features: Vec<usize>,
    pub(crate) samples: usize,
    /// Each mean is `origins + offsets`, where the origin is one of the column's entries.
    pub(crate) origins: Vec<f64>,
    pub(crate) offsets: Vec<f64>,
    pub(crate) products: LowerTriangle,
}

impl Moments {
    /// The most features, over all views.
    pub const MAX_FEATURES: usize = 20_000;

    /// The moments of no samples, for views with these numbers of features.
    ///
    /// # Errors
    /// If there are fewer than two views, one is empty, or they have more than [`MAX_FEATURES`](Self::MAX_FEATURES);
    /// and [`Error::OutOfMemory`].
    pub fn new(features: &[usize]) -> Result<Self> {
        let p = Self::width(features)?;
        memory::require("a set of moments", LowerTriangle::bytes(p))?;
        Ok(Self {
            features: features.to_vec(),
            samples: 0,
            origins: vec![0.0; p],
            offsets: vec![0.0; p],
            products: LowerTriangle::zeros(p),
        })
    }

    pub(crate) fn width(features: &[usize]) -> Result<usize> {
        if features.len() < 2 {
            return Err(Error::TooFewViews {
                found: features.len(),
            });
        } else if let Some(view) = features.iter().position(|&width| width == 0) {
            return Err(Error::EmptyView { view });
        }
        let p = features
            .iter()
            .fold(0, |sum, &width| width.saturating_add(sum));
        require(
            p <= Self::MAX_FEATURES,
            Parameter::Features,
            format_args!("at most {} for moments", Self::MAX_FEATURES),
            p,
        )
        .map(|()| p)
    }

    /// The number of samples so far.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The number of features in each view.
    pub fn features(&self) -> &[usize] {
        &self.features
    }

    /// Adds a batch of samples. Some thousands at a time are efficient.
    ///
    /// # Errors
    /// [`Error::Mismatch`] for other views or features, [`Error::OutOfMemory`], and [`Error::NonFinite`]: moments
    /// allow no gaps. A batch that is refused changes nothing.
    pub fn add<T: Scalar>(&mut self, batch: &Views<'_, T>) -> Result<()> {
        self.add_with_backend(batch, default_backend().ok_or(Error::NoBackend)?)
    }

    /// [`add`](Self::add), with `backend` in place of the default one.
    ///
    /// # Errors
    /// As [`add`](Self::add).
    pub fn add_with_backend<T: Scalar>(
        &mut self,
        batch: &Views<'_, T>,
        backend: impl Backend<f64> + 'static,
    ) -> Result<()> {
        self.check_shape(&batch.features())?;
        require(
            batch.covariates.is_empty(),
            Parameter::Covariates,
            "left out of moments",
            "not",
        )?;
        let summaries = try_map(batch.views.iter().enumerate(), |(index, view)| {
            summarize(view, index, false)
        })?
        .concat();
        let (origins, offsets): (Vec<f64>, Vec<f64>) = summaries
            .iter()
            .map(|column| (column.origin, column.offset))
            .unzip();
        let linalg = Linalg(Arc::new(backend));
        memory::require(
            "a batch of samples",
            LowerTriangle::bytes_to_add(batch.samples(), origins.len()),
        )?;
        self.merge_means(batch.samples(), &origins, &offsets)?;
        self.products.add_gram(
            &linalg,
            &Centered {
                batch,
                summaries: &summaries,
            },
        );
        Ok(())
    }

    /// Adds the samples of `other`.
    ///
    /// # Errors
    /// [`Error::Mismatch`] for other views or features.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        self.check_shape(&other.features)?;
        if other.samples == 0 {
            return Ok(());
        }
        self.merge_means(other.samples, &other.origins, &other.offsets)?;
        for j in 0..self.origins.len() {
            f64::axpy(self.products.column_mut(j), 1.0, other.products.column(j));
        }
        Ok(())
    }

    /// Chan's update for more `samples` with the means `origins + offsets`, but for their own centred cross-products.
    fn merge_means(&mut self, samples: usize, origins: &[f64], offsets: &[f64]) -> Result<()> {
        let total = self
            .samples
            .checked_add(samples)
            .ok_or(Error::numerical("counting the samples"))?;
        if self.samples == 0 {
            self.origins.copy_from_slice(origins);
            self.offsets.copy_from_slice(offsets);
            self.samples = total;
            return Ok(());
        }
        // The origins cancel first, and exactly when they are close.
        let shift = |j: usize| (origins[j] - self.origins[j]) + (offsets[j] - self.offsets[j]);
        let shifts: Vec<f64> = (0..origins.len()).map(shift).collect();
        let share = samples as f64 / total as f64;
        for (j, &shift) in shifts.iter().enumerate() {
            f64::axpy(
                self.products.column_mut(j),
                self.samples as f64 * share * shift,
                &shifts[j..],
            );
            self.offsets[j] += share * shift;
        }
        self.samples = total;
        Ok(())
    }

    fn check_shape(&self, features: &[usize]) -> Result<()> {
        Error::check_count("views", self.features.len(), features.len())?;
        let mut pairs = self.features.iter().zip(features).enumerate();
        pairs.try_for_each(|(view, (&own, &other))| {
            Error::check_count(format_args!("features of view {view}"), own, other)
        })
    }
}

/// A batch in `f64`, less its own means.
struct Centered<'c, 'a, T> {
    batch: &'c Views<'a, T>,
    summaries: &'c [Summary],
}

impl<T: Scalar> RowBlocks<f64> for Centered<'_, '_, T> {
    fn shape(&self) -> (usize, usize) {
        (self.batch.samples(), self.summaries.len())
    }

    fn rows<'b>(&'b self, rows: Range<usize>, buffer: &'b mut Matrix<f64>) -> MatRef<'b, f64> {
        buffer.reshape(rows.len(), self.summaries.len());
        let (mut tile, mut next) = (Matrix::default(), 0);
        for view in &self.batch.views {
            tile.reshape(rows.len(), view.columns());
            view.read(
                rows.clone(),
                &(0..view.columns()).collect::<Vec<_>>(),
                &mut tile.view_mut(),
            );
            for j in 0..view.columns() {
                let Summary { origin, offset, .. } = self.summaries[next];
                buffer
                    .column_mut(next)
                    .iter_mut()
                    .zip(tile.column(j))
                    .for_each(|(out, x)| *out = x.as_f64() - origin - offset);
                next += 1;
            }
        }
        buffer.view()
    }
}
