//! Opens a table, and gives the rows under its header.

use anyhow::{Result, ensure};

use super::frame::Frame;
use super::header::{self, Content};
use super::roles::Roles;
use super::{decimal, gct};
use crate::args::Format;
use crate::input::notation::Notation;
use crate::input::rows::{Extent, Row, Rows, Source};

/// How to read the rows of a table of numbers.
pub struct Layout {
    pub roles: Roles,
    pub notation: Notation,
}

/// The rows of data, each of which fits the frame.
pub struct Body {
    pub frame: Frame,
    rows: Rows,
    rows_given: usize,
}

impl Body {
    /// Opens a table of numbers.
    pub fn of_numbers(file: impl Source, format: &Format, extent: Extent) -> Result<(Self, Layout)> {
        let mut rows = Rows::open(file, format, extent)?;
        let frame = if gct::is_gct(&rows.head) {
            gct::take_frame(&mut rows.head)?
        } else {
            header::take_frame(&mut rows.head, Content::Numbers { header: format.header })?
        };
        let data: Vec<&Row> = rows.head.iter().filter(|row| !row.is_comment()).collect();
        let roles = Roles::assign(&frame, &data, format.row_names)?;
        let notation = decimal::detect(&data, &roles.values, rows.delimiter(), format.decimal)?;
        Ok((Self { frame, rows, rows_given: 0 }, Layout { roles, notation }))
    }

    /// Opens a table whose cells may be any text.
    pub fn of_text(file: impl Source, format: &Format) -> Result<Self> {
        let mut rows = Rows::open(file, format, Extent::Whole)?;
        let frame = header::take_frame(&mut rows.head, Content::Text)?;
        Ok(Self { frame, rows, rows_given: 0 })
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
            ensure!(declared.rows == found, "the GCT file declares {} rows, but has {found}", declared.rows);
        }
        Ok(false)
    }
}
