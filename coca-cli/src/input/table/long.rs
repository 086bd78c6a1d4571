//! Reads a table with one value a row, which may hold several views.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail, ensure};
use coca::Scalar;

use super::named::Table;
use super::refusal::BadCell;
use crate::args::{Format, Long};
use crate::input::aside::{self, Aside, Reason};
use crate::input::axis::Axis;
use crate::input::cell::{self, Decoder};
use crate::input::layout::{Body, Cells, Row, Source};
use crate::input::limits;
use crate::input::numbers::Numbers;
use crate::input::room;
use crate::input::vocabulary::{Meaning, is_control, is_counter, means};
use crate::wording::{counted, with_names};

/// A view may have this many entries for each row of the file, once past `FREE_ENTRIES`. One that is emptier was
/// read by the wrong columns, and its memory would grow as the square of the file.
const ENTRIES_PER_ROW: usize = 100;
const FREE_ENTRIES: usize = 1 << 22;

/// Names in the order in which they first appear.
#[derive(Default)]
struct Register {
    names: Vec<String>,
    /// None for a name that is left out.
    numbers: HashMap<Vec<u8>, Option<usize>>,
}

impl Register {
    /// `admit` is asked once for each name, and gives its text unless it is left out.
    fn number(
        &mut self,
        cell: &[u8],
        admit: impl FnOnce(&[u8]) -> Option<String>,
    ) -> Option<usize> {
        if let Some(&number) = self.numbers.get(cell) {
            return number;
        }
        let name = admit(cell);
        let number = name.as_ref().map(|_| self.names.len());
        self.names.extend(name);
        self.numbers.insert(cell.to_vec(), number);
        number
    }
}

/// One row of the file. There are at most [`limits::ENTRIES`], so the numbers fit.
struct Entry<T> {
    sample: u32,
    feature: u32,
    line: usize,
    value: T,
}

struct View<T> {
    samples: Register,
    features: Register,
    entries: Vec<Entry<T>>,
}

/// Decides on each name as it first appears.
struct Gate<'g> {
    format: &'g Format,
    decoder: Decoder,
    asides: Vec<Aside>,
}

impl Gate<'_> {
    /// Samples become rows, and features columns.
    fn admit(&mut self, axis: Axis, cell: &[u8]) -> Option<String> {
        let name = self.decoder.text(cell);
        let reason = if self.format.not_drop.has(&name) {
            return Some(name);
        } else if self.format.drop.has(&name) {
            Reason::Asked
        } else if is_counter(cell) {
            Reason::Counter
        } else {
            return Some(name);
        };
        self.asides.push(Aside::new(axis, name, reason));
        None
    }

    fn admit_feature(&mut self, cell: &[u8]) -> Option<String> {
        let name = self.admit(Axis::Columns, cell)?;
        let is_selected = self
            .format
            .columns
            .as_ref()
            .is_none_or(|pattern| pattern.is_match(&name));
        if is_selected { Some(name) } else { None }
    }
}

/// The file's views, in the order in which they first appear. Without a column of views, the one is called `name`.
pub fn read<T: Scalar>(
    name: &str,
    file: impl Source,
    format: &Format,
    long: &Long,
) -> Result<Vec<Table<T>>> {
    let mut body = Body::of_text(file, format)?;
    let find = |title: &String| body.frame.find("--long", title);
    let sample_at = find(&long.sample)?;
    let feature_at = find(&long.feature)?;
    let value_at = find(&long.value)?;
    let view_at = long.view.as_ref().map(find).transpose()?;
    let cells = body.cells(&[value_at], format)?;
    let names_features = |&column: &usize| means(Meaning::LongFeature, body.frame.title(column));
    let other_names: Vec<usize> = body.frame.columns.clone().filter(names_features).collect();
    let mut controls = HashSet::new();

    let mut gate = Gate {
        format,
        decoder: Decoder::default(),
        asides: Vec::new(),
    };
    let mut view_names = Register::default();
    let mut views: Vec<View<T>> = Vec::new();
    let mut row = Row::default();
    while body.next(&mut row)? {
        ensure!(
            body.rows_given() <= limits::ENTRIES,
            "it has more than the limit of {} rows",
            limits::ENTRIES
        );
        if row.is_comment()
            && !cells.names_start_as_comments
            && !format.not_drop.has(&gate.decoder.text(row.cell(0)))
        {
            gate.asides.push(Aside::new(
                Axis::Rows,
                format!("line {}", row.line),
                Reason::CommentedOut,
            ));
            continue;
        }
        let view_name = view_at.map_or(Ok(name.as_bytes()), |column| key(&row, column))?;
        let admit_view = |cell: &[u8]| {
            if view_at.is_some() {
                gate.admit(Axis::Columns, cell)
            } else {
                Some(name.into())
            }
        };
        let Some(view) = view_names.number(view_name, admit_view) else {
            continue;
        };
        if view == views.len() {
            views.push(View {
                samples: Register::default(),
                features: Register::default(),
                entries: Vec::new(),
            });
        }
        let View {
            samples,
            features,
            entries,
        } = &mut views[view];
        let admit_feature = |cell: &[u8]| {
            let name = gate.admit_feature(cell)?;
            // Olink's codes do not show a control, but the names of its assays do.
            if other_names
                .iter()
                .any(|&column| is_control(&cell::text(row.cell(column))))
            {
                controls.insert(name.clone());
            }
            Some(name)
        };
        let Some(feature) = features.number(key(&row, feature_at)?, admit_feature) else {
            continue;
        };
        let Some(sample) =
            samples.number(key(&row, sample_at)?, |cell| gate.admit(Axis::Rows, cell))
        else {
            continue;
        };
        let value = value(&row, value_at, long, &cells)?;
        ensure!(
            room::reserve(entries, 1, 0),
            "it is too large for the available memory"
        );
        entries.push(Entry {
            sample: sample as u32,
            feature: feature as u32,
            line: row.line,
            value,
        });
    }

    let mut tables = Vec::new();
    for (name, view) in view_names
        .names
        .iter()
        .zip(views)
        .filter(|(_, view)| !view.entries.is_empty())
    {
        let mut table = view.into_table(name, long)?;
        table.drop = format.drop.clone();
        table.not_drop = format.not_drop.clone();
        table.declared_controls.clone_from(&controls);
        tables.push(table);
    }
    let Some(first) = tables.first_mut() else {
        bail!("--columns and --drop leave none of its rows")
    };
    first.notes.extend(aside::notes(&gate.asides));
    first.notes.extend(gate.decoder.note());
    first.asides = gate.asides;
    Ok(tables)
}

fn key(row: &Row, column: usize) -> Result<&[u8]> {
    let cell = row.cell(column);
    ensure!(
        !cell.is_empty(),
        "line {}, column {}: the name is missing",
        row.line,
        column + 1
    );
    Ok(cell)
}

fn value<T: Scalar>(row: &Row, column: usize, long: &Long, cells: &Cells) -> Result<T> {
    let bad = BadCell {
        row,
        column,
        title: &long.value,
        as_names: None,
        to_drop: None,
    };
    cells
        .value(row.cell(column))
        .ok_or_else(|| bad.refuse::<T>(cells))
}

impl<T: Scalar> View<T> {
    /// A pair that the file lacks is a gap. One that it repeats with the same value, as a protein's is for each of its
    /// peptides, counts once.
    fn into_table(self, name: &str, long: &Long) -> Result<Table<T>> {
        let samples = self.samples.names;
        let features = self.features.names;
        let size = samples.len().saturating_mul(features.len());
        ensure!(
            size <= self
                .entries
                .len()
                .saturating_mul(ENTRIES_PER_ROW)
                .clamp(FREE_ENTRIES, limits::ENTRIES),
            "{name} has {} values for {} samples and {} features, which is too empty a table; check the columns in --long",
            self.entries.len(),
            samples.len(),
            features.len()
        );
        let mut values = Vec::new();
        ensure!(
            room::reserve(&mut values, size, 0),
            room::refusal::<T>(samples.len(), features.len())
        );
        // No value that was read is infinite, so this marks the places that are still free.
        let free = T::of(f64::INFINITY);
        values.resize(size, free);
        let place =
            |entry: &Entry<T>| entry.sample as usize * features.len() + entry.feature as usize;
        let mut repeats = 0;
        for entry in &self.entries {
            let known = values[place(entry)];
            if known == free {
                values[place(entry)] = entry.value;
                continue;
            }
            if known == entry.value || (known.is_nan() && entry.value.is_nan()) {
                repeats += 1;
                continue;
            }
            let earlier = self
                .entries
                .iter()
                .find(|other| place(other) == place(entry))
                .unwrap_or(entry);
            let sample = &samples[entry.sample as usize];
            bail!(
                "lines {} and {} are duplicates with different values: both give {} {sample} a value for {} {}; in --long, name columns that tell them apart, or if {sample} is a control that was run several times, give {}",
                earlier.line,
                entry.line,
                long.sample,
                long.feature,
                features[entry.feature as usize],
                with_names("--drop", [sample])
            );
        }
        values
            .iter_mut()
            .filter(|value| **value == free)
            .for_each(|value| *value = T::nan());
        let numbers = Numbers::new(values, features.len(), Axis::Rows);
        let mut table = Table::new(name, samples, features, numbers);
        if repeats > 0 {
            table.notes.push(format!(
                "left out {} that only repeated the {} of the same {} and {}",
                counted(repeats, "row"),
                long.value,
                long.sample,
                long.feature
            ));
        }
        Ok(table)
    }
}
