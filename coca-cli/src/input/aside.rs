//! The rows and columns of a file that are not among its numbers, and why.

use super::axis::Axis;
use crate::wording::some_of;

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
}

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

/// The warnings about what one file had set aside.
pub fn notes(asides: &[Aside]) -> Vec<String> {
    let names = |reason: Reason| -> Vec<&String> {
        asides.iter().filter(|aside| aside.reason == reason).map(|aside| &aside.name).collect()
    };
    let mut notes = Vec::new();
    let lines = names(Reason::AboveHeader);
    if !lines.is_empty() {
        notes.push(format!("skipped the text above the header, on line {}", some_of(lines)));
    }
    notes
}
