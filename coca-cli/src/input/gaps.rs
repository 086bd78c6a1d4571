//! Which cells stand for a missing value, once `--na` and `--not-na` have had their say.

use super::{cell, vocabulary};
use crate::args::Format;

/// The gaps of one file. Words are whole cells, in either case.
#[derive(Clone, Default)]
pub struct Gaps {
    added: Vec<String>,
    removed: Vec<String>,
    /// The added words that are numbers, such as -999, which a file may also write as -999.0.
    codes: Vec<f64>,
}

impl Gaps {
    pub fn new(format: &Format) -> Self {
        Self {
            added: format.na.iter().map(String::from).collect(),
            removed: format.not_na.iter().map(String::from).collect(),
            codes: format
                .na
                .iter()
                .filter_map(|word| word.parse().ok())
                .collect(),
        }
    }

    /// Whether the cell is a gap. An empty one always is.
    #[inline]
    pub fn has(&self, cell: &[u8]) -> bool {
        let is_among = |words: &[String]| {
            // Messages show a cell as text, whatever its encoding, and that is what the options then have.
            let text = (!words.is_empty() && !cell.is_ascii()).then(|| cell::text(cell));
            let cell = text.as_ref().map_or(cell, String::as_bytes);
            words
                .iter()
                .any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
        };
        if cell.is_empty() {
            return true;
        }
        if is_among(&self.removed) {
            return false;
        }
        vocabulary::is_gap(cell) || is_among(&self.added) || self.spells_code(cell)
    }

    /// Whether `--not-na` has the word.
    pub fn spares(&self, cell: &str) -> bool {
        self.removed
            .iter()
            .any(|word| cell.eq_ignore_ascii_case(word))
    }

    /// Whether any number stands for a gap.
    pub fn has_codes(&self) -> bool {
        !self.codes.is_empty()
    }

    /// Whether the number stands for a gap.
    #[inline]
    pub fn has_code(&self, value: f64) -> bool {
        self.has_codes() && self.codes.contains(&value)
    }

    fn spells_code(&self, cell: &[u8]) -> bool {
        self.has_codes() && fast_float2::parse(cell).is_ok_and(|value| self.has_code(value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::args::NameList;

    #[test]
    fn the_options_add_and_remove_words() {
        let na = NameList::new(&["Filtered,-999".into()]);
        let not_na = NameList::new(&["null".into()]);
        let gaps = Gaps::new(&Format {
            na,
            not_na,
            ..Format::default()
        });
        assert!(
            ["filtered", "-999.0", "NA", ""]
                .iter()
                .all(|cell| gaps.has(cell.as_bytes()))
        );
        assert!(!gaps.has(b"NULL") && !gaps.has(b"999"));
    }
}
