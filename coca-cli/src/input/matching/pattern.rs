//! `--name-pattern`, which finds a sample's name inside a longer one.

use std::borrow::Cow;
use std::collections::HashMap;

use anyhow::{Result, bail};
use coca::Scalar;
use regex::Regex;

use super::rules::Rules;
use crate::input::axis::Axis;
use crate::input::table::Table;

/// The pattern's first group, or the whole name if that finds nothing.
pub fn extract<'n>(pattern: &Regex, name: &'n str) -> &'n str {
    match pattern.captures(name).and_then(|groups| groups.get(1)) {
        Some(group) if !group.is_empty() => group.as_str(),
        _ => name,
    }
}

/// The names as the pattern, if there is one, makes them.
pub fn applied<'n>(names: &'n [String], rules: &Rules) -> Cow<'n, [String]> {
    match &rules.pattern {
        Some(pattern) => names
            .iter()
            .map(|name| extract(pattern, name).to_owned())
            .collect(),
        None => names.into(),
    }
}

/// Runs `step` with the pattern applied along both axes, and then puts the names back: until the samples' axis is known,
/// either could be the features, which keep their names.
pub fn while_applied<T, R>(
    tables: &mut [Table<T>],
    rules: &Rules,
    step: impl FnOnce(&mut [Table<T>]) -> R,
) -> R {
    if rules.pattern.is_none() {
        return step(tables);
    }
    let mut originals = Vec::new();
    for names in tables
        .iter_mut()
        .flat_map(|table| [&mut table.rows, &mut table.columns])
    {
        let short = applied(names, rules).into_owned();
        originals.push(std::mem::replace(names, short));
    }
    let result = step(tables);
    for (names, original) in tables
        .iter_mut()
        .flat_map(|table| [&mut table.rows, &mut table.columns])
        .zip(originals)
    {
        *names = original;
    }
    result
}

/// Applies the pattern to the samples of each table.
pub fn rename_samples<T: Scalar>(tables: &mut [Table<T>], rules: &Rules) -> Result<()> {
    for table in tables.iter_mut().filter(|table| table.samples().is_some()) {
        let names = if table.sample_axis() == Axis::Rows {
            &mut table.rows
        } else {
            &mut table.columns
        };
        rename(&table.name, names, rules)?;
    }
    Ok(())
}

/// Applies the pattern to the samples of `file`. Two that become one are an error.
pub fn rename(file: &str, names: &mut Vec<String>, rules: &Rules) -> Result<()> {
    let Cow::Owned(renamed) = applied(names, rules) else {
        return Ok(());
    };
    let mut originals = HashMap::new();
    for (name, original) in renamed.iter().zip(names.iter()) {
        let earlier = *originals.entry(name).or_insert(original);
        if earlier != original {
            bail!(
                "{file}: --name-pattern turns both {earlier} and {original} into {name}; make its group take in what tells them apart, or leave one out"
            );
        }
    }
    *names = renamed;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_does_not_match_stays_and_a_collision_is_refused() {
        let rules = Rules {
            pattern: Regex::new("^(.*)_R[12]$").ok(),
            ..Rules::default()
        };
        let mut names = vec!["a_R1".to_owned(), "b".to_owned()];
        rename("x", &mut names, &rules).unwrap();
        assert_eq!(names, ["a", "b"]);
        names.push("b_R2".into());
        assert!(
            rename("x", &mut names, &rules)
                .unwrap_err()
                .to_string()
                .contains("both b and b_R2 into b")
        );
    }
}
