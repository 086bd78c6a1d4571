//! Names of views and of their features.

use std::collections::HashSet;

use crate::Result;
use crate::error::require;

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
    pub fn new(name: impl Into<String>, features: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { name: name.into(), features: features.into_iter().map(Into::into).collect() }
    }
}

pub fn check_distinct<'n>(what: &'static str, mut names: impl Iterator<Item = &'n String>) -> Result<()> {
    let mut seen = HashSet::new();
    names.try_for_each(|name| require(seen.insert(name), what, "unique", name))
}
