//! Finds the table among a file's first rows: its header, its columns and its names.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};

use super::cell::{is_gap, is_numeric};
use super::format::Row;
use crate::args::{Answer, Format};

/// Where the table is.
pub struct Layout {
    /// The columns of a data row that belong to the table, the names' included.
    pub columns: Range<usize>,
    /// A title for each of those columns, unless the file has no header.
    pub header: Option<Vec<Vec<u8>>>,
    /// Whether the header itself shows that the first column holds names.
    pub named: bool,
    /// In a GCT file, the columns of annotation after the names, and the rows that it declares.
    pub gct: Option<(usize, usize)>,
    /// The lines above the header that are not comments.
    pub titles: Vec<usize>,
}

/// The commonest value; of equally common ones, the one that comes last.
pub fn commonest(values: impl Iterator<Item = usize>) -> usize {
    let mut counts = BTreeMap::<usize, (usize, usize)>::new();
    for (place, value) in values.enumerate() {
        counts.entry(value).and_modify(|seen| *seen = (seen.0 + 1, place)).or_insert((1, place));
    }
    counts.into_iter().max_by_key(|&(_, seen)| seen).map_or(0, |(value, _)| value)
}

/// Whether a column with this title holds names.
fn is_name_title(title: &[u8]) -> bool {
    const WORDS: [&str; 18] = [
        "",
        "id",
        "name",
        "sample",
        "subject",
        "patient",
        "case",
        "donor",
        "animal",
        "mouse",
        "specimen",
        "participant",
        "barcode",
        "index",
        "row",
        "unnamed0",
        "feature",
        "probe",
    ];
    let words: Vec<String> =
        String::from_utf8_lossy(title).split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase).collect();
    let joined = words.concat();
    let stem = ["ids", "id", "names", "name", "number", "no", "nr", "s"]
        .iter()
        .find_map(|suffix| joined.strip_suffix(suffix).filter(|stem| stem.len() > 2));
    let is_word = |word: &str| WORDS.contains(&word) || word == "gene";
    is_word(&joined) || stem.is_some_and(is_word) || words.len() > 1 && words.last().is_some_and(|last| last == "id")
}

impl Layout {
    /// Works out the layout, and leaves only data in `rows`. A table that is not `numeric` may hold any text.
    pub fn detect(rows: &mut VecDeque<Row>, format: &Format, numeric: bool) -> Result<Self> {
        ensure!(!rows.is_empty(), "the file is empty");
        if numeric && [&b"#1.2"[..], b"#1.3"].contains(&rows[0].cell(0)) {
            return Self::gct(rows).context("it starts as a GCT file, but lacks a GCT file's sizes and header");
        }
        let plain = || rows.iter().filter(|row| !row.is_comment());
        let typical = commonest(plain().map(Row::len));
        let alike = || plain().filter(|row| row.len().abs_diff(typical) <= 1);
        // Spreadsheets pad a table with empty columns on either side.
        let end = alike().map(|row| row.used().min(typical)).max().context("the file has nothing but comments")?;
        let start = alike().map(|row| (0..end).take_while(|&j| row.cell(j).is_empty()).count()).min().unwrap_or(0);
        let fills = |row: &Row, end: usize| {
            let filled = row.cells(start..end).filter(|cell| !cell.is_empty()).count();
            let lone_title = filled == 1 && end - start > 1 && !row.cell(start).is_empty();
            row.len() >= end && row.used() <= end && 2 * filled >= end - start && !lone_title
        };
        let is_data = |row: &Row| {
            let values = row.cells((start + 1).min(end - 1)..end).take(1000).filter(|cell| !is_gap(cell));
            2 * values.clone().filter(|cell| is_numeric(cell)).count() >= values.count()
        };

        let top = rows.iter().position(|row| {
            !row.is_comment()
                && (fills(row, end) || numeric && row.len() == typical && row.used() > start + 1 && is_data(row))
        });
        let top = top.or(rows.iter().position(|row| !row.is_comment() && row.len() == typical)).unwrap_or(0);
        let above = top.checked_sub(1).map(|above| &rows[above]);
        let titled = is_name_title(rows[top].cell(start));
        let doubtful = if numeric { is_data(&rows[top]) && !titled } else { !titled };
        let (header, short) = match above {
            _ if format.header == Some(Answer::No) && numeric => (None, false),
            Some(above)
                if doubtful
                    && end - start > 1
                    && above.used() == end - 1
                    && !above.is_comment()
                    && above.len() != typical =>
            {
                (Some(top - 1), true)
            }
            Some(above) if doubtful && numeric && above.is_comment() && fills(above, end) => (Some(top - 1), false),
            _ if doubtful && numeric && format.header.is_none() => {
                let ragged = above.map(|above| {
                    format!(" (line {} has {} cells, where the rows have {typical})", above.line, above.len())
                });
                let (line, ragged) = (rows[top].line, ragged.unwrap_or_default());
                bail!(
                    "line {line} should be the header but holds numbers{ragged}; say which it is with --header yes or --header no"
                )
            }
            _ => (Some(top), false),
        };

        let titles = rows.range(..header.unwrap_or(top)).filter(|row| !row.is_comment()).map(|row| row.line).collect();
        let cells = header.map(|header| {
            let blank = short.then_some(&[][..]).into_iter();
            blank.chain(rows[header].cells(start..end - usize::from(short))).map(<[u8]>::to_vec).collect::<Vec<_>>()
        });
        rows.drain(..header.map_or(top, |header| header + 1));
        let named = end - start > 1 && cells.as_ref().is_some_and(|cells| is_name_title(&cells[0]));
        Ok(Self { columns: start..end, header: cells, named, gct: None, titles })
    }

    /// GCT has a version, a line of sizes, and a header. Version 1.3 also has rows of annotation.
    fn gct(rows: &mut VecDeque<Row>) -> Option<Self> {
        let (version, sizes, header) = (rows.pop_front()?, rows.pop_front()?, rows.pop_front()?);
        let size = |index| std::str::from_utf8(sizes.cell(index)).ok()?.parse::<usize>().ok();
        let (across, down) = if version.cell(0) == b"#1.2" { (1, 0) } else { (size(2)?, size(3)?) };
        let width = size(1)?
            .checked_add(across)?
            .checked_add(1)
            .filter(|&width| width == header.used() && down <= rows.len())?;
        rows.drain(..down);
        let header = Some(header.cells(0..width).map(<[u8]>::to_vec).collect());
        Some(Self { columns: 0..width, header, named: true, gct: Some((across, size(0)?)), titles: Vec::new() })
    }

    /// Refuses a row that is too short or too long. A comment is passed over, which gives `false`.
    pub fn admits(&self, row: &Row) -> Result<bool> {
        let (start, end) = (self.columns.start, self.columns.end);
        let fits =
            row.len() >= end && (row.len() == end || row.used() <= end) && row.cells(0..start).all(<[u8]>::is_empty);
        if row.is_comment() && !(fits && row.cells(start + 1..end).any(is_numeric)) {
            return Ok(false);
        }
        let (found, column) = if row.len() < end {
            (row.len(), row.len() + 1)
        } else {
            (row.used(), if row.used() > end { end + 1 } else { 1 })
        };
        ensure!(fits, "line {}, column {column}: the row has {found} cells, but the table has {end} columns", row.line);
        Ok(true)
    }
}
