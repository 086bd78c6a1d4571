//! A whole table of numbers, with its names.

use std::collections::{HashMap, HashSet};
use std::io::{Read, Seek};

use anyhow::{Result, ensure};
use coca::Scalar;

use super::limits;
use super::reader::{FirstColumn, Reader};
use crate::args::Format;

/// The numbers as the file has them, with the means to reorder and transpose them without a copy.
pub struct Numbers<T> {
    values: Vec<T>,
    width: usize,
    /// The file's rows that are in use, in order.
    lines: Vec<usize>,
    /// Whether those rows are features.
    pub transposed: bool,
}

impl<T: Scalar> Numbers<T> {
    fn line(&self, index: usize) -> &[T] {
        &self.values[self.lines[index] * self.width..][..self.width]
    }

    /// Keeps the given columns of the file, which must not repeat.
    pub fn keep_columns(&mut self, columns: &[usize]) {
        let (rows, mut kept) = (self.values.len() / self.width, Vec::new());
        for row in 0..rows {
            kept.clear();
            kept.extend(columns.iter().map(|&column| self.values[row * self.width + column]));
            self.values[row * kept.len()..][..kept.len()].copy_from_slice(&kept);
        }
        self.width = columns.len();
        self.values.truncate(rows * self.width);
    }

    /// Keeps the given samples, which must not repeat.
    pub fn keep_samples(&mut self, samples: Vec<usize>) {
        if self.transposed { self.keep_columns(&samples) } else { self.lines = samples }
    }
}

impl<T: Scalar> coca::Table<T> for Numbers<T> {
    fn shape(&self) -> (usize, usize) {
        if self.transposed { (self.width, self.lines.len()) } else { (self.lines.len(), self.width) }
    }

    fn entry(&self, row: usize, column: usize) -> T {
        if self.transposed { self.line(column)[row] } else { self.line(row)[column] }
    }

    fn column_slice(&self, column: usize) -> Option<&[T]> {
        self.transposed.then(|| self.line(column))
    }

    fn row_slice(&self, row: usize) -> Option<&[T]> {
        (!self.transposed).then(|| self.line(row))
    }
}

/// One file.
pub struct Table<T> {
    /// The view's name.
    pub name: String,
    pub first: FirstColumn,
    /// The first cell of each row, and the title of each column of numbers.
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    pub titled: bool,
    pub numbers: Numbers<T>,
    /// Whether its orientation is known, from its format or from an option.
    pub oriented: bool,
    pub notes: Vec<String>,
}

impl<T: Scalar> Table<T> {
    pub fn read(name: &str, file: impl Read + Seek + Send + 'static, format: &Format) -> Result<Self> {
        let mut reader = Reader::new(file, format, true)?;
        let (mut rows, mut values) = (Vec::new(), Vec::new());
        while let Some(row) = reader.next(&mut values)? {
            rows.push(row);
            ensure!(
                values.len() <= limits::ENTRIES,
                "it has more than the limit of {} entries; tall files can be read with --stream",
                limits::ENTRIES
            );
        }
        values.shrink_to_fit();
        let (transposed, notes) = (reader.is_transposed(), reader.notes());
        let numbers = Numbers { values, width: reader.titles.len(), lines: (0..rows.len()).collect(), transposed };
        Ok(Self {
            name: name.into(),
            first: reader.first,
            rows,
            columns: reader.titles,
            titled: reader.titled,
            numbers,
            oriented: transposed,
            notes,
        })
    }

    /// The names along the rows or along the columns, if the file has them.
    pub fn names(&self, of_columns: bool) -> Option<&[String]> {
        if of_columns {
            self.titled.then_some(&self.columns)
        } else {
            (self.first == FirstColumn::Names).then_some(&self.rows)
        }
    }

    pub fn samples(&self) -> Option<&[String]> {
        self.names(self.numbers.transposed)
    }

    /// Settles what a doubtful first column holds.
    pub fn settle(&mut self, names: bool) {
        self.first = if names { FirstColumn::Names } else { FirstColumn::Values };
        if names {
            self.numbers.keep_columns(&(1..self.columns.len()).collect::<Vec<_>>());
            self.columns.remove(0);
        }
    }

    /// The features' names, made distinct, and those that were repeated.
    pub fn features(&self) -> (Vec<String>, Vec<String>) {
        match (self.numbers.transposed, self.first) {
            (false, _) => distinct(self.columns.clone()),
            (true, FirstColumn::Names) => distinct(self.rows.clone()),
            (true, _) => ((1..=self.rows.len()).map(|row| format!("row {row}")).collect(), Vec::new()),
        }
    }
}

/// Appends `#2`, `#3` and so on to repeats, and lists the names that had any.
pub fn distinct(mut names: Vec<String>) -> (Vec<String>, Vec<String>) {
    let taken: HashSet<String> = names.iter().cloned().collect();
    if taken.len() == names.len() {
        return (names, Vec::new());
    }
    let (mut counts, mut repeated) = (HashMap::<String, usize>::new(), Vec::new());
    for name in &mut names {
        let count = counts.entry(name.clone()).or_insert(0);
        if *count == 1 {
            repeated.push(name.clone());
        }
        *count += 1;
        if *count > 1 {
            while taken.contains(&format!("{name}#{count}")) {
                *count += 1;
            }
            *name = format!("{name}#{count}");
        }
    }
    (names, repeated)
}
