//! Works out a file's decimal mark.

use anyhow::{Error, Result, anyhow};

use crate::args::Decimal;
use crate::input::cell::is_numeric;
use crate::input::notation::{Notation, is_grouped};
use crate::input::rows::Row;

/// The columns that are looked at. More would only slow the opening of a wide file.
const COLUMNS_TRIED: usize = 2000;

/// A cell such as 1,234, whose mark could be a decimal one or separate thousands.
#[derive(Clone, Copy)]
struct AmbiguousCell<'r> {
    line: usize,
    cell: &'r [u8],
}

/// What the cells show of one mark.
#[derive(Default)]
struct Mark<'r> {
    /// The cells in which it can only be the decimal mark.
    certain: usize,
    first_ambiguous: Option<AmbiguousCell<'r>>,
}

#[derive(Default)]
struct Evidence<'r> {
    point: Mark<'r>,
    comma: Mark<'r>,
    /// Whether some number has no mark at all.
    has_integers: bool,
}

impl<'r> Evidence<'r> {
    fn add(&mut self, line: usize, cell: &'r [u8]) {
        let Some(&last_mark) = cell.iter().rfind(|&&byte| byte == b'.' || byte == b',') else {
            self.has_integers |= is_numeric(cell);
            return;
        };
        let mark = if last_mark == b'.' {
            &mut self.point
        } else {
            &mut self.comma
        };
        if is_grouped(cell, last_mark) {
            mark.first_ambiguous
                .get_or_insert(AmbiguousCell { line, cell });
        } else if is_numeric(cell) {
            mark.certain += 1;
        }
    }
}

/// Works it out from the given columns of the first rows of data. `given` is what `--decimal` says.
pub fn detect(
    data: &[&Row],
    columns: &[usize],
    delimiter: u8,
    given: Option<Decimal>,
) -> Result<Notation> {
    let mut evidence = Evidence::default();
    for row in data {
        for &column in columns.iter().take(COLUMNS_TRIED) {
            evidence.add(row.line, row.cell(column));
        }
    }
    match (evidence.point.certain, evidence.comma.certain, given) {
        // One option serves all the files, so it yields to a file that leaves no doubt.
        (1.., 0, _) => Ok(Notation::grouped(Decimal::Point)),
        (0, 1.., _) => Ok(Notation::grouped(Decimal::Comma)),
        (_, _, Some(decimal)) => Ok(Notation::grouped(decimal)),
        (0, 0, None) => from_ambiguous_cells(&evidence, delimiter),
        // A file that mixes the marks gets an error at the rarer, and no guess of thousands.
        (points, commas, None) if points >= commas => Ok(Notation::plain(Decimal::Point)),
        _ => Ok(Notation::plain(Decimal::Comma)),
    }
}

/// No cell decides the mark. Semicolons hint at a decimal comma, and bare integers at marks between thousands.
fn from_ambiguous_cells(evidence: &Evidence<'_>, delimiter: u8) -> Result<Notation> {
    let semicolons = delimiter == b';';
    match (
        evidence.point.first_ambiguous,
        evidence.comma.first_ambiguous,
    ) {
        (None, Some(_)) if semicolons && !evidence.has_integers => {
            Ok(Notation::plain(Decimal::Comma))
        }
        (_, Some(cell)) => Err(ask(cell)),
        (Some(cell), None) if semicolons && evidence.has_integers => Err(ask(cell)),
        _ => Ok(Notation::plain(Decimal::Point)),
    }
}

fn ask(AmbiguousCell { line, cell }: AmbiguousCell<'_>) -> Error {
    let cell = String::from_utf8_lossy(cell);
    anyhow!(
        "line {line}: the mark in {cell} could be a decimal one or separate thousands; say which with --decimal point or --decimal comma"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::rows::Rows;

    /// The value of 1,250 in a file that has it beside `other`.
    fn value_beside(other: &str, given: Option<Decimal>) -> Result<Option<f64>> {
        let rows = Rows::of(&format!("s1\t1,250\t{other}\n"))?;
        Ok(detect(&[&rows.head[0]], &[1, 2], b'\t', given)?.parse(b"1,250"))
    }

    #[test]
    fn a_certain_cell_decides_an_ambiguous_one_even_against_the_option() {
        assert_eq!(value_beside("0.5", None).unwrap(), Some(1250.0));
        assert_eq!(
            value_beside("0,5", Some(Decimal::Point)).unwrap(),
            Some(1.25)
        );
    }

    #[test]
    fn without_one_the_option_is_needed() {
        assert!(value_beside("7", None).is_err());
        assert_eq!(
            value_beside("7", Some(Decimal::Point)).unwrap(),
            Some(1250.0)
        );
    }
}
