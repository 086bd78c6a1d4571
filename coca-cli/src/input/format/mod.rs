//! From the bytes of a file to rows of cells, whatever its container, encoding and delimiter.

mod container;
mod delimiter;
mod lines;
mod workbook;

use std::collections::VecDeque;
use std::io::{Read, Seek};

use anyhow::{Result, ensure};
use csv_core::ReadRecordResult;

use self::lines::Lines;
use super::limits;
use crate::args::Format;

/// The lines, and the bytes, from which a file's form is worked out.
const SAMPLE: (usize, usize) = (200, 8 << 20);

/// The cells of one record.
#[derive(Clone, Default)]
pub struct Row {
    /// Its line in the file, from 1.
    pub line: usize,
    bytes: Vec<u8>,
    cells: Vec<std::ops::Range<usize>>,
}

impl Row {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// A cell without its padding; empty past the end of the row.
    #[inline]
    pub fn cell(&self, index: usize) -> &[u8] {
        self.cells.get(index).map_or(&[], |span| unpadded(&self.bytes[span.clone()]))
    }

    pub fn cells(&self, columns: std::ops::Range<usize>) -> impl Iterator<Item = &[u8]> + Clone {
        columns.map(|index| self.cell(index))
    }

    /// The number of cells up to the last that is not empty.
    pub fn used(&self) -> usize {
        (0..self.len()).rfind(|&index| !self.cell(index).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn is_comment(&self) -> bool {
        self.cell(0).starts_with(b"#")
    }
}

#[inline]
fn unpadded(mut cell: &[u8]) -> &[u8] {
    if cell.first().is_some_and(|&b| b.is_ascii_alphanumeric() || b == b'-')
        && cell.last().is_some_and(u8::is_ascii_alphanumeric)
    {
        return cell;
    }
    const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();
    loop {
        cell = cell.trim_ascii();
        // Padding before a quote hides it from the CSV parser.
        let unquoted = || cell.strip_prefix(b"\"")?.strip_suffix(b"\"");
        match cell.strip_prefix(NO_BREAK_SPACE).or_else(|| cell.strip_suffix(NO_BREAK_SPACE)).or_else(unquoted) {
            Some(shorter) => cell = shorter,
            None => return cell,
        }
    }
}

/// Splits lines at one delimiter.
struct Splitter {
    delimiter: u8,
    parser: csv_core::Reader,
    ends: Vec<usize>,
}

impl Splitter {
    fn new(delimiter: u8) -> Self {
        // R's write.table, which is what separates by spaces, escapes quotes with a backslash.
        let parser =
            csv_core::ReaderBuilder::new().delimiter(delimiter).escape((delimiter == b' ').then_some(b'\\')).build();
        Self { delimiter, parser, ends: Vec::new() }
    }

    /// Splits `text` into `row`, and returns whether it is whole and not cut off inside quotes.
    fn split(&mut self, text: &[u8], row: &mut Row) -> Result<bool> {
        self.ends.clear();
        self.ends.extend(memchr::memchr_iter(self.delimiter, text).take(limits::CELLS).chain([text.len()]));
        ensure!(
            self.ends.len() <= limits::CELLS,
            "line {} has more than the limit of {} cells",
            row.line,
            limits::CELLS
        );
        row.bytes.clear();
        row.bytes.extend_from_slice(text);
        row.cells.clear();
        let (mut start, mut whole, mut step) = (0, true, 1);
        if memchr::memchr(b'"', text).is_some() {
            self.parser.reset();
            row.bytes.push(0);
            self.ends.push(0);
            let (_, _, written, found) = self.parser.read_record(text, &mut row.bytes, &mut self.ends);
            let (result, _, _, last) =
                self.parser.read_record(b"\n", &mut row.bytes[written..], &mut self.ends[found..]);
            self.ends.truncate(found + last);
            (whole, step) = (result == ReadRecordResult::Record, 0);
        }
        row.cells.extend(self.ends.iter().map(|&end| std::mem::replace(&mut start, end + step)..end));
        if self.delimiter == b' ' {
            row.cells.retain(|span| !span.is_empty());
        }
        Ok(whole)
    }
}

/// The rows of a file, without the blank ones.
pub struct Rows {
    lines: Lines,
    /// Lines that were read to find the delimiter, with their numbers.
    replay: VecDeque<(usize, Vec<u8>)>,
    splitter: Splitter,
    /// Rows that were read ahead.
    pub sample: VecDeque<Row>,
    text: Vec<u8>,
}

impl Rows {
    /// `bounded` applies the limit on the size of a file, which a stream does not need.
    pub fn new(file: impl Read + Seek + Send + 'static, format: &Format, bounded: bool) -> Result<Self> {
        let (text, own_delimiter) = container::open(file, format, bounded)?;
        let (mut lines, mut replay, mut size, mut filled) = (Lines::new(text), VecDeque::new(), 0, 0);
        let mut line = Vec::new();
        while (filled < 4 || filled < SAMPLE.0 && size < SAMPLE.1) && lines.next(&mut line)? {
            if lines.number > format.skip {
                (size, filled) = (size + line.len(), filled + usize::from(!line.trim_ascii().is_empty()));
                replay.push_back((lines.number, std::mem::take(&mut line)));
            }
            line.clear();
        }
        let delimiter = own_delimiter
            .or(format.delimiter)
            .map_or_else(|| delimiter::detect(replay.iter().map(|line| &line.1[..])), Ok)?;
        let mut rows = Self { lines, replay, splitter: Splitter::new(delimiter), sample: VecDeque::new(), text: line };
        let mut row = Row::default();
        while !rows.replay.is_empty() && rows.read(&mut row)? {
            rows.sample.push_back(std::mem::take(&mut row));
        }
        Ok(rows)
    }

    pub fn delimiter(&self) -> u8 {
        self.splitter.delimiter
    }

    /// Reads the next row into `row`, and returns whether there was one.
    pub fn next(&mut self, row: &mut Row) -> Result<bool> {
        match self.sample.pop_front() {
            Some(ahead) => *row = ahead,
            None => return self.read(row),
        }
        Ok(true)
    }

    fn read(&mut self, row: &mut Row) -> Result<bool> {
        for _ in 0..=limits::BLANK_LINES {
            self.text.clear();
            let Some(line) = self.append_line()? else { return Ok(false) };
            row.line = line;
            // A quoted cell may hold a few line breaks, as a spreadsheet's headers do. Each try
            // runs to the next quote.
            let mut quotes = 0;
            while !self.splitter.split(&self.text, row)? && !self.text.starts_with(b"#") {
                let (known, mut breaks) = (self.text.len(), 0);
                while memchr::memchr(b'"', &self.text[known..]).is_none() {
                    self.text.push(b' ');
                    (breaks, quotes) = (breaks + 1, quotes + 1);
                    let open =
                        breaks > 20 || quotes * self.text.len() > 16 * limits::LINE || self.append_line()?.is_none();
                    ensure!(!open, "line {line} opens a quote that is never closed");
                }
            }
            if row.used() > 0 {
                return Ok(true);
            }
        }
        anyhow::bail!("there are more than the limit of {} blank lines in a row", limits::BLANK_LINES)
    }

    /// Adds a line to `text`, and gives its number.
    fn append_line(&mut self) -> Result<Option<usize>> {
        if let Some((number, line)) = self.replay.pop_front() {
            self.text.extend(line);
            return Ok(Some(number));
        }
        Ok(self.lines.next(&mut self.text)?.then_some(self.lines.number))
    }
}
