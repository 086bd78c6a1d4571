//! What the first cells of a column show of it.

use std::collections::HashSet;

use crate::input::cell::{is_numeric, is_qualified_number};
use crate::input::gaps::Gaps;
use crate::input::rows::Row;
use crate::input::vocabulary::{Meaning, spells};

/// A column that starts with this many numbers is not text. Looking no further keeps a wide file quick to open.
const LEADING_NUMBERS: usize = 3;

/// The first rows of data.
pub struct Head<'h> {
    pub rows: Vec<&'h Row>,
    pub gaps: &'h Gaps,
}

impl<'h> Head<'h> {
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'h [u8]> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    fn filled(&self, column: usize) -> impl Iterator<Item = &'h [u8]> + Clone {
        self.cells(column).filter(|cell| !self.gaps.has(cell))
    }

    /// Whether more than half of the cells, gaps apart, are not numbers.
    pub fn is_mostly_text(&self, column: usize) -> bool {
        let cells = self.filled(column);
        2 * cells.clone().filter(|cell| !is_numeric(cell)).count() > cells.count()
    }

    /// Whether the column is surely text: it has more different words than numbers. A column of numbers has only a
    /// few words of its own, however often they stand in it.
    pub fn is_text(&self, column: usize) -> bool {
        let mut words = HashSet::new();
        let mut numbers = 0;
        for cell in self.cells(column) {
            if is_numeric(cell) || is_qualified_number(cell) {
                numbers += 1;
                if 2 * numbers >= self.rows.len()
                    || (numbers == LEADING_NUMBERS && words.is_empty())
                {
                    return false;
                }
            } else if !self.gaps.has(cell) && !spells(Meaning::LikelyGap, cell) {
                words.insert(cell);
            }
        }
        words.len() > numbers
    }

    pub fn has_fractions(&self, column: usize) -> bool {
        self.cells(column)
            .any(|cell| fast_float2::parse(cell).is_ok_and(|value: f64| value.fract().abs() > 0.0))
    }

    /// Whether every row has a cell of its own, as a name is.
    pub fn is_distinct(&self, column: usize) -> bool {
        self.filled(column).collect::<HashSet<_>>().len() == self.rows.len()
    }

    pub fn has_repeats(&self, column: usize) -> bool {
        mostly_repeats(self.filled(column))
    }

    /// Whether the cells count up from 0 or 1.
    pub fn counts_rows(&self, column: usize) -> bool {
        let counts_from = |first: usize| {
            self.cells(column)
                .zip(first..)
                .all(|(cell, n)| cell == n.to_string().as_bytes())
        };
        counts_from(0) || counts_from(1)
    }
}

/// Whether there are cells, and each stands twice or more on average, as labels do.
pub fn mostly_repeats<'c>(cells: impl Iterator<Item = &'c [u8]> + Clone) -> bool {
    let different = cells.clone().collect::<HashSet<_>>().len();
    different > 0 && 2 * different <= cells.count()
}
