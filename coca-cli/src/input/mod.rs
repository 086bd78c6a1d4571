//! From files to views on the same samples.

mod cell;
mod doubts;
mod format;
mod layout;
pub mod limits;
mod matching;
mod orientation;
mod outcome;
mod reader;
mod scoring;
pub mod stream;
mod table;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use coca::{Scalar, Table as _, ViewNames, Views};
use rayon::prelude::*;

use self::matching::{Listing, match_samples};
pub use self::outcome::{Classes, Outcome, OutcomeFile};
pub use self::scoring::NewSamples;
pub use self::table::Table;
use self::table::{Numbers, distinct};
use crate::args;
use crate::wording::{counted, some_of};

/// What the rows and columns are called.
pub struct Names {
    pub samples: Vec<String>,
    pub views: Vec<ViewNames>,
}

/// What a command needs of the outcome file.
#[derive(Clone, Copy, Default)]
pub struct Needs<'n> {
    /// Whether a sample is useless without its outcome.
    pub outcome: bool,
    pub group_column: Option<&'n str>,
}

/// The views, with their rows in the same order.
pub struct Dataset<T> {
    pub names: Names,
    tables: Vec<Numbers<T>>,
    pub outcome: Option<Outcome>,
    pub groups: Option<Outcome>,
    /// What was assumed or left out in reading.
    pub notes: Vec<String>,
    pub seconds: f64,
}

/// Runs `read` on an open file, and puts the path in front of any error.
fn with_file<R>(path: &Path, read: impl FnOnce(File) -> Result<R>) -> Result<R> {
    let open = || {
        ensure!(!path.is_dir(), "it is a folder");
        read(File::open(path)?)
    };
    open().with_context(|| path.display().to_string())
}

/// Each file's stem, or its sheet if the file is given twice. Equal stems get their folder's name in
/// front and, if that is not enough, a number.
fn view_names(paths: &[PathBuf], formats: &[args::Format]) -> Vec<String> {
    let stem = |path: &Path| {
        let unpacked = if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz")) {
            path.with_extension("")
        } else {
            path.into()
        };
        unpacked.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ")
    };
    let name = |(path, format): (&PathBuf, &args::Format)| {
        if let Some(sheet) = &format.sheet
            && paths.iter().filter(|&other| other == path).count() > 1
        {
            return sheet.replace(char::is_control, " ");
        }
        let clashes = paths.iter().any(|other| other.parent() != path.parent() && stem(other) == stem(path));
        let folder = path.parent().and_then(Path::file_name).filter(|_| clashes);
        folder.map_or_else(|| stem(path), |folder| format!("{}/{}", folder.to_string_lossy(), stem(path)))
    };
    distinct(paths.iter().zip(formats).map(name).collect()).0
}

/// The tables as their files have them, with the orientation that the options give.
fn read_tables<T: Scalar>(paths: &[PathBuf], input: &args::Input, notes: &mut Vec<String>) -> Result<Vec<Table<T>>> {
    let formats = input.view_formats(paths.len())?;
    let read = |(path, name, format): (&PathBuf, String, _)| with_file(path, |file| Table::read(&name, file, format));
    let mut tables = (paths, view_names(paths, &formats), &formats)
        .into_par_iter()
        .map(read)
        .collect::<Vec<_>>()
        .into_iter()
        .collect::<Result<Vec<_>>>()?;
    notes.extend(tables.iter().flat_map(|table| table.notes.iter().map(|note| format!("{}: {note}", table.name))));
    orientation::obey(&mut tables, input)?;
    Ok(tables)
}

fn listing<T: Scalar>(table: &Table<T>) -> Listing<'_> {
    Listing { file: &table.name, names: table.samples(), count: table.numbers.shape().0 }
}

fn repeated_features(view: &str, repeated: &[String]) -> Option<String> {
    (!repeated.is_empty()).then(|| {
        format!("{view}: kept duplicate feature names apart by adding #2, #3 and so on: {}", some_of(repeated))
    })
}

impl<T: Scalar> Dataset<T> {
    pub fn read(paths: &[PathBuf], input: &args::Input, outcome: &args::Outcome, needs: Needs<'_>) -> Result<Self> {
        let (start, mut notes) = (Instant::now(), Vec::new());
        let tables = read_tables(paths, input, &mut notes)?;
        let format = input.outcome_format(paths.len())?;
        let read = |path: &PathBuf| {
            with_file(path, |file| {
                OutcomeFile::read(file, &format, outcome.outcome_column.as_deref(), needs.group_column)
            })
        };
        let outcomes = outcome.outcome.as_ref().map(read).transpose()?;
        let data = Self::align(tables, outcomes, input.loose_names, needs, notes)?;
        Ok(Self { seconds: start.elapsed().as_secs_f64(), ..data })
    }

    pub fn align(
        mut tables: Vec<Table<T>>,
        outcomes: Option<OutcomeFile>,
        loose: bool,
        needs: Needs<'_>,
        mut notes: Vec<String>,
    ) -> Result<Self> {
        let known = outcomes.as_ref().and_then(|file| file.samples.as_deref());
        orientation::find_names(&mut tables, known)?;
        orientation::find_samples(&mut tables, known, &mut notes);
        let mut matching = match_samples(&tables.iter().map(listing).collect::<Vec<_>>(), loose, &mut notes)?;
        let (mut outcome, mut groups) = (None, None);
        if let Some(file) = &outcomes {
            let mut rows = outcome_rows(file, &tables, &matching, loose, &mut notes)?;
            let needed = [Some(&file.outcome).filter(|_| needs.outcome), file.groups.as_ref()];
            let usable: Vec<bool> = rows
                .iter()
                .map(|row| needed.iter().flatten().all(|column| row.is_some_and(|row| !column.cells[row].is_empty())))
                .collect();
            let lacking: Vec<_> =
                matching.samples.iter().zip(&usable).filter(|(_, usable)| !**usable).map(|(name, _)| name).collect();
            ensure!(lacking.len() < usable.len(), "no sample of the views has a value in the outcome file");
            notes.extend((!lacking.is_empty()).then(|| {
                format!("left out {} without an outcome: {}", counted(lacking.len(), "sample"), some_of(lacking))
            }));
            retain(&mut matching.samples, &usable);
            matching.rows.iter_mut().for_each(|rows| retain(rows, &usable));
            retain(&mut rows, &usable);
            (outcome, groups) =
                (Some(file.outcome.select(&rows)), file.groups.as_ref().map(|groups| groups.select(&rows)));
        }
        let mut views = Vec::new();
        for (table, rows) in tables.iter_mut().zip(matching.rows) {
            let (features, repeated) = table.features();
            notes.extend(repeated_features(&table.name, &repeated));
            notes.extend(doubts::blank_samples(table, &rows, &matching.samples));
            table.numbers.keep_samples(rows);
            views.push(ViewNames::new(&table.name, features));
        }
        let tables: Vec<_> = tables.into_iter().map(|table| table.numbers).collect();
        notes.extend(doubts::twins(&views, &tables));
        Ok(Self { names: Names { samples: matching.samples, views }, tables, outcome, groups, notes, seconds: 0.0 })
    }

    pub fn views(&self) -> coca::Result<Views<'_, T>> {
        Views::new(&self.tables)
    }
}

fn retain<V>(values: &mut Vec<V>, keep: &[bool]) {
    let mut keep = keep.iter();
    values.retain(|_| keep.next() == Some(&true));
}

/// The outcome file's row of each sample, if it has one.
fn outcome_rows<T: Scalar>(
    file: &OutcomeFile,
    tables: &[Table<T>],
    matching: &matching::Matching,
    loose: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<usize>>> {
    const FILE: &str = "the outcome file";
    let (samples, own) =
        (&matching.samples, Listing { file: FILE, names: file.samples.as_deref(), count: file.outcome.cells.len() });
    let Some(names) = own.names.filter(|_| tables.iter().any(|table| table.samples().is_some())) else {
        let all: Vec<_> = tables.iter().map(listing).chain([own]).collect();
        return match_samples(&all, loose, notes).map(|_| (0..samples.len()).map(Some).collect());
    };
    let index = matching::index(FILE, names, loose)?;
    if !loose {
        matching::check_spelling(("the views", samples), (FILE, names))?;
    }
    let rows: Vec<_> = samples.iter().map(|name| index.get(&matching::key(name, loose)).copied()).collect();
    let unused = matching::others(names, rows.iter().flatten());
    ensure!(
        unused.len() < names.len(),
        "no sample name of {FILE} ({}) is among the views' ({})",
        some_of(names.iter().take(3)),
        some_of(samples.iter().take(3))
    );
    notes.extend(
        (!unused.is_empty()).then(|| {
            format!("{FILE} has {} that the views lack: {}", counted(unused.len(), "sample"), some_of(unused))
        }),
    );
    Ok(rows)
}
