//! Looks for totals and annotation at the ends of a stream. They show only once they have been added to the moments, so they are refused.

use std::collections::VecDeque;

use anyhow::{Result, bail};
use coca_analysis::screening::totals::{self, Lines, Sums};

use super::named::Table;
use super::sift::{are_surely_totals, is_no_sample, total_features};
use crate::args::NameList;
use crate::input::axis::Axis;
use crate::input::numbers::Numbers;
use crate::input::vocabulary::may_be_summary;
use crate::wording::with_names;

/// The rows that are kept of each end: a block of summaries, and its neighbours.
const KEPT: usize = 2 * totals::LONGEST_BLOCK;

#[derive(Clone)]
struct KeptRow {
    name: String,
    values: Vec<f64>,
}

/// The sums of a stream's columns, and the rows at its ends.
pub struct Watch {
    not_drop: NameList,
    rows: usize,
    sums: Vec<Sums>,
    first: Vec<KeptRow>,
    last: VecDeque<KeptRow>,
}

impl Watch {
    pub fn new(not_drop: NameList) -> Self {
        Self {
            not_drop,
            rows: 0,
            sums: Vec::new(),
            first: Vec::new(),
            last: VecDeque::new(),
        }
    }

    /// Takes in the next rows, whose `values` are row after row. The first rows also judge the columns, with
    /// and without the `ambiguous` ones at the start, which may be names.
    pub fn add(
        &mut self,
        titles: &[String],
        ambiguous: usize,
        names: &[String],
        values: &[f64],
    ) -> Result<()> {
        if self.rows == 0 && !names.is_empty() {
            for skipped in 0..=ambiguous.min(titles.len() - 1) {
                let values = values
                    .chunks(titles.len())
                    .flat_map(|row| &row[skipped..])
                    .copied()
                    .collect();
                self.check_columns(&titles[skipped..], names, values)?;
            }
        }
        self.sums.resize(titles.len(), Sums::default());
        for (index, (name, values)) in names.iter().zip(values.chunks(titles.len())).enumerate() {
            self.sums
                .iter_mut()
                .zip(values)
                .for_each(|(sums, &value)| sums.add(value, 1.0));
            let row = || KeptRow {
                name: name.clone(),
                values: values.to_vec(),
            };
            if self.first.len() < KEPT {
                self.first.push(row());
            }
            if index + KEPT >= names.len() {
                self.last.push_back(row());
            }
        }
        self.last.drain(..self.last.len().saturating_sub(KEPT));
        self.rows += names.len();
        Ok(())
    }

    /// Judges the rows, once all have been added. Beside a summary that was left out, one called `Max` is a summary too.
    pub fn finish(&self, had_summary: bool) -> Result<()> {
        let ends = self.first.first().into_iter().chain(self.last.back());
        self.refuse(
            "rows",
            ends.map(|row| row.name.as_str())
                .filter(|name| is_no_sample(name, Axis::Rows)),
        )?;
        if had_summary {
            let names = self.last.iter().rev().map(|row| row.name.as_str());
            self.refuse(
                "rows",
                names.take_while(|name| may_be_summary(name.as_bytes())),
            )?;
        }
        let block = totals::find(self).unwrap_or_default();
        self.refuse("rows", block.map(|line| self.name(line)))
    }

    fn check_columns(&self, titles: &[String], names: &[String], values: Vec<f64>) -> Result<()> {
        let numbers = Numbers::new(values, titles.len(), Axis::Rows);
        let block = total_features(&Table::new("", names.to_vec(), titles.to_vec(), numbers));
        if !are_surely_totals(block.iter().map(|&column| &titles[column]), titles.len()) {
            return Ok(());
        }
        self.refuse(
            "columns",
            block.iter().map(|&column| titles[column].as_str()),
        )
    }

    fn refuse<'n>(&self, others: &str, names: impl Iterator<Item = &'n str>) -> Result<()> {
        let names: Vec<&str> = names.filter(|name| !self.not_drop.has(name)).collect();
        if names.is_empty() {
            return Ok(());
        }
        bail!(
            "{} seems to sum up or describe the other {others}; with --stream, give {} if it does, and else {}",
            names.join(", "),
            with_names("--drop", &names),
            with_names("--not-drop", &names)
        )
    }

    fn row(&self, line: usize) -> &KeptRow {
        self.first
            .get(line)
            .unwrap_or_else(|| &self.last[line + self.last.len() - self.rows])
    }
}

impl Lines for Watch {
    fn count(&self) -> usize {
        self.rows
    }

    fn positions(&self) -> usize {
        self.sums.len()
    }

    fn name(&self, line: usize) -> &str {
        &self.row(line).name
    }

    fn value(&self, line: usize, position: usize) -> f64 {
        self.row(line).values[position]
    }

    fn sums(&self, position: usize) -> Sums {
        self.sums[position]
    }
}
