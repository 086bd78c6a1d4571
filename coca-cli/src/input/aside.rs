//! The rows and columns of a file that are not among its numbers, and why.

use std::collections::HashSet;

use super::axis::Axis;
use super::cell::is_numeric;
use super::vocabulary::is_gap;
use crate::args::NameList;
use crate::wording::{counted, some_of};

/// Why a row or column is not data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// Text above the header that is not a comment.
    AboveHeader,
    /// Numbers that stood among the samples, and that matching found to be annotation.
    NoSample,
    /// A copy of the outcome, or of another column about the samples.
    Outcome,
    /// Annotation that the file's format declares as such. Nothing was guessed, so it needs no warning.
    Declared,
    /// `--drop` names it, so it needs no warning either.
    Asked,
    /// It holds words.
    Text,
    /// Its title is that of a code, a position or the like.
    Annotation,
    /// It holds classes or batches.
    Label,
    /// It counts what was assigned to no feature.
    Counter,
    /// It is a control or a spike-in among the features.
    Control,
    /// Its numbers show it to be the sum or mean of the others, or it stands with one that is.
    Total,
    /// It is among the samples, and called as a summary is.
    Summary,
    CommentedOut,
}

/// The reasons that get a warning, and how it describes them.
const GUESSES: [(Reason, &str); 8] = [
    (Reason::Text, "of text"),
    (Reason::Annotation, "of annotation"),
    (Reason::Label, "of labels"),
    (Reason::Counter, "of counters"),
    (Reason::Control, "of controls or spike-ins"),
    (Reason::Total, "summing up the others"),
    (Reason::Summary, "of summaries"),
    (Reason::CommentedOut, "commented out"),
];

/// One row or column that was set aside.
#[derive(Clone)]
pub struct Aside {
    /// Whether it is one of the rows or one of the columns.
    pub axis: Axis,
    /// Its name or, above the header, the number of its line.
    pub name: String,
    pub reason: Reason,
    /// Its text, in step with the table's other axis. Empty if it does not run along the table.
    pub cells: Vec<String>,
}

impl Aside {
    /// With no text.
    pub fn new(axis: Axis, name: String, reason: Reason) -> Self {
        Self {
            axis,
            name,
            reason,
            cells: Vec::new(),
        }
    }

    /// Whether `--not-drop` could make numbers of it.
    fn could_be_data(&self) -> bool {
        let is_value = |cell: &String| is_numeric(cell.as_bytes()) || is_gap(cell.as_bytes());
        self.reason != Reason::Text && self.cells.iter().all(is_value)
    }
}

/// The warning about the names in `--drop` that none of the files had.
pub fn not_found<'a>(
    drop: &NameList,
    views: impl Iterator<Item = (&'a String, &'a Vec<Aside>)>,
) -> Option<String> {
    drop.iter().next()?;
    let mut found = HashSet::new();
    for (view, asides) in views {
        for aside in asides {
            found.extend([aside.name.clone(), format!("{view}:{}", aside.name)]);
        }
    }
    let lacking = drop.unmatched(|name| found.contains(name));
    if lacking.is_empty() {
        return None;
    }
    Some(format!(
        "--drop matches no row or column called {}",
        some_of(lacking)
    ))
}

/// The warnings about what one file had set aside.
pub fn notes(asides: &[Aside]) -> Vec<String> {
    let names = |reason: Reason| -> Vec<&String> {
        asides
            .iter()
            .filter(|aside| aside.reason == reason)
            .map(|aside| &aside.name)
            .collect()
    };
    let mut notes = Vec::new();
    let lines = names(Reason::AboveHeader);
    if !lines.is_empty() {
        notes.push(format!(
            "skipped the text above the header, on line {}",
            some_of(lines)
        ));
    }
    for (reason, kind) in GUESSES {
        for (axis, noun) in [(Axis::Columns, "column"), (Axis::Rows, "row")] {
            let alike = asides
                .iter()
                .filter(|aside| aside.reason == reason && aside.axis == axis);
            let names: Vec<&String> = alike.clone().map(|aside| &aside.name).collect();
            let way_back = if alike.clone().any(Aside::could_be_data) {
                " (--not-drop NAME keeps one)"
            } else {
                ""
            };
            if !names.is_empty() {
                notes.push(format!(
                    "left out {} {kind}: {}{way_back}",
                    counted(names.len(), noun),
                    some_of(names)
                ));
            }
        }
    }
    notes
}
