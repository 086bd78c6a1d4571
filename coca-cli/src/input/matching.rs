//! Brings the samples of several files into one order.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail, ensure};

use crate::explain::{counted, some_of};

/// A name without what case and R's `make.names` would change: `tcga-01` and `TCGA.01` are the same,
/// and so are `1a` and `X1a`.
pub fn loosely(name: &str) -> String {
    let name: String =
        name.to_lowercase().chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '.' }).collect();
    name.strip_prefix('x').filter(|rest| !rest.starts_with(char::is_alphabetic)).map_or(name.clone(), String::from)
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
pub fn index(file: &str, names: &[String], loose: bool) -> Result<HashMap<String, usize>> {
    let (mut rows, mut repeated, mut listed) = (HashMap::with_capacity(names.len()), Vec::new(), HashSet::new());
    for (row, name) in names.iter().enumerate() {
        if rows.insert(key(name, loose), row).is_some() && listed.insert(name) {
            repeated.push(name);
        }
    }
    ensure!(repeated.is_empty(), "{file} has duplicate sample names: {}", some_of(repeated));
    Ok(rows)
}

pub fn key(name: &str, loose: bool) -> String {
    if loose { loosely(name) } else { name.into() }
}

/// Refuses names of two files that would match but for their spelling.
pub fn check_spelling(first: (&str, &[String]), second: (&str, &[String])) -> Result<()> {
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
    let indices: Vec<_> = named.iter().map(|(file, names)| index(file, names, loose)).collect::<Result<_>>()?;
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

    named[1..]
        .iter()
        .filter(|other| !loose && other.1 != named[0].1)
        .try_for_each(|&other| check_spelling(named[0], other))?;
    let in_all = |name: &&String| indices.iter().all(|rows| rows.contains_key(&key(name, loose)));
    let samples: Vec<String> = named[0].1.iter().filter(in_all).cloned().collect();
    if samples.is_empty() {
        let examples = named
            .iter()
            .map(|(file, names)| format!("{file} has {}", some_of(names.iter().take(3))))
            .collect::<Vec<_>>()
            .join("; ");
        bail!("no sample name is in every file: {examples}. If features are in rows, give --features-in-rows");
    }
    for (file, names) in named.iter().filter(|(_, names)| names.len() > samples.len()) {
        let count = counted(names.len() - samples.len(), "sample");
        notes.push(format!(
            "{file}: left out {count} that another file lacks: {}",
            some_of(names.iter().filter(|name| !in_all(name)))
        ));
    }
    let rows = indices.iter().map(|rows| samples.iter().map(|name| rows[&key(name, loose)]).collect()).collect();
    Ok(Matching { samples, rows })
}
