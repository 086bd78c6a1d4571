//! Reads a table of numbers, one row at a time.

use std::io::{Read, Seek};

use anyhow::{Result, anyhow, ensure};
use coca::Scalar;

use super::cell::{self, Notation};
use super::format::{Row, Rows};
use super::layout::Layout;
use crate::args::{Answer, Format};
use crate::wording::some_of;

/// What the first column holds.
#[derive(Clone, Copy, PartialEq)]
pub enum FirstColumn {
    Names,
    /// Numbers that may yet turn out to be names. They are read as both.
    Doubtful,
    Values,
}

pub struct Reader {
    rows: Rows,
    row: Row,
    layout: Layout,
    notation: Notation,
    pub first: FirstColumn,
    /// The titles of the columns that are read as numbers.
    pub titles: Vec<String>,
    /// Whether the file has a header.
    pub titled: bool,
    guessed_encoding: bool,
    count: usize,
}

impl Reader {
    pub fn new(file: impl Read + Seek + Send + 'static, format: &Format, bounded: bool) -> Result<Self> {
        let mut rows = Rows::new(file, format, bounded)?;
        let layout = Layout::detect(&mut rows.sample, format, true)?;
        let (start, end) = (layout.columns.start, layout.columns.end);
        let sample = || rows.sample.iter().filter(|row| !row.is_comment());
        let firsts = sample().map(|row| row.cell(start)).filter(|cell| !cell::is_gap(cell));
        let mostly_text = 2 * firsts.clone().filter(|cell| !cell::is_numeric(cell)).count() > firsts.count();
        let first = match format.row_names {
            _ if layout.gct.is_some() => FirstColumn::Names,
            Some(Answer::Yes) => FirstColumn::Names,
            Some(Answer::No) => FirstColumn::Values,
            None if layout.named || mostly_text => FirstColumn::Names,
            None if end - start > 1 => FirstColumn::Doubtful,
            None => FirstColumn::Values,
        };
        let skipped = usize::from(first == FirstColumn::Names) + layout.gct.map_or(0, |gct| gct.0);
        ensure!(
            start + skipped < end,
            "there is no column of numbers; if the columns were not told apart, give --delimiter"
        );
        let notation = Notation::detect(sample(), start + skipped..end, rows.delimiter(), format.decimal)?;

        let mut guessed_encoding = false;
        let title = |j: usize| match layout.header.as_ref().map(|header| &header[j]) {
            Some(title) if !title.is_empty() => cell::text(title, &mut guessed_encoding),
            _ => format!("column {}", start + j + 1),
        };
        let (titles, titled) = ((skipped..end - start).map(title).collect(), layout.header.is_some());
        Ok(Self { rows, row: Row::default(), layout, notation, first, titles, titled, guessed_encoding, count: 0 })
    }

    /// Whether the format itself puts features in rows.
    pub fn is_transposed(&self) -> bool {
        self.layout.gct.is_some()
    }

    /// Adds the next row's numbers to `values`, with NaN for a gap, and gives its first cell.
    pub fn next<T: Scalar>(&mut self, values: &mut Vec<T>) -> Result<Option<String>> {
        loop {
            if !self.rows.next(&mut self.row)? {
                ensure!(self.count > 0, "there are no rows under the header");
                let declared = self.layout.gct.map_or(self.count, |gct| gct.1);
                ensure!(declared == self.count, "the GCT file declares {declared} rows, but has {}", self.count);
                return Ok(None);
            } else if self.layout.admits(&self.row)? {
                break;
            }
        }
        let columns = &self.layout.columns;
        for column in columns.end - self.titles.len()..columns.end {
            let cell = self.row.cell(column);
            values.push(match self.notation.parse(cell).map(T::of) {
                Some(value) if value.is_finite() => value,
                None if cell::is_gap(cell) => T::nan(),
                parsed => return Err(self.refusal(column, parsed.map(|_| T::NAME))),
            });
        }
        self.count += 1;
        let name = cell::text(self.row.cell(columns.start), &mut self.guessed_encoding);
        ensure!(
            self.first != FirstColumn::Names || !name.is_empty(),
            "line {}, column {}: the row has no name",
            self.row.line,
            columns.start + 1
        );
        Ok(Some(name))
    }

    /// `overflows` names the scalar type, if the cell is a number that it cannot hold.
    fn refusal(&self, column: usize, overflows: Option<&str>) -> anyhow::Error {
        let cell = self.row.cell(column);
        let (text, title) = (
            cell::text(&cell[..cell.len().min(60)], &mut false),
            &self.titles[self.titles.len() + column - self.layout.columns.end],
        );
        let problem = match overflows {
            Some(scalar) => format!("is not a finite number in {scalar}"),
            None if cell::is_numeric(cell) => {
                "does not have the decimal mark of the rows above; name the mark with --decimal".into()
            }
            None if self.first == FirstColumn::Doubtful && column == self.layout.columns.start => {
                "is not a number; if this column holds names, give --row-names yes".into()
            }
            None if self.count == 0 => {
                "is not a number; remove any column of text but the first, write NA for a gap, or --skip lines above the header"
                    .into()
            }
            None => "is not a number; write NA for a gap".into(),
        };
        anyhow!("line {}, column {} ({title}): \"{text}\" {problem}", self.row.line, column + 1)
    }

    /// What was assumed in reading the file.
    pub fn notes(&self) -> Vec<String> {
        let titles = (!self.layout.titles.is_empty())
            .then(|| format!("skipped the text above the header, on line {}", some_of(&self.layout.titles)));
        let encoding = self
            .guessed_encoding
            .then(|| "it is not UTF-8, so it was read as Windows-1252; --encoding names another".into());
        titles.into_iter().chain(encoding).collect()
    }
}
