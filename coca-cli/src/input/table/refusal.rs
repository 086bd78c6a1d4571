//! The message about a cell that should be a number.

use anyhow::{Error, anyhow};
use coca::Scalar;

use crate::args::Decimal;
use crate::input::axis::Axis;
use crate::input::cell;
use crate::input::layout::{Cells, Row};
use crate::wording::with_names;

/// The bytes of the cell that are quoted: enough to find it, where a wrong delimiter makes a whole line one cell.
const QUOTED: usize = 60;

/// A cell in a column of values that is neither a finite number nor a gap.
pub struct BadCell<'c> {
    pub row: &'c Row,
    pub column: usize,
    pub title: &'c str,
    /// The option that has the column name the rows, if it could.
    pub as_names: Option<String>,
    /// The row or column that may not be data at all.
    pub to_drop: Option<(Axis, &'c str)>,
}

impl BadCell<'_> {
    /// Names the cell, and the likeliest remedies.
    pub fn refuse<T: Scalar>(&self, cells: &Cells) -> Error {
        let cell = self.row.cell(self.column);
        let text = cell::text(&cell[..cell.len().min(QUOTED)]);
        let as_gap = if cell.len() <= QUOTED {
            format!(
                "if it stands for a gap, give {}",
                with_names("--na", [&text])
            )
        } else {
            "correct it in the file".into()
        };
        let problem = if cells.notation.parse(cell).is_some() {
            format!("is not a finite number in {}; {as_gap}", T::NAME)
        } else if cell::is_numeric(cell) {
            let remedy = match cells.notation.with_thousands(cell) {
                Some(Decimal::Point) => "if its comma separates thousands, give --decimal point",
                Some(Decimal::Comma) => "if its point separates thousands, give --decimal comma",
                None => {
                    "write the same mark throughout, since even --decimal gives a file only one"
                }
            };
            format!("does not have the decimal mark of the other rows; {remedy}")
        } else if let Some(option) = &self.as_names {
            format!("is not a number; {as_gap} and if this column holds names, {option}")
        } else if let Some((axis, name)) = self.to_drop {
            format!(
                "is not a number; {as_gap} and if the {} is not data, {}",
                axis.noun(),
                with_names("--drop", [name])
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
