//! A column of text about the samples, read as numbers or as classes.

use std::collections::{BTreeSet, HashMap};

use super::cell;
use super::notation::Notation;
use crate::args::Decimal;

/// One column of the outcome file.
pub struct Outcome {
    pub name: String,
    /// Empty where the value is missing.
    pub cells: Vec<String>,
    /// What `--decimal` says of its file.
    decimal: Option<Decimal>,
}

/// An outcome read as classes.
pub struct Classes {
    /// With two classes the rarer comes last, where the library looks for the positive one.
    pub names: Vec<String>,
    pub labels: Vec<usize>,
}

impl Outcome {
    pub fn new(name: String, cells: Vec<String>, decimal: Option<Decimal>) -> Self {
        Self { name, cells, decimal }
    }

    /// The column on other samples, given the row of each if it has one.
    pub fn select(&self, rows: &[Option<usize>]) -> Self {
        let cells = rows.iter().map(|row| row.map_or_else(String::new, |row| self.cells[row].clone())).collect();
        Self::new(self.name.clone(), cells, self.decimal)
    }

    /// The values, with NaN for missing ones, if all others are numbers.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        match self.decimal {
            Some(decimal) => self.parse(Notation::grouped(decimal)),
            None => self.parse(Notation::plain(Decimal::Point)).or_else(|| self.parse(Notation::plain(Decimal::Comma))),
        }
    }

    fn parse(&self, notation: Notation) -> Option<Vec<f64>> {
        let value = |cell: &String| {
            if cell.is_empty() {
                return Some(f64::NAN);
            }
            notation.parse(cell.as_bytes()).filter(|value| value.is_finite())
        };
        self.cells.iter().map(value).collect()
    }

    /// The cells that keep an outcome of mostly numbers from being numeric.
    pub fn stray_text(&self) -> Option<BTreeSet<&String>> {
        let is_text = |cell: &&String| !cell.is_empty() && !cell::is_numeric(cell.as_bytes());
        let text: Vec<&String> = self.cells.iter().filter(is_text).collect();
        if text.is_empty() || 2 * text.len() >= self.cells.len() {
            return None;
        }
        Some(text.into_iter().collect())
    }

    pub fn classes(&self) -> Classes {
        let mut names = self.cells.clone();
        names.sort();
        names.dedup();
        if let [first, _] = &names[..] {
            let in_first = self.cells.iter().filter(|&cell| cell == first).count();
            if 2 * in_first < self.cells.len() {
                names.reverse();
            }
        }
        let label_of: HashMap<&String, usize> = names.iter().zip(0..).collect();
        let labels = self.cells.iter().map(|cell| label_of[cell]).collect();
        Classes { names, labels }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(cells: &[&str]) -> Outcome {
        Outcome::new("y".into(), cells.iter().map(|&cell| cell.into()).collect(), None)
    }

    #[test]
    fn the_rarer_of_two_classes_comes_last() {
        let classes = outcome(&["case", "control", "control"]).classes();
        assert_eq!(classes.names, ["control", "case"]);
        assert_eq!(classes.labels, [1, 0, 0]);
    }

    #[test]
    fn text_is_stray_only_among_more_numbers() {
        assert_eq!(outcome(&["1", "2", "?"]).stray_text().map(|text| text.len()), Some(1));
        assert_eq!(outcome(&["1", "2", "?", "?"]).stray_text(), None);
    }
}
