//! Matches a table of new samples to a model's views and features, by name.

use std::collections::HashMap;

use anyhow::{Result, bail, ensure};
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
        overlap(&table.columns, &view.features) > MOST
            || overlap(&table.rows, &view.features) > MOST
    };
    let alike: Vec<usize> = (0..views.len())
        .filter(|&view| has_features(&views[view]))
        .collect();
    let all = some_of(views.iter().map(|view| &view.name));
    match alike[..] {
        [only] => Ok(only),
        [] => bail!(
            "{} has neither the name nor the features of any of the model's views: {all}",
            table.name
        ),
        _ => bail!(
            "{} has the features of several of the model's views; name the file after one of {all}",
            table.name
        ),
    }
}

/// The model's features show which way round the table is, and what an ambiguous name column holds.
pub fn orient<T: Scalar>(table: &mut Table<T>, view: &ViewNames) {
    if !table.oriented {
        let features_in_rows = table.name_column != NameColumn::Values
            && overlap(&table.rows, &view.features) > overlap(&table.columns, &view.features);
        table.numbers.sample_axis = if features_in_rows {
            Axis::Columns
        } else {
            Axis::Rows
        };
    }
    if table.name_column == NameColumn::Ambiguous {
        let names_features = table.sample_axis() == Axis::Columns;
        // Without a header, only the number of columns can tell.
        let is_feature = if table.has_header {
            view.features.contains(&table.columns[0])
        } else {
            table.columns.len() <= view.features.len()
        };
        let names_samples = !is_feature && table.rows.iter().all(|cell| is_integer(cell));
        table.set_name_column(if names_features || names_samples {
            NameColumn::Names
        } else {
            NameColumn::Values
        });
    }
}

/// The tenths of the needed features that a file must have, for the rest to be taken as gaps. With fewer, it is the
/// wrong file or names its features in another way, and the scores would be the model's guesses.
const FEWEST_TENTHS: usize = 1;

/// How features are looked for.
#[derive(Clone, Copy)]
pub struct Search {
    /// `--loose-names`.
    pub loose: bool,
    /// `--absent-as-missing`.
    pub absent_as_missing: bool,
    /// `--absent-as-zero`.
    pub absent_as_zero: bool,
}

/// Whether features are called by their place in a file, which then had no names for them.
fn are_places(features: &[String]) -> bool {
    let is_place = |name: &String| {
        name.strip_prefix("column ")
            .or(name.strip_prefix("row "))
            .is_some_and(is_integer)
    };
    features.iter().all(is_place)
}

/// Where each of the model's features is among those that `file` has. Only one that `is_needed` must be there.
pub fn locate(
    file: &str,
    present: &[String],
    wanted: &[String],
    is_needed: impl Fn(usize) -> bool,
    Search {
        loose,
        absent_as_missing,
        absent_as_zero,
    }: Search,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<usize>>> {
    // A column of names moves the places along, so they are matched in order.
    if are_places(present) && are_places(wanted) {
        ensure!(
            present.len() == wanted.len(),
            "{file} does not name its features, so it must have the model's {} in order, but it has {}; --row-names says whether the first column is one",
            wanted.len(),
            present.len()
        );
        return Ok((0..wanted.len()).map(Some).collect());
    }
    let by_name: HashMap<&String, usize> = present.iter().zip(0..).collect();
    let by_loose_name: HashMap<String, usize> =
        present.iter().map(|name| loosely(name)).zip(0..).collect();
    let find_loosely = |name: &String| by_loose_name.get(&loosely(name)).copied();
    let find = |name: &String| match by_name.get(name) {
        Some(&position) => Some(position),
        None if loose => find_loosely(name),
        None => None,
    };
    let positions: Vec<Option<usize>> = wanted.iter().map(find).collect();

    let is_absent = |&feature: &usize| positions[feature].is_none() && is_needed(feature);
    let absent: Vec<&String> = (0..wanted.len())
        .filter(is_absent)
        .map(|feature| &wanted[feature])
        .collect();
    if absent.is_empty() {
        return Ok(positions);
    }
    let hint = absent.iter().find_map(|name| {
        let spelt = &present[find_loosely(name)?];
        Some(format!(
            " ({name} is spelt {spelt} there; --loose-names matches such names)"
        ))
    });
    let count = counted(absent.len(), "feature");
    let lack = format!(
        "{file} lacks {count} that the model needs: {}{}",
        some_of(&absent),
        hint.unwrap_or_default()
    );
    let needed = (0..wanted.len())
        .filter(|&feature| is_needed(feature))
        .count();
    let found = needed - absent.len();
    ensure!(
        10 * found >= FEWEST_TENTHS * needed,
        "{lack}. It has {found} of the {needed}, too few to score with; its own features are {}",
        some_of(present)
    );
    ensure!(
        absent_as_missing || absent_as_zero,
        "{lack}; give --absent-as-missing to fill them from the model, or --absent-as-zero if they were looked for and not found"
    );
    let taken = if absent_as_zero { "zeros" } else { "gaps" };
    notes.push(format!(
        "{lack}; they were taken as {taken}, beside the {found} that it has"
    ));
    Ok(positions)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_needed_feature_must_be_present() {
        let present = ["b", "IL.6"].map(String::from);
        let wanted = ["IL-6", "b", "unused"].map(String::from);
        let locate = |loose| {
            let search = Search {
                loose,
                absent_as_missing: false,
                absent_as_zero: false,
            };
            locate(
                "new",
                &present,
                &wanted,
                |feature| feature < 2,
                search,
                &mut Vec::new(),
            )
        };
        assert_eq!(locate(true).unwrap(), [Some(1), Some(0), None]);
        assert!(
            locate(false)
                .unwrap_err()
                .to_string()
                .contains("IL-6 is spelt IL.6")
        );
    }
}
