//! The shape that most of a file's first rows share.

use std::collections::VecDeque;
use std::ops::Range;

use anyhow::{Context, Result};

use crate::input::cell::is_numeric;
use crate::input::commonest::commonest;
use crate::input::rows::Row;
use crate::input::vocabulary::is_gap;

/// The cells of a row that are tried as numbers. More would only slow the opening of a wide file.
const CELLS_TRIED: usize = 1000;

pub struct Outline {
    /// The number of cells in most rows.
    pub usual_length: usize,
    /// Those cells, without the empty columns with which spreadsheets pad a table on either side.
    pub columns: Range<usize>,
}

impl Outline {
    pub fn of(head: &VecDeque<Row>) -> Result<Self> {
        let rows = || head.iter().filter(|row| !row.is_comment());
        let usual_length = commonest(rows().map(Row::len));
        // A header may lack a cell above the names, and a row may end in a delimiter.
        let usual_rows = || rows().filter(|row| row.len().abs_diff(usual_length) <= 1);
        let used = usual_rows()
            .map(Row::used)
            .max()
            .context("the file has nothing but comments")?;
        let end = used.min(usual_length);
        let indent = |row: &Row| row.cells(0..end).take_while(|cell| cell.is_empty()).count();
        let start = usual_rows().map(indent).min().unwrap_or(0);
        Ok(Self {
            usual_length,
            columns: start..end,
        })
    }

    /// Whether the row spans the table and has at least half of its cells, as a title above the table does not.
    pub fn is_filled_by(&self, row: &Row) -> bool {
        let Range { start, end } = self.columns;
        let spans = row.len() >= end && row.used() <= end;
        let filled = row
            .cells(start..end)
            .filter(|cell| !cell.is_empty())
            .count();
        let is_lone_title = filled == 1 && self.columns.len() > 1 && !row.cell(start).is_empty();
        spans && 2 * filled >= self.columns.len() && !is_lone_title
    }

    /// Whether at least half of the row's values are numbers. The first cell may be a name, unless it is the only one.
    pub fn is_mostly_numbers(&self, row: &Row) -> bool {
        let Range { start, end } = self.columns;
        let first = (start + 1).min(end - 1);
        let values = row
            .cells(first..end)
            .take(CELLS_TRIED)
            .filter(|cell| !is_gap(cell));
        let numbers = values.clone().filter(|cell| is_numeric(cell)).count();
        2 * numbers >= values.count()
    }
}
