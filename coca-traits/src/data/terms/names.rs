//! Names of views and of their features.

use std::collections::HashSet;
use std::sync::Arc;

use crate::support::error::{Subject, require};
use crate::{Error, Parameter, Result};

/// What a view and its features are called.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ViewNames {
    /// The view's name.
    pub name: String,
    /// One name for each column.
    pub features: Vec<String>,
}

impl ViewNames {
    /// Pairs the two.
    pub fn new(
        name: impl Into<String>,
        features: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            name: name.into(),
            features: features.into_iter().map(Into::into).collect(),
        }
    }
}

/// The checked names of all views. Either every view's features are named, or none's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Names(Arc<[ViewNames]>);

impl Names {
    /// Names for views alone.
    pub fn of_views(names: Vec<String>) -> Result<Self> {
        check_distinct(Parameter::Names, names.iter())?;
        Ok(Self(
            names
                .into_iter()
                .map(|name| ViewNames {
                    name,
                    features: Vec::new(),
                })
                .collect(),
        ))
    }

    /// Names for views of these `widths`, and for their features.
    pub fn of_features(names: Vec<ViewNames>, widths: &[usize]) -> Result<Self> {
        Error::check_count("names of views", widths.len(), names.len())?;
        check_distinct(Parameter::Names, names.iter().map(|view| &view.name))?;
        for (view, &width) in names.iter().zip(widths) {
            Error::check_count(
                format_args!("feature names of {}", view.name),
                width,
                view.features.len(),
            )?;
            check_distinct(
                Parameter::Names.called("a feature's name"),
                view.features.iter(),
            )?;
        }
        Ok(Self(names.into()))
    }

    /// The name of each view.
    pub fn views(&self) -> Vec<&str> {
        self.0.iter().map(|view| view.name.as_str()).collect()
    }

    /// All names, if the features have some.
    pub fn with_features(&self) -> Option<&[ViewNames]> {
        if self.0[0].features.is_empty() {
            None
        } else {
            Some(&self.0)
        }
    }

    /// Where each of these views, which are a model's, stands among as many `given` ones.
    ///
    /// Features that are named on both sides must be the same, in the same order.
    pub fn places_in(&self, given: &Self) -> Result<Vec<usize>> {
        if Arc::ptr_eq(&self.0, &given.0) {
            return Ok((0..self.0.len()).collect());
        }
        let mut places = vec![0; self.0.len()];
        for (place, view) in given.0.iter().enumerate() {
            let Some(index) = self.0.iter().position(|own| own.name == view.name) else {
                return Err(wrong_name(
                    format!("view {place}"),
                    &self.views().join(" or "),
                    &view.name,
                ));
            };
            let mut pairs = self.0[index]
                .features
                .iter()
                .zip(&view.features)
                .enumerate();
            if let Some((column, (expected, found))) =
                pairs.find(|(_, (expected, found))| expected != found)
            {
                return Err(wrong_name(
                    format!("column {column} of {}", view.name),
                    expected,
                    found,
                ));
            }
            places[index] = place;
        }
        Ok(places)
    }
}

fn wrong_name(what: String, expected: &str, found: &str) -> Error {
    Error::WrongName {
        what,
        expected: expected.into(),
        found: found.into(),
    }
}

fn check_distinct<'n>(
    what: impl Into<Subject> + Copy,
    mut names: impl Iterator<Item = &'n String>,
) -> Result<()> {
    let mut seen = HashSet::new();
    names.try_for_each(|name| require(seen.insert(name), what, "unique", name))
}
