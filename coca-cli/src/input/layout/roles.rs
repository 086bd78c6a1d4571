//! What each column of a table of numbers holds.

use anyhow::{Result, bail, ensure};

use super::evidence::Head;
use super::frame::Frame;
use super::naming::{NameColumn, Naming};
use crate::args::Format;
use crate::input::aside::Reason;
use crate::input::cell;
use crate::input::vocabulary::{
    Meaning, is_annotation_title, is_counter, is_identifier_title, means,
};
use crate::usage::Usage;
use crate::wording::some_of;

/// The columns of a table, by what they hold. Those that `--columns` passes over are in none of the lists.
pub struct Roles {
    pub naming: Naming,
    /// The columns that are read as numbers; at least one.
    pub values: Vec<usize>,
    /// The columns that are kept as text, and why they are not data.
    pub aside: Vec<(usize, Reason)>,
}

impl Roles {
    pub fn assign(frame: &Frame, head: &Head<'_>, format: &Format) -> Result<Self> {
        let text: Vec<usize> = frame
            .columns
            .clone()
            .filter(|&column| head.is_text(column))
            .collect();
        let mut naming = Naming::find(frame, head, &text, format)?;
        let has_chromosome = frame
            .columns
            .clone()
            .any(|column| means(Meaning::Chromosome, frame.title(column)));
        let judge = Judge {
            frame,
            head,
            format,
            text,
            has_chromosome,
        };

        let first = frame.columns.start;
        if naming.holds == NameColumn::Ambiguous && !judge.is_wanted(first) {
            let may_be_names = head.is_distinct(first) && !head.has_fractions(first);
            naming.holds = if may_be_names && judge.asked(first).is_none() {
                NameColumn::Names
            } else {
                NameColumn::Values
            };
        }

        let mut values = Vec::new();
        let mut aside = Vec::new();
        for column in frame.columns.clone() {
            let is_naming = naming.columns.contains(&column);
            if is_naming && naming.holds == NameColumn::Names {
                continue;
            }
            if let Some(reason) = judge.asked(column) {
                aside.push((column, reason));
            } else if judge.is_selected(column) {
                // What the first column holds is decided by other means, with other options.
                let reason = if is_naming {
                    None
                } else {
                    judge.reason(column)
                };
                match reason {
                    Some(reason) => aside.push((column, reason)),
                    None => values.push(column),
                }
            }
        }
        if values.is_empty()
            && let Some(pattern) = &format.columns
        {
            let titles = some_of(frame.titles());
            bail!(Usage(format!(
                "--columns {pattern} matches no column of numbers; the columns are {titles}"
            )));
        }
        ensure!(
            !values.is_empty(),
            "there is no column of numbers; if the columns were not told apart, give --delimiter"
        );
        Ok(Self {
            naming,
            values,
            aside,
        })
    }
}

/// What is known when a column is judged.
struct Judge<'j> {
    frame: &'j Frame,
    head: &'j Head<'j>,
    format: &'j Format,
    /// The columns that hold text, in order.
    text: Vec<usize>,
    has_chromosome: bool,
}

impl Judge<'_> {
    fn is_wanted(&self, column: usize) -> bool {
        self.is_selected(column) && self.asked(column).is_none()
    }

    fn is_selected(&self, column: usize) -> bool {
        self.format
            .columns
            .as_ref()
            .is_none_or(|pattern| pattern.is_match(&self.frame.name(column)))
    }

    fn asked(&self, column: usize) -> Option<Reason> {
        if self.format.drop.has(&self.frame.name(column)) {
            Some(Reason::Asked)
        } else {
            None
        }
    }

    /// Why the column is not data, if it is not. Titles that a real feature could have, such as `End` or `Total`,
    /// are left until it is known which axis has the samples.
    fn reason(&self, column: usize) -> Option<Reason> {
        let title = self.frame.title(column);
        if self.format.not_drop.has(&cell::text(title)) {
            return None;
        }
        if self.frame.declares_annotation(column) {
            return Some(Reason::Declared);
        }
        if self.frame.declared.is_some() {
            return None;
        }
        if self.is_annotation(column) {
            return Some(Reason::Annotation);
        }
        if self.text.binary_search(&column).is_ok() {
            return Some(Reason::Text);
        }
        if means(Meaning::Label, title) && self.head.has_repeats(column) {
            return Some(Reason::Label);
        }
        if is_counter(title) {
            Some(Reason::Counter)
        } else {
            None
        }
    }

    fn is_annotation(&self, column: usize) -> bool {
        let title = self.frame.title(column);
        let is_position = self.has_chromosome && means(Meaning::Position, title);
        let is_code = is_identifier_title(title) || means(Meaning::Chromosome, title);
        is_annotation_title(title) || is_position || (is_code && !self.head.has_fractions(column))
    }
}
