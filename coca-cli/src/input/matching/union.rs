//! `--union`: gives each view a blank sample for each that only other views have.

use std::collections::HashSet;

use anyhow::Result;
use coca::Scalar;

use super::rules::Rules;
use super::samples::Index;
use super::spelling::{self, Named};
use crate::input::axis::Axis;
use crate::input::names::key;
use crate::input::table::Table;

/// Adds the blank samples after each table's own, so that matching then leaves none out.
pub fn complete<T: Scalar>(tables: &mut [Table<T>], rules: &Rules) -> Result<()> {
    if !rules.union {
        return Ok(());
    }
    let named = tables.iter().map(|table| {
        Some(Named {
            file: &table.name,
            names: table.samples()?,
        })
    });
    // Without names rows match by position, and no sample can be absent.
    let Some(files) = named.collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    let absent = absent(&files, rules.loose)?;
    for (table, names) in tables.iter_mut().zip(absent) {
        table.numbers.add_blank_samples(names.len())?;
        let axis = table.sample_axis();
        for aside in table
            .asides
            .iter_mut()
            .filter(|aside| aside.axis != axis && !aside.cells.is_empty())
        {
            aside
                .cells
                .resize(aside.cells.len() + names.len(), String::new());
        }
        match axis {
            Axis::Rows => table.rows.extend(names),
            Axis::Columns => table.columns.extend(names),
        }
    }
    Ok(())
}

/// For each file, the names that only others have. There are none if no sample is in every file: the names are then
/// more likely spelled differently, and matching says so.
fn absent(files: &[Named<'_>], loose: bool) -> Result<Vec<Vec<String>>> {
    let indices = files
        .iter()
        .map(|&file| Index::new(file, loose))
        .collect::<Result<Vec<_>>>()?;
    if !loose {
        for (position, &second) in files.iter().enumerate() {
            files[..position]
                .iter()
                .try_for_each(|&first| spelling::check(first, second))?;
        }
    }
    let mut seen = HashSet::new();
    let mut all: Vec<&String> = files.iter().flat_map(|file| file.names).collect();
    all.retain(|&name| seen.insert(key(name, loose)));
    if !all
        .iter()
        .any(|name| indices.iter().all(|index| index.find(name).is_some()))
    {
        return Ok(Vec::new());
    }
    let lacked = |index: &Index<'_>| {
        all.iter()
            .copied()
            .filter(|name| index.find(name).is_none())
            .cloned()
            .collect()
    };
    Ok(indices.iter().map(lacked).collect())
}
