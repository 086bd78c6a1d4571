//! The message about a cell that should be a number.

use anyhow::{Error, anyhow};
use coca::Scalar;

use crate::input::cell;
use crate::input::layout::{Layout, NameColumn, Row};

/// The bytes of the cell that are quoted: enough to find it, where a wrong delimiter makes a whole line one cell.
const QUOTED: usize = 60;

/// A cell in a column of values that is neither a finite number nor a gap.
pub struct BadCell<'c> {
    pub row: &'c Row,
    pub column: usize,
    pub title: &'c str,
    pub in_first_row: bool,
}

impl BadCell<'_> {
    /// Names the cell, and the likeliest remedy.
    pub fn refuse<T: Scalar>(&self, layout: &Layout) -> Error {
        let cell = self.row.cell(self.column);
        let may_be_name = layout.roles.name_column == NameColumn::Doubtful && self.column == layout.roles.names_at;
        let problem = if layout.notation.parse(cell).is_some() {
            &format!("is not a finite number in {}", T::NAME)
        } else if cell::is_numeric(cell) {
            "does not have the decimal mark of the rows above; name the mark with --decimal"
        } else if may_be_name {
            "is not a number; if this column holds names, give --row-names yes"
        } else if self.in_first_row {
            "is not a number; remove any column of text but the first, write NA for a gap, or --skip lines above the header"
        } else {
            "is not a number; write NA for a gap"
        };
        let text = cell::text(&cell[..cell.len().min(QUOTED)]);
        anyhow!("line {}, column {} ({}): \"{text}\" {problem}", self.row.line, self.column + 1, self.title)
    }
}
