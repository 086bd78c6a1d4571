//! What one cell says: a number, a gap or a name.

use anyhow::{Result, bail};

use super::format::Row;
use crate::args::Decimal;

pub fn is_gap(cell: &[u8]) -> bool {
    ["", "NA", "NaN", "null", "#N/A", "N/A"].iter().any(|gap| cell.eq_ignore_ascii_case(gap.as_bytes()))
}

/// Whether the cell is a number under either decimal mark.
pub fn is_numeric(cell: &[u8]) -> bool {
    [Decimal::Point, Decimal::Comma]
        .into_iter()
        .any(|decimal| Notation { decimal, grouped: true }.parse(cell).is_some())
}

pub fn is_integer(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// The cell as UTF-8 or, failing that, as Windows-1252, which sets `guessed`. Control characters
/// become spaces, so that a name cannot command a terminal.
pub fn text(cell: &[u8], guessed: &mut bool) -> String {
    let text = std::str::from_utf8(cell).map(Into::into).unwrap_or_else(|_| {
        *guessed = true;
        encoding_rs::WINDOWS_1252.decode_without_bom_handling(cell).0
    });
    text.replace(char::is_control, " ")
}

/// How a file writes its numbers.
#[derive(Clone, Copy)]
pub struct Notation {
    decimal: Decimal,
    /// Whether the other mark may separate thousands.
    grouped: bool,
}

/// Whether `digits` is like 1,234,567, with `mark` for the comma.
fn is_grouped(digits: &[u8], mark: u8) -> bool {
    let mut groups = digits.strip_prefix(b"-").unwrap_or(digits).split(|&byte| byte == mark);
    let is_digits = |group: &[u8]| group.iter().all(u8::is_ascii_digit);
    let first =
        groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && first[0] != b'0' && is_digits(first));
    first && digits.contains(&mark) && groups.all(|group| group.len() == 3 && is_digits(group))
}

impl Notation {
    pub fn new(decimal: Decimal, grouped: bool) -> Self {
        Self { decimal, grouped }
    }

    /// Works it out from the given columns of the first rows.
    pub fn detect<'r>(
        rows: impl Iterator<Item = &'r Row>,
        columns: std::ops::Range<usize>,
        delimiter: u8,
        given: Option<Decimal>,
    ) -> Result<Self> {
        // For each mark, how often it must be the decimal one, and a cell where it could be either.
        let (mut certain, mut doubtful, mut integers) = ([0; 2], [None, None], false);
        for (line, cell) in rows.flat_map(|row| {
            row.cells(columns.start..columns.end.min(columns.start + 2000)).map(|cell| (row.line, cell))
        }) {
            match cell.iter().rfind(|&&byte| byte == b'.' || byte == b',') {
                Some(&mark) if is_grouped(cell, mark) => {
                    _ = doubtful[usize::from(mark == b',')].get_or_insert((line, cell))
                }
                Some(&mark) => certain[usize::from(mark == b',')] += usize::from(is_numeric(cell)),
                None => integers |= is_numeric(cell),
            }
        }
        // One option serves all the files, so it yields to a file that leaves no doubt.
        if let Some(decimal) = given.filter(|_| (certain[0] == 0) == (certain[1] == 0)) {
            return Ok(Self { decimal, grouped: true });
        }
        let (decimal, grouped) = match (certain, doubtful) {
            ([0, 0], [None, Some(_)]) if delimiter == b';' && !integers => (Decimal::Comma, false),
            ([0, 0], [_, Some((line, cell))]) => bail!(ambiguity(line, cell)),
            ([0, 0], [Some((line, cell)), _]) if delimiter == b';' && integers => bail!(ambiguity(line, cell)),
            ([0, 0], _) => (Decimal::Point, false),
            // A file that mixes the marks gets an error at the rarer, and no guess of thousands.
            ([points, commas], _) => {
                (if points >= commas { Decimal::Point } else { Decimal::Comma }, points == 0 || commas == 0)
            }
        };
        Ok(Self { decimal, grouped })
    }

    /// The cell's value, which is finite or infinite but not NaN.
    #[inline]
    pub fn parse(self, cell: &[u8]) -> Option<f64> {
        let plain = |cell: &[u8]| fast_float2::parse(cell).ok().filter(|value: &f64| !value.is_nan());
        let (decimal, thousands) = match self.decimal {
            Decimal::Point => match plain(cell) {
                None => (b'.', b','),
                value => return value,
            },
            Decimal::Comma => (b',', b'.'),
        };
        let (sign, cell) = cell.strip_prefix("\u{2212}".as_bytes()).map_or((1.0, cell), |rest| (-1.0, rest));
        let whole = cell.split(|&byte| byte == decimal).next()?;
        let mut buffer = [0; 64];
        if cell.len() > buffer.len()
            || cell[whole.len()..].contains(&thousands)
            || whole.contains(&thousands) && !(self.grouped && is_grouped(whole, thousands))
        {
            return None;
        }
        let kept =
            cell.iter().filter(|&&byte| byte != thousands).map(|&byte| if byte == decimal { b'.' } else { byte });
        let length = buffer.iter_mut().zip(kept).map(|(out, byte)| *out = byte).count();
        plain(&buffer[..length]).map(|value| sign * value)
    }
}

fn ambiguity(line: usize, cell: &[u8]) -> String {
    let cell = String::from_utf8_lossy(cell);
    format!(
        "line {line}: the mark in {cell} could be a decimal one or separate thousands; say which with --decimal point or --decimal comma"
    )
}
