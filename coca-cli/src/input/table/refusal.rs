//! The message about a cell that should be a number.

use anyhow::{Error, anyhow};
use coca::Scalar;

use crate::input::axis::Axis;
use crate::input::cell;
use crate::input::layout::{Cells, Row};
use crate::wording::for_shell;

/// The bytes of the cell that are quoted: enough to find it, where a wrong delimiter makes a whole line one cell.
const QUOTED: usize = 60;

/// A cell in a column of values that is neither a finite number nor a gap.
pub struct BadCell<'c> {
    pub row: &'c Row,
    pub column: usize,
    pub title: &'c str,
    /// Whether the column could be the one that names the rows.
    pub may_be_name: bool,
    /// The row or column that may not be data at all.
    pub to_drop: Option<(Axis, &'c str)>,
}

impl BadCell<'_> {
    /// Names the cell, and the likeliest remedies.
    pub fn refuse<T: Scalar>(&self, cells: &Cells) -> Error {
        let cell = self.row.cell(self.column);
        let text = cell::text(&cell[..cell.len().min(QUOTED)]);
        let as_gap = format!("if it stands for a gap, give --na {}", for_shell(&text));
        let problem = if cells.notation.parse(cell).is_some() {
            format!("is not a finite number in {}; {as_gap}", T::NAME)
        } else if cell::is_numeric(cell) {
            "does not have the decimal mark of the rows above; name the mark with --decimal".into()
        } else if self.may_be_name {
            format!("is not a number; {as_gap} and if this column holds names, --row-names yes")
        } else if let Some((axis, name)) = self.to_drop {
            format!(
                "is not a number; {as_gap} and if the {} is not data, --drop {}",
                axis.noun(),
                for_shell(name)
            )
        } else {
            format!("is not a number; {as_gap}")
        };
        anyhow!(
            "line {}, column {} ({}): \"{text}\" {problem}",
            self.row.line,
            self.column + 1,
            self.title
        )
    }
}
