//! Decides which column of the outcome file, or of the metadata, names the samples: the one that the views match.

use std::collections::HashSet;

use anyhow::Result;
use coca::Scalar;

use super::pattern;
use super::rules::Rules;
use crate::input::axis::Axis;
use crate::input::cell::is_integer;
use crate::input::names::{MOST, loosely};
use crate::input::table::{NameColumn, OutcomeFile, Sheet, Table};
use crate::input::vocabulary::is_name_title;

/// What was wanted of the file, with `--name-pattern` applied to its samples.
pub fn choose_names<T: Scalar>(
    file: OutcomeFile,
    tables: &[Table<T>],
    rules: &Rules,
    notes: &mut Vec<String>,
) -> Result<Sheet> {
    let mut names = file.usual_names();
    if let Some(best) = best_column(&file, tables, rules)
        && names != Some(best)
    {
        notes.push(format!(
            "{}: the column {} matches the samples, so it names them",
            file.name(),
            file.title(best)
        ));
        names = Some(best);
    }
    let mut sheet = file.into_sheet(names)?;
    if let Some(samples) = &mut sheet.samples {
        pattern::rename(sheet.file, samples, rules)?;
    }
    Ok(sheet)
}

/// The columns that are likely to hold names, among which a pattern is sought if none matches.
pub fn candidates(file: &OutcomeFile) -> Vec<Vec<String>> {
    let is_likely =
        |position: usize| position == 0 || is_name_title(file.title(position).as_bytes());
    file.possible_names()
        .filter(|&(position, _)| is_likely(position))
        .map(|(_, cells)| cells.to_vec())
        .collect()
}

/// The column that has most of some view's names. Of equally good ones it is the first.
fn best_column<T: Scalar>(file: &OutcomeFile, tables: &[Table<T>], rules: &Rules) -> Option<usize> {
    let keys = |names: &[String]| -> HashSet<String> {
        pattern::applied(names, rules)
            .iter()
            .map(|name| loosely(name))
            .collect()
    };
    let mut lists = Vec::new();
    for table in tables {
        let could_be_names = table.name_column == NameColumn::Ambiguous
            && table.rows.iter().all(|cell| is_integer(cell));
        let rows = if could_be_names {
            Some(&table.rows[..])
        } else {
            table.names(Axis::Rows)
        };
        lists.extend(rows.into_iter().chain(table.names(Axis::Columns)).map(keys));
    }

    let mut best = None;
    let mut best_share = 0.0;
    for (position, cells) in file.possible_names() {
        let own = keys(cells);
        let share_of = |list: &HashSet<String>| {
            own.intersection(list).count() as f64 / list.len().min(cells.len()) as f64
        };
        let share = lists.iter().map(share_of).fold(0.0, f64::max);
        let is_usual = Some(position) == file.usual_names();
        if is_usual && share >= MOST && own.len() == cells.len() {
            return Some(position);
        }
        // Whole numbers, such as ages, match other numbers by chance, so they must not repeat.
        let is_plausible =
            is_usual || own.len() == cells.len() || !cells.iter().all(|cell| is_integer(cell));
        if is_plausible && share >= MOST && share > best_share {
            best = Some(position);
            best_share = share;
        }
    }
    best
}
