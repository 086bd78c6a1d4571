//! Finds annotation that stands among the samples under a title that we do not know: identifiers, positions, masses.
//!
//! Only a line at a table's edge is examined, and only if its name is not built like the samples' names. An outlier can
//! be on any scale, so that alone never removes a line.

use std::collections::HashSet;

use anyhow::{Result, bail};
use coca::Scalar;

use super::profile::{Profile, Signs};
use super::rules::Rules;
use crate::input::aside::Reason;
use crate::input::axis::Axis;
use crate::input::names::key;
use crate::input::table::{NameColumn, Table, drop_option};
use crate::wording::{some_of, with_names};

/// The lines at each edge that are examined. Exports have up to about this many columns of numeric annotation.
const EDGE: usize = 16;

/// The samples that a line is compared with, from all along the table.
const COMPARED: usize = 31;

/// The characters that two names must start with to be of one series, as TCGA's barcodes are.
const SERIES: usize = 4;

/// A row or column at the edge of a table, which could be annotation.
struct Candidate {
    position: usize,
    name: String,
    /// Whether the name has no digit, though nearly all the samples' names have.
    has_odd_name: bool,
    /// Whether it is a column before the samples, where most annotation stands.
    leads: bool,
    signs: Signs,
}

/// From the most like a sample to the least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Verdict {
    Sample,
    /// It stays, with a warning.
    Suspect,
    /// The user must say.
    Unclear,
    Annotation,
}

impl Candidate {
    fn verdict(&self) -> Verdict {
        let signs = self.signs;
        let looks_like_identifiers = signs.whole && signs.apart;
        let looks_like_positions = signs.sorted && (signs.whole || signs.untied);
        let looks_like_masses = signs.sorted && signs.apart;
        let name_confirms_it = self.has_odd_name && (signs.whole || looks_like_masses);
        if looks_like_identifiers || looks_like_positions || name_confirms_it {
            return Verdict::Annotation;
        }
        let stands_as_annotation = self.has_odd_name && self.leads;
        if looks_like_masses || (stands_as_annotation && (signs.apart || signs.untied)) {
            return Verdict::Unclear;
        }
        if signs.whole || (self.has_odd_name && signs.any()) {
            return Verdict::Suspect;
        }
        Verdict::Sample
    }
}

/// Sets annotation aside, or asks.
pub fn leave_out<T: Scalar>(
    tables: &mut [Table<T>],
    known_samples: Option<&[String]>,
    rules: &Rules,
    notes: &mut Vec<String>,
) -> Result<()> {
    let candidates: Vec<Vec<Candidate>> = tables
        .iter()
        .map(|table| candidates_of(table, known_samples, rules))
        .collect();
    let mut annotation = vec![Vec::new(); tables.len()];
    for (view, table) in tables.iter().enumerate() {
        for line in candidates[view].iter().filter(|line| line.signs.any()) {
            let could_name_rows = could_name_features(table, line.position);
            let what = format!(
                "{}: the {} {}",
                table.name,
                table.sample_axis().noun(),
                line.name
            );
            let drop = drop_option(tables, view, &line.name);
            let keep = with_names("--not-drop", [&line.name]);
            match across_files(line, tables, &candidates, rules) {
                Verdict::Annotation => annotation[view].push(line.position),
                Verdict::Unclear if could_name_rows => bail!(
                    "{what} could name the features or be a sample; say which with {} or {keep}",
                    table.per_view.option("--row-names", "yes")
                ),
                Verdict::Unclear => bail!(
                    "{what} is so unlike the samples that it may be annotation; leave it out with {drop}, or keep it with {keep}"
                ),
                Verdict::Suspect => {
                    notes.push(format!(
                        "{what} is unlike the other samples; if it is annotation, give {drop}"
                    ));
                }
                Verdict::Sample => {}
            }
        }
    }
    for (table, positions) in tables.iter_mut().zip(annotation) {
        set_aside(table, positions, notes);
    }
    Ok(())
}

/// The verdict of the table in which the line is least like a sample, unless in another it is just like one.
fn across_files<T: Scalar>(
    line: &Candidate,
    tables: &[Table<T>],
    candidates: &[Vec<Candidate>],
    rules: &Rules,
) -> Verdict {
    let own_key = key(&line.name, rules.loose);
    let is_same = |name: &String| key(name, rules.loose) == own_key;
    let mut verdict = Verdict::Sample;
    let mut is_in_every_file = true;
    let mut is_plain_somewhere = false;
    for (table, lines) in tables.iter().zip(candidates) {
        match lines.iter().find(|other| is_same(&other.name)) {
            Some(other) if other.signs.any() => {
                if other.verdict() > verdict {
                    verdict = other.verdict();
                }
            }
            _ if table
                .samples()
                .is_some_and(|samples| samples.iter().any(is_same)) =>
            {
                is_plain_somewhere = true
            }
            _ => is_in_every_file &= table.samples().is_none(),
        }
    }
    match verdict {
        Verdict::Annotation if !is_plain_somewhere => Verdict::Annotation,
        // Matching leaves it out, and names it, as it does any sample that a file lacks.
        _ if !is_in_every_file => Verdict::Sample,
        Verdict::Annotation => Verdict::Unclear,
        Verdict::Unclear if is_plain_somewhere => Verdict::Suspect,
        verdict => verdict,
    }
}

/// The lines from each edge up to the first that is surely a sample, with what their values show.
fn candidates_of<T: Scalar>(
    table: &Table<T>,
    known_samples: Option<&[String]>,
    rules: &Rules,
) -> Vec<Candidate> {
    let Some(names) = table.samples().filter(|_| !table.is_declared) else {
        return Vec::new();
    };
    let compared: Vec<usize> = (0..names.len())
        .rev()
        .step_by(names.len().div_ceil(COMPARED))
        .collect();
    let is_unlike_in_name = |&position: &usize| {
        let is_of_its_series = |&other: &usize| {
            other != position && are_of_one_series(&names[position], &names[other])
        };
        !compared.iter().any(is_of_its_series)
    };
    let leading: Vec<usize> = (0..names.len())
        .take(EDGE)
        .take_while(is_unlike_in_name)
        .collect();
    let trailing: Vec<usize> = (leading.len()..names.len())
        .rev()
        .take(EDGE)
        .take_while(is_unlike_in_name)
        .collect();
    let at_edge = [&leading[..], &trailing].concat();
    if at_edge.is_empty() {
        return Vec::new();
    }

    let mut samples: Vec<usize> = compared
        .iter()
        .copied()
        .filter(|position| !at_edge.contains(position))
        .collect();
    if samples.len() < 2 {
        samples = compared;
    }
    let numbered = samples
        .iter()
        .filter(|&&position| has_digit(&names[position]))
        .count();
    let are_numbered = 5 * numbered >= 4 * samples.len();
    let profiles: Vec<Profile> = samples
        .iter()
        .map(|&position| Profile::of(&table.numbers, position))
        .collect();

    let known: HashSet<&String> = known_samples.into_iter().flatten().collect();
    let is_known_sample = |name: &String| rules.not_drop.has(name) || known.contains(name);
    let line = |position: usize| Candidate {
        position,
        name: names[position].clone(),
        has_odd_name: are_numbered && !has_digit(&names[position]),
        leads: table.sample_axis() == Axis::Columns && leading.contains(&position),
        signs: Profile::of(&table.numbers, position).signs(&profiles),
    };
    at_edge
        .into_iter()
        .filter(|&position| !is_known_sample(&names[position]))
        .map(line)
        .collect()
}

fn has_digit(name: &str) -> bool {
    name.contains(char::is_numeric)
}

/// Whether two names are numbered, and differ only in their numbers or start alike.
fn are_of_one_series(first: &str, second: &str) -> bool {
    let letters = |name: &str| name.replace(char::is_numeric, "");
    let shared = first
        .chars()
        .zip(second.chars())
        .take_while(|(a, b)| a == b)
        .count();
    has_digit(first) && has_digit(second) && (shared >= SERIES || letters(first) == letters(second))
}

fn could_name_features<T: Scalar>(table: &Table<T>, position: usize) -> bool {
    let is_first_column = position == 0 && table.sample_axis() == Axis::Columns;
    is_first_column && table.first_may_be_names && table.name_column == NameColumn::Values
}

/// A first column that might have held names does so, now that it is no sample.
fn set_aside<T: Scalar>(table: &mut Table<T>, mut positions: Vec<usize>, notes: &mut Vec<String>) {
    let axis = table.sample_axis();
    if positions.len() == table.numbers.count(axis) {
        return;
    }
    if positions
        .first()
        .is_some_and(|&first| could_name_features(table, first))
    {
        notes.push(format!(
            "{}: the column {} is no sample, so it names the features",
            table.name, table.columns[0]
        ));
        table.name_column = NameColumn::Ambiguous;
        table.set_name_column(NameColumn::Names);
        positions = positions[1..].iter().map(|position| position - 1).collect();
    }
    if !positions.is_empty() {
        let names = some_of(table.leave_out(axis, &positions, Reason::NoSample));
        notes.push(format!(
            "{}: left out as annotation, being unlike the samples: {names}; --not-drop keeps a sample",
            table.name
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_series_is_numbered() {
        assert!(
            are_of_one_series("s9", "s10") && are_of_one_series("TCGA-A2-A0T2", "TCGA-BH-A18V")
        );
        assert!(!are_of_one_series("start", "s10") && !are_of_one_series("hg19", "s10"));
    }
}
