//! Finds a cell of text, among a sheet's numbers, whose comma could be a decimal one or separate thousands.
//!
//! A cell that holds a number has no mark, so it says nothing of how its neighbours were typed. As text it gets a
//! point, which the later stages would take for evidence.

use anyhow::{Result, bail};

use crate::input::cell::is_numeric;
use crate::input::notation::is_grouped;

struct Place {
    row: u32,
    column: u32,
    text: String,
}

/// What the cells so far show.
#[derive(Default)]
pub struct Marks {
    first_row_with_number: Option<u32>,
    has_fractions: bool,
    /// Whether some number's point could not be taken for a mark between thousands.
    has_plain_point: bool,
    /// Whether some text, such as 1,234.5, shows that commas separate thousands.
    has_thousands: bool,
    /// The first text such as 1,234. One in a header gives way to a later one.
    ambiguous: Option<Place>,
    /// Likewise, the first such as 1,5.
    decimal_comma: Option<Place>,
}

impl Marks {
    pub fn add_number(&mut self, row: u32, text: &str) {
        self.first_row_with_number.get_or_insert(row);
        if text.contains('.') {
            self.has_fractions = true;
            self.has_plain_point |= !is_grouped(text.as_bytes(), b'.');
        }
    }

    pub fn add_text(&mut self, row: u32, column: u32, text: &str) {
        let text = text.trim();
        if !text.contains(',') || !is_numeric(text.as_bytes()) {
            return;
        }
        let after_first_comma = text.split_once(',').map_or("", |(_, rest)| rest);
        if after_first_comma.contains([',', '.']) {
            self.has_thousands = true;
            return;
        }
        let first_row = self.first_row_with_number;
        let first = if is_grouped(text.as_bytes(), b',') {
            &mut self.ambiguous
        } else {
            &mut self.decimal_comma
        };
        if !first
            .as_ref()
            .is_some_and(|place| place.is_among_numbers(first_row) || place.row == row)
        {
            *first = Some(Place {
                row,
                column,
                text: text.into(),
            });
        }
    }

    /// Stops where the later stages would decide the mark by the points that numbers were given here.
    pub fn check(&self) -> Result<()> {
        let ambiguous = if self.has_thousands {
            None
        } else {
            self.ambiguous.as_ref()
        };
        let overruling = if self.has_plain_point {
            None
        } else {
            self.decimal_comma.as_ref()
        };
        let mut places = ambiguous.into_iter().chain(overruling);
        match places.find(|place| place.is_among_numbers(self.first_row_with_number)) {
            Some(Place { row, column, text }) if self.has_fractions => bail!(
                "line {}, column {}: {text} is text among numbers; say whether its comma is the decimal mark, \
                 with --decimal comma or --decimal point",
                row + 1,
                column + 1
            ),
            _ => Ok(()),
        }
    }
}

impl Place {
    fn is_among_numbers(&self, first_row_with_number: Option<u32>) -> bool {
        first_row_with_number.is_some_and(|first| first <= self.row)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a sheet with these rows, whose cells are numbers where they can be, needs no question.
    fn is_clear(rows: &[&[&str]]) -> bool {
        let mut marks = Marks::default();
        for (row, cells) in (0..).zip(rows) {
            for (column, cell) in (0..).zip(*cells) {
                if cell.parse::<f64>().is_ok() {
                    marks.add_number(row, cell)
                } else {
                    marks.add_text(row, column, cell)
                }
            }
        }
        marks.check().is_ok()
    }

    #[test]
    fn only_text_decides_the_comma_of_text() {
        assert!(!is_clear(&[&["26,450", "0.5"]]));
        assert!(!is_clear(&[&["1.234", "1,5"]]));
        assert!(is_clear(&[&["26,450", "0.5", "1,234.5"]]));
    }

    #[test]
    fn a_header_raises_no_question_and_hides_none() {
        assert!(is_clear(&[&["1,200"], &["0.5"]]));
        assert!(!is_clear(&[&["1,200"], &["0.5"], &["26,450"]]));
    }
}
