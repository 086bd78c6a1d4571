//! Names that would match but for their spelling.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail};
use unicode_normalization::UnicodeNormalization;

use crate::input::names::loosely;
use crate::wording::counted;

/// The sample names of one file.
#[derive(Clone, Copy)]
pub struct Named<'n> {
    pub file: &'n str,
    pub names: &'n [String],
}

/// Refuses names of two files that only `--loose-names` would match.
pub fn check(first: Named<'_>, second: Named<'_>) -> Result<()> {
    let pairs = near_misses(first.names, second.names);
    let Some((one, other)) = pairs.first() else {
        return Ok(());
    };
    let without_zeros = |name: &str| name.strip_suffix(".0").unwrap_or(name).replace('0', "");
    let cause = if pairs
        .iter()
        .all(|(a, b)| a.to_lowercase() == b.to_lowercase())
    {
        "case"
    } else if pairs.iter().all(|(a, b)| a.nfc().eq(b.nfc())) {
        "their Unicode form"
    } else if pairs
        .iter()
        .all(|(a, b)| without_zeros(a) == without_zeros(b))
    {
        "leading zeros or a final .0, as when a spreadsheet reads names as numbers"
    } else {
        "R's mangling of names (- to ., a leading X) or case"
    };
    let count = counted(pairs.len(), "sample name");
    bail!(
        "{count} of {} and {} differ only by {cause}, such as {one} and {other}; give --loose-names to match them",
        first.file,
        second.file
    )
}

/// The pairs that match loosely, among the names that have no exact match.
fn near_misses<'n>(first: &'n [String], second: &'n [String]) -> Vec<(&'n String, &'n String)> {
    if first == second {
        return Vec::new();
    }
    let in_first: HashSet<&String> = first.iter().collect();
    let in_second: HashSet<&String> = second.iter().collect();
    let only_first = first.iter().filter(|name| !in_second.contains(name));
    let only_second = second.iter().filter(|name| !in_first.contains(name));
    let by_loose_name: HashMap<String, &String> =
        only_second.map(|name| (loosely(name), name)).collect();
    only_first
        .filter_map(|name| Some((name, *by_loose_name.get(&loosely(name))?)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_with_an_exact_match_is_no_near_miss() {
        let first = ["a-1", "b", "B"].map(String::from);
        let second = ["A.1", "b"].map(String::from);
        assert_eq!(near_misses(&first, &second), [(&first[0], &second[0])]);
    }
}
