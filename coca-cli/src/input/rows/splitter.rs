//! Splits a line into cells.

use anyhow::{Result, ensure};
use csv_core::ReadRecordResult;

use super::row::Row;
use crate::input::{limits, room};

/// How a line ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Whole,
    /// The record goes on in the next line.
    InsideQuotes,
}

/// Splits lines at one delimiter.
pub struct Splitter {
    pub delimiter: u8,
    parser: csv_core::Reader,
    /// Where each cell of the current line ends.
    ends: Vec<usize>,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        // R's write.table, which is what separates by spaces, escapes quotes with a backslash.
        let escape = if delimiter == b' ' { Some(b'\\') } else { None };
        let parser = csv_core::ReaderBuilder::new()
            .delimiter(delimiter)
            .escape(escape)
            .build();
        Self {
            delimiter,
            parser,
            ends: Vec::new(),
        }
    }

    /// Splits `text` into the cells of `row`.
    pub fn split(&mut self, text: &[u8], row: &mut Row) -> Result<Ending> {
        room::check_line(text, self.delimiter)?;
        self.ends.clear();
        self.ends
            .extend(memchr::memchr_iter(self.delimiter, text).take(limits::CELLS));
        self.ends.push(text.len());
        ensure!(
            self.ends.len() <= limits::CELLS,
            "line {} has more than the limit of {} cells",
            row.line,
            limits::CELLS
        );
        row.bytes.clear();
        row.bytes.extend_from_slice(text);

        // The CSV parser is slower than a search for delimiters, so only a line with quotes gets it.
        if memchr::memchr(b'"', text).is_none() {
            self.mark_cells(row, 1);
            return Ok(Ending::Whole);
        }
        let ending = self.unquote(text, &mut row.bytes);
        self.mark_cells(row, 0);
        Ok(ending)
    }

    /// Writes the cells over `bytes`, back to back and without their quotes, and corrects `ends`.
    fn unquote(&mut self, text: &[u8], bytes: &mut Vec<u8>) -> Ending {
        // The parser stops at a full buffer, so each gets room for the line's end.
        bytes.push(0);
        self.ends.push(0);
        self.parser.reset();
        let (_, _, written, found) = self.parser.read_record(text, bytes, &mut self.ends);
        let (result, _, _, last) =
            self.parser
                .read_record(b"\n", &mut bytes[written..], &mut self.ends[found..]);
        self.ends.truncate(found + last);
        if result == ReadRecordResult::Record {
            Ending::Whole
        } else {
            Ending::InsideQuotes
        }
    }

    /// Turns `ends` into the row's cells, which have `between` bytes between them.
    fn mark_cells(&self, row: &mut Row, between: usize) {
        let mut start = 0;
        row.spans.clear();
        row.spans.extend(self.ends.iter().map(|&end| {
            let span = start..end;
            start = end + between;
            span
        }));
        // A run of spaces is one delimiter.
        if self.delimiter == b' ' {
            row.spans.retain(|span| !span.is_empty());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(delimiter: u8, text: &str) -> (Ending, Vec<String>) {
        let mut row = Row::default();
        let ending = Splitter::new(delimiter)
            .split(text.as_bytes(), &mut row)
            .unwrap();
        (
            ending,
            row.cells(0..row.len())
                .map(crate::input::cell::text)
                .collect(),
        )
    }

    #[test]
    fn quotes_hide_delimiters_and_line_ends() {
        assert_eq!(split(b',', r#""a,""b"" c",,1"#).1, [r#"a,"b" c"#, "", "1"]);
        assert_eq!(split(b',', r#"1,"a"#).0, Ending::InsideQuotes);
    }

    #[test]
    fn a_run_of_spaces_is_one_delimiter() {
        assert_eq!(split(b' ', "  a   1 2").1, ["a", "1", "2"]);
    }
}
