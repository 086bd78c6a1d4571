//! Matches a table of new samples to a model's views and features, by name.

use std::collections::HashMap;

use anyhow::{Result, bail};
use coca::{Scalar, ViewNames};

use crate::input::axis::Axis;
use crate::input::cell::is_integer;
use crate::input::names::{MOST, loosely, overlap};
use crate::input::table::{NameColumn, Table};
use crate::wording::{counted, some_of};

/// The view with the table's name or, failing that, the only one that has its features.
pub fn identify<T>(table: &Table<T>, views: &[ViewNames]) -> Result<usize> {
    if let Some(view) = views.iter().position(|view| view.name == table.name) {
        return Ok(view);
    }
    let has_features = |view: &ViewNames| {
        overlap(&table.columns, &view.features) > MOST || overlap(&table.rows, &view.features) > MOST
    };
    let alike: Vec<usize> = (0..views.len()).filter(|&view| has_features(&views[view])).collect();
    let all = some_of(views.iter().map(|view| &view.name));
    match alike[..] {
        [only] => Ok(only),
        [] => bail!("{} has neither the name nor the features of any of the model's views: {all}", table.name),
        _ => bail!("{} has the features of several of the model's views; name the file after one of {all}", table.name),
    }
}

/// The model's features show which way round the table is, and what a doubtful name column holds.
pub fn orient<T: Scalar>(table: &mut Table<T>, view: &ViewNames) {
    if !table.oriented {
        let features_in_rows = table.name_column != NameColumn::Values
            && overlap(&table.rows, &view.features) > overlap(&table.columns, &view.features);
        table.numbers.sample_axis = if features_in_rows { Axis::Columns } else { Axis::Rows };
    }
    if table.name_column == NameColumn::Doubtful {
        let names_features = table.sample_axis() == Axis::Columns;
        let is_feature = view.features.contains(&table.columns[0]);
        let names_samples = !is_feature && table.rows.iter().all(|cell| is_integer(cell));
        table.settle(if names_features || names_samples { NameColumn::Names } else { NameColumn::Values });
    }
}

/// Where each of the model's features is among those that `file` has. Only one that `is_needed` must be there.
pub fn locate(
    file: &str,
    present: &[String],
    wanted: &[String],
    is_needed: impl Fn(usize) -> bool,
    loose: bool,
) -> Result<Vec<Option<usize>>> {
    let by_name: HashMap<&String, usize> = present.iter().zip(0..).collect();
    let by_loose_name: HashMap<String, usize> = present.iter().map(|name| loosely(name)).zip(0..).collect();
    let find_loosely = |name: &String| by_loose_name.get(&loosely(name)).copied();
    let find = |name: &String| match by_name.get(name) {
        Some(&position) => Some(position),
        None if loose => find_loosely(name),
        None => None,
    };
    let positions: Vec<Option<usize>> = wanted.iter().map(find).collect();

    let is_absent = |&feature: &usize| positions[feature].is_none() && is_needed(feature);
    let absent: Vec<&String> = (0..wanted.len()).filter(is_absent).map(|feature| &wanted[feature]).collect();
    if absent.is_empty() {
        return Ok(positions);
    }
    let hint = absent.iter().find_map(|name| {
        let spelt = &present[find_loosely(name)?];
        Some(format!(" ({name} is spelt {spelt} there; --loose-names matches such names)"))
    });
    let count = counted(absent.len(), "feature");
    bail!("{file} lacks {count} that the model needs: {}{}", some_of(&absent), hint.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_needed_feature_must_be_present() {
        let present = ["b", "IL.6"].map(String::from);
        let wanted = ["IL-6", "b", "unused"].map(String::from);
        let locate = |loose| locate("new", &present, &wanted, |feature| feature < 2, loose);
        assert_eq!(locate(true).unwrap(), [Some(1), Some(0), None]);
        assert!(locate(false).unwrap_err().to_string().contains("IL-6 is spelt IL.6"));
    }
}
