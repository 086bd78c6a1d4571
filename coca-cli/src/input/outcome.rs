//! The outcome file, whose cells may be any text.

use std::collections::{BTreeSet, HashMap};
use std::io::{Read, Seek};

use anyhow::{Context, Result, bail, ensure};

use super::cell::{self, Notation};
use super::format::{Row, Rows};
use super::layout::Layout;
use crate::args::{Decimal, Format};
use crate::usage::Usage;
use crate::wording::some_of;

/// The columns of the file that were asked for.
pub struct OutcomeFile {
    pub samples: Option<Vec<String>>,
    pub outcome: Outcome,
    pub groups: Option<Outcome>,
}

/// One column.
pub struct Outcome {
    pub name: String,
    /// Empty where the value is missing.
    pub cells: Vec<String>,
    decimal: Option<Decimal>,
}

/// An outcome read as classes.
pub struct Classes {
    /// With two classes the rarer comes last, where the library looks for the positive one.
    pub names: Vec<String>,
    pub labels: Vec<usize>,
}

impl OutcomeFile {
    pub fn read(
        file: impl Read + Seek + Send + 'static,
        format: &Format,
        column: Option<&str>,
        group: Option<&str>,
    ) -> Result<Self> {
        let mut rows = Rows::new(file, format, true)?;
        let layout = Layout::detect(&mut rows.sample, format, false)?;
        let titles: Vec<String> = layout.header.iter().flatten().map(|title| cell::text(title, &mut false)).collect();
        let is_asked = |title: &String| [column, group].contains(&Some(title.as_str()));
        let named = usize::from(titles.len() > 1 && (layout.named || !is_asked(&titles[0])));
        let choices: Vec<&String> =
            titles[named..].iter().filter(|title| column.is_some() || !is_asked(title)).collect();
        let find = |name: &str| {
            titles
                .iter()
                .position(|title| title == name)
                .with_context(|| Usage(format!("there is no column {name}, only {}", some_of(&titles[named..]))))
        };
        let outcome = match (column, &choices[..]) {
            (Some(name), _) => find(name)?,
            (None, [only]) => find(only)?,
            (None, _) => {
                bail!(Usage(format!("it has the columns {}; choose one with --outcome-column", some_of(choices))))
            }
        };
        let places = [0, outcome, group.map_or(Ok(outcome), find)?];
        let (mut columns, mut row) = (<[Vec<String>; 3]>::default(), Row::default());
        while rows.next(&mut row)? {
            if layout.admits(&row)? {
                for (k, (cells, place)) in columns.iter_mut().zip(places).enumerate() {
                    let cell = row.cell(layout.columns.start + place);
                    cells.push(if k > 0 && cell::is_gap(cell) { String::new() } else { cell::text(cell, &mut false) });
                }
            }
        }
        let [samples, outcomes, groups] = columns;
        ensure!(!samples.is_empty(), "there are no rows under the header");
        let column = |place: usize, cells| Outcome { name: titles[place].clone(), cells, decimal: format.decimal };
        Ok(Self {
            samples: (named == 1).then_some(samples),
            outcome: column(outcome, outcomes),
            groups: group.map(|_| column(places[2], groups)),
        })
    }
}

impl Outcome {
    /// The column on other samples, given the row of each if it has one.
    pub fn select(&self, rows: &[Option<usize>]) -> Self {
        let cells = rows.iter().map(|row| row.map_or_else(String::new, |row| self.cells[row].clone())).collect();
        Self { name: self.name.clone(), cells, decimal: self.decimal }
    }

    /// The values, with NaN for missing ones, if all others are numbers.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        let parse = |decimal| {
            let value = |cell: &String| {
                if cell.is_empty() {
                    Some(f64::NAN)
                } else {
                    Notation::new(decimal, self.decimal.is_some()).parse(cell.as_bytes()).filter(|x| x.is_finite())
                }
            };
            self.cells.iter().map(value).collect::<Option<Vec<f64>>>()
        };
        self.decimal.map_or_else(|| parse(Decimal::Point).or_else(|| parse(Decimal::Comma)), parse)
    }

    /// The cells that keep an outcome of mostly numbers from being numeric.
    pub fn stray_text(&self) -> Option<BTreeSet<&String>> {
        let text = || self.cells.iter().filter(|cell| !cell.is_empty() && !cell::is_numeric(cell.as_bytes()));
        (1..self.cells.len().div_ceil(2)).contains(&text().count()).then(|| text().collect())
    }

    pub fn classes(&self) -> Classes {
        let mut names = self.cells.clone();
        names.sort();
        names.dedup();
        if names.len() == 2 && 2 * self.cells.iter().filter(|&cell| *cell == names[0]).count() < self.cells.len() {
            names.reverse();
        }
        let index: HashMap<&String, usize> = names.iter().zip(0..).collect();
        Classes { labels: self.cells.iter().map(|cell| index[cell]).collect(), names: names.clone() }
    }
}
