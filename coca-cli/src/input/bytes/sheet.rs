//! One sheet of a workbook, as tab-separated text.

use std::io::Cursor;
use std::ops::Range;

use anyhow::{Result, ensure};
use calamine::{DataRef, Xlsx};
use coca_traits::internal::memory;

use super::marks::Marks;
use crate::args::Decimal;
use crate::input::cell::printable;
use crate::input::room::Gauge;

/// The rows and columns that Excel allows a worksheet.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

/// The magnitudes that are written without an exponent, as a spreadsheet shows them, since they may be names. They end
/// at the 17 digits that an f64 tells apart.
const IN_FULL: Range<f64> = 1e-9..1e17;

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;

/// The text of one row so far.
#[derive(Default)]
struct Line {
    text: Vec<u8>,
    last_column: u32,
}

impl Line {
    /// Adds tabs up to `column`, and gives their number.
    fn move_to(&mut self, column: u32) -> u32 {
        let tabs = column - self.last_column;
        self.text.resize(self.text.len() + tabs as usize, b'\t');
        self.last_column = column;
        tabs
    }
}

pub fn has_cells(workbook: &mut Workbook<'_>, sheet: &str) -> bool {
    let Ok(mut cells) = workbook.worksheet_cells_reader(sheet) else {
        return false;
    };
    std::iter::from_fn(|| cells.next_cell().ok().flatten())
        .any(|cell| *cell.get_value() != DataRef::Empty)
}

/// Lines and columns keep their numbers, so that messages point at the right cell.
///
/// Numbers are written with the `decimal` mark that was given, so that they agree with the cells of text. `limit` is the
/// bytes that the sheet may take, which can be far more than the file stores: cells share text, and rows are padded.
pub fn to_text(
    workbook: &mut Workbook<'_>,
    sheet: &str,
    decimal: Option<Decimal>,
    limit: u64,
) -> Result<Vec<u8>> {
    let lines = read_lines(workbook, sheet, decimal, limit)?;
    let last_column = lines.iter().map(|line| line.last_column).max().unwrap_or(0);
    let filled = || lines.iter().filter(|line| !line.text.is_empty());
    let most_cells = limit / size_of::<f64>() as u64;
    ensure!(
        filled().count() as u64 * u64::from(last_column) <= most_cells,
        "sheet {sheet} is larger than the limit of {most_cells} cells for a workbook of its size; save it as CSV"
    );
    let padded: usize = filled()
        .map(|line| line.text.len() + (last_column - line.last_column) as usize)
        .sum();
    let size = padded + lines.len();
    memory::require("the sheet's text", size as f64)?;
    let mut text = Vec::with_capacity(size);
    for mut line in lines {
        if !line.text.is_empty() {
            line.move_to(last_column);
        }
        text.extend(line.text);
        text.push(b'\n');
    }
    Ok(text)
}

fn read_lines(
    workbook: &mut Workbook<'_>,
    sheet: &str,
    decimal: Option<Decimal>,
    limit: u64,
) -> Result<Vec<Line>> {
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    let mut lines = Vec::<Line>::new();
    let mut size = 0;
    let mut gauge = Gauge::default();
    let mut marks = Marks::default();
    while let Some(cell) = cells.next_cell()? {
        let Some(text) = cell_text(cell.get_value(), decimal) else {
            continue;
        };
        let (row, column) = cell.get_position();
        ensure!(
            row < MOST_ROWS && column < MOST_COLUMNS,
            "sheet {sheet} has a cell outside a worksheet's bounds"
        );
        if row as usize >= lines.len()
            && let Some(finished) = lines.last_mut()
        {
            finished.text.shrink_to_fit();
        }
        lines.resize_with(lines.len().max(row as usize + 1), Line::default);
        let line = &mut lines[row as usize];
        ensure!(
            line.text.is_empty() || column > line.last_column,
            "the cells of sheet {sheet} are out of order"
        );
        match cell.get_value() {
            DataRef::Int(_) | DataRef::Float(_) => marks.add_number(row, &text),
            // The first cell of a row is its name.
            _ if line.text.is_empty() => {}
            _ => marks.add_text(row, column, text.trim_matches('"')),
        }
        let tabs = line.move_to(column);
        line.text.extend_from_slice(text.as_bytes());
        // Each cell, empty or not, will be a number.
        size += u64::from(tabs) * size_of::<f64>() as u64 + text.len() as u64;
        ensure!(
            size <= limit,
            "sheet {sheet} is larger than the limit of {} MiB for a workbook of its size",
            limit >> 20
        );
        gauge.check(size)?;
    }
    if decimal.is_none() {
        marks.check()?;
    }
    Ok(lines)
}

fn cell_text(value: &DataRef<'_>, decimal: Option<Decimal>) -> Option<String> {
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number_text(*number, decimal),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            quoted(text)
        }
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::DateTime(date) => format!("the date with serial number {}", date.as_f64()),
        DataRef::Error(error) => error.to_string(),
    })
}

fn number_text(number: f64, decimal: Option<Decimal>) -> String {
    let is_in_full = number == 0.0 || IN_FULL.contains(&number.abs());
    let text = if is_in_full {
        number.to_string()
    } else {
        format!("{number:e}")
    };
    if decimal == Some(Decimal::Comma) {
        text.replace('.', ",")
    } else {
        text
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('"', "\"\""))
}
