//! Where a table is in its file.

use std::ops::Range;

use anyhow::{Context, Result, bail};

use crate::input::cell::{self, is_numeric};
use crate::input::levels::find_title;
use crate::input::rows::Row;
use crate::input::vocabulary::is_name_title;
use crate::usage::Usage;
use crate::wording::some_of;

/// Perseus describes the columns in rows under the header that start so. The first gives each column's type.
pub const PERSEUS_ROW: &[u8] = b"#!{";
pub const PERSEUS_TYPES: &[u8] = b"#!{Type}";
/// The type of its columns of data.
const PERSEUS_DATA: &[u8] = b"E";

/// Where the table is. Here and in the later stages, a column's number is its place in the file's rows, from 0.
pub struct Frame {
    /// The columns that belong to the table, the names' included.
    pub columns: Range<usize>,
    /// The titles, each above its column, unless the file has no header.
    pub header: Option<Row>,
    /// The lines above the header that are not comments.
    pub lines_above: Vec<usize>,
    /// What the file's format states, and so need not be guessed.
    pub declared: Option<Declared>,
    /// Perseus' row of types.
    pub types: Option<Row>,
}

/// What a format such as GCT states of its table, which has features in rows and their names in the first column.
pub struct Declared {
    /// The columns of annotation after the names.
    pub annotation_columns: usize,
    /// The rows of annotation under the header.
    pub annotation_rows: Vec<Row>,
    /// The number of rows of data.
    pub rows: usize,
}

impl Frame {
    /// Empty if the column has none.
    pub fn title(&self, column: usize) -> &[u8] {
        self.header
            .as_ref()
            .map_or(&[], |header| header.cell(column))
    }

    /// What the options call the column: its title, or else its place.
    pub fn name(&self, column: usize) -> String {
        match self.title(column) {
            [] => format!("column {}", column + 1),
            title => cell::text(title),
        }
    }

    pub fn titles(&self) -> impl Iterator<Item = String> {
        self.columns.clone().map(|column| self.name(column))
    }

    /// The column that `option` calls `name`, or else the only one whose title is another spelling of that.
    pub fn find(&self, option: &str, name: &str) -> Result<usize> {
        let titles: Vec<String> = self.titles().collect();
        let found = find_title(&titles, name).map(|place| self.columns.start + place);
        found.with_context(|| {
            Usage(format!(
                "{option} names {name}, but the columns are {}",
                some_of(self.titles())
            ))
        })
    }

    /// Whether the file itself says that the column is not data.
    pub fn declares_annotation(&self, column: usize) -> bool {
        let is_other_type = self.types.as_ref().is_some_and(|types| {
            let cell = types.cell(column);
            cell.strip_prefix(PERSEUS_TYPES).unwrap_or(cell) != PERSEUS_DATA
        });
        is_other_type
            || self
                .declared
                .as_ref()
                .is_some_and(|declared| column <= declared.annotation_columns)
    }

    /// Whether the header itself shows that the first column holds names.
    pub fn has_name_title(&self) -> bool {
        self.header.is_some()
            && self.columns.len() > 1
            && is_name_title(self.title(self.columns.start))
    }

    /// Whether the row is data and not a comment. One that is too short or too long is refused.
    pub fn admits(&self, row: &Row) -> Result<bool> {
        let Range { start, end } = self.columns;
        let too_short = row.len() < end;
        let too_long = row.len() > end && row.used() > end;
        let starts_early = row.cells(0..start).any(|cell| !cell.is_empty());
        let fits = !too_short && !too_long && !starts_early;
        if row.is_comment() {
            // A name may start as a comment does.
            return Ok(fits
                && !row.cell(0).starts_with(PERSEUS_ROW)
                && row.cells(start + 1..end).any(is_numeric));
        }
        if fits {
            return Ok(true);
        }
        let found = if too_short { row.len() } else { row.used() };
        let column = if too_short || too_long {
            found.min(end) + 1
        } else {
            1
        };
        bail!(
            "line {}, column {column}: the row has {found} cells, but the table has {end} columns",
            row.line
        )
    }
}
