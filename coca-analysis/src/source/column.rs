//! A column about the samples, and how it becomes an outcome or a covariate.

use std::collections::{BTreeSet, HashMap};

use coca::{Covariates, Error, Model, Outcome, Parameter, Result, Scalar};
use serde::{Deserialize, Serialize};

use crate::spec::OutcomeType;

/// Up to this many different whole numbers may as well be codes, such as batches, as quantities.
const FEW_CODES: usize = 12;

/// What is known of each sample, as text and perhaps as numbers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Column {
    /// Its title.
    pub name: String,
    /// Its different values. An empty one is a gap.
    pub values: Vec<String>,
    /// Each sample's place among them.
    pub labels: Vec<usize>,
    /// Each sample's value, if all are numbers. NaN is a gap.
    pub numbers: Option<Vec<f64>>,
    /// The few values that keep it from being numbers, if the front end found some.
    #[serde(skip)]
    pub stray_text: Vec<String>,
}

impl Column {
    /// Its values are sorted, except that of two the rarer comes last, where the criteria look for the positive class.
    pub fn from_cells(name: &str, cells: &[impl AsRef<str>], numbers: Option<Vec<f64>>) -> Self {
        let cells = || cells.iter().map(AsRef::as_ref);
        let mut values = Vec::from_iter(BTreeSet::from_iter(cells()));
        if let [first, _] = values[..]
            && 2 * cells().filter(|&cell| cell == first).count() < cells().len()
        {
            values.reverse();
        }
        let label_of: HashMap<&str, usize> = values.iter().copied().zip(0..).collect();
        let labels = cells().map(|cell| label_of[cell]).collect();
        Self {
            name: name.into(),
            values: values.into_iter().map(String::from).collect(),
            labels,
            numbers,
            stray_text: Vec::new(),
        }
    }

    /// Each sample's value as text.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.labels.iter().map(|&label| self.values[label].as_str())
    }

    /// Each sample's place among `classes`, if it has one of them.
    pub fn places_among(&self, classes: &[String]) -> Vec<Option<usize>> {
        let place_of: HashMap<&str, usize> = classes.iter().map(String::as_str).zip(0..).collect();
        self.cells()
            .map(|cell| place_of.get(cell).copied())
            .collect()
    }

    /// The number of different values, without gaps.
    pub fn levels(&self) -> usize {
        self.values.iter().filter(|value| !value.is_empty()).count()
    }

    /// Each different value, without gaps, and how many samples have it.
    pub fn counts(&self) -> Vec<(&str, usize)> {
        let mut counts: Vec<_> = self.values.iter().map(|value| (&value[..], 0)).collect();
        for &label in &self.labels {
            counts[label].1 += 1;
        }
        counts.retain(|(value, _)| !value.is_empty());
        counts
    }

    /// How many samples have no value.
    pub fn gaps(&self) -> usize {
        self.cells().filter(|cell| cell.is_empty()).count()
    }

    /// Refuses an infinite number.
    pub(crate) fn check_finite(&self) -> Result<()> {
        let mut numbers = self.numbers.iter().flatten();
        if numbers.any(|number| number.is_infinite()) {
            let name = &self.name;
            return Err(Error::custom(format!("{name} has an infinite value")));
        }
        Ok(())
    }

    /// Refuses a missing value and an infinite number.
    pub fn check_complete(&self) -> Result<()> {
        match self.gaps() {
            0 => self.check_finite(),
            gaps => Err(Error::custom(format!(
                "{} has a missing value in {gaps} of the samples",
                self.name
            ))),
        }
    }

    /// The values, if it is a numeric outcome. Unless `kind` says, that takes more than two different numbers.
    pub(crate) fn as_numbers(&self, kind: Option<OutcomeType>) -> Result<Option<&[f64]>> {
        match (kind, self.numbers.as_deref()) {
            (Some(OutcomeType::Numeric), None) => Err(Error::invalid(
                Parameter::OutcomeType,
                "classes for text",
                "numeric",
            )),
            (Some(OutcomeType::Numeric), numbers) => Ok(numbers),
            (None, numbers) if self.levels() > 2 => Ok(numbers),
            _ => Ok(None),
        }
    }

    /// It as an outcome, unless nothing can be learnt of it: it is constant, or its classes have under two samples on
    /// average, as names do.
    pub(crate) fn outcome(&self, kind: Option<OutcomeType>) -> Result<Option<Outcome>> {
        let known = self.labels.len() - self.gaps();
        Ok(match self.as_numbers(kind)? {
            _ if self.levels() < 2 => None,
            Some(numbers) => Some(Outcome::numbers(numbers)),
            None if 2 * self.levels() > known => None,
            None => Some(Outcome::classes(self.cells())),
        })
    }
}

/// A column to adjust for.
#[derive(Clone, Debug)]
pub struct Covariate {
    /// It has no numbers if it is categorical.
    column: Column,
}

impl Covariate {
    /// Numbers are numeric, unless the column is said to be `categorical`.
    pub fn new(mut column: Column, categorical: bool) -> Self {
        if categorical {
            column.numbers = None;
        }
        Self { column }
    }

    /// For new samples, it is read as it was in training.
    pub fn for_model<T: Scalar>(column: Column, model: &Model<T>) -> Result<Self> {
        let categorical = model.levels(&column.name).is_some();
        if !categorical && column.numbers.is_none() {
            let found = format_args!("text for {}", column.name);
            return Err(Error::invalid(
                Parameter::Covariates.called("a covariate"),
                "numbers, as in training",
                found,
            ));
        }
        Ok(Self::new(column, categorical))
    }

    /// Its title.
    pub fn name(&self) -> &str {
        &self.column.name
    }

    /// The number of its levels, unless it is numeric.
    pub fn levels(&self) -> Option<usize> {
        if self.column.numbers.is_some() {
            None
        } else {
            Some(self.column.levels())
        }
    }

    /// Whether it is numeric, but may be codes. With two values it makes no difference.
    pub(crate) fn may_be_codes(&self) -> bool {
        let are_whole = |numbers: &Vec<f64>| numbers.iter().all(|number| number.fract() == 0.0);
        self.column.numbers.as_ref().is_some_and(are_whole)
            && (3..=FEW_CODES).contains(&self.column.levels())
    }

    /// Several, as the library takes them.
    pub(crate) fn together(all: &[Self]) -> Result<Covariates> {
        let mut covariates = Covariates::new();
        for Self { column } in all {
            column.check_complete()?;
            covariates = match &column.numbers {
                Some(numbers) => covariates.numeric(&column.name, numbers),
                None => covariates.categorical(&column.name, column.cells()),
            };
        }
        Ok(covariates)
    }
}

#[cfg(test)]
pub(crate) fn column(cells: &[&str]) -> Column {
    let numbers = cells
        .iter()
        .map(|cell| {
            if cell.is_empty() {
                Some(f64::NAN)
            } else {
                cell.parse().ok()
            }
        })
        .collect();
    Column::from_cells("y", cells, numbers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gap_is_no_third_number_and_names_are_no_outcome() {
        let cells = ["0", "1", "", "1", "0"];
        assert_eq!(
            column(&cells).outcome(None),
            Ok(Some(Outcome::classes(cells)))
        );
        assert_eq!(column(&["a", "b", "c"]).outcome(None), Ok(None));
    }
}
