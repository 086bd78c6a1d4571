//! Reads a table of numbers, one row at a time.

use std::collections::{BTreeSet, HashSet};

use anyhow::{Result, bail, ensure};
use coca::Scalar;
use coca_analysis::screening::totals::ends_in_total;

use super::controls;
use super::other_rows::OtherRows;
use super::refusal::BadCell;
use crate::args::{Format, PerView, Shape};
use crate::input::aside::{self, Aside, Reason};
use crate::input::axis::Axis;
use crate::input::cell::{self, Decoder};
use crate::input::layout::{Body, Extent, Layout, NameColumn, Row, Source};
use crate::usage::Usage;
use crate::wording::{counted, with_names};

/// The most words that a message spells out for `--na`.
const LISTED_WORDS: usize = 20;

pub struct Reader {
    /// The titles of the columns that are read as numbers.
    pub titles: Vec<String>,
    /// What was set aside so far: the layout's columns first and in its order, and then rows.
    pub asides: Vec<Aside>,
    pub per_view: PerView,
    /// Whether `--name-column` says where the names are.
    is_name_column_given: bool,
    body: Body,
    layout: Layout,
    other_rows: OtherRows,
    /// A stream keeps neither its earlier rows nor the text of what it sets aside.
    is_whole: bool,
    /// For each of the layout's asides, its numbers less its other cells, if it was taken for text.
    excess_numbers: Vec<isize>,
    /// The current row, whose memory the next one reuses.
    row: Row,
    decoder: Decoder,
}

impl Reader {
    pub fn open(file: impl Source, format: &Format, extent: Extent) -> Result<Self> {
        ensure!(
            !matches!(format.shape, Some(Shape::Long(_))),
            Usage(
                "--stream cannot read a --long table, in which a sample's values may be anywhere"
                    .into()
            )
        );
        let (body, mut layout) = Body::of_numbers(file, format, extent)?;
        if matches!(extent, Extent::Batch) {
            set_controls_aside(&body, &mut layout, format);
        }
        let mut decoder = Decoder::default();
        let title = |&column: &usize| match body.frame.title(column) {
            [] => body.frame.name(column),
            title => decoder.text(title),
        };
        Ok(Self {
            titles: layout.roles.values.iter().map(title).collect(),
            per_view: format.per_view.clone(),
            is_name_column_given: format
                .name_column
                .as_ref()
                .is_some_and(|title| !title.is_empty()),
            asides: first_asides(&body, &layout),
            other_rows: OtherRows::new(format, extent),
            is_whole: matches!(extent, Extent::Whole),
            excess_numbers: vec![0; layout.roles.aside.len()],
            body,
            layout,
            row: Row::default(),
            decoder,
        })
    }

    pub fn name_column(&self) -> NameColumn {
        self.layout.roles.naming.holds
    }

    /// What the options call the column that names the rows.
    pub fn name_column_name(&self) -> String {
        self.body.frame.name(self.layout.roles.naming.columns.start)
    }

    pub fn name_title(&self) -> String {
        cell::text(
            self.body
                .frame
                .title(self.layout.roles.naming.columns.start),
        )
    }

    pub fn has_header(&self) -> bool {
        self.body.frame.header.is_some()
    }

    /// The axis of the samples, if the format itself states it.
    pub fn declared_sample_axis(&self) -> Option<Axis> {
        let is_declared = self.body.frame.declared.is_some() || self.body.metadata_lines() > 0;
        if is_declared {
            Some(Axis::Columns)
        } else {
            None
        }
    }

    /// Adds the numbers of the next row of data to `values`, with NaN for a gap, and gives its cell in the name column.
    pub fn next<T: Scalar>(&mut self, values: &mut Vec<T>) -> Result<Option<String>> {
        while self.body.next(&mut self.row)? {
            let mut name = self.row_name();
            if name.is_empty()
                && self.name_column() == NameColumn::Names
                && let Some((label, reason)) = self.other_rows.by_label(&self.row, &self.layout)
            {
                if !self.other_rows.is_kept(&label) {
                    self.set_row_aside(label, reason);
                    continue;
                }
                name = label;
            }
            if let Some(reason) = self.read_row(&name, values)? {
                self.set_row_aside(name, reason);
                continue;
            }
            let is_nameless = name.is_empty() && self.name_column() == NameColumn::Names;
            if is_nameless && self.is_whole && ends_in_total(values, self.titles.len()) {
                values.truncate(values.len() - self.titles.len());
                self.set_row_aside(format!("line {}", self.row.line), Reason::Total);
                continue;
            }
            ensure!(!is_nameless, self.nameless_row());
            self.other_rows.in_data = true;
            self.read_asides();
            return Ok(Some(name));
        }
        self.check_end()?;
        Ok(None)
    }

    fn nameless_row(&self) -> String {
        let remedy = if self.is_name_column_given {
            "give it one, or remove the row".into()
        } else {
            let option = self.per_view.option("--name-column", "NAME");
            format!("if another column has the names, give {option}")
        };
        format!(
            "line {}, column {}: the row has no name; {remedy}",
            self.row.line,
            self.layout.roles.naming.columns.start + 1
        )
    }

    /// Adds the row's numbers to `values`, or else says why it is not data.
    fn read_row<T: Scalar>(&self, name: &str, values: &mut Vec<T>) -> Result<Option<Reason>> {
        if let Some(reason) = self.other_rows.by_name(name, &self.row, &self.layout) {
            return Ok(Some(reason));
        }
        let start = values.len();
        let Err(refusal) = self.parse_values(name, values) else {
            return Ok(None);
        };
        values.truncate(start);
        let is_text = self
            .other_rows
            .is_text(name, &self.row, &self.body, &self.layout)?;
        if is_text {
            Ok(Some(Reason::Text))
        } else {
            Err(refusal)
        }
    }

    /// Passes over the rows that are left, and gives their number.
    pub fn count_rest(&mut self) -> Result<usize> {
        let mut count = 0;
        while self.body.next(&mut self.row)? {
            count += 1;
        }
        Ok(count)
    }

    fn parse_values<T: Scalar>(&self, name: &str, values: &mut Vec<T>) -> Result<()> {
        for (&column, title) in self.layout.roles.values.iter().zip(&self.titles) {
            let Some(value) = self.layout.cells.value(self.row.cell(column)) else {
                let may_be_name = self.name_column() == NameColumn::Ambiguous
                    && column == self.layout.roles.values[0];
                let bad = BadCell {
                    row: &self.row,
                    column,
                    title,
                    as_names: may_be_name.then(|| self.per_view.option("--row-names", "yes")),
                    to_drop: self.to_drop(name, column, title),
                };
                return Err(bad.refuse::<T>(&self.layout.cells));
            };
            values.push(value);
        }
        Ok(())
    }

    /// The row `name` or the `column` of a bad cell, if it has no number. One that has is data with a stray word.
    fn to_drop<'n>(&self, name: &'n str, column: usize, title: &'n str) -> Option<(Axis, &'n str)> {
        let mut cells = self.layout.roles.values.iter().map(|&at| self.row.cell(at));
        let has_names = self.name_column() == NameColumn::Names && !name.is_empty();
        if has_names && self.titles.len() > 1 && !cells.any(cell::is_numeric) {
            return Some((Axis::Rows, name));
        }
        let has_number = self.other_rows.in_data || self.body.has_number_ahead(column);
        (!has_number).then_some((Axis::Columns, title))
    }

    /// A row without a name goes by its first annotation, as a gene without a symbol does by its Entrez id.
    fn row_name(&mut self) -> String {
        let roles = &self.layout.roles;
        let first = roles.naming.columns.start;
        let name = self.decoder.text(self.row.cell(first));
        if roles.naming.columns.len() > 1 {
            return format!(
                "{name}:{}-{}",
                cell::text(self.row.cell(first + 1)),
                cell::text(self.row.cell(first + 2))
            );
        }
        if !name.is_empty() || roles.naming.holds != NameColumn::Names {
            return name;
        }
        let codes = roles
            .aside
            .iter()
            .filter(|&&(_, reason)| reason == Reason::Annotation);
        let code = codes
            .map(|&(column, _)| self.row.cell(column))
            .find(|cell| !cell.is_empty());
        code.map_or(name, cell::text)
    }

    fn read_asides(&mut self) {
        for (index, &(column, reason)) in self.layout.roles.aside.iter().enumerate() {
            let cell = self.row.cell(column);
            if reason == Reason::Text && !self.layout.cells.gaps.has(cell) {
                self.excess_numbers[index] += if cell::is_numeric(cell) { 1 } else { -1 };
            }
            if self.is_whole {
                self.asides[index].cells.push(cell::text(cell));
            }
        }
    }

    fn set_row_aside(&mut self, name: String, reason: Reason) {
        let mut aside = Aside::new(Axis::Rows, name, reason);
        if self.is_whole && matches!(reason, Reason::Text | Reason::Label) {
            aside.cells = self
                .layout
                .roles
                .values
                .iter()
                .map(|&column| cell::text(self.row.cell(column)))
                .collect();
        }
        self.asides.push(aside);
    }

    /// The first rows may have misled.
    fn check_end(&self) -> Result<()> {
        ensure!(
            self.other_rows.in_data,
            "none of its rows is left as data; --not-drop NAME keeps one"
        );
        for (aside, &excess) in self.asides.iter().zip(&self.excess_numbers) {
            if excess > 0 {
                let is_word = |cell: &&String| {
                    !cell::is_numeric(cell.as_bytes())
                        && !self.layout.cells.gaps.has(cell.as_bytes())
                };
                let words: BTreeSet<&String> = aside.cells.iter().filter(is_word).collect();
                let as_gaps = if (1..=LISTED_WORDS).contains(&words.len()) {
                    with_names("--na", words)
                } else {
                    "them to --na".into()
                };
                bail!(
                    "the column {} starts with text but goes on with numbers; if its words stand for gaps, give {as_gaps}, and if it is not data, {}",
                    aside.name,
                    with_names("--drop", [&aside.name])
                );
            }
        }
        Ok(())
    }

    /// What was left out or assumed in reading the file.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.body.metadata_lines() > 0 {
            notes.push(format!(
                "left out {} of GEO's metadata",
                counted(self.body.metadata_lines(), "line")
            ));
        }
        if self.layout.roles.naming.is_guess {
            notes.push(format!(
                "took the names from the column {}; {} chooses another",
                self.name_column_name(),
                self.per_view.option("--name-column", "NAME")
            ));
        }
        notes.extend(aside::notes(&self.asides));
        notes.extend(self.decoder.note());
        notes
    }
}

/// In a stream the columns are the features, so its controls are known from the header.
fn set_controls_aside(body: &Body, layout: &mut Layout, format: &Format) {
    let roles = &mut layout.roles;
    let titles: Vec<String> = roles.values.iter().map(|&at| body.frame.name(at)).collect();
    let mut controls = controls::find(&titles, &[], &HashSet::new());
    controls.retain(|&place| !format.not_drop.has(&titles[place]));
    let columns: Vec<usize> = controls.iter().map(|&place| roles.values[place]).collect();
    roles
        .values
        .retain(|column| columns.binary_search(column).is_err());
    roles
        .aside
        .extend(columns.iter().map(|&column| (column, Reason::Control)));
}

/// What the layout sets aside. Its columns get their cells as the rows are read.
fn first_asides(body: &Body, layout: &Layout) -> Vec<Aside> {
    let mut asides = Vec::new();
    for &(column, reason) in &layout.roles.aside {
        asides.push(Aside::new(Axis::Columns, body.frame.name(column), reason));
    }
    for line in &body.frame.lines_above {
        asides.push(Aside::new(
            Axis::Rows,
            line.to_string(),
            Reason::AboveHeader,
        ));
    }
    for row in body
        .frame
        .declared
        .iter()
        .flat_map(|declared| &declared.annotation_rows)
    {
        let name = cell::text(row.cell(body.frame.columns.start));
        let spans_table = row.len() >= body.frame.columns.end;
        let columns = if spans_table {
            &layout.roles.values[..]
        } else {
            &[]
        };
        let cells = columns
            .iter()
            .map(|&column| cell::text(row.cell(column)))
            .collect();
        asides.push(Aside {
            axis: Axis::Rows,
            name,
            reason: Reason::Declared,
            cells,
        });
    }
    asides
}
