//! From files to views on the same samples.

mod outcome;
mod table;

use std::time::Instant;

use anyhow::{Result, ensure};
use coca::{MatRef, Scalar, Views};

pub use self::outcome::{Classes, Outcome};
use self::table::Table;
use crate::args;

/// The name of a view, and those of its features.
pub struct ViewNames {
    pub name: String,
    pub features: Vec<String>,
}

/// What the rows and columns are called.
pub struct Names {
    pub samples: Vec<String>,
    pub views: Vec<ViewNames>,
}

/// The views, with their rows in the same order.
pub struct Dataset<T> {
    pub names: Names,
    /// Each view's entries, one sample after another.
    values: Vec<Vec<T>>,
    pub outcome: Option<Outcome>,
    pub seconds: f64,
}

impl<T: Scalar> Dataset<T> {
    pub fn read(input: &args::Input, outcome: &args::Outcome) -> Result<Self> {
        let start = Instant::now();
        let tables: Vec<Table<T>> = input.views.iter().map(|path| Table::read(path)).collect::<Result<_>>()?;
        let first = tables.iter().find(|table| table.samples.is_some()).unwrap_or(&tables[0]);
        for table in &tables {
            ensure!(
                table.rows == first.rows,
                "{} has {} samples, but {} has {}",
                table.name,
                table.rows,
                first.name,
                first.rows
            );
            let same = table.samples.is_none() || table.samples == first.samples;
            ensure!(same, "{} and {} do not list the same samples in the same order", first.name, table.name);
        }
        let samples = first.samples.clone().unwrap_or_else(|| (1..=first.rows).map(|row| row.to_string()).collect());
        let (views, values) =
            tables.into_iter().map(|t| (ViewNames { name: t.name, features: t.features }, t.values)).unzip();
        let outcome = outcome
            .outcome
            .as_ref()
            .map(|path| Outcome::read(path, outcome.outcome_column.as_deref(), &samples))
            .transpose()?;
        Ok(Self { names: Names { samples, views }, values, outcome, seconds: start.elapsed().as_secs_f64() })
    }

    pub fn views(&self) -> coca::Result<Views<'_, T>> {
        let tables = self.values.iter().zip(&self.names.views);
        let tables =
            tables.map(|(values, view)| MatRef::row_major(values, self.names.samples.len(), view.features.len()));
        Views::new(tables.collect::<coca::Result<Vec<_>>>()?)
    }
}
