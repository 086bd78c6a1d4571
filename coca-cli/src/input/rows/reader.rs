//! Reads a file's rows, the first of them ahead of time.

use std::collections::VecDeque;

use anyhow::{Result, bail, ensure};

use super::delimiter;
use super::lines::{Lines, is_blank, too_many_blanks};
use super::row::Row;
use super::splitter::{Ending, Splitter};
use crate::args::Format;
use crate::input::bytes::{Extent, Source, Text};
use crate::input::limits;
use crate::input::vocabulary::{is_fence, starts_comment, starts_metadata};

/// The lines from which a file's form is worked out: enough for the table to outnumber the titles above it.
const HEAD_LINES: usize = 200;

/// A wide file's head ends after this many bytes, so that it stays cheap, but not before a header and a few rows.
const HEAD_BYTES: usize = 8 << 20;
const FEWEST_HEAD_LINES: usize = 4;

/// The line breaks between one quote and the next. A spreadsheet's header has a few; more mean a stray quote.
const BREAKS_IN_QUOTES: usize = 20;

/// A record is split anew at each quote, so its breaks times its bytes are bounded, lest the time grow as a square.
const RESPLIT_BYTES: usize = 16 * limits::LINE;

struct Line {
    number: usize,
    text: Vec<u8>,
}

/// The rows of a file, without the blank ones.
pub struct Rows {
    /// The first rows, read ahead. What a later stage removes from here is not given by [`next`](Self::next).
    pub head: VecDeque<Row>,
    /// The lines above the table that describe the study, as GEO writes them. They are not rows.
    pub metadata_lines: usize,
    lines: Lines,
    /// Lines that were read to find the delimiter, and are yet to be split.
    unsplit: VecDeque<Line>,
    splitter: Splitter,
    /// The text of the current record.
    record: Vec<u8>,
}

impl Rows {
    pub fn open(file: impl Source, format: &Format, extent: Extent) -> Result<Self> {
        let text = Text::open(file, format, extent)?;
        let mut lines = Lines::new(text.reader);
        let mut metadata_lines = 0;
        let unsplit = first_lines(&mut lines, format.skip, &mut metadata_lines)?;
        let delimiter = match text.delimiter.or(format.delimiter) {
            Some(delimiter) => delimiter,
            None => delimiter::detect(unsplit.iter().map(|line| &line.text[..])),
        };
        let splitter = Splitter::new(delimiter);
        let mut rows = Self {
            head: VecDeque::new(),
            metadata_lines,
            lines,
            unsplit,
            splitter,
            record: Vec::new(),
        };
        while !rows.unsplit.is_empty() {
            let mut row = Row::default();
            let found = rows.read(&mut row)?;
            if found {
                rows.head.push_back(row);
            }
        }
        Ok(rows)
    }

    /// Reads ahead until the head has `rows` rows, or the file ends.
    pub fn read_ahead(&mut self, rows: usize) -> Result<()> {
        while self.head.len() < rows {
            let mut row = Row::default();
            let found = self.read(&mut row)?;
            if !found {
                break;
            }
            self.head.push_back(row);
        }
        Ok(())
    }

    pub fn delimiter(&self) -> u8 {
        self.splitter.delimiter
    }

    /// Reads the next row into `row`, and returns whether there was one.
    pub fn next(&mut self, row: &mut Row) -> Result<bool> {
        let Some(ahead) = self.head.pop_front() else {
            return self.read(row);
        };
        *row = ahead;
        Ok(true)
    }

    fn read(&mut self, row: &mut Row) -> Result<bool> {
        for _ in 0..=limits::BLANK_LINES {
            self.record.clear();
            let Some(line) = self.append_line()? else {
                return Ok(false);
            };
            if starts_metadata(&self.record) || is_fence(&self.record) {
                continue;
            }
            row.line = line;
            self.split_record(row)?;
            if row.used() > 0 {
                return Ok(true);
            }
        }
        bail!(too_many_blanks())
    }

    /// Splits the record, with as many more lines as its quotes need. A comment's quotes need not close.
    fn split_record(&mut self, row: &mut Row) -> Result<()> {
        let mut breaks = 0;
        loop {
            let ending = self.splitter.split(&self.record, row)?;
            if ending == Ending::Whole || starts_comment(&self.record) {
                return Ok(());
            }
            let found = self.append_to_next_quote(&mut breaks)?;
            ensure!(
                found,
                "line {} opens a quote that is never closed",
                row.line
            );
        }
    }

    /// Adds lines up to one with a quote, and returns whether there was one in reach. `breaks` counts the record's.
    fn append_to_next_quote(&mut self, breaks: &mut usize) -> Result<bool> {
        for _ in 0..BREAKS_IN_QUOTES {
            let start = self.record.len();
            self.record.push(b' ');
            *breaks += 1;
            if *breaks * self.record.len() > RESPLIT_BYTES {
                break;
            }
            let Some(_) = self.append_line()? else { break };
            if memchr::memchr(b'"', &self.record[start..]).is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds a line to the record, and gives its number.
    fn append_line(&mut self) -> Result<Option<usize>> {
        let Some(line) = self.unsplit.pop_front() else {
            return self.lines.append_to(&mut self.record);
        };
        self.record.extend(line.text);
        Ok(Some(line.number))
    }
}

/// The head of the file, after the `skip` lines at its top. Lines of metadata are only counted.
fn first_lines(
    lines: &mut Lines,
    skip: usize,
    metadata_lines: &mut usize,
) -> Result<VecDeque<Line>> {
    let mut head = VecDeque::new();
    let mut bytes = 0;
    let mut filled = 0;
    while filled < FEWEST_HEAD_LINES || (filled < HEAD_LINES && bytes < HEAD_BYTES) {
        let mut text = Vec::new();
        let Some(number) = lines.append_to(&mut text)? else {
            break;
        };
        if number <= skip || is_fence(&text) {
            continue;
        }
        if starts_metadata(&text) {
            // The line that ends the table is among the first only if the table is short.
            *metadata_lines += usize::from(filled == 0);
            continue;
        }
        bytes += text.len();
        if !is_blank(&text) {
            filled += 1;
        }
        head.push_back(Line { number, text });
    }
    Ok(head)
}

#[cfg(test)]
impl Rows {
    /// The rows of `text`, read with no options.
    pub fn of(text: &str) -> Result<Self> {
        Self::open(
            std::io::Cursor::new(text.to_owned()),
            &Format::default(),
            Extent::Whole,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quoted_cell_may_span_lines_but_must_close() {
        let rows = Rows::of("id,\"weight\n(g)\"\n\ns1,1\ns2,2\n").unwrap();
        assert_eq!(rows.head[0].cell(1), b"weight (g)");
        assert_eq!(
            rows.head.iter().map(|row| row.line).collect::<Vec<_>>(),
            [1, 4, 5]
        );

        let error = Rows::of("id,a\ns1,\"1\ns2,2\n").err().unwrap();
        assert_eq!(
            error.to_string(),
            "line 2 opens a quote that is never closed"
        );
    }
}
