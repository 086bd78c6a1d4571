//! Tells the rows that are not data, one at a time: labels, codes, counters and rows that were commented out.

use std::collections::HashSet;

use anyhow::{Result, bail};

use crate::args::{Format, NameList, PerView};
use crate::input::advice::Advice;
use crate::input::aside::Reason;
use crate::input::cell::{self, is_numeric, is_qualified_number};
use crate::input::layout::{Body, Extent, Layout, NameColumn, Row, mostly_repeats};
use crate::input::vocabulary::{
    Meaning, is_annotation_title, is_counter, is_identifier_title, means, spells,
};
use crate::wording::with_names;

/// With no more columns than this before the values, a row that fills only one may be a sample that lacks its name.
const FEW_COLUMNS: usize = 3;

pub struct OtherRows {
    drop: NameList,
    not_drop: NameList,
    per_view: PerView,
    /// A stream has samples in rows, so a row's name alone can show that it is a summary.
    rows_are_samples: bool,
    /// Whether a row of data has been seen.
    pub in_data: bool,
}

impl OtherRows {
    pub fn new(format: &Format, extent: Extent) -> Self {
        let rows_are_samples = matches!(extent, Extent::Batch);
        Self {
            drop: format.drop.clone(),
            not_drop: format.not_drop.clone(),
            per_view: format.per_view.clone(),
            rows_are_samples,
            in_data: false,
        }
    }

    /// Why the row is not data, as far as can be told before its numbers are read.
    pub fn by_name(&self, name: &str, row: &Row, layout: &Layout) -> Option<Reason> {
        if self.not_drop.has(name) {
            return None;
        }
        if layout.roles.naming.holds != NameColumn::Values && self.drop.has(name) {
            return Some(Reason::Asked);
        }
        if row.is_comment() && !layout.cells.names_start_as_comments {
            return Some(Reason::CommentedOut);
        }
        if is_counter(name.as_bytes()) {
            return Some(Reason::Counter);
        }
        if means(Meaning::AssayLimit, name.as_bytes())
            || (!self.in_data && is_annotation(name, row, layout))
        {
            return Some(Reason::Annotation);
        }
        if self.rows_are_samples && means(Meaning::Summary, name.as_bytes()) {
            return Some(Reason::Summary);
        }
        let is_label = !self.in_data
            && means(Meaning::Label, name.as_bytes())
            && mostly_repeats(filled(row, layout));
        if is_label { Some(Reason::Label) } else { None }
    }

    /// The label of a nameless row above the data that describes the columns, as Biocrates' `Class` and `LOD` do, and
    /// why it is not data. The label is the row's only cell before the values.
    pub fn by_label(&self, row: &Row, layout: &Layout) -> Option<(String, Reason)> {
        if self.in_data {
            return None;
        }
        let before_values = row.cells(0..layout.roles.values[0]);
        let mut labels = before_values.clone().filter(|cell| !cell.is_empty());
        let Some(label) = labels.next() else {
            // A row of units may have a dash for each column that has none.
            let mut cells = filled(row, layout).peekable();
            let has_dashes =
                cells.peek().is_some() && cells.all(|cell| spells(Meaning::LikelyGap, cell));
            return has_dashes.then(|| (format!("line {}", row.line), Reason::Text));
        };
        if is_numeric(label) || labels.next().is_some() {
            return None;
        }
        let first_word = label.split(|byte| !byte.is_ascii_alphanumeric()).next()?;
        let reason = if !filled(row, layout).any(is_numeric) {
            Reason::Text
        } else if means(Meaning::AssayLimit, first_word) || before_values.count() > FEW_COLUMNS {
            Reason::Annotation
        } else {
            return None;
        };
        Some((cell::text(label), reason))
    }

    /// Whether `--not-drop` has the name.
    pub fn is_kept(&self, name: &str) -> bool {
        self.not_drop.has(name)
    }

    /// Whether a row whose cells could not be read as numbers is one of labels, and not one with stray words.
    pub fn is_text(&self, name: &str, row: &Row, body: &Body, layout: &Layout) -> Result<bool> {
        let cells = filled(row, layout);
        let count = cells.clone().count();
        let has_numbers = cells
            .clone()
            .any(|cell| is_numeric(cell) || is_qualified_number(cell));
        let words: HashSet<&[u8]> = cells
            .filter(|cell| !spells(Meaning::LikelyGap, cell))
            .collect();
        if self.not_drop.has(name) || has_numbers || count < 2 || words.is_empty() {
            return Ok(false);
        }
        if self.in_data {
            // One word all along a row of data is a gap by another name.
            return Ok(words.len() > 1);
        }
        let titles: HashSet<&[u8]> = layout
            .roles
            .values
            .iter()
            .map(|&column| body.frame.title(column))
            .collect();
        let has_good_header =
            body.frame.has_name_title() && titles.len() == layout.roles.values.len();
        if words.len() == layout.roles.values.len() && !has_good_header {
            let otherwise = format!(
                " if it is the header, or {} if not",
                with_names("--drop", [name])
            );
            bail!(Advice {
                problem: format!("line {} could be the header or a row of labels", row.line),
                option: "--skip",
                choices: vec![((row.line - 1).to_string(), otherwise)],
                per_view: self.per_view.clone(),
            });
        }
        Ok(true)
    }
}

/// Whether a row above the data has numbers under a title that would make a column annotation.
fn is_annotation(name: &str, row: &Row, layout: &Layout) -> bool {
    let mut cells = filled(row, layout);
    if is_annotation_title(name.as_bytes()) {
        return cells.all(is_numeric);
    }
    is_identifier_title(name.as_bytes()) && cells.all(|cell| cell.iter().all(u8::is_ascii_digit))
}

/// The row's cells in the columns of numbers, but for gaps.
fn filled<'r>(row: &'r Row, layout: &'r Layout) -> impl Iterator<Item = &'r [u8]> + Clone {
    layout
        .roles
        .values
        .iter()
        .map(|&column| row.cell(column))
        .filter(|cell| !layout.cells.gaps.has(cell))
}
