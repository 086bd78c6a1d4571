//! Reads tall files side by side, a batch of rows at a time, into moments.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use coca::{MatRef, Moments, Scalar, ViewNames, Views};
use rayon::prelude::*;

use super::matching::key;
use super::reader::{FirstColumn, Reader};
use super::table::distinct;
use super::{Dataset, Names, doubts, orientation, repeated_features, view_names, with_file};
use crate::args;

/// Entries of all views in one batch.
const BATCH: usize = 1 << 20;

/// One file, and its current batch.
struct Source<'p> {
    path: &'p Path,
    reader: Reader,
    names: Vec<String>,
    values: Vec<f64>,
}

impl Source<'_> {
    fn fill(&mut self, rows: usize) -> Result<()> {
        self.names.clear();
        self.values.clear();
        while self.names.len() < rows {
            let Some(name) = self.reader.next(&mut self.values).with_context(|| self.path.display().to_string())?
            else {
                break;
            };
            self.names.push(name);
        }
        Ok(())
    }

    /// The batch's numbers, less a doubtful first column that has turned out to hold names.
    fn table(&mut self, named: bool) -> coca::Result<MatRef<'_, f64>> {
        let (width, dropped) =
            (self.reader.titles.len(), usize::from(named && self.reader.first == FirstColumn::Doubtful));
        if dropped > 0 {
            let mut place = 0..;
            self.values.retain(|_| place.next().is_some_and(|place| place % width > 0));
        }
        MatRef::row_major(&self.values, self.names.len(), width - dropped)
    }
}

/// The files' names, with no samples, and the moments of each of `folds` folds.
pub fn read<T: Scalar>(
    paths: &[PathBuf],
    input: &args::Input,
    folds: usize,
    seed: u64,
) -> Result<(Dataset<T>, Vec<Moments>)> {
    let formats = input.view_formats(paths.len())?;
    let (start, views) = (Instant::now(), view_names(paths, &formats));
    let open = |(path, format)| {
        with_file(path, |file| Reader::new(file, format, false)).map(|reader| Source {
            path,
            reader,
            names: Vec::new(),
            values: Vec::new(),
        })
    };
    let mut sources: Vec<Source<'_>> =
        paths.iter().map(PathBuf::as_path).zip(&formats).map(open).collect::<Result<_>>()?;
    ensure!(
        sources.iter().all(|source| !source.reader.is_transposed()),
        "a GCT file has features in rows, so it cannot be streamed"
    );
    let rows = (BATCH / sources.iter().map(|source| source.reader.titles.len()).sum::<usize>())
        .clamp(256, 20_000)
        .next_multiple_of(folds);
    let fill = |sources: &mut [Source<'_>]| {
        sources.par_iter_mut().map(|source| source.fill(rows)).collect::<Vec<_>>().into_iter().collect::<Result<()>>()
    };
    fill(&mut sources)?;

    let named = find_names(&sources, &views)?;
    let mut data = describe(&sources, views, &named);
    let names = sources.iter().zip(&named).filter(|(_, named)| **named).map(|(source, _)| &source.names[..]);
    data.notes.extend(doubts::row_numbers(&names.collect::<Vec<_>>()));
    let mut moments =
        vec![Moments::new(&data.names.views.iter().map(|view| view.features.len()).collect::<Vec<_>>())?; folds];
    let (mut done, mut twins) = (0, None);
    while sources.iter().any(|source| !source.names.is_empty()) {
        check_batch(&sources, &named, input.loose_names, done)?;
        let tables: Vec<_> =
            sources.iter_mut().zip(&named).map(|(source, &named)| source.table(named)).collect::<coca::Result<_>>()?;
        if done == 0 || twins.is_some() {
            twins = doubts::twins(&data.names.views, &tables);
        }
        let batch = Views::new(tables)?;
        let add = |(fold, moments): (usize, &mut Moments)| {
            let own: Vec<usize> = (0..batch.samples()).filter(|row| fold_of(done + row, folds, seed) == fold).collect();
            if own.is_empty() { Ok(()) } else { moments.add(&batch.select(&own)?) }
        };
        moments.par_iter_mut().enumerate().try_for_each(add)?;
        done += batch.samples();
        drop(batch);
        fill(&mut sources)?;
    }
    data.notes.extend(twins);
    for (source, view) in sources.iter().zip(&data.names.views) {
        data.notes.extend(source.reader.notes().iter().map(|note| format!("{}: {note}", view.name)));
    }
    Ok((Dataset { seconds: start.elapsed().as_secs_f64(), ..data }, moments))
}

/// Each run of `folds` rows is dealt out to the folds from a random one on, which keeps them even.
fn fold_of(row: usize, folds: usize, seed: u64) -> usize {
    use rand::{RngExt, SeedableRng};
    let run = seed.rotate_left(32) ^ (row / folds) as u64;
    (row + rand::rngs::Xoshiro256PlusPlus::seed_from_u64(run).random_range(0..folds)) % folds
}

/// Whether each file has sample names, going by the first batch.
fn find_names(sources: &[Source<'_>], views: &[String]) -> Result<Vec<bool>> {
    let verdict = |(index, source): (usize, &Source<'_>)| {
        let others = sources
            .iter()
            .enumerate()
            .filter(|(other, source)| *other != index && source.reader.first != FirstColumn::Values);
        let lists: Vec<_> =
            others.map(|(_, other)| (&other.names[..], other.reader.first == FirstColumn::Names)).collect();
        match source.reader.first {
            FirstColumn::Doubtful => {
                orientation::holds_names(&views[index], &source.reader.titles[0], &source.names, &lists)
            }
            first => Ok(first == FirstColumn::Names),
        }
    };
    sources.iter().enumerate().map(verdict).collect()
}

fn describe<T>(sources: &[Source<'_>], views: Vec<String>, named: &[bool]) -> Dataset<T> {
    let (mut names, mut notes) = (Vec::new(), Vec::new());
    for ((source, view), &named) in sources.iter().zip(views).zip(named) {
        let (features, repeated) = distinct(
            source.reader.titles[usize::from(named && source.reader.first == FirstColumn::Doubtful)..].to_vec(),
        );
        notes.extend(repeated_features(&view, &repeated));
        notes.extend((!named).then(|| format!("{view} has no sample names, so rows were matched by position")));
        names.push(ViewNames::new(view, features));
    }
    Dataset {
        names: Names { samples: Vec::new(), views: names },
        tables: Vec::new(),
        outcome: None,
        groups: None,
        notes,
        seconds: 0.0,
    }
}

/// The files must have the same samples in the same order, and no gaps.
fn check_batch(sources: &[Source<'_>], named: &[bool], loose: bool, done: usize) -> Result<()> {
    let first = &sources[named.iter().position(|&named| named).unwrap_or(0)];
    for (source, &named) in sources.iter().zip(named) {
        let (ours, theirs) = (first.path.display(), source.path.display());
        let differs = |(a, b): (&String, &String)| a != b && key(a, loose) != key(b, loose);
        if let Some(row) = first.names.iter().zip(&source.names).position(differs).filter(|_| named) {
            let (a, b) = (&first.names[row], &source.names[row]);
            bail!(
                "--stream needs the same samples in the same order, but sample {} is {a} in {ours} and {b} in {theirs}",
                done + row + 1
            );
        }
        let common = done + first.names.len().min(source.names.len());
        ensure!(
            first.names.len() == source.names.len(),
            "one of {ours} and {theirs} ends after {common} samples, and the other goes on"
        );
        if let Some(place) = source.values.iter().position(|value| value.is_nan()) {
            let titles = &source.reader.titles;
            bail!(
                "{theirs}: sample {} lacks {}, and --stream cannot fill gaps",
                done + place / titles.len() + 1,
                titles[place % titles.len()]
            );
        }
    }
    Ok(())
}
