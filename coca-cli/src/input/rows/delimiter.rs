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

/// The score of a delimiter that makes a table of numbers beyond doubt, however many lines it leaves whole.
const CONVINCING: f64 = 0.9;

/// What a delimiter makes of one line.
struct Cut {
    width: usize,
    /// The share of numbers and gaps among the cells after the first, which may be a name.
    numeric_share: f64,
}

/// What a delimiter makes of all the lines.
struct Fit {
    delimiter: u8,
    /// The lines of the usual width, give or take a cell, as a header may lack one.
    even_lines: usize,
    /// The mean share of numbers in the lines of the usual width.
    score: f64,
}

/// The delimiter that cuts most lines into the same number of cells, and makes most of them numbers.
pub fn detect<'l>(lines: impl Iterator<Item = &'l [u8]>) -> u8 {
    let lines: Vec<&[u8]> = lines.filter(|line| !is_blank(line)).collect();
    if is_gct_with_tabs(&lines) {
        return b'\t';
    }
    let lines: Vec<&[u8]> = lines
        .into_iter()
        .filter(|line| !starts_comment(line))
        .collect();
    let fits: Vec<Fit> = CANDIDATES
        .into_iter()
        .filter_map(|delimiter| fit(delimiter, &lines))
        .collect();
    let mut best = CANDIDATES[0];
    let mut best_score = f64::NEG_INFINITY;
    for fit in fits
        .iter()
        .filter(|fit| !fits.iter().any(|rival| is_within_cells(fit, rival, &lines)))
    {
        if fit.score > best_score + CLEAR_LEAD {
            best = fit.delimiter;
            best_score = fit.score;
        }
    }
    best
}

/// Its annotation may have more semicolons than the table has tabs.
fn is_gct_with_tabs(lines: &[&[u8]]) -> bool {
    matches!(lines, [version, sizes, ..] if version.starts_with(b"#1.") && sizes.contains(&b'\t'))
}

/// Whether `fit` only cuts up the cells of `rival`, as in `Group 1` or a list of positions, which makes numbers too.
fn is_within_cells(fit: &Fit, rival: &Fit, lines: &[&[u8]]) -> bool {
    if fit.delimiter != b' ' {
        // No text has tabs of its own.
        let is_weaker = fit.score < CONVINCING || rival.delimiter == b'\t';
        return rival.delimiter != b' ' && rival.even_lines > fit.even_lines && is_weaker;
    }
    let joins_words = |word: &[u8]| word.contains(&rival.delimiter) && !is_numeric(word);
    let is_in_header = lines
        .first()
        .is_some_and(|header| header.split(|&byte| byte == b' ').any(joins_words));
    rival.even_lines > fit.even_lines || (rival.even_lines == fit.even_lines && is_in_header)
}

/// None if the delimiter makes no table at all.
fn fit(delimiter: u8, lines: &[&[u8]]) -> Option<Fit> {
    // A line that is too large to cut is refused later, where its number is known.
    let Ok(cuts) = cut(delimiter, lines) else {
        return Some(Fit {
            delimiter,
            even_lines: usize::MAX,
            score: f64::MAX,
        });
    };
    let width = commonest(cuts.iter().map(|cut| cut.width));
    if width <= 1 {
        return None;
    }
    let shares: Vec<f64> = cuts
        .iter()
        .filter(|cut| cut.width == width)
        .map(|cut| cut.numeric_share)
        .collect();
    let score = shares.iter().sum::<f64>() / shares.len() as f64;

    // Text has spaces of its own, so without numbers they count only if every line has as many, or is quoted.
    if delimiter == b' ' && score == 0.0 {
        let all_as_wide = shares.len() == cuts.len();
        let all_quoted = lines.iter().all(|line| line.starts_with(b"\""));
        if !all_as_wide && !all_quoted {
            return None;
        }
    }
    let even_lines = cuts
        .iter()
        .filter(|cut| cut.width > 1 && cut.width.abs_diff(width) <= 1)
        .count();
    Some(Fit {
        delimiter,
        even_lines,
        score,
    })
}

fn cut(delimiter: u8, lines: &[&[u8]]) -> Result<Vec<Cut>> {
    let mut splitter = Splitter::new(delimiter);
    let mut row = Row::default();
    let mut cuts = Vec::new();
    for line in lines {
        splitter.split(line, &mut row)?;
        let tried = 1..row.len().min(CELLS_TRIED);
        let numbers = row
            .cells(tried.clone())
            .filter(|cell| is_numeric(cell) || is_gap(cell))
            .count();
        cuts.push(Cut {
            width: row.len(),
            numeric_share: numbers as f64 / tried.len().max(1) as f64,
        });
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

    #[test]
    fn numbers_within_cells_do_not_make_a_delimiter() {
        assert_eq!(delimiter("id,group\nm1,Group 1\nm2,Group 2"), ',');
        assert_eq!(delimiter("id,study day\nm1,day 7\nm2,day 14"), ',');
        assert_eq!(
            delimiter("id\tstart\tstrand\ts1\ng1\t1;5;9;12;15\t+\t7\ng2\t2;6;8;11;19\t-\t3"),
            '\t'
        );
        assert_eq!(
            delimiter("id\tname\ts1\tpeptides\np1\tA\t7\t1;2;3\np2\tB\t3\t4;5;6"),
            '\t'
        );
        assert_eq!(delimiter("s1 1,5 2,5\ns2 3,5 4,5"), ' ');
    }
}
