//! The current rows of each streamed file.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use coca::MatRef;

use super::files::with_file;
use crate::args::{Format, NameList};
use crate::input::aside::{self, Reason};
use crate::input::foreign;
use crate::input::matching::name_column::{self, OtherCells};
use crate::input::matching::{Rules, pattern};
use crate::input::names::key;
use crate::input::table::{Extent, NameColumn, Reader, Watch};

/// One file, and its current rows.
pub struct Batch<'p> {
    path: &'p Path,
    pub view: String,
    pub reader: Reader,
    /// Ambiguous at most until [`resolve_name_columns`] has seen the first rows.
    name_column: NameColumn,
    /// Each row's cell in the name column.
    pub names: Vec<String>,
    values: Vec<f64>,
    watch: Watch,
    drop: NameList,
}

impl<'p> Batch<'p> {
    pub fn open(path: &'p Path, view: String, format: &Format) -> Result<Self> {
        let format = &format.for_view(&view);
        let reader = with_file(path, |file| {
            foreign::check(path)?;
            Reader::open(file, format, Extent::Batch)
        })?;
        let watch = Watch::new(format.not_drop.clone());
        Ok(Self {
            path,
            view,
            name_column: reader.name_column(),
            reader,
            names: Vec::new(),
            values: Vec::new(),
            watch,
            drop: format.drop.clone(),
        })
    }

    /// Moves on to the next `rows` rows, or as many as are left.
    pub fn advance(&mut self, rows: usize) -> Result<()> {
        self.read(rows)
            .with_context(|| self.path.display().to_string())
    }

    fn read(&mut self, rows: usize) -> Result<()> {
        self.names.clear();
        self.values.clear();
        while self.names.len() < rows {
            let Some(name) = self.reader.next(&mut self.values)? else {
                break;
            };
            self.names.push(name);
        }
        let may_be_names = usize::from(self.reader.name_column() == NameColumn::Ambiguous);
        self.watch
            .add(&self.reader.titles, may_be_names, &self.names, &self.values)?;
        if self.names.len() < rows {
            self.watch.finish(
                self.reader
                    .asides
                    .iter()
                    .any(|aside| aside.reason == Reason::Summary),
            )?;
        }
        Ok(())
    }

    /// Applies `--name-pattern` to the current rows.
    pub fn rename(&mut self, rules: &Rules) -> Result<()> {
        if self.is_named() {
            pattern::rename(&self.view, &mut self.names, rules)
        } else {
            Ok(())
        }
    }

    pub fn is_named(&self) -> bool {
        self.name_column == NameColumn::Names
    }

    /// Whether the first of the reader's columns of numbers has turned out to hold names.
    fn has_names_among_values(&self) -> bool {
        self.is_named() && self.reader.name_column() == NameColumn::Ambiguous
    }

    pub fn features(&self) -> &[String] {
        if self.has_names_among_values() {
            &self.reader.titles[1..]
        } else {
            &self.reader.titles
        }
    }

    /// The features' values. It removes any names from among them, so it is called once for each batch.
    pub fn table(&mut self) -> coca::Result<MatRef<'_, f64>> {
        if self.has_names_among_values() {
            let mut columns = (0..self.reader.titles.len()).cycle();
            self.values.retain(|_| columns.next() != Some(0));
        }
        MatRef::row_major(&self.values, self.names.len(), self.features().len())
    }
}

/// The warning about the names in `--drop` that no file had, once all are read.
pub fn not_found(batches: &[Batch<'_>]) -> Option<String> {
    aside::not_found(
        &batches.first()?.drop,
        batches
            .iter()
            .map(|batch| (&batch.view, &batch.reader.asides)),
    )
}

/// Decides every ambiguous name column, going by the current rows.
pub fn resolve_name_columns(batches: &mut [Batch<'_>]) -> Result<()> {
    for index in 0..batches.len() {
        let own = &batches[index];
        if own.name_column != NameColumn::Ambiguous {
            continue;
        }
        let others = batches[..index].iter().chain(&batches[index + 1..]);
        let other_cells: Vec<OtherCells<'_>> = others
            .map(|other| OtherCells {
                cells: &other.names,
                holds: other.reader.name_column(),
            })
            .collect();
        batches[index].name_column = name_column::judge(
            &own.view,
            &own.reader.titles[0],
            &own.names,
            &other_cells,
            &own.reader.per_view,
        )?;
    }
    Ok(())
}

/// The files must have the same samples in the same order, and no gaps. `done` samples came before these.
pub fn check(batches: &[Batch<'_>], loose: bool, done: usize) -> Result<()> {
    let first = batches
        .iter()
        .find(|batch| batch.is_named())
        .unwrap_or(&batches[0]);
    for batch in batches {
        check_samples(first, batch, loose, done)?;
        check_gaps(batch, done)?;
    }
    Ok(())
}

fn check_samples(first: &Batch<'_>, other: &Batch<'_>, loose: bool, done: usize) -> Result<()> {
    let first_path = first.path.display();
    let other_path = other.path.display();
    if other.is_named() {
        for (row, (a, b)) in first.names.iter().zip(&other.names).enumerate() {
            ensure!(
                a == b || key(a, loose) == key(b, loose),
                "--stream needs the same samples in the same order, but sample {} is {a} in {first_path} and {b} in {other_path}",
                done + row + 1
            );
        }
    }
    let common = done + first.names.len().min(other.names.len());
    ensure!(
        first.names.len() == other.names.len(),
        "one of {first_path} and {other_path} ends after {common} samples, and the other goes on"
    );
    Ok(())
}

fn check_gaps(batch: &Batch<'_>, done: usize) -> Result<()> {
    let Some(position) = batch.values.iter().position(|value| value.is_nan()) else {
        return Ok(());
    };
    let titles = &batch.reader.titles;
    let sample = done + position / titles.len() + 1;
    let feature = &titles[position % titles.len()];
    bail!(
        "{}: sample {sample} lacks {feature}, and --stream cannot fill gaps",
        batch.path.display()
    )
}
