//! Reads tall files side by side, a batch of rows at a time, into moments.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use coca::{Error, Moments, Scalar, ViewNames, Views};
use coca_analysis::Spec;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::batch::{self, Batch};
use super::files::check_count;
use super::view_names::view_names;
use crate::args;
use crate::input::axis::Axis;
use crate::input::dataset::{Dataset, warnings};
use crate::input::matching::Rules;
use crate::input::matching::samples::{matched_by_position, only_row_numbers};
use crate::input::names::distinct;
use crate::input::table::NameColumn;
use crate::usage::Usage;

/// Entries of all views in one batch, which then takes 8 MiB.
const BATCH_ENTRIES: usize = 1 << 20;

/// Each batch passes over all the moments, so it needs rows enough to be worth that.
const FEWEST_ROWS: usize = 256;

/// In a narrow file, the names of more rows would outweigh their numbers.
const MOST_ROWS: usize = 20_000;

/// The files' names, with no samples, and the moments of each of the folds that `spec` has.
pub fn read<T: Scalar>(
    paths: &[PathBuf],
    input: &args::Input,
    spec: &Spec,
) -> Result<(Dataset<T>, Vec<Moments>)> {
    let (folds, screen) = (spec.folds(), spec.screen);
    let start = Instant::now();
    let mut batches = open(paths, input)?;
    // Cross-validation also merges the folds into one more set.
    let merged = usize::from(folds > 1);
    check_room::<T>(
        &batches.iter().map(fewest_features).collect::<Vec<_>>(),
        folds + merged,
        screen,
        0,
    )?;
    let columns: usize = batches.iter().map(|batch| batch.reader.titles.len()).sum();
    let rows = (BATCH_ENTRIES / columns)
        .clamp(FEWEST_ROWS, MOST_ROWS)
        .next_multiple_of(folds);
    advance(&mut batches, rows)?;
    batch::resolve_name_columns(&mut batches)?;

    let mut notes = Vec::new();
    let views = name_views(&batches, &mut notes);
    let widths: Vec<usize> = views.iter().map(|view| view.features.len()).collect();
    let mut moments = (0..folds)
        .map(|_| Moments::new(&widths))
        .collect::<coca::Result<Vec<_>>>()?;
    let mut done = 0;
    let mut twins = None;
    let rules = Rules::of(input);
    while batches.iter().any(|batch| !batch.names.is_empty()) {
        batches
            .iter_mut()
            .try_for_each(|batch| batch.rename(&rules))?;
        batch::check(&batches, input.loose_names, done)?;
        let tables = batches
            .iter_mut()
            .map(Batch::table)
            .collect::<coca::Result<Vec<_>>>()?;
        // Views are twins only if they are so in every batch.
        if done == 0 || twins.is_some() {
            twins = warnings::twins(&views, &tables);
        }
        // The fit's need grows until there are as many samples as features.
        if done < columns {
            check_room::<T>(&widths, merged, screen, done + tables[0].rows())?;
        }
        done += add_to_folds(&Views::new(tables)?, done, spec, &mut moments)?;
        advance(&mut batches, rows)?;
    }
    notes.extend(twins);
    for batch in &batches {
        notes.extend(
            batch
                .reader
                .notes()
                .iter()
                .map(|note| format!("{}: {note}", batch.view)),
        );
    }
    notes.extend(batch::not_found(&batches));
    let mut data = Dataset::without_samples(views, notes);
    data.seconds = start.elapsed().as_secs_f64();
    Ok((data, moments))
}

fn open<'p>(paths: &'p [PathBuf], input: &args::Input) -> Result<Vec<Batch<'p>>> {
    ensure!(
        input.rank.is_empty(),
        Usage("--rank needs the whole table, which --stream does not keep".into())
    );
    let formats = input.view_formats(paths.len())?;
    let mut batches = Vec::new();
    for ((path, view), format) in paths.iter().zip(view_names(paths, &formats)).zip(&formats) {
        batches.push(Batch::open(path, view, format)?);
    }
    check_count(batches.len())?;
    ensure!(
        batches
            .iter()
            .all(|batch| batch.reader.declared_sample_axis() != Some(Axis::Columns)),
        "a GCT or GEO file has features in rows, so it cannot be streamed"
    );
    Ok(batches)
}

/// The features of a file whose first column may yet turn out to hold names.
fn fewest_features(batch: &Batch<'_>) -> usize {
    let ambiguous = usize::from(batch.reader.name_column() == NameColumn::Ambiguous);
    (batch.reader.titles.len() - ambiguous).max(1)
}

/// Refuses to read on if `sets` more moments, and a fit to so many samples, would not fit in memory.
pub fn check_room<T>(
    widths: &[usize],
    sets: usize,
    screen: Option<usize>,
    samples: usize,
) -> Result<()> {
    let fitted = widths
        .iter()
        .map(|&width| width.min(screen.unwrap_or(width)))
        .sum();
    Moments::check_room::<T>(widths, sets, fitted, samples).map_err(|error| match error {
        Error::OutOfMemory { .. } => anyhow!(
            "{error}; --stream takes memory as the square of the {} features, so read wide files without it, or --screen them",
            widths.iter().sum::<usize>()
        ),
        other => other.into(),
    })
}

fn advance(batches: &mut [Batch<'_>], rows: usize) -> Result<()> {
    // Every file moves on, so that the error is the first file's whichever thread is faster.
    let results: Vec<Result<()>> = batches
        .par_iter_mut()
        .map(|batch| batch.advance(rows))
        .collect();
    results.into_iter().collect()
}

/// The views' names, with the warnings that the first rows raise.
fn name_views(batches: &[Batch<'_>], notes: &mut Vec<String>) -> Vec<ViewNames> {
    let mut views = Vec::new();
    let mut sample_names = Vec::new();
    for batch in batches {
        let features = distinct(batch.features().to_vec());
        notes.extend(warnings::repeated_features(&batch.view, &features));
        if batch.is_named() {
            sample_names.push(&batch.names[..]);
        } else {
            notes.push(matched_by_position(&batch.view));
        }
        views.push(ViewNames::new(&batch.view, features.names));
    }
    notes.extend(only_row_numbers(&sample_names));
    views
}

/// Adds each sample to the moments of its fold, and gives their number. `done` samples came before these.
pub fn add_to_folds(
    views: &Views<'_, f64>,
    done: usize,
    spec: &Spec,
    moments: &mut [Moments],
) -> coca::Result<usize> {
    let folds = moments.len();
    moments
        .par_iter_mut()
        .enumerate()
        .try_for_each(|(fold, moments)| {
            let rows: Vec<usize> = (0..views.samples())
                .filter(|row| fold_of(done + row, folds, spec.seed) == fold)
                .collect();
            if rows.is_empty() {
                Ok(())
            } else {
                spec.backend.add(moments, &views.select(&rows)?)
            }
        })?;
    Ok(views.samples())
}

/// Each run of `folds` rows is dealt out to the folds from a random one on, which keeps them even.
fn fold_of(row: usize, folds: usize, seed: u64) -> usize {
    let run = (row / folds) as u64;
    // The seed goes in the high bits, so that neighbouring seeds do not share their runs' draws.
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(32) ^ run);
    (row + random.random_range(0..folds)) % folds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_run_of_rows_reaches_every_fold() {
        for run in 0..20 {
            let mut folds: Vec<usize> = (0..5).map(|row| fold_of(5 * run + row, 5, 3)).collect();
            folds.sort_unstable();
            assert_eq!(folds, [0, 1, 2, 3, 4]);
        }
    }
}
