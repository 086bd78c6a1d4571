//! The paper's speckled cross-validation, which holds out entries and not samples.

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{check_dense_copy, require};
use coca_traits::{Matrix, Model, Parameter, Result, Scalar, Views};
use rand::RngExt;

use super::{Criterion, HeldOut, MaskedEntry};
use crate::random::Rng;

/// The mean squared error of UVᵀ on entries that were masked at random during the fit.
///
/// Cross-validation draws one mask for each of its folds. Entries that are already missing are
/// never masked, and errors are in the units of the preprocessed data. It is slower than the other
/// criteria, because each fit is repeated until its fills are stable.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Speckled {
    share: f64,
}

impl Speckled {
    /// Masks a tenth of the entries.
    pub fn new() -> Self {
        Self { share: 0.1 }
    }

    /// Sets the chance of each entry to be masked, which is at most a half.
    pub fn share(mut self, share: f64) -> Self {
        self.share = share;
        self
    }
}

impl Default for Speckled {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Scalar> Criterion<T> for Speckled {
    fn name(&self) -> String {
        "error of masked entries".into()
    }

    fn higher_is_better(&self) -> bool {
        false
    }

    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
        Ok(held_out
            .masked
            .iter()
            .map(|entry| entry.error * entry.error)
            .sum::<f64>()
            / held_out.masked.len().max(1) as f64)
    }

    fn masked_share(&self) -> Option<f64> {
        Some(self.share)
    }
}

/// A copy of the views with NaN in some entries, and where those are.
pub(crate) struct Mask<T> {
    pub views: Views<'static, T>,
    hidden: Vec<MaskedEntry>,
}

impl<T: Scalar> Mask<T> {
    pub fn draw(views: &Views<'_, T>, share: f64, rng: &mut Rng) -> Result<Self> {
        require(
            share > 0.0 && share <= 0.5,
            Parameter::MaskedShare,
            "above 0 and at most 0.5",
            share,
        )?;
        check_dense_copy(views, Parameter::Criterion, "to mask entries")?;
        memory::require(
            "a masked copy of the data",
            bytes_of::<T>(views.samples(), views.features().iter().sum()),
        )?;
        let mut hidden = Vec::new();
        let table = |(view, columns): (usize, usize)| {
            Matrix::from_fn(views.samples(), columns, |row, column| {
                let value = views.entry(view, row, column);
                if !rng.random_bool(share) || value.is_nan() {
                    return value;
                }
                hidden.push(MaskedEntry {
                    view,
                    row,
                    column,
                    error: 0.0,
                });
                T::nan()
            })
        };
        Ok(Self {
            views: views.with_tables(views.features().into_iter().enumerate().map(table)),
            hidden,
        })
    }

    /// The errors of a fit to the masked views, in the columns that it used. `truth` is the whole data, normalised and
    /// adjusted as in the fit.
    pub fn errors(&self, model: &Model<T>, truth: &Views<'_, T>) -> Vec<MaskedEntry> {
        let error = |&entry: &MaskedEntry| {
            let value = truth.entry(entry.view, entry.row, entry.column);
            let preprocessing = model.preprocessing(entry.view);
            let (shift, factor) = (
                preprocessing.shift()[entry.column],
                preprocessing.factor()[entry.column],
            );
            let error =
                (value - shift) * factor - model.fitted(entry.view, entry.row, entry.column);
            (factor != T::zero()).then_some(MaskedEntry {
                error: error.as_f64(),
                ..entry
            })
        };
        self.hidden.iter().filter_map(error).collect()
    }
}
