//! A column of text about the samples, read as numbers or as classes.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use coca_analysis::source::Column;

use super::cell;
use super::gaps::Gaps;
use super::notation::Notation;
use super::vocabulary::is_placeholder;
use crate::args::Decimal;

/// One column of the outcome file, or of the metadata.
pub struct Outcome {
    pub name: String,
    /// Empty where the value is missing.
    pub cells: Vec<String>,
    /// The words that stood for a gap, by their place among the cells.
    gap_words: HashMap<usize, String>,
    /// What `--decimal` says of its file.
    decimal: Option<Decimal>,
    /// Whether its file says that its values are labels, as clusters 0, 1 and 2 are.
    pub is_categorical: bool,
}

/// An outcome read as classes.
pub struct Classes {
    /// With two classes the rarer comes last, where the library looks for the positive one.
    pub names: Vec<String>,
    pub labels: Vec<usize>,
}

impl Outcome {
    pub fn new(name: String, cells: Vec<String>, decimal: Option<Decimal>) -> Self {
        Self {
            name,
            cells,
            gap_words: HashMap::new(),
            decimal,
            is_categorical: false,
        }
    }

    /// Empties the cells that are gaps, or a clinical table's placeholders.
    pub fn with_gaps(mut self, gaps: &Gaps) -> Self {
        let values: BTreeSet<&String> = self
            .cells
            .iter()
            .filter(|cell| !gaps.has(cell.as_bytes()))
            .collect();
        // Beside a plus, a minus is a test's result.
        let has_plus = values.iter().any(|value| value.starts_with('+'));
        let is_result = |value: &str| has_plus && value.starts_with('-');
        let stands_in =
            |value: &&String| is_placeholder(value) && !gaps.spares(value) && !is_result(value);
        let mut placeholders: BTreeSet<String> =
            values.iter().copied().filter(stands_in).cloned().collect();
        // In a column of "known" and "unknown", both are classes.
        if values.len() == 2 {
            placeholders.retain(|word| !word.starts_with(char::is_alphabetic));
        }
        for (row, cell) in self.cells.iter_mut().enumerate() {
            if !cell.is_empty() && (gaps.has(cell.as_bytes()) || placeholders.contains(cell)) {
                self.gap_words.insert(row, std::mem::take(cell));
            }
        }
        self
    }

    /// The word that a sample had in place of a value.
    pub fn gap_word(&self, sample: usize) -> Option<&String> {
        self.gap_words.get(&sample)
    }

    /// The column on other samples, given the row of each if it has one.
    pub fn select(&self, rows: &[Option<usize>]) -> Self {
        let cells = rows
            .iter()
            .map(|row| row.map_or_else(String::new, |row| self.cells[row].clone()))
            .collect();
        let word = |(sample, row): (usize, &Option<usize>)| {
            Some((sample, self.gap_word((*row)?)?.clone()))
        };
        let gap_words = rows.iter().enumerate().filter_map(word).collect();
        Self {
            name: self.name.clone(),
            cells,
            gap_words,
            decimal: self.decimal,
            is_categorical: self.is_categorical,
        }
    }

    /// How many samples have no value.
    pub fn gaps(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_empty()).count()
    }

    /// Each value, in alphabetical order, and how many samples have it.
    pub fn counts(&self) -> Vec<(&str, usize)> {
        let mut counts = BTreeMap::new();
        for cell in self.cells.iter().filter(|cell| !cell.is_empty()) {
            *counts.entry(cell.as_str()).or_insert(0) += 1;
        }
        counts.into_iter().collect()
    }

    /// The values, with NaN for missing ones, if all others are numbers. One `--decimal` serves all the files, so it
    /// yields to a column that only the other mark can read.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        if self.is_categorical {
            return None;
        }
        let given = self.decimal.map(Notation::grouped);
        let plain = [Decimal::Point, Decimal::Comma].map(Notation::plain);
        given
            .into_iter()
            .chain(plain)
            .find_map(|notation| self.parse(notation))
    }

    fn parse(&self, notation: Notation) -> Option<Vec<f64>> {
        let value = |cell: &String| {
            if cell.is_empty() {
                return Some(f64::NAN);
            }
            notation
                .parse(cell.as_bytes())
                .filter(|value| value.is_finite())
        };
        self.cells.iter().map(value).collect()
    }

    /// The cells that keep an outcome of mostly numbers from being numeric.
    pub fn stray_text(&self) -> Option<BTreeSet<&String>> {
        let is_text = |cell: &&String| !cell.is_empty() && !cell::is_numeric(cell.as_bytes());
        let text: Vec<&String> = self.cells.iter().filter(is_text).collect();
        if self.is_categorical || text.is_empty() || 2 * text.len() >= self.cells.len() {
            return None;
        }
        Some(text.into_iter().collect())
    }

    /// As an analysis takes it.
    pub fn plain(&self) -> Column {
        Column {
            stray_text: self.stray_text().into_iter().flatten().cloned().collect(),
            ..Column::from_cells(&self.name, &self.cells, self.numbers())
        }
    }

    pub fn classes(&self) -> Classes {
        let Column {
            values: names,
            labels,
            ..
        } = Column::from_cells(&self.name, &self.cells, None);
        Classes { names, labels }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(cells: &[&str]) -> Outcome {
        Outcome::new(
            "y".into(),
            cells.iter().map(|&cell| cell.into()).collect(),
            None,
        )
    }

    #[test]
    fn the_rarer_of_two_classes_comes_last() {
        let classes = outcome(&["case", "control", "control"]).classes();
        assert_eq!(classes.names, ["control", "case"]);
        assert_eq!(classes.labels, [1, 0, 0]);
    }

    #[test]
    fn a_placeholder_is_a_gap_unless_it_is_plainly_a_class() {
        let gaps = |cells: &[&str]| outcome(cells).with_gaps(&Gaps::default()).gaps();
        assert_eq!(
            gaps(&[
                "a",
                "b",
                "[Not Available]",
                "'--",
                "not_reported",
                "missing: lab stock",
                "-"
            ]),
            5
        );
        assert_eq!(gaps(&["+", "-", "None", "[0,5]"]), 0);
        assert_eq!(gaps(&["known", "unknown"]), 0);
    }

    #[test]
    fn text_is_stray_only_among_more_numbers() {
        assert_eq!(
            outcome(&["1", "2", "?"])
                .stray_text()
                .map(|text| text.len()),
            Some(1)
        );
        assert_eq!(outcome(&["1", "2", "?", "?"]).stray_text(), None);
    }
}
