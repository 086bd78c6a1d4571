//! From paths to named tables.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use coca::Scalar;
use rayon::prelude::*;

use crate::args::{Format, Input};
use crate::input::cell::printable;
use crate::input::matching::orientation;
use crate::input::names::distinct;
use crate::input::table::Table;

/// The tables as their files have them, with the orientation that the options give.
pub fn read_tables<T: Scalar>(paths: &[PathBuf], input: &Input, notes: &mut Vec<String>) -> Result<Vec<Table<T>>> {
    let formats = input.view_formats(paths.len())?;
    let names = view_names(paths, &formats);
    let read = |view: usize| with_file(&paths[view], |file| Table::read(&names[view], file, &formats[view]));
    // Every file is read to its end, so that the error is the first file's whichever thread is faster.
    let results: Vec<Result<Table<T>>> = (0..paths.len()).into_par_iter().map(read).collect();
    let mut tables = results.into_iter().collect::<Result<Vec<_>>>()?;
    for table in &tables {
        notes.extend(table.notes.iter().map(|note| format!("{}: {note}", table.name)));
    }
    orientation::obey(&mut tables, input)?;
    Ok(tables)
}

/// Runs `read` on an open file, and puts the path in front of any error.
pub fn with_file<R>(path: &Path, read: impl FnOnce(File) -> Result<R>) -> Result<R> {
    let open = || {
        ensure!(!path.is_dir(), "it is a folder");
        read(File::open(path)?)
    };
    open().with_context(|| path.display().to_string())
}

/// Each file's stem, or its sheet if the file is given twice. Equal stems get their folder's name in
/// front and, if that is not enough, a number.
pub fn view_names(paths: &[PathBuf], formats: &[Format]) -> Vec<String> {
    let names = paths.iter().zip(formats).map(|(path, format)| view_name(path, format, paths));
    distinct(names.collect()).names
}

fn view_name(path: &Path, format: &Format, all: &[PathBuf]) -> String {
    let is_given_twice = all.iter().filter(|&other| other == path).count() > 1;
    if is_given_twice && let Some(sheet) = &format.sheet {
        return printable(sheet);
    }
    let name = stem(path);
    let clashes = all.iter().any(|other| other.parent() != path.parent() && stem(other) == name);
    match path.parent().and_then(Path::file_name) {
        Some(folder) if clashes => format!("{}/{name}", folder.to_string_lossy()),
        _ => name,
    }
}

/// `gene` for `gene.csv` and for `gene.csv.gz`.
fn stem(path: &Path) -> String {
    let is_gzip = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let unpacked = if is_gzip { path.with_extension("") } else { path.into() };
    printable(&unpacked.file_stem().unwrap_or_default().to_string_lossy())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_stems_get_their_folder_and_then_a_number() {
        let paths = ["rna/x.csv.gz", "atac/x.csv", "y.csv", "y.tsv"].map(PathBuf::from);
        let formats: [Format; 4] = Default::default();
        assert_eq!(view_names(&paths, &formats), ["rna/x", "atac/x", "y", "y#2"]);
    }
}
