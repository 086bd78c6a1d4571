//! What is to be predicted.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::support::error::require;
use crate::traits::linalg::{Linalg, Principal, vector};
use crate::{Error, Matrix, Parameter, Result, Scalar};

/// A class or a number for each sample. A model that was fitted to views [with one](crate::Views::with_outcome) can predict it.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome(pub(crate) Values);

/// `None` is a sample whose outcome is not known.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Values {
    /// Each sample's place among the sorted `names`.
    Classes {
        names: Arc<[String]>,
        labels: Vec<Option<usize>>,
    },
    Numbers(Vec<Option<f64>>),
}

impl Outcome {
    /// Takes each sample's class. An empty name means that it is not known.
    pub fn classes(classes: impl IntoIterator<Item = impl ToString>) -> Self {
        let classes: Vec<String> = classes.into_iter().map(|class| class.to_string()).collect();
        let names: BTreeSet<&String> = classes.iter().filter(|class| !class.is_empty()).collect();
        let names: Arc<[String]> = names.into_iter().cloned().collect();
        let labels = classes
            .iter()
            .map(|class| names.binary_search(class).ok())
            .collect();
        Self(Values::Classes { names, labels })
    }

    /// Takes each sample's value. NaN means that it is not known.
    pub fn numbers(values: impl AsRef<[f64]>) -> Self {
        Self(Values::Numbers(
            values
                .as_ref()
                .iter()
                .map(|&value| Some(value).filter(|value| !value.is_nan()))
                .collect(),
        ))
    }

    #[doc(hidden)]
    pub fn values(&self) -> &Values {
        &self.0
    }

    /// The samples whose outcome is known.
    #[doc(hidden)]
    pub fn known(&self) -> Vec<usize> {
        match &self.0 {
            Values::Classes { labels, .. } => (0..labels.len())
                .filter(|&row| labels[row].is_some())
                .collect(),
            Values::Numbers(values) => (0..values.len())
                .filter(|&row| values[row].is_some())
                .collect(),
        }
    }

    pub(crate) fn check(&self, samples: usize) -> Result<()> {
        match &self.0 {
            Values::Classes { labels, .. } => {
                Error::check_count("class labels", samples, labels.len())
            }
            Values::Numbers(values) => {
                Error::check_count("outcomes", samples, values.len())?;
                let check = |value: &f64| {
                    require(
                        value.abs() < 1e60,
                        Parameter::Outcome,
                        "finite and below 1e60",
                        value,
                    )
                };
                values.iter().flatten().try_for_each(check)
            }
        }
    }

    /// The outcome of some samples. Classes keep their places, although some may now have no sample.
    pub(crate) fn select(&self, rows: &[usize]) -> Self {
        Self(match &self.0 {
            Values::Classes { names, labels } => Values::Classes {
                names: names.clone(),
                labels: rows.iter().map(|&row| labels[row]).collect(),
            },
            Values::Numbers(values) => {
                Values::Numbers(rows.iter().map(|&row| values[row]).collect())
            }
        })
    }

    /// An orthonormal basis of the centred number, or of the centred indicators of the classes, over the known samples.
    pub(crate) fn basis<T: Scalar>(&self, linalg: &Linalg<T>) -> Result<Matrix<T>> {
        let rows = self.known().len();
        let columns: Vec<Vec<f64>> = match &self.0 {
            Values::Classes { names, labels } => {
                crate::support::memory::require(
                    "the classes of the outcome",
                    3.0 * crate::support::memory::bytes_of::<f64>(rows, names.len()),
                )?;
                (0..names.len())
                    .map(|class| {
                        labels
                            .iter()
                            .flatten()
                            .map(|&own| f64::from(own == class))
                            .collect()
                    })
                    .collect()
            }
            Values::Numbers(values) => vec![values.iter().flatten().copied().collect()],
        };
        let standardize = |mut column: Vec<f64>| {
            vector::center(&mut column);
            vector::normalize(&mut column);
            column.into_iter().map(T::of).collect::<Vec<_>>()
        };
        Ok(Principal::new(
            linalg,
            Matrix::from_columns(rows, columns.into_iter().map(standardize)).view(),
        )?
        .vectors)
    }
}
