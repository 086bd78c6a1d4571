//! What each column of a table of numbers holds.

use anyhow::{Result, ensure};

use super::frame::Frame;
use crate::args::Answer;
use crate::input::aside::Reason;
use crate::input::cell::is_numeric;
use crate::input::rows::Row;
use crate::input::vocabulary::is_gap;

/// Whether the column that would name the rows does so.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NameColumn {
    Names,
    /// Numbers that may yet turn out to be names. They are read as both, and are the first column of values.
    Doubtful,
    /// The rows have no names.
    Values,
}

/// The columns of a table, by what they hold.
pub struct Roles {
    /// The column that names the rows, if any does.
    pub names_at: usize,
    pub name_column: NameColumn,
    /// The columns that are read as numbers; at least one.
    pub values: Vec<usize>,
    /// The columns that are kept as text, and why they are not data.
    pub aside: Vec<(usize, Reason)>,
}

impl Roles {
    /// `data` are the first rows of data, and `row_names` is what `--row-names` says.
    pub fn assign(frame: &Frame, data: &[&Row], row_names: Option<Answer>) -> Result<Self> {
        let names_at = frame.columns.start;
        let name_column = judge_first_column(frame, data, row_names);
        let after_names = if name_column == NameColumn::Names { names_at + 1 } else { names_at };
        let first_value = after_names + frame.declared.as_ref().map_or(0, |declared| declared.annotation_columns);

        let aside = (after_names..first_value).map(|column| (column, Reason::Declared)).collect();
        let values: Vec<usize> = (first_value..frame.columns.end).collect();
        ensure!(
            !values.is_empty(),
            "there is no column of numbers; if the columns were not told apart, give --delimiter"
        );
        Ok(Self { names_at, name_column, values, aside })
    }
}

fn judge_first_column(frame: &Frame, data: &[&Row], row_names: Option<Answer>) -> NameColumn {
    if frame.declared.is_some() {
        return NameColumn::Names;
    }
    match row_names {
        Some(Answer::Yes) => NameColumn::Names,
        Some(Answer::No) => NameColumn::Values,
        None if frame.has_name_title() || is_mostly_text(data, frame.columns.start) => NameColumn::Names,
        None if frame.columns.len() > 1 => NameColumn::Doubtful,
        None => NameColumn::Values,
    }
}

/// Whether more than half of the column's cells, gaps apart, are not numbers.
fn is_mostly_text(data: &[&Row], column: usize) -> bool {
    let cells = data.iter().map(|row| row.cell(column)).filter(|cell| !is_gap(cell));
    let text = cells.clone().filter(|cell| !is_numeric(cell)).count();
    2 * text > cells.count()
}
