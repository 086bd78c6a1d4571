//! Matches the outcome file, and the metadata, to the samples of the views.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use coca::{Model, Scalar};

use super::rules::Needs;
use super::samples::{Index, Listing, Matching, examples, match_samples, others};
use super::spelling::{self, Named};
use crate::input::levels;
use crate::input::outcome::Outcome;
use crate::input::table::Sheet;
use crate::input::vocabulary::is_gap;
use crate::wording::{counted, some_of, with_names};

/// What is known of the matched samples besides the views, in their order.
#[derive(Default)]
pub struct Known {
    pub outcome: Option<Outcome>,
    /// The further columns that the command needs, in the order in which it asked for them.
    pub columns: Vec<Outcome>,
    /// The column that colours the report. A sample needs no value in it.
    pub colour: Option<Outcome>,
}

impl Known {
    /// Gives each level of each column one spelling, which for new samples is the `model`'s.
    pub fn merge_levels<T: Scalar>(&mut self, model: Option<&Model<T>>, notes: &mut Vec<String>) {
        let mut merged = Vec::new();
        if let Some(outcome) = &mut self.outcome {
            merged.push(levels::merge(outcome, model.map_or(&[], Model::classes)));
        }
        for column in self.columns.iter_mut().chain(&mut self.colour) {
            let known = model.and_then(|model| model.levels(&column.name));
            merged.push(levels::merge(column, known.unwrap_or_default()));
        }
        // One column may have several uses.
        for note in merged.into_iter().flatten() {
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
    }
}

/// Finds each sample in the sheets, and removes from `matching` those that lack a value that is needed.
pub fn attach(
    sheets: Vec<Sheet>,
    views: &[Listing<'_>],
    matching: &mut Matching,
    loose: bool,
    needs: Needs<'_>,
    notes: &mut Vec<String>,
) -> Result<Known> {
    let mut known = Known::default();
    for sheet in sheets {
        let rows = find_rows(&sheet, views, &matching.samples, loose, notes)?;
        known.outcome = known
            .outcome
            .or(sheet.outcome.map(|outcome| outcome.select(&rows)));
        known.colour = known
            .colour
            .or(sheet.colour.map(|colour| colour.select(&rows)));
        known
            .columns
            .extend(sheet.columns.iter().map(|column| column.select(&rows)));
    }

    let mut usable = vec![true; matching.samples.len()];
    if let Some(outcome) = &known.outcome
        && needs.outcome
    {
        require(outcome, "an outcome", &matching.samples, &mut usable, notes)?;
    }
    for column in &known.columns {
        require(
            column,
            &format!("a value of {}", column.name),
            &matching.samples,
            &mut usable,
            notes,
        )?;
    }

    let kept: Vec<usize> = (0..usable.len()).filter(|&sample| usable[sample]).collect();
    matching.samples = kept
        .iter()
        .map(|&sample| std::mem::take(&mut matching.samples[sample]))
        .collect();
    for positions in &mut matching.positions {
        *positions = kept.iter().map(|&sample| positions[sample]).collect();
    }
    let rows: Vec<Option<usize>> = kept.into_iter().map(Some).collect();
    for column in known
        .outcome
        .iter_mut()
        .chain(&mut known.columns)
        .chain(&mut known.colour)
    {
        *column = column.select(&rows);
    }
    for note in known
        .outcome
        .iter()
        .chain(&known.colour)
        .filter_map(placeholders)
    {
        if !notes.contains(&note) {
            notes.push(note);
        }
    }
    Ok(known)
}

/// The warning about samples that stay, but have no value in `column` because of a word that could be a class.
fn placeholders(column: &Outcome) -> Option<String> {
    let has_placeholder = |&sample: &usize| {
        let word = column.gap_word(sample);
        word.is_some_and(|word| !is_gap(word.as_bytes()))
    };
    let lacking: Vec<usize> = (0..column.cells.len()).filter(has_placeholder).collect();
    if lacking.is_empty() {
        return None;
    }
    Some(format!(
        "there is no value of {} for {}{}",
        column.name,
        counted(lacking.len(), "sample"),
        gap_advice(column, &lacking)
    ))
}

/// The end of a message about `lacking` samples: which words made their gaps, and the option that keeps one.
fn gap_advice(column: &Outcome, lacking: &[usize]) -> String {
    let words: BTreeSet<&String> = lacking
        .iter()
        .filter_map(|&sample| column.gap_word(sample))
        .collect();
    // NA is the least likely of them to be a class.
    let likeliest = words.iter().min_by_key(|word| is_gap(word.as_bytes()));
    likeliest.map_or_else(String::new, |word| {
        format!(
            "; {} stood for a gap, and {} makes that word a value",
            some_of(&words),
            with_names("--not-na", [word])
        )
    })
}

/// The sheet's row of each of `samples`, if it has one.
fn find_rows(
    sheet: &Sheet,
    views: &[Listing<'_>],
    samples: &[String],
    loose: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<usize>>> {
    let names = sheet.samples.as_deref();
    if let Some(names) = names
        && views.iter().any(|view| view.names.is_some())
    {
        return by_name(
            Named {
                file: sheet.file,
                names,
            },
            samples,
            loose,
            notes,
        );
    }
    // By position, once the files are seen to allow it.
    let mut files = views.to_vec();
    files.push(Listing {
        file: sheet.file,
        names,
        count: sheet.rows,
    });
    match_samples(&files, loose, notes)?;
    Ok((0..samples.len()).map(Some).collect())
}

fn by_name(
    own: Named<'_>,
    samples: &[String],
    loose: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<usize>>> {
    let Named { file, names } = own;
    let index = Index::new(own, loose)?;
    if !loose {
        spelling::check(
            Named {
                file: "the views",
                names: samples,
            },
            own,
        )?;
    }
    let rows: Vec<Option<usize>> = samples.iter().map(|name| index.find(name)).collect();
    let unused = others(names, rows.iter().flatten());
    ensure!(
        unused.len() < names.len(),
        "no sample name of {file} ({}) is among the views' ({})",
        examples(names),
        examples(samples)
    );
    if !unused.is_empty() {
        notes.push(format!(
            "{file} has {} that the views lack: {}",
            counted(unused.len(), "sample"),
            some_of(unused)
        ));
    }
    Ok(rows)
}

/// Marks the samples that have a gap in `column` as not usable, and says which words made the gaps.
fn require(
    column: &Outcome,
    what: &str,
    samples: &[String],
    usable: &mut [bool],
    notes: &mut Vec<String>,
) -> Result<()> {
    let lacking: Vec<usize> = (0..samples.len())
        .filter(|&sample| usable[sample] && column.cells[sample].is_empty())
        .collect();
    if lacking.is_empty() {
        return Ok(());
    }
    for &sample in &lacking {
        usable[sample] = false;
    }
    let advice = gap_advice(column, &lacking);
    ensure!(
        usable.contains(&true),
        "no sample of the views has a value of {}{advice}",
        column.name
    );
    let names = some_of(lacking.iter().map(|&sample| &samples[sample]));
    notes.push(format!(
        "left out {} without {what}: {names}{advice}",
        counted(lacking.len(), "sample")
    ));
    Ok(())
}
