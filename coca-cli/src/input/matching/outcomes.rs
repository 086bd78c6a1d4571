//! Matches the outcome file to the samples of the views.

use anyhow::{Result, ensure};

use super::samples::{Index, Listing, Matching, examples, match_samples, others};
use super::spelling::{self, Named};
use crate::input::outcome::Outcome;
use crate::input::table::OutcomeFile;
use crate::wording::{counted, some_of};

/// What messages call it.
const FILE: &str = "the outcome file";

/// What a command needs of the outcome file.
#[derive(Clone, Copy, Default)]
pub struct Needs<'n> {
    /// Whether a sample is useless without its outcome.
    pub outcome: bool,
    pub group_column: Option<&'n str>,
}

/// The outcome file's row of each of `samples`, if it has one.
pub fn find_rows(
    file: &OutcomeFile,
    views: &[Listing<'_>],
    samples: &[String],
    loose: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<usize>>> {
    let names = file.samples.as_deref();
    if let Some(names) = names
        && views.iter().any(|view| view.names.is_some())
    {
        return by_name(names, samples, loose, notes);
    }
    // By position, once the files are seen to allow it.
    let mut files = views.to_vec();
    files.push(Listing { file: FILE, names, count: file.outcome.cells.len() });
    match_samples(&files, loose, notes)?;
    Ok((0..samples.len()).map(Some).collect())
}

fn by_name(names: &[String], samples: &[String], loose: bool, notes: &mut Vec<String>) -> Result<Vec<Option<usize>>> {
    let own = Named { file: FILE, names };
    let index = Index::new(own, loose)?;
    if !loose {
        spelling::check(Named { file: "the views", names: samples }, own)?;
    }
    let rows: Vec<Option<usize>> = samples.iter().map(|name| index.find(name)).collect();
    let unused = others(names, rows.iter().flatten());
    ensure!(
        unused.len() < names.len(),
        "no sample name of {FILE} ({}) is among the views' ({})",
        examples(names),
        examples(samples)
    );
    if !unused.is_empty() {
        notes.push(format!("{FILE} has {} that the views lack: {}", counted(unused.len(), "sample"), some_of(unused)));
    }
    Ok(rows)
}

/// Removes from `rows` and `matching` the samples that lack their group, or an outcome that is needed.
pub fn leave_out_lacking(
    file: &OutcomeFile,
    needs: Needs<'_>,
    rows: &mut Vec<Option<usize>>,
    matching: &mut Matching,
    notes: &mut Vec<String>,
) -> Result<()> {
    let mut needed: Vec<&Outcome> = file.groups.iter().collect();
    if needs.outcome {
        needed.push(&file.outcome);
    }
    let has_value = |column: &Outcome, row: Option<usize>| row.is_some_and(|row| !column.cells[row].is_empty());
    let usable: Vec<bool> = rows.iter().map(|&row| needed.iter().all(|column| has_value(column, row))).collect();
    ensure!(usable.contains(&true), "no sample of the views has a value in {FILE}");

    let lacking: Vec<&String> =
        matching.samples.iter().zip(&usable).filter(|&(_, &usable)| !usable).map(|(name, _)| name).collect();
    if !lacking.is_empty() {
        notes.push(format!("left out {} without an outcome: {}", counted(lacking.len(), "sample"), some_of(lacking)));
    }
    retain(rows, &usable);
    retain(&mut matching.samples, &usable);
    for positions in &mut matching.positions {
        retain(positions, &usable);
    }
    Ok(())
}

fn retain<V>(values: &mut Vec<V>, keep: &[bool]) {
    let mut keep = keep.iter();
    values.retain(|_| keep.next() == Some(&true));
}
