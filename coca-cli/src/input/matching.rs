//! Brings the samples of several files into one order.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail, ensure};

use super::doubts;
use crate::wording::{counted, some_of};

/// A name without what case and R's `make.names` would change: `tcga-01` and `TCGA.01` are the same,
/// and so are `1a` and `X1a`.
pub fn loosely(name: &str) -> String {
    let name = name.strip_prefix(['x', 'X']).filter(|rest| !rest.starts_with(char::is_alphabetic)).unwrap_or(name);
    name.to_lowercase().replace(|c: char| !c.is_alphanumeric() && c != '_', ".")
}

/// The samples of one file.
pub struct Listing<'l> {
    pub file: &'l str,
    pub names: Option<&'l [String]>,
    pub count: usize,
}

/// The samples that all the files have.
pub struct Matching {
    pub samples: Vec<String>,
    /// For each file, its row of each sample.
    pub rows: Vec<Vec<usize>>,
}

/// Each name's row. Repeats are an error.
pub fn index<'n>(file: &str, names: &'n [String], loose: bool) -> Result<HashMap<Cow<'n, str>, usize>> {
    let (mut rows, mut repeated, mut listed) = (HashMap::with_capacity(names.len()), Vec::new(), HashSet::new());
    for (row, name) in names.iter().enumerate() {
        if rows.insert(key(name, loose), row).is_some() && listed.insert(name) {
            repeated.push(name);
        }
    }
    ensure!(repeated.is_empty(), "{file} has duplicate sample names: {}", some_of(repeated));
    Ok(rows)
}

pub fn key(name: &str, loose: bool) -> Cow<'_, str> {
    if loose { loosely(name).into() } else { name.into() }
}

/// Refuses names of two files that would match but for their spelling.
pub fn check_spelling(first: (&str, &[String]), second: (&str, &[String])) -> Result<()> {
    if first.1 == second.1 {
        return Ok(());
    }
    let [ours, theirs] = [first.1, second.1].map(|names| names.iter().collect::<HashSet<_>>());
    let unmatched: HashMap<String, &String> =
        second.1.iter().filter(|name| !ours.contains(name)).map(|name| (loosely(name), name)).collect();
    let near: Vec<_> = first
        .1
        .iter()
        .filter(|name| !theirs.contains(name))
        .filter_map(|name| Some((name, *unmatched.get(&loosely(name))?)))
        .collect();
    let Some((one, other)) = near.first() else { return Ok(()) };
    let cause = if near.iter().all(|(a, b)| a.to_lowercase() == b.to_lowercase()) {
        "case"
    } else {
        "R's mangling of names (- to ., a leading X) or case"
    };
    let count = counted(near.len(), "sample name");
    bail!(
        "{count} of {} and {} differ only by {cause}, such as {one} and {other}; give --loose-names to match them",
        first.0,
        second.0
    )
}

/// Matches by name, in the order of the first file that has names, and else by position.
pub fn match_samples(files: &[Listing<'_>], loose: bool, notes: &mut Vec<String>) -> Result<Matching> {
    let named: Vec<(&str, &[String])> =
        files.iter().filter_map(|listing| Some((listing.file, listing.names?))).collect();
    // Files mostly list the same samples in the same order, and then need no index of their own.
    let distinct = named.iter().enumerate().map(|(k, file)| Some(file).filter(|file| k == 0 || file.1 != named[0].1));
    let indices: Vec<_> =
        distinct.map(|file| file.map(|(file, names)| index(file, names, loose)).transpose()).collect::<Result<_>>()?;
    if let Some(nameless) = files.iter().find(|listing| listing.names.is_none()) {
        for other in files {
            let (file, count) = (nameless.file, nameless.count);
            ensure!(
                other.count == count,
                "{file} has no sample names, so rows match by position; but it has {count} rows and {} has {}",
                other.file,
                other.count
            );
        }
        if let Some(other) =
            named.iter().find(|other| other.1.iter().zip(named[0].1).any(|(a, b)| key(a, loose) != key(b, loose)))
        {
            bail!(
                "{} has no sample names, and {} and {} list theirs differently, so its rows cannot be matched",
                nameless.file,
                named[0].0,
                other.0
            );
        }
        notes.extend(
            (files.len() > 1)
                .then(|| format!("{} has no sample names, so rows were matched by position", nameless.file)),
        );
        let samples = named
            .first()
            .map_or_else(|| (1..=nameless.count).map(|row| row.to_string()).collect(), |first| first.1.to_vec());
        return Ok(Matching { samples, rows: vec![(0..nameless.count).collect(); files.len()] });
    }

    notes.extend(doubts::row_numbers(&named.iter().map(|file| file.1).collect::<Vec<_>>()));
    let place = |file: usize, (row, name): (usize, &String)| match &indices[file] {
        Some(rows) if file > 0 => rows.get(&key(name, loose)).copied(),
        _ => Some(row),
    };
    let places: Vec<Vec<_>> = (0..named.len())
        .map(|file| named[0].1.iter().enumerate().map(|sample| place(file, sample)).collect())
        .collect();
    let common = |&sample: &usize| places.iter().all(|rows| rows[sample].is_some());
    let rows: Vec<Vec<usize>> =
        places.iter().map(|rows| (0..rows.len()).filter(common).filter_map(|sample| rows[sample]).collect()).collect();
    let samples: Vec<String> = rows[0].iter().map(|&row| named[0].1[row].clone()).collect();
    if !loose && samples.len() < named[0].1.len() {
        named[1..].iter().try_for_each(|&other| check_spelling(named[0], other))?;
    }
    if samples.is_empty() {
        let examples = named
            .iter()
            .map(|(file, names)| format!("{file} has {}", some_of(names.iter().take(3))))
            .collect::<Vec<_>>()
            .join("; ");
        bail!(
            "no sample name is in every file: {examples}. Give --features-in-rows if features are in rows, and only then"
        );
    }
    for ((file, names), rows) in named.iter().zip(&rows).filter(|((_, names), _)| names.len() > samples.len()) {
        let left = others(names, rows);
        notes.push(format!(
            "{file}: left out {} that another file lacks: {}",
            counted(left.len(), "sample"),
            some_of(left)
        ));
    }
    Ok(Matching { samples, rows })
}

/// The names that are not at any of `rows`.
pub fn others<'n, 'r>(names: &'n [String], rows: impl IntoIterator<Item = &'r usize>) -> Vec<&'n String> {
    let mut unused = vec![true; names.len()];
    rows.into_iter().for_each(|&row| unused[row] = false);
    names.iter().zip(unused).filter(|&(_, unused)| unused).map(|(name, _)| name).collect()
}
