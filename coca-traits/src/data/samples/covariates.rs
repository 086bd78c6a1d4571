//! Covariates, as the caller gives them.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use crate::support::error::require;
use crate::{Error, Parameter, Result, Warning};

/// Named columns about the samples, such as age and batch, whose linear effects are to be removed from every feature.
///
/// ```
/// use coca_traits::{Covariates, Matrix, Views};
///
/// let covariates = Covariates::new().numeric("age", [61.0, 47.0, 55.0]).categorical("batch", ["a", "b", "a"]);
/// let views = Views::new([Matrix::<f64>::zeros(3, 5), Matrix::zeros(3, 2)])?.adjusted_for(covariates)?;
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Covariates {
    pub(super) columns: Vec<(String, Column)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Column {
    Numeric(Vec<f64>),
    Categorical(Vec<Arc<str>>),
}

impl Covariates {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a covariate with a number for each sample.
    pub fn numeric(mut self, name: impl Into<String>, values: impl AsRef<[f64]>) -> Self {
        self.columns
            .push((name.into(), Column::Numeric(values.as_ref().to_vec())));
        self
    }

    /// Adds a covariate with a level for each sample.
    pub fn categorical(
        mut self,
        name: impl Into<String>,
        levels: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        let levels = levels
            .into_iter()
            .map(|level| level.to_string().into())
            .collect();
        self.columns
            .push((name.into(), Column::Categorical(levels)));
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Refuses anything but distinct names with one value for each of so many `samples`.
    pub(crate) fn check(&self, samples: usize) -> Result<()> {
        let mut seen = HashSet::new();
        for (name, column) in &self.columns {
            require(
                seen.insert(name),
                Parameter::Covariates.called("a covariate's name"),
                "unique",
                name,
            )?;
            let count = match column {
                Column::Numeric(values) => values.len(),
                Column::Categorical(levels) => levels.len(),
            };
            Error::check_count(
                format_args!("values of the covariate {name}"),
                samples,
                count,
            )?;
            if let Column::Numeric(values) = column
                && let Some(row) = values
                    .iter()
                    .position(|value| value.is_nan() || value.abs() >= 1e100)
            {
                let found = format_args!("{} for {name} at row {row}", values[row]);
                return Err(Error::invalid(
                    Parameter::Covariates.called("a covariate"),
                    "finite and below 1e100",
                    found,
                ));
            }
        }
        Ok(())
    }

    pub(crate) fn select(&self, rows: &[usize]) -> Self {
        let select = |(name, column): &(String, Column)| {
            let column = match column {
                Column::Numeric(values) => {
                    Column::Numeric(rows.iter().map(|&row| values[row]).collect())
                }
                Column::Categorical(levels) => {
                    Column::Categorical(rows.iter().map(|&row| levels[row].clone()).collect())
                }
            };
            (name.clone(), column)
        };
        Self {
            columns: self.columns.iter().map(select).collect(),
        }
    }

    /// Each sample's level, numbered from 0, for every covariate that is categorical or takes only two values.
    #[doc(hidden)]
    pub fn categories(&self) -> Vec<Vec<usize>> {
        let numbered = |(_, column): &(String, Column)| match column {
            Column::Categorical(levels) => Some(number_levels(levels)),
            Column::Numeric(values) => {
                // Adding zero makes −0 and 0 one level.
                let levels = number_levels(values.iter().map(|value| (value + 0.0).to_bits()));
                levels.iter().all(|&level| level < 2).then_some(levels)
            }
        };
        self.columns.iter().filter_map(numbered).collect()
    }

    /// The levels that some `test` row has and no `train` row.
    #[doc(hidden)]
    pub fn unseen_levels(&self, train: &[usize], test: &[usize]) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for (name, column) in &self.columns {
            let Column::Categorical(levels) = column else {
                continue;
            };
            let among = |rows: &[usize]| {
                rows.iter()
                    .map(|&row| &*levels[row])
                    .collect::<BTreeSet<_>>()
            };
            let unseen = &among(test) - &among(train);
            warnings.extend(unseen.iter().map(|&level| Warning::UnseenLevel {
                covariate: name.clone(),
                level: level.into(),
            }));
        }
        warnings
    }
}

/// Numbers the levels in the order in which they first appear.
fn number_levels<L: Ord>(levels: impl IntoIterator<Item = L>) -> Vec<usize> {
    let mut numbers = BTreeMap::new();
    let number = |level| {
        let next = numbers.len();
        *numbers.entry(level).or_insert(next)
    };
    levels.into_iter().map(number).collect()
}
