//! Leaves out what can be told from data only in a whole table, once its axis of samples is known: a column called
//! `Length` is no sample, but may well be a feature.

use anyhow::{Result, ensure};
use coca::Scalar;
use coca_analysis::screening::totals::{self, Lines};

use super::dropping::{self, drop_option};
use super::named::Table;
use super::{controls, real_samples};
use crate::input::aside::{self, Reason};
use crate::input::axis::Axis;
use crate::input::layout::NameColumn;
use crate::input::vocabulary::{
    Meaning, are_extremes, is_annotation_title, may_annotate, may_be_summary, may_join_summaries,
    means,
};
use crate::wording::with_names;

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
    let real_samples = real_samples::find(tables);
    let mut possible_totals = Vec::new();
    for (view, table) in tables.iter_mut().enumerate() {
        let known = table.asides.len();
        let samples = table.sample_axis();
        // Samples may have got new names since the file was read.
        let drop = table.drop.for_view(&table.name);
        let asked = table.positions(samples, |name| drop.has(name));
        table.set_aside(samples, &asked, Reason::Asked)?;
        if !table.is_declared {
            notes.extend(table.name_by_annotation());
            table.sift_samples(&real_samples)?;
        }
        if reach == Reach::SamplesAndFeatures {
            possible_totals.extend(table.sift_features()?.map(|name| (view, name)));
        }
        notes.extend(
            aside::notes(&table.asides[known..])
                .iter()
                .map(|note| format!("{}: {note}", table.name)),
        );
    }
    for (view, name) in possible_totals {
        notes.push(format!(
            "{}: kept the feature {name}, which may sum up others; if it is no measurement of its own, {} leaves it out",
            tables[view].name,
            drop_option(tables, view, &name)
        ));
    }
    if let Some(first) = tables.first() {
        let is_kept = |name: &&String| {
            first
                .samples()
                .is_some_and(|samples| samples.contains(name))
        };
        for name in real_samples.iter().filter(is_kept) {
            let option = with_names("--drop", [name]);
            notes.push(format!(
                "kept {name}, whose numbers are like a sample's; if it is none, give {option}"
            ));
        }
        let views = tables.iter().map(|table| (&table.name, &table.asides));
        notes.extend(aside::not_found(&first.drop, views));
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
        self.name_column = NameColumn::Ambiguous;
        self.set_name_column(NameColumn::Names);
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
    /// `Min` and `Max` count when they stand side by side.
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

    /// Leaves out the annotation, the totals and the summaries among the samples, but none of the `real_samples`.
    fn sift_samples(&mut self, real_samples: &[String]) -> Result<()> {
        let axis = self.sample_axis();
        let annotation = self.except(self.annotation_at_ends(), real_samples);
        self.set_aside(axis, &annotation, Reason::Annotation)?;
        let block = totals::find(&Along::new(self, axis)).unwrap_or_default();
        self.set_aside(axis, &Vec::from_iter(block), Reason::Total)?;
        let summaries = self.except(self.named_summaries(), real_samples);
        self.set_aside(axis, &summaries, Reason::Summary)
    }

    /// Leaves out the totals and the controls among the features, and gives the name of one that stays but may be a total.
    fn sift_features(&mut self) -> Result<Option<String>> {
        dropping::leave_out_features(self);
        let possible_total = self.sift_total_features()?;
        let axis = self.sample_axis().other();
        let names = self.names(axis).unwrap_or_default();
        let controls = controls::find(names, &self.feature_annotation(), &self.declared_controls);
        if controls.is_empty() {
            return Ok(possible_total);
        }
        self.set_aside(axis, &controls, Reason::Control)?;
        // A total may have been taken with the controls or without them.
        self.sift_total_features()
    }

    fn sift_total_features(&mut self) -> Result<Option<String>> {
        if self.is_declared {
            return Ok(None);
        }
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
        Ok(totals
            .chain(named)
            .find(|name| !self.not_drop.has(name))
            .cloned())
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
