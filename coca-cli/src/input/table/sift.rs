//! Leaves out what can be told from data only in a whole table, once its axis of samples is known: a column called
//! `Length` is no sample, but may well be a feature.

use anyhow::{Result, ensure};
use coca::Scalar;

use super::named::Table;
use super::namesakes;
use super::totals::{self, Lines};
use crate::input::aside::{self, Reason};
use crate::input::axis::Axis;
use crate::input::layout::NameColumn;
use crate::input::vocabulary::{
    Meaning, are_extremes, is_annotation_title, may_annotate, may_be_summary, may_join_summaries,
    means,
};
use crate::wording::for_shell;

/// A feature that is the sum of fewer others than this may be a measurement in its own right, as total cholesterol is.
const FEWEST_PARTS: usize = 5;

/// Samples in rows may be called by initials, such as RT, so shorter names say nothing of a row.
const SHORTEST_ROW_TITLE: usize = 4;

/// Whether features may be left out too. Those of new samples are chosen by the model.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Samples,
    SamplesAndFeatures,
}

/// Sifts each table, and adds to `notes` what was left out and what `--drop` did not find.
pub fn sift<T: Scalar>(
    tables: &mut [Table<T>],
    reach: Reach,
    notes: &mut Vec<String>,
) -> Result<()> {
    let namesakes = namesakes::find(tables);
    for table in tables.iter_mut() {
        let known = table.asides.len();
        let samples = table.sample_axis();
        // Samples may have got new names since the file was read.
        let asked = table.positions(samples, |name| table.drop.has(name));
        table.set_aside(samples, &asked, Reason::Asked)?;
        if table.is_declared {
            continue;
        }
        notes.extend(table.name_by_annotation());
        table.set_aside(
            samples,
            &table.except(table.annotation_at_ends(), &namesakes),
            Reason::Annotation,
        )?;
        let block = totals::find(&Along::new(table, samples)).unwrap_or_default();
        table.set_aside(samples, &Vec::from_iter(block), Reason::Total)?;
        table.set_aside(
            samples,
            &table.except(table.named_summaries(), &namesakes),
            Reason::Summary,
        )?;
        if reach == Reach::SamplesAndFeatures {
            notes.extend(table.sift_features()?);
        }
        notes.extend(
            aside::notes(&table.asides[known..])
                .iter()
                .map(|note| format!("{}: {note}", table.name)),
        );
    }
    if let Some(first) = tables.first() {
        let is_kept = |name: &&String| {
            first
                .samples()
                .is_some_and(|samples| samples.contains(name))
        };
        for name in namesakes.iter().filter(is_kept) {
            let option = for_shell(name);
            notes.push(format!("kept {name}, whose numbers are like a sample's; if it is none, give --drop {option}"));
        }
        notes.extend(aside::not_found(
            &first.drop,
            tables.iter().flat_map(|table| &table.asides),
        ));
    }
    Ok(())
}

/// The totals among the features of some rows, which are samples.
pub fn total_features<T: Scalar>(table: &Table<T>) -> Vec<usize> {
    let features = Along::new(table, table.sample_axis().other());
    Vec::from_iter(totals::find(&features).unwrap_or_default())
}

/// Whether a row or column at one end of the samples is annotation, going by its name.
pub fn is_no_sample(name: &str, axis: Axis) -> bool {
    (axis == Axis::Columns || name.len() >= SHORTEST_ROW_TITLE) && may_annotate(name.as_bytes())
}

/// Whether totals with these `names` are no features, among `count` in all.
pub fn are_surely_totals<'n>(
    mut names: impl ExactSizeIterator<Item = &'n String>,
    count: usize,
) -> bool {
    count - names.len() >= FEWEST_PARTS
        || names.any(|name| means(Meaning::Summary, name.as_bytes()))
}

impl<T: Scalar> Table<T> {
    fn positions(&self, axis: Axis, is_wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        let names = self.names(axis).unwrap_or_default();
        (0..names.len())
            .filter(|&position| is_wanted(&names[position]))
            .collect()
    }

    /// The `positions` of the samples that have none of the `spared` names.
    fn except(&self, mut positions: Vec<usize>, spared: &[String]) -> Vec<usize> {
        let names = self.samples().unwrap_or_default();
        positions.retain(|&position| !spared.contains(&names[position]));
        positions
    }

    /// Has a first column of annotation, such as m/z, name the features, and says so.
    fn name_by_annotation(&mut self) -> Option<String> {
        let is_free = self.first_may_be_names
            && self.name_column != NameColumn::Names
            && self.columns.len() > 1;
        if !is_free || self.sample_axis() != Axis::Columns {
            return None;
        }
        let title = &self.columns[0];
        let is_annotation =
            self.annotation_at_ends().first() == Some(&0) || is_annotation_title(title.as_bytes());
        if !is_annotation || self.not_drop.has(title) {
            return None;
        }
        let note = format!(
            "{}: the column {title} is no sample, so it names the features",
            self.name
        );
        self.name_column = NameColumn::Doubtful;
        self.settle(NameColumn::Names);
        self.first_may_be_names = false;
        Some(note)
    }

    /// The runs at either end of the samples that have the titles of annotation.
    fn annotation_at_ends(&self) -> Vec<usize> {
        let names = self.samples().unwrap_or_default();
        let is_annotation = |&position: &usize| is_no_sample(&names[position], self.sample_axis());
        let mut ends: Vec<usize> = (0..names.len()).take_while(is_annotation).collect();
        ends.extend((ends.len()..names.len()).rev().take_while(is_annotation));
        ends.sort_unstable();
        ends
    }

    /// The samples called as summaries are, with those after them that could be, such as `Max` after `Mean`.
    /// `Min` and `Max` side by side vouch for each other.
    fn named_summaries(&self) -> Vec<usize> {
        let mut summaries: Vec<usize> = Vec::new();
        let names = self.samples().unwrap_or_default();
        for (position, name) in names.iter().enumerate() {
            let starts_extremes = names
                .get(position + 1)
                .is_some_and(|next| are_extremes(name, next));
            let follows_one = summaries.last().is_some_and(|last| last + 1 == position);
            if means(Meaning::Summary, name.as_bytes())
                || starts_extremes
                || (follows_one && may_join_summaries(name.as_bytes()))
            {
                summaries.push(position);
            }
        }
        summaries
    }

    /// Gives a warning about a feature that was kept, but may be a total.
    fn sift_features(&mut self) -> Result<Option<String>> {
        let axis = self.sample_axis().other();
        let block = total_features(self);
        let Some(names) = self.names(axis) else {
            return Ok(None);
        };
        let totals = block.iter().map(|&position| &names[position]);
        if !block.is_empty() && are_surely_totals(totals.clone(), names.len()) {
            self.set_aside(axis, &block, Reason::Total)?;
            return Ok(None);
        }
        let named = names
            .iter()
            .filter(|name| means(Meaning::Summary, name.as_bytes()));
        let Some(name) = totals.chain(named).find(|name| !self.not_drop.has(name)) else {
            return Ok(None);
        };
        let option = for_shell(name);
        Ok(Some(format!(
            "{}: kept the feature {name}, which may sum up others; --drop {option} leaves it out",
            self.name
        )))
    }

    /// Moves the rows or columns at `positions`, which ascend, from the numbers to the asides, unless `--not-drop`
    /// names them or they have no names to be told by.
    fn set_aside(&mut self, axis: Axis, positions: &[usize], reason: Reason) -> Result<()> {
        let Some(names) = self.names(axis) else {
            return Ok(());
        };
        let gone: Vec<usize> = positions
            .iter()
            .copied()
            .filter(|&at| !self.not_drop.has(&names[at]))
            .collect();
        let Some(&first) = gone.first() else {
            return Ok(());
        };
        ensure!(
            gone.len() < names.len(),
            "{}: nothing is left without {} and its like",
            self.name,
            names[first]
        );
        self.first_may_be_names &= axis == Axis::Rows || first > 0;
        self.leave_out(axis, &gone, reason);
        Ok(())
    }
}

/// A table's rows, or its columns.
struct Along<'t, T> {
    table: &'t Table<T>,
    axis: Axis,
    /// The positions on the other axis that are no summaries themselves: a sum of deviations means nothing.
    across: Vec<usize>,
}

impl<'t, T: Scalar> Along<'t, T> {
    fn new(table: &'t Table<T>, axis: Axis) -> Self {
        let count = table.numbers.count(axis.other());
        let names = table.names(axis.other()).unwrap_or_default();
        let is_at_end =
            |position: usize| position.min(count - 1 - position) < totals::LONGEST_BLOCK;
        let is_summary = |position: usize| {
            is_at_end(position)
                && names
                    .get(position)
                    .is_some_and(|name| may_be_summary(name.as_bytes()))
        };
        Self {
            table,
            axis,
            across: (0..count)
                .filter(|&position| !is_summary(position))
                .collect(),
        }
    }
}

impl<T: Scalar> Lines for Along<'_, T> {
    fn count(&self) -> usize {
        self.table.numbers.count(self.axis)
    }

    fn positions(&self) -> usize {
        self.across.len()
    }

    fn name(&self, line: usize) -> &str {
        self.table.names(self.axis).map_or("", |names| &names[line])
    }

    fn value(&self, line: usize, position: usize) -> f64 {
        let across = self.across[position];
        let (sample, feature) = if self.axis == self.table.sample_axis() {
            (line, across)
        } else {
            (across, line)
        };
        coca::Table::entry(&self.table.numbers, sample, feature).as_f64()
    }
}
