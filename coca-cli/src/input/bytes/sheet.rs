//! One sheet of a workbook, as tab-separated text.

use std::io::Cursor;

use anyhow::{Result, ensure};
use calamine::{DataRef, Xlsx};

use crate::input::cell::printable;
use crate::input::limits;

/// The rows and columns that Excel allows a worksheet.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

/// The cells of a sheet once its rows are padded to one length, which can be far more than the file stores.
const MOST_CELLS: u64 = limits::WORKBOOK / 4;

/// Whole numbers are written in full, since they may be names, up to the 17 digits that an f64 tells apart.
const LARGEST_IN_FULL: f64 = 1e17;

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
    let Ok(mut cells) = workbook.worksheet_cells_reader(sheet) else { return false };
    std::iter::from_fn(|| cells.next_cell().ok().flatten()).any(|cell| *cell.get_value() != DataRef::Empty)
}

/// Lines and columns keep their numbers, so that messages point at the right cell.
pub fn to_text(workbook: &mut Workbook<'_>, sheet: &str) -> Result<Vec<u8>> {
    let lines = read_lines(workbook, sheet)?;
    let last_column = lines.iter().map(|line| line.last_column).max().unwrap_or(0);
    let filled = lines.iter().filter(|line| !line.text.is_empty()).count();
    ensure!(
        filled as u64 * u64::from(last_column) <= MOST_CELLS,
        "sheet {sheet} is larger than the limit of {MOST_CELLS} cells"
    );
    let mut text = Vec::new();
    for mut line in lines {
        if !line.text.is_empty() {
            line.move_to(last_column);
        }
        text.extend(line.text);
        text.push(b'\n');
    }
    Ok(text)
}

fn read_lines(workbook: &mut Workbook<'_>, sheet: &str) -> Result<Vec<Line>> {
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    let mut lines = Vec::<Line>::new();
    let mut size = 0;
    while let Some(cell) = cells.next_cell()? {
        let Some(text) = cell_text(cell.get_value()) else { continue };
        let (row, column) = cell.get_position();
        ensure!(row < MOST_ROWS && column < MOST_COLUMNS, "sheet {sheet} has a cell outside a worksheet's bounds");
        lines.resize_with(lines.len().max(row as usize + 1), Line::default);
        let line = &mut lines[row as usize];
        ensure!(line.text.is_empty() || column > line.last_column, "the cells of sheet {sheet} are out of order");
        let tabs = line.move_to(column);
        line.text.extend_from_slice(text.as_bytes());
        size += u64::from(tabs) + text.len() as u64;
        ensure!(size <= limits::WORKBOOK, "sheet {sheet} is larger than the limit of {} MiB", limits::WORKBOOK >> 20);
    }
    Ok(lines)
}

fn cell_text(value: &DataRef<'_>) -> Option<String> {
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) if number.fract() == 0.0 && number.abs() < LARGEST_IN_FULL => number.to_string(),
        DataRef::Float(number) => format!("{number:e}"),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(value) => value.to_string().to_uppercase(),
        DataRef::DateTime(date) => format!("the date with serial number {}", date.as_f64()),
        DataRef::Error(error) => error.to_string(),
    })
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('"', "\"\""))
}
