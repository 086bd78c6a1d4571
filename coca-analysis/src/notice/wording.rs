//! The user's own labels, in place of the library's indices.

use crate::front_end::Dialect;
use crate::source::{Metadata, Names};

/// Words notices and errors for one front end and one source.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    pub(super) dialect: &'a dyn Dialect,
    names: &'a Names,
    pub(super) metadata: Option<&'a Metadata>,
    first_row: usize,
}

impl<'a> Wording<'a> {
    /// For samples of which nothing else is known.
    pub fn new(names: &'a Names, dialect: &'a dyn Dialect) -> Self {
        Self {
            dialect,
            names,
            metadata: None,
            first_row: 0,
        }
    }

    /// With the names of the outcome's classes and of the groups.
    pub fn with_metadata(mut self, metadata: &'a Metadata) -> Self {
        self.metadata = Some(metadata);
        self
    }

    /// For a block of the samples, whose row 0 is this row of the whole.
    pub fn starting_at(mut self, first_row: usize) -> Self {
        self.first_row = first_row;
        self
    }

    pub(super) fn view(&self, view: usize) -> String {
        match self.names.views.get(view) {
            Some(names) => names.name.clone(),
            None => self.numbered("view", view),
        }
    }

    pub(super) fn sample(&self, row: usize) -> String {
        let row = self.first_row + row;
        match self.names.samples.get(row) {
            Some(name) => name.clone(),
            None => self.numbered("row", row),
        }
    }

    /// "sample m04", or "row 4" if it has no name.
    pub(super) fn the_sample(&self, row: usize) -> String {
        if self.names.samples.is_empty() {
            self.sample(row)
        } else {
            format!("sample {}", self.sample(row))
        }
    }

    pub(super) fn samples(&self, rows: &[usize]) -> Vec<String> {
        rows.iter().map(|&row| self.sample(row)).collect()
    }

    pub(super) fn feature(&self, view: usize, column: usize) -> String {
        let names = self.names.views.get(view);
        match names.and_then(|names| names.features.get(column)) {
            Some(name) => name.clone(),
            None => self.numbered("column", column),
        }
    }

    pub(super) fn features(&self, view: usize, columns: &[usize]) -> Vec<String> {
        let names = columns.iter().map(|&column| self.feature(view, column));
        names.collect()
    }

    pub(super) fn component(&self, component: usize) -> String {
        self.numbered("component", component)
    }

    /// The title of the column of groups, if there is one.
    pub(super) fn groups(&self) -> Option<&str> {
        Some(&self.metadata?.groups.as_ref()?.name)
    }

    /// The outcome's title, or nothing if there is none.
    pub(super) fn outcome(&self) -> &str {
        let outcome = self.metadata.and_then(|metadata| metadata.outcome.as_ref());
        outcome.map_or("", |column| &column.name)
    }

    fn numbered(&self, noun: &str, index: usize) -> String {
        format!("{noun} {}", index + self.dialect.first_index())
    }
}
