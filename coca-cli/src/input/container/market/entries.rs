//! The entries of a Matrix Market file, gathered line by line.

use anyhow::{Context, Result, bail, ensure};
use coca::Scalar;

use super::header::{Form, Header};
use super::lines::{self, Counter};
use crate::input::{cell, room, vocabulary};

/// Three lists in step, with rows and columns from 0. They grow with the file, whatever its header says.
pub struct Entries<T> {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub values: Vec<T>,
    header: Header,
    /// The lines of entries so far.
    count: usize,
    /// Where an array's next value belongs.
    next_row: usize,
    next_column: usize,
}

impl<T: Scalar> Entries<T> {
    pub fn new(header: Header) -> Self {
        let next_row = header.first_row(0);
        Self {
            rows: Vec::new(),
            columns: Vec::new(),
            values: Vec::new(),
            header,
            count: 0,
            next_row,
            next_column: 0,
        }
    }

    /// Adds the entries in some whole lines.
    pub fn add(&mut self, mut text: &[u8], counter: &mut Counter) -> Result<()> {
        // A line has at least two bytes, and gives at most two entries.
        let most = text
            .len()
            .min((self.header.entries - self.count).saturating_mul(2));
        let has_room = room::reserve(&mut self.values, most, 2 * size_of::<u32>() as u64)
            && room::reserve(&mut self.rows, most, 0)
            && room::reserve(&mut self.columns, most, 0);
        ensure!(
            has_room,
            "the available memory ran out after {} of its {} entries",
            self.count,
            self.header.entries
        );
        while let Some((number, line)) = counter.take(&mut text) {
            if !lines::is_comment(line) {
                self.add_line(line)
                    .with_context(|| format!("line {number}"))?;
            }
        }
        Ok(())
    }

    pub fn check_end(&self) -> Result<()> {
        let stated = self.header.entries;
        ensure!(
            self.count == stated,
            "it is cut short: it has {} of the {stated} entries that it states",
            self.count
        );
        Ok(())
    }

    fn add_line(&mut self, line: &[u8]) -> Result<()> {
        let Header {
            rows,
            columns,
            entries,
            form,
            mirror,
        } = self.header;
        ensure!(
            self.count < entries,
            "there are more than the {entries} entries that it states"
        );
        self.count += 1;

        let mut words = lines::words(line);
        let (row, column) = match form {
            Form::Array => self.next_place(),
            _ => (
                index(words.next(), rows, "row")?,
                index(words.next(), columns, "column")?,
            ),
        };
        let value = if form == Form::Pattern {
            1.0
        } else {
            value(words.next())?
        };
        ensure!(
            words.next().is_none(),
            "it has more numbers than an entry does"
        );

        self.push(row, column, value);
        if let Some(factor) = mirror.filter(|_| row != column) {
            self.push(column, row, factor * value);
        }
        Ok(())
    }

    fn next_place(&mut self) -> (usize, usize) {
        let place = (self.next_row, self.next_column);
        self.next_row += 1;
        if self.next_row == self.header.rows {
            self.next_column += 1;
            self.next_row = self.header.first_row(self.next_column);
        }
        place
    }

    fn push(&mut self, row: usize, column: usize, value: f64) {
        if value != 0.0 {
            self.rows.push(row as u32);
            self.columns.push(column as u32);
            self.values.push(T::of(value));
        }
    }
}

/// The file counts from 1.
#[inline]
fn index(word: Option<&[u8]>, count: usize, noun: &str) -> Result<usize> {
    let Some(word) = word else {
        bail!("it lacks its {noun}")
    };
    match lines::whole(word) {
        Some(index) if (1..=count).contains(&index) => Ok(index - 1),
        _ => bail!(
            "its {noun} is {}, but the {noun}s are numbered from 1 to {count}",
            shown(word)
        ),
    }
}

#[inline]
fn value(word: Option<&[u8]>) -> Result<f64> {
    let Some(word) = word else {
        bail!("it lacks its value")
    };
    match fast_float2::parse(word) {
        Ok(value) => Ok(value),
        Err(_) if vocabulary::is_gap(word) => Ok(f64::NAN),
        Err(_) => bail!("its value {} is not a number", shown(word)),
    }
}

/// As much of a word as a message has room for.
fn shown(word: &[u8]) -> String {
    cell::text(&word[..word.len().min(40)])
}
