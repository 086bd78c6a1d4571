//! Opens a table, and gives the rows under its header.

use anyhow::{Result, ensure};

use super::cells::Cells;
use super::evidence::Head;
use super::frame::Frame;
use super::header::{self, Content};
use super::long_signs::{self, Key};
use super::roles::Roles;
use super::{decimal, gct, quantities};
use crate::args::{Format, PerView};
use crate::input::cell::is_numeric;
use crate::input::gaps::Gaps;
use crate::input::rows::{Extent, Row, Rows, Source};
use crate::input::vocabulary::{Meaning, means};

/// How to read the rows of a table of numbers.
pub struct Layout {
    pub roles: Roles,
    pub cells: Cells,
}

/// The rows of data, each of which fits the frame.
pub struct Body {
    pub frame: Frame,
    rows: Rows,
    rows_given: usize,
}

impl Body {
    /// Opens a table of numbers.
    pub fn of_numbers(
        file: impl Source,
        format: &Format,
        extent: Extent,
    ) -> Result<(Self, Layout)> {
        let mut rows = Rows::open(file, format, extent)?;
        let frame = if gct::is_gct(&rows.head) {
            gct::take_frame(&mut rows)?
        } else {
            header::take_frame(&mut rows.head, Content::Numbers(format))?
        };
        let body = Self {
            frame,
            rows,
            rows_given: 0,
        };
        let gaps = Gaps::new(format);
        let head = Head {
            rows: body.first_numbers(),
            gaps: &gaps,
        };
        let roles = Roles::assign(&body.frame, &head, format)?;
        if format.shape.is_none() {
            check_wide(&body.frame, &head, &roles, &format.per_view)?;
        }
        if format.columns.is_none() {
            quantities::check(&body.frame, &roles, &format.per_view)?;
        }
        let cells = body.cells(&roles.values, format)?;
        Ok((body, Layout { roles, cells }))
    }

    /// The first rows of data, without those of labels, which would make every column look like text.
    fn first_numbers(&self) -> Vec<&Row> {
        let mut rows = self.first_rows();
        // Biocrates describes its metabolites under the header, in rows that are empty over the samples' annotation.
        let start = self.frame.columns.start;
        let is_indented = |row: &&&Row| row.cells(start..start + 2).all(<[u8]>::is_empty);
        let indented = rows.iter().take_while(is_indented).count();
        if !rows[indented..].iter().any(|row| is_indented(&row)) && indented < rows.len() {
            rows.drain(..indented);
        }
        let has_number = |row: &&Row| row.cells(self.frame.columns.clone()).any(is_numeric);
        let with_numbers: Vec<&Row> = rows.iter().copied().filter(has_number).collect();
        if with_numbers.is_empty() {
            rows
        } else {
            with_numbers
        }
    }

    fn first_rows(&self) -> Vec<&Row> {
        let is_data = |row: &&Row| !row.is_comment() || self.frame.admits(row).unwrap_or(false);
        self.rows.head.iter().filter(is_data).collect()
    }

    /// Whether the column has a number in one of the rows that were read ahead and are yet to be given.
    pub fn has_number_ahead(&self, column: usize) -> bool {
        self.rows
            .head
            .iter()
            .any(|row| is_numeric(row.cell(column)))
    }

    /// How the cells of these `columns` are written. It must be asked before any row is read.
    pub fn cells(&self, columns: &[usize], format: &Format) -> Result<Cells> {
        let mut rows = self.first_rows();
        let names_start_as_comments =
            2 * rows.iter().filter(|row| row.is_comment()).count() > rows.len();
        rows.retain(|row| names_start_as_comments || !row.is_comment());
        let notation = decimal::detect(&rows, columns, self.rows.delimiter(), format.decimal)?;
        Ok(Cells {
            notation,
            gaps: Gaps::new(format),
            names_start_as_comments,
        })
    }

    /// The lines of GEO's metadata above the table.
    pub fn metadata_lines(&self) -> usize {
        self.rows.metadata_lines
    }

    /// Opens a table whose cells may be any text.
    pub fn of_text(file: impl Source, format: &Format) -> Result<Self> {
        let mut rows = Rows::open(file, format, Extent::Whole)?;
        let frame = header::take_frame(&mut rows.head, Content::Text)?;
        Ok(Self {
            frame,
            rows,
            rows_given: 0,
        })
    }

    pub fn rows_given(&self) -> usize {
        self.rows_given
    }

    /// Reads the next row of data into `row`, and returns whether there was one.
    pub fn next(&mut self, row: &mut Row) -> Result<bool> {
        while self.rows.next(row)? {
            if self.frame.admits(row)? {
                self.rows_given += 1;
                return Ok(true);
            }
        }
        let found = self.rows_given;
        ensure!(found > 0, "there are no rows under the header");
        if let Some(declared) = &self.frame.declared {
            ensure!(
                declared.rows == found,
                "the GCT file declares {} rows, but has {found}",
                declared.rows
            );
        }
        Ok(false)
    }
}

/// Refuses a table whose first rows show it to be long.
fn check_wide(frame: &Frame, head: &Head<'_>, roles: &Roles, per_view: &PerView) -> Result<()> {
    // Samples and features may be numbered, and then only their titles tell their columns.
    let is_key = |&column: &usize| {
        [Meaning::LongSample, Meaning::LongFeature]
            .into_iter()
            .any(|meaning| means(meaning, frame.title(column)))
    };
    let mut columns: Vec<usize> = roles.aside.iter().map(|&(column, _)| column).collect();
    columns.extend(roles.values.iter().copied().filter(is_key));
    columns.retain(|&column| column != roles.naming.columns.start);
    if columns.is_empty() || frame.declared.is_some() {
        return Ok(());
    }
    columns.push(roles.naming.columns.start);
    columns.sort_unstable();
    let key = |column| Key {
        title: frame.name(column),
        cells: head.cells(column).collect(),
    };
    let keys: Vec<Key<'_>> = columns.into_iter().map(key).collect();
    let numbers: Vec<Key<'_>> = roles.values.iter().copied().map(key).collect();
    long_signs::check(&keys, &numbers, per_view)
}
