//! One sheet of an xlsx workbook, as tab-separated text.

use std::io::{self, Cursor, Read, Write};

use anyhow::{Context, Result, bail, ensure};
use calamine::{DataRef, Reader, Xlsx};

use crate::input::limits;
use crate::usage::Usage;
use crate::wording::some_of;

/// The rows and columns that a worksheet can have.
const SHEET: (u32, u32) = (1 << 20, 1 << 14);

type Workbook<'b> = Xlsx<Cursor<&'b [u8]>>;

pub fn to_text(source: impl Read, sheet: Option<&str>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::WORKBOOK + 1).read_to_end(&mut bytes)?;
    check_size(&bytes)?;
    let mut workbook =
        Xlsx::new(Cursor::new(&bytes[..])).context("it is a zip file, but not a readable xlsx workbook")?;
    let mut names = workbook.sheet_names();
    if let Some(sheet) = sheet.filter(|_| names.len() > 1) {
        ensure!(
            names.iter().any(|name| name == sheet),
            Usage(format!("it has no sheet {sheet}, only {}", some_of(&names)))
        );
        return sheet_text(&mut workbook, sheet);
    }
    names.retain(|name| has_cells(&mut workbook, name));
    match &names[..] {
        [] => bail!("the workbook is empty"),
        [only] => sheet_text(&mut workbook, only),
        _ => bail!(Usage(format!(
            "it has the sheets {}; choose with --sheet, given once or once for each file",
            some_of(&names)
        ))),
    }
}

/// Unpacks everything once without keeping it, because the sizes that a zip file declares may be false.
fn check_size(bytes: &[u8]) -> Result<()> {
    let limit = (bytes.len() as u64 * limits::EXPANSION).clamp(limits::FREE_EXPANSION, limits::WORKBOOK);
    let mut left = limit.saturating_sub(bytes.len() as u64);
    let too_large =
        || format!("the workbook unpacks to more than the limit of {} MiB for its size; save it as CSV", limit >> 20);
    ensure!(left > 0, too_large());
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).context("it is a damaged zip file")?;
    for index in 0..archive.len() {
        left -=
            io::copy(&mut archive.by_index(index)?.take(left), &mut io::sink()).context("it is a damaged zip file")?;
        ensure!(left > 0, too_large());
    }
    Ok(())
}

fn has_cells(workbook: &mut Workbook<'_>, sheet: &str) -> bool {
    let Ok(mut cells) = workbook.worksheet_cells_reader(sheet) else { return false };
    std::iter::from_fn(|| cells.next_cell().ok().flatten()).any(|cell| *cell.get_value() != DataRef::Empty)
}

/// Lines and columns keep their numbers, so that messages point at the right cell.
fn sheet_text(workbook: &mut Workbook<'_>, sheet: &str) -> Result<Vec<u8>> {
    let (mut cells, mut lines, mut size) = (workbook.worksheet_cells_reader(sheet)?, Vec::<(u32, Vec<u8>)>::new(), 0);
    while let Some(cell) = cells.next_cell()? {
        let (row, column) = cell.get_position();
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(number) => number.to_string(),
            DataRef::Float(number) if number.fract() == 0.0 && number.abs() < 1e17 => number.to_string(),
            DataRef::Float(number) => format!("{number:e}"),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
            DataRef::SharedString(text) => quoted(text),
            DataRef::Bool(value) => value.to_string().to_uppercase(),
            DataRef::DateTime(date) => format!("the date with serial number {}", date.as_f64()),
            DataRef::Error(error) => error.to_string(),
        };
        ensure!(row < SHEET.0 && column < SHEET.1, "sheet {sheet} has a cell outside a worksheet's bounds");
        lines.resize_with(lines.len().max(row as usize + 1), Default::default);
        let (reached, line) = &mut lines[row as usize];
        ensure!(line.is_empty() || column > *reached, "the cells of sheet {sheet} are out of order");
        line.resize(line.len() + (column - *reached) as usize, b'\t');
        line.write_all(text.as_bytes())?;
        size += text.len() as u64 + u64::from(column - std::mem::replace(reached, column));
        ensure!(size <= limits::WORKBOOK, "sheet {sheet} is larger than the limit of {} MiB", limits::WORKBOOK >> 20);
    }
    let last = lines.iter().map(|line| line.0).max().unwrap_or(0);
    let filled = lines.iter().filter(|line| !line.1.is_empty()).count();
    ensure!(
        filled as u64 * u64::from(last) <= limits::WORKBOOK / 4,
        "sheet {sheet} is larger than the limit of {} cells",
        limits::WORKBOOK / 4
    );
    let mut text = Vec::new();
    for (reached, line) in lines {
        let padding = if line.is_empty() { 0 } else { last - reached };
        text.extend(line.into_iter().chain(std::iter::repeat_n(b'\t', padding as usize)).chain([b'\n']));
    }
    Ok(text)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace(char::is_control, " ").replace('"', "\"\""))
}
