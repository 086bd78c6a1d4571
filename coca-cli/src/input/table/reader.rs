//! Reads a table of numbers, one row at a time.

use anyhow::{Result, ensure};
use coca::Scalar;

use super::refusal::BadCell;
use crate::args::Format;
use crate::input::aside::{self, Aside, Reason};
use crate::input::axis::Axis;
use crate::input::cell::{self, Decoder};
use crate::input::layout::{Body, Extent, Layout, NameColumn, Row, Source};
use crate::input::vocabulary::is_gap;

pub struct Reader {
    /// The titles of the columns that are read as numbers.
    pub titles: Vec<String>,
    /// What was set aside so far: the layout's columns first and in its order, and then rows.
    pub asides: Vec<Aside>,
    body: Body,
    layout: Layout,
    /// The current row, whose memory the next one reuses.
    row: Row,
    decoder: Decoder,
}

impl Reader {
    pub fn open(file: impl Source, format: &Format, extent: Extent) -> Result<Self> {
        let (body, layout) = Body::of_numbers(file, format, extent)?;
        let mut decoder = Decoder::default();
        let title = |&column: &usize| match body.frame.title(column) {
            [] => format!("column {}", column + 1),
            title => decoder.text(title),
        };
        let titles = layout.roles.values.iter().map(title).collect();
        let asides = first_asides(&body, &layout);
        Ok(Self { titles, asides, body, layout, row: Row::default(), decoder })
    }

    pub fn name_column(&self) -> NameColumn {
        self.layout.roles.name_column
    }

    pub fn name_title(&self) -> String {
        cell::text(self.body.frame.title(self.layout.roles.names_at))
    }

    pub fn has_header(&self) -> bool {
        self.body.frame.header.is_some()
    }

    /// The axis of the samples, if the format itself states it.
    pub fn declared_sample_axis(&self) -> Option<Axis> {
        if self.body.frame.declared.is_some() { Some(Axis::Columns) } else { None }
    }

    /// Adds the next row's numbers to `values`, with NaN for a gap, and gives its cell in the name column.
    pub fn next<T: Scalar>(&mut self, values: &mut Vec<T>) -> Result<Option<String>> {
        let found = self.body.next(&mut self.row)?;
        if !found {
            return Ok(None);
        }
        self.parse_values(values)?;
        for (aside, &(column, _)) in self.asides.iter_mut().zip(&self.layout.roles.aside) {
            aside.cells.push(cell::text(self.row.cell(column)));
        }
        self.row_name().map(Some)
    }

    /// Passes over the rows that are left, and gives their number.
    pub fn count_rest(&mut self) -> Result<usize> {
        let mut count = 0;
        while self.body.next(&mut self.row)? {
            count += 1;
        }
        Ok(count)
    }

    fn parse_values<T: Scalar>(&self, values: &mut Vec<T>) -> Result<()> {
        for (&column, title) in self.layout.roles.values.iter().zip(&self.titles) {
            let cell = self.row.cell(column);
            match self.layout.notation.parse(cell).map(T::of) {
                Some(value) if value.is_finite() => values.push(value),
                None if is_gap(cell) => values.push(T::nan()),
                _ => {
                    let bad = BadCell { row: &self.row, column, title, in_first_row: self.body.rows_given() == 1 };
                    return Err(bad.refuse::<T>(&self.layout));
                }
            }
        }
        Ok(())
    }

    fn row_name(&mut self) -> Result<String> {
        let column = self.layout.roles.names_at;
        let name = self.decoder.text(self.row.cell(column));
        if self.name_column() == NameColumn::Names {
            ensure!(!name.is_empty(), "line {}, column {}: the row has no name", self.row.line, column + 1);
        }
        Ok(name)
    }

    /// What was left out or assumed in reading the file.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = aside::notes(&self.asides);
        if self.decoder.guessed {
            notes.push("it is not UTF-8, so it was read as Windows-1252; --encoding names another".into());
        }
        notes
    }
}

/// What the layout sets aside. Its columns get their cells as the rows are read.
fn first_asides(body: &Body, layout: &Layout) -> Vec<Aside> {
    let mut asides = Vec::new();
    for &(column, reason) in &layout.roles.aside {
        let name = cell::text(body.frame.title(column));
        asides.push(Aside { axis: Axis::Columns, name, reason, cells: Vec::new() });
    }
    for line in &body.frame.lines_above {
        asides.push(Aside { axis: Axis::Rows, name: line.to_string(), reason: Reason::AboveHeader, cells: Vec::new() });
    }
    for row in body.frame.declared.iter().flat_map(|declared| &declared.annotation_rows) {
        let name = cell::text(row.cell(layout.roles.names_at));
        let spans_table = row.len() >= body.frame.columns.end;
        let columns = if spans_table { &layout.roles.values[..] } else { &[] };
        let cells = columns.iter().map(|&column| cell::text(row.cell(column))).collect();
        asides.push(Aside { axis: Axis::Rows, name, reason: Reason::Declared, cells });
    }
    asides
}
