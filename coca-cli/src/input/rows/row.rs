//! The cells of one record.

use std::ops::Range;

use crate::input::vocabulary;

const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// The cells of one record.
#[derive(Clone, Default)]
pub struct Row {
    /// Its line in the file, from 1.
    pub line: usize,
    pub(super) bytes: Vec<u8>,
    /// Where each cell is in `bytes`.
    pub(super) spans: Vec<Range<usize>>,
}

impl Row {
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// A cell without its padding; empty past the end of the row.
    #[inline]
    pub fn cell(&self, column: usize) -> &[u8] {
        self.spans
            .get(column)
            .map_or(&[], |span| unpadded(&self.bytes[span.clone()]))
    }

    pub fn cells(&self, columns: Range<usize>) -> impl Iterator<Item = &[u8]> + Clone {
        columns.map(|column| self.cell(column))
    }

    /// The number of cells up to the last that is not empty.
    pub fn used(&self) -> usize {
        (0..self.len())
            .rfind(|&column| !self.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    }

    pub fn is_comment(&self) -> bool {
        vocabulary::starts_comment(self.cell(0))
    }

    /// Adds an empty cell at `column`, and moves the later ones along.
    pub fn insert_blank(&mut self, column: usize) {
        self.spans.insert(column, 0..0);
    }
}

#[inline]
fn unpadded(mut cell: &[u8]) -> &[u8] {
    // Nearly every cell is a bare number, so this test sets the speed of reading.
    let starts_bare = cell
        .first()
        .is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'-');
    if starts_bare && cell.last().is_some_and(u8::is_ascii_alphanumeric) {
        return cell;
    }
    loop {
        cell = cell.trim_ascii();
        // Padding before a quote hides it from the CSV parser.
        let unquoted = || cell.strip_prefix(b"\"")?.strip_suffix(b"\"");
        match cell
            .strip_prefix(NO_BREAK_SPACE)
            .or_else(|| cell.strip_suffix(NO_BREAK_SPACE))
            .or_else(unquoted)
        {
            Some(shorter) => cell = shorter,
            None => return cell,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padding_and_the_quotes_behind_it_go() {
        assert_eq!(unpadded(" \u{a0}\"a b\" ".as_bytes()), b"a b");
        assert_eq!(unpadded(b"5\""), b"5\"");
    }
}
