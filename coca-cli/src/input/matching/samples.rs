//! Brings the samples of several files into one order.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail, ensure};
use coca::Scalar;

use super::spelling::{self, Named};
use crate::input::names::key;
use crate::input::table::Table;
use crate::wording::{counted, some_of};

/// The samples of one file.
#[derive(Clone, Copy)]
pub struct Listing<'l> {
    pub file: &'l str,
    pub names: Option<&'l [String]>,
    pub count: usize,
}

impl<'l> Listing<'l> {
    pub fn of<T: Scalar>(table: &'l Table<T>) -> Self {
        Self {
            file: &table.name,
            names: table.samples(),
            count: table.numbers.count(table.sample_axis()),
        }
    }

    fn named(&self) -> Option<Named<'l>> {
        Some(Named {
            file: self.file,
            names: self.names?,
        })
    }
}

/// The samples that all the files have.
pub struct Matching {
    pub samples: Vec<String>,
    /// For each file, the position of each sample along its axis of samples.
    pub positions: Vec<Vec<usize>>,
}

/// Where each name of a file is.
pub struct Index<'n> {
    positions: HashMap<Cow<'n, str>, usize>,
    loose: bool,
}

impl<'n> Index<'n> {
    /// Repeats are an error.
    pub fn new(Named { file, names }: Named<'n>, loose: bool) -> Result<Self> {
        let mut positions = HashMap::with_capacity(names.len());
        let mut repeated = Vec::new();
        for (position, name) in names.iter().enumerate() {
            let earlier = positions.insert(key(name, loose), position);
            if earlier.is_some() {
                repeated.push(name);
            }
        }
        let mut listed = HashSet::new();
        repeated.retain(|&name| listed.insert(name));
        ensure!(
            repeated.is_empty(),
            "{file} has duplicate sample names: {}",
            some_of(repeated)
        );
        Ok(Self { positions, loose })
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(key(name, self.loose).as_ref()).copied()
    }
}

/// Matches by name, in the order of the first file, or by position if any file has no names.
pub fn match_samples(
    files: &[Listing<'_>],
    loose: bool,
    notes: &mut Vec<String>,
) -> Result<Matching> {
    let named: Vec<Named<'_>> = files.iter().filter_map(Listing::named).collect();
    // Whichever way the files are matched, this refuses repeated names.
    let places = locate(&named, loose)?;
    match files.iter().find(|file| file.names.is_none()) {
        Some(nameless) => by_position(files, nameless, &named, loose, notes),
        None => by_name(&named, &places, loose, notes),
    }
}

/// For each file, where it has each of the first file's samples.
fn locate(files: &[Named<'_>], loose: bool) -> Result<Vec<Vec<Option<usize>>>> {
    let Some(&first) = files.first() else {
        return Ok(Vec::new());
    };
    Index::new(first, loose)?;
    let places_in = |&file: &Named<'_>| {
        // Files mostly list the same samples in the same order, and then need no index of their own.
        if file.names == first.names {
            return Ok((0..first.names.len()).map(Some).collect());
        }
        let index = Index::new(file, loose)?;
        Ok(first.names.iter().map(|name| index.find(name)).collect())
    };
    files.iter().map(places_in).collect()
}

fn by_position(
    files: &[Listing<'_>],
    nameless: &Listing<'_>,
    named: &[Named<'_>],
    loose: bool,
    notes: &mut Vec<String>,
) -> Result<Matching> {
    let Listing { file, count, .. } = *nameless;
    if let Some(other) = files.iter().find(|other| other.count != count) {
        bail!(
            "{file} has no sample names, so rows match by position; but it has {count} rows and {} has {}. Give --features-in-rows if the columns are the samples",
            other.file,
            other.count
        );
    }
    let samples = match named.split_first() {
        Some((first, others)) => {
            for other in others {
                ensure!(
                    first
                        .names
                        .iter()
                        .zip(other.names)
                        .all(|(a, b)| key(a, loose) == key(b, loose)),
                    "{file} has no sample names, and {} and {} list theirs differently, so its rows cannot be matched",
                    first.file,
                    other.file
                );
            }
            first.names.to_vec()
        }
        None => (1..=count).map(|row| row.to_string()).collect(),
    };
    if files.len() > 1 {
        notes.push(matched_by_position(file));
    }
    Ok(Matching {
        samples,
        positions: vec![(0..count).collect(); files.len()],
    })
}

fn by_name(
    files: &[Named<'_>],
    places: &[Vec<Option<usize>>],
    loose: bool,
    notes: &mut Vec<String>,
) -> Result<Matching> {
    let first = files[0];
    notes.extend(only_row_numbers(
        &files.iter().map(|file| file.names).collect::<Vec<_>>(),
    ));

    let is_everywhere = |&sample: &usize| places.iter().all(|of_file| of_file[sample].is_some());
    let shared: Vec<usize> = (0..first.names.len()).filter(is_everywhere).collect();
    if !loose && shared.len() < first.names.len() {
        for &other in &files[1..] {
            spelling::check(first, other)?;
        }
    }
    if shared.is_empty() {
        let each: Vec<_> = files
            .iter()
            .map(|file| format!("{} has {}", file.file, examples(file.names)))
            .collect();
        bail!(
            "no sample name is in every file: {}. Give --features-in-rows if features are in rows, and only then",
            each.join("; ")
        );
    }

    let mut positions = Vec::new();
    for (file, of_file) in files.iter().zip(places) {
        let kept: Vec<usize> = shared
            .iter()
            .filter_map(|&sample| of_file[sample])
            .collect();
        let left_out = others(file.names, &kept);
        if !left_out.is_empty() {
            let count = counted(left_out.len(), "sample");
            let names = some_of(left_out);
            notes.push(format!(
                "{}: left out {count} that another file lacks: {names}; --union keeps such samples",
                file.file
            ));
        }
        positions.push(kept);
    }
    let samples = shared
        .iter()
        .map(|&sample| first.names[sample].clone())
        .collect();
    Ok(Matching { samples, positions })
}

/// The names that are not at any of `positions`.
pub fn others<'n, 'p>(
    names: &'n [String],
    positions: impl IntoIterator<Item = &'p usize>,
) -> Vec<&'n String> {
    let mut unused = vec![true; names.len()];
    for &position in positions {
        unused[position] = false;
    }
    names
        .iter()
        .zip(unused)
        .filter(|&(_, unused)| unused)
        .map(|(name, _)| name)
        .collect()
}

/// Three names, which is enough to show how a file spells them.
pub fn examples(names: &[String]) -> String {
    some_of(names.iter().take(3))
}

pub fn matched_by_position(file: &str) -> String {
    format!("{file} has no sample names, so rows were matched by position")
}

/// Warns of names that count up from 0 or 1 in every file, as R and pandas write when a table has none.
pub fn only_row_numbers(files: &[&[String]]) -> Option<String> {
    let counts_from = |names: &[String], first: usize| {
        names
            .iter()
            .zip(first..)
            .all(|(name, row)| name.parse() == Ok(row))
    };
    if files.len() < 2
        || !files
            .iter()
            .all(|names| counts_from(names, 0) || counts_from(names, 1))
    {
        return None;
    }
    Some("the sample names are only row numbers, so make sure that a number is the same sample in every file".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_samples_come_in_the_order_of_the_first_file() {
        let tables = [
            Table::of("a", "id,x\np,1\nq,2\nr,3\n"),
            Table::of("b", "id,y\nr,1\np,2\n"),
        ];
        let mut notes = Vec::new();
        let matching =
            match_samples(&tables.each_ref().map(Listing::of), false, &mut notes).unwrap();
        assert_eq!(matching.samples, ["p", "r"]);
        assert_eq!(matching.positions, [[0, 2], [1, 0]]);
        assert_eq!(
            notes,
            ["a: left out 1 sample that another file lacks: q; --union keeps such samples"]
        );
    }
}
