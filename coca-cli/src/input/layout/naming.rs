//! Finds the column that names the rows.

use std::ops::Range;

use anyhow::Result;

use super::evidence::Head;
use super::frame::Frame;
use crate::args::{Answer, Format};
use crate::input::vocabulary::{Meaning, is_name_title, means};
use crate::usage::Usage;
use crate::wording::with_value;

/// Whether the column that would name the rows does so.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NameColumn {
    Names,
    /// Numbers that may yet turn out to be names. They are read as both, and are the first column of values.
    Ambiguous,
    /// The rows have no names.
    Values,
}

/// Where the rows' names are.
pub struct Naming {
    /// One column, or a region's chromosome, start and end.
    pub columns: Range<usize>,
    pub holds: NameColumn,
    /// Whether another column than the first was chosen without being asked for.
    pub is_guess: bool,
}

impl Naming {
    /// `text` are the columns that hold text.
    pub fn find(frame: &Frame, head: &Head<'_>, text: &[usize], format: &Format) -> Result<Self> {
        let first = frame.columns.start;
        let at = |column: usize, holds| Self {
            columns: column..column + 1,
            holds,
            is_guess: false,
        };
        if let Some(title) = format
            .name_column
            .as_deref()
            .filter(|title| !title.is_empty())
        {
            let column = frame.find("--name-column", title).map_err(|error| {
                let others_only = format.per_view.option("--name-column", "");
                // With no other view that has the option, the value is simply wrong.
                if others_only == with_value("--name-column", "") {
                    return error;
                }
                Usage(format!(
                    "{error}; if it is meant for another view, give {others_only}"
                ))
                .into()
            })?;
            return Ok(at(column, NameColumn::Names));
        }
        if frame.declared.is_some() {
            return Ok(at(first, NameColumn::Names));
        }
        if frame.types.is_some() && !frame.declares_annotation(first) {
            // Perseus puts its columns of text last.
            let distinct = text.iter().find(|&&column| head.is_distinct(column));
            if let Some(&column) = distinct.or(text.last()) {
                return Ok(Self {
                    is_guess: true,
                    ..at(column, NameColumn::Names)
                });
            }
        }
        match format.row_names {
            Some(Answer::Yes) => return Ok(at(first, NameColumn::Names)),
            Some(Answer::No) => return Ok(at(first, NameColumn::Values)),
            Some(Answer::Auto) | None => {}
        }
        if starts_with_region(frame) {
            return Ok(Self {
                columns: first..first + 3,
                holds: NameColumn::Names,
                is_guess: false,
            });
        }
        let holds = judge_first_column(frame, head);
        Ok(match better_column(frame, head, text, holds) {
            Some(column) => Self {
                is_guess: true,
                ..at(column, NameColumn::Names)
            },
            None => at(first, holds),
        })
    }
}

/// As a BED file does.
fn starts_with_region(frame: &Frame) -> bool {
    let title = |offset: usize| frame.title(frame.columns.start + offset);
    means(Meaning::Chromosome, title(0))
        && means(Meaning::Position, title(1))
        && means(Meaning::Position, title(2))
}

fn judge_first_column(frame: &Frame, head: &Head<'_>) -> NameColumn {
    let first = frame.columns.start;
    let has_codes = means(Meaning::Annotation, frame.title(first))
        && head.is_distinct(first)
        && !head.has_fractions(first);
    if frame.has_name_title() || has_codes || head.is_mostly_text(first) {
        NameColumn::Names
    } else if frame.columns.len() > 1 {
        NameColumn::Ambiguous
    } else {
        NameColumn::Values
    }
}

/// A column of text with a cell of its own for each row, where the first column `holds` no good names.
fn better_column(
    frame: &Frame,
    head: &Head<'_>,
    text: &[usize],
    holds: NameColumn,
) -> Option<usize> {
    let first = frame.columns.start;
    let candidates: Vec<usize> = text
        .iter()
        .copied()
        .filter(|&column| column != first && head.is_distinct(column))
        .collect();
    let untitled = *candidates.first()?;
    let titled = candidates
        .into_iter()
        .find(|&column| is_name_title(frame.title(column)));

    let may_be_codes = head.is_distinct(first) && !head.has_fractions(first);
    if head.has_repeats(first) || (holds == NameColumn::Ambiguous && !may_be_codes) {
        return titled.or(Some(untitled));
    }
    let is_index = head.counts_rows(first) && means(Meaning::IndexTitle, frame.title(first));
    if is_index || holds == NameColumn::Ambiguous {
        titled
    } else {
        None
    }
}
