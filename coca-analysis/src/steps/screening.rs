//! Warns of samples and features that seem to be no measurements.

use coca::{Scalar, Table};

use crate::notice::{Notice, Suspect};
use crate::screening::recoding::is_copy;
use crate::screening::totals::{self, Lines};
use crate::screening::vocabulary::{is_annotation_title, is_control, is_counter, may_annotate};
use crate::source::{Column, Source};

/// Samples may be called by initials, such as RT, so shorter names say nothing.
const SHORTEST_TITLE: usize = 4;

/// Tools write annotation at one end of a table, so it is looked for among this many names at either end.
const END: usize = 64;

/// The notices about one view.
pub fn screen<T: Scalar>(source: &Source<'_, T>, view: usize, table: &dyn Table<T>) -> Vec<Notice> {
    let samples = &source.names.samples;
    let features = &source.names.views[view].features;
    let mut notices = Vec::new();
    let mut add = |suspect, rows: Vec<usize>, columns: Vec<usize>| {
        if !rows.is_empty() || !columns.is_empty() {
            notices.push(Notice::NoMeasurements {
                view,
                suspect,
                rows,
                columns,
            });
        }
    };
    // Sparse matrices come from tools that add no totals.
    if table.sparse().is_none() {
        let rows = Along::samples(table, samples).totals();
        add(
            Suspect::Totals,
            rows,
            Along::features(table, features).totals(),
        );
    }
    // All views have the same samples, so they are named once.
    let rows = if view == 0 {
        at_ends(samples, is_no_sample)
    } else {
        Vec::new()
    };
    add(Suspect::Annotation, rows, at_ends(features, is_annotation));
    add(Suspect::Controls, Vec::new(), places(features, is_control));
    if let Some(outcome) = &source.metadata.outcome {
        add(
            Suspect::Outcome,
            Vec::new(),
            copies(table, features, outcome),
        );
    }
    notices
}

fn places(names: &[String], is_wanted: fn(&str) -> bool) -> Vec<usize> {
    (0..names.len()).filter(|&j| is_wanted(&names[j])).collect()
}

fn is_annotation(name: &str) -> bool {
    is_annotation_title(name.as_bytes()) || is_counter(name.as_bytes())
}

/// Transposing a table with features in rows makes samples of its columns of annotation.
fn is_no_sample(name: &str) -> bool {
    is_annotation(name) || (name.len() >= SHORTEST_TITLE && may_annotate(name.as_bytes()))
}

fn at_ends(names: &[String], is_wanted: fn(&str) -> bool) -> Vec<usize> {
    let first = 0..names.len().min(END);
    let last = names.len().saturating_sub(END).max(first.end)..names.len();
    first
        .chain(last)
        .filter(|&j| is_wanted(&names[j]))
        .collect()
}

/// The features that are the `outcome` in another form.
fn copies<T: Scalar>(table: &dyn Table<T>, features: &[String], outcome: &Column) -> Vec<usize> {
    let (samples, count) = table.shape();
    let cells = outcome.cells().take(samples).enumerate();
    let known: Vec<usize> = cells
        .filter(|(_, cell)| !cell.is_empty())
        .map(|(row, _)| row)
        .collect();
    let is_sparse = table.sparse().is_some();
    let mut copies = Vec::new();
    for column in 0..count {
        let name = features.get(column);
        let has_its_title = name.is_some_and(|name| name.eq_ignore_ascii_case(&outcome.name));
        // A feature that is nearly all zeros is ruled out only by its last sample, which would take too long.
        if is_sparse && !has_its_title {
            continue;
        }
        let values = known
            .iter()
            .map(|&row| (row, table.entry(row, column).as_f64()));
        let values = values.filter(|(_, value)| !value.is_nan());
        if is_copy(outcome, known.len(), has_its_title, values) {
            copies.push(column);
        }
    }
    copies
}

/// The rows or the columns of a table.
struct Along<'a, T> {
    table: &'a dyn Table<T>,
    names: &'a [String],
    is_rows: bool,
}

impl<'a, T: Scalar> Along<'a, T> {
    fn samples(table: &'a dyn Table<T>, names: &'a [String]) -> Self {
        Self {
            table,
            names,
            is_rows: true,
        }
    }

    fn features(table: &'a dyn Table<T>, names: &'a [String]) -> Self {
        Self {
            table,
            names,
            is_rows: false,
        }
    }

    fn totals(&self) -> Vec<usize> {
        totals::find(self).unwrap_or_default().collect()
    }

    /// The pair as a row and a column, or the reverse.
    fn oriented(&self, (line, position): (usize, usize)) -> (usize, usize) {
        if self.is_rows {
            (line, position)
        } else {
            (position, line)
        }
    }
}

impl<T: Scalar> Lines for Along<'_, T> {
    fn count(&self) -> usize {
        self.oriented(self.table.shape()).0
    }

    fn positions(&self) -> usize {
        self.oriented(self.table.shape()).1
    }

    fn name(&self, line: usize) -> &str {
        self.names.get(line).map_or("", String::as_str)
    }

    fn value(&self, line: usize, position: usize) -> f64 {
        let (row, column) = self.oriented((line, position));
        self.table.entry(row, column).as_f64()
    }
}
