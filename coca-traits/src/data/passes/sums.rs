//! What a pass finds.

use crate::data::positives::Positives;
use crate::data::summary::Summary;
use crate::support::error::require;
use crate::{Error, Parameter, Result, Scalar};

/// What a [`Pass`](crate::Pass) finds in some rows. The default is what it finds in none.
///
/// With the `serde` feature it can be sent between processes that run the same version. It is no format for storage.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Sums {
    /// The number of the pass within its fit.
    pub(super) pass: usize,
    pub(super) samples: usize,
    pub(super) features: Vec<usize>,
    /// The entries that were read.
    pub(super) entries: f64,
    /// The positive entries of each view.
    pub(super) positives: Vec<Positives>,
    /// The columns of all views.
    pub(super) summaries: Vec<Summary>,
    /// A matrix, one column after another.
    pub(super) products: Vec<f64>,
}

impl Sums {
    /// Adds what the same pass found in other rows. Merge in a fixed order, and results repeat bit for bit.
    ///
    /// # Errors
    /// If `other` is of another pass, or of views with other numbers of features. These sums are then unchanged.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        if other.samples == 0 {
            return Ok(());
        }
        if self.samples == 0 {
            self.clone_from(other);
            return Ok(());
        }
        check_features(&self.features, other.features.iter().copied())?;
        let kind = |sums: &Self| {
            (
                sums.pass,
                sums.positives.len(),
                sums.summaries.len(),
                sums.products.len(),
            )
        };
        require(
            kind(self) == kind(other),
            Parameter::Passes,
            "of the same pass",
            "of two",
        )?;

        self.samples = self.samples.saturating_add(other.samples);
        self.entries += other.entries;
        for (positives, theirs) in self.positives.iter_mut().zip(&other.positives) {
            positives.merge(theirs);
        }
        for (summary, theirs) in self.summaries.iter_mut().zip(&other.summaries) {
            *summary = summary.merged(theirs);
        }
        f64::axpy(&mut self.products, 1.0, &other.products);
        Ok(())
    }

    /// The number of rows.
    pub fn samples(&self) -> usize {
        self.samples
    }
}

/// Refuses views that do not have the `expected` numbers of features.
pub(super) fn check_features(
    expected: &[usize],
    found: impl ExactSizeIterator<Item = usize>,
) -> Result<()> {
    Error::check_count("views", expected.len(), found.len())?;
    let mut pairs = expected.iter().zip(found).enumerate();
    pairs.try_for_each(|(view, (&expected, found))| {
        Error::check_count(format_args!("features of view {view}"), expected, found)
    })
}
