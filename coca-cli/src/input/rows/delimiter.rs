//! Finds the delimiter.

use anyhow::Result;

use super::lines::is_blank;
use super::row::Row;
use super::splitter::Splitter;
use crate::input::cell::is_numeric;
use crate::input::commonest::commonest;
use crate::input::vocabulary::{is_gap, starts_comment};

/// In order of preference, when several fit equally well.
const CANDIDATES: [u8; 5] = *b"\t;,| ";

/// The lead in score that overrules that order. A stray cell or two gives less.
const CLEAR_LEAD: f64 = 0.01;

/// The cells of a line that are tried as numbers. A wrong delimiter shows in the first few.
const CELLS_TRIED: usize = 50;

/// What a delimiter makes of one line.
struct Cut {
    width: usize,
    /// The share of numbers and gaps among the cells after the first, which may be a name.
    numeric_share: f64,
}

/// The delimiter that cuts most lines into the same number of cells, and makes most of them numbers.
pub fn detect<'l>(lines: impl Iterator<Item = &'l [u8]>) -> u8 {
    let lines: Vec<&[u8]> = lines.filter(|line| !is_blank(line) && !starts_comment(line)).collect();
    let mut best = CANDIDATES[0];
    let mut best_score = f64::NEG_INFINITY;
    for delimiter in CANDIDATES {
        let Some(score) = score(delimiter, &lines) else { continue };
        if score > best_score + CLEAR_LEAD {
            best = delimiter;
            best_score = score;
        }
    }
    best
}

/// The mean share of numbers in the lines of the usual width, if the delimiter makes a table at all.
fn score(delimiter: u8, lines: &[&[u8]]) -> Option<f64> {
    // A line that is too large to cut is refused later, where its number is known.
    let Ok(cuts) = cut(delimiter, lines) else { return Some(f64::MAX) };
    let width = commonest(cuts.iter().map(|cut| cut.width));
    if width <= 1 {
        return None;
    }
    let shares: Vec<f64> = cuts.iter().filter(|cut| cut.width == width).map(|cut| cut.numeric_share).collect();
    let score = shares.iter().sum::<f64>() / shares.len() as f64;

    // Text has spaces of its own, so without numbers they count only if every line has as many, or is quoted.
    if delimiter == b' ' && score == 0.0 {
        let all_as_wide = shares.len() == cuts.len();
        let all_quoted = lines.iter().all(|line| line.starts_with(b"\""));
        if !all_as_wide && !all_quoted {
            return None;
        }
    }
    Some(score)
}

fn cut(delimiter: u8, lines: &[&[u8]]) -> Result<Vec<Cut>> {
    let mut splitter = Splitter::new(delimiter);
    let mut row = Row::default();
    let mut cuts = Vec::new();
    for line in lines {
        splitter.split(line, &mut row)?;
        let tried = 1..row.len().min(CELLS_TRIED);
        let numbers = row.cells(tried.clone()).filter(|cell| is_numeric(cell) || is_gap(cell)).count();
        cuts.push(Cut { width: row.len(), numeric_share: numbers as f64 / tried.len().max(1) as f64 });
    }
    Ok(cuts)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn delimiter(text: &str) -> char {
        detect(text.lines().map(str::as_bytes)).into()
    }

    #[test]
    fn decimal_commas_and_spaces_in_names_do_not_delimit() {
        assert_eq!(delimiter("id;a;b\ns1;1,5;2,5\ns2;3,5;4,5"), ';');
        assert_eq!(delimiter("id,a\nmouse one,1\nmouse two,2"), ',');
        assert_eq!(delimiter("diet\nfish oil\nsunflower oil"), '\t');
    }
}
