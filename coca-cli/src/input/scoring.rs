//! Files of new samples, matched to a model's views and features by name.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use coca::{Matrix, Model, Scalar, Table as _, ViewNames};

use super::matching::{key, loosely, match_samples};
use super::orientation::overlap;
use super::reader::FirstColumn;
use super::{Table, doubts, listing, read_tables, repeated_features};
use crate::args;
use crate::wording::{counted, some_of};

pub struct NewSamples<T> {
    pub samples: Vec<String>,
    /// The model's index of each view that was given, in the model's order, with a column for each
    /// of the model's features.
    pub views: Vec<(usize, Matrix<T>)>,
    pub notes: Vec<String>,
}

impl<T: Scalar> NewSamples<T> {
    pub fn read(paths: &[PathBuf], input: &args::Input, model: &Model<T>, names: &[ViewNames]) -> Result<Self> {
        let mut notes = Vec::new();
        let mut tables = read_tables::<T>(paths, input, &mut notes)?;
        let mut indices = Vec::new();
        for table in &mut tables {
            let view = identify(table, names)?;
            ensure!(!indices.contains(&view), "two files are the model's view {}", names[view].name);
            indices.push(view);
            orient(table, &names[view]);
        }
        let matching = match_samples(&tables.iter().map(listing).collect::<Vec<_>>(), input.loose_names, &mut notes)?;
        let mut views = Vec::new();
        for ((table, rows), view) in tables.iter().zip(&matching.rows).zip(indices) {
            let columns = columns(table, model, view, &names[view], input.loose_names, &mut notes)?;
            notes.extend(doubts::blank_samples(table, rows, &matching.samples));
            let shift = model.preprocessing(view).shift();
            let entry = |i: usize, j: usize| columns[j].map_or(shift[j], |column| table.numbers.entry(rows[i], column));
            views.push((view, Matrix::from_fn(rows.len(), columns.len(), entry)));
        }
        views.sort_by_key(|view| view.0);
        Ok(Self { samples: matching.samples, views, notes })
    }
}

/// The view with the file's name or, failing that, the only one that has its features.
fn identify<T>(table: &Table<T>, names: &[ViewNames]) -> Result<usize> {
    if let Some(view) = names.iter().position(|view| view.name == table.name) {
        return Ok(view);
    }
    let shares = |view: &ViewNames| overlap(&table.columns, &view.features).max(overlap(&table.rows, &view.features));
    let alike: Vec<usize> = (0..names.len()).filter(|&view| shares(&names[view]) > 0.5).collect();
    let all = some_of(names.iter().map(|view| &view.name));
    match alike[..] {
        [only] => Ok(only),
        [] => bail!("{} has neither the name nor the features of any of the model's views: {all}", table.name),
        _ => bail!("{} has the features of several of the model's views; name the file after one of {all}", table.name),
    }
}

/// The model's features show which way round the table is, and what its first column holds.
fn orient<T: Scalar>(table: &mut Table<T>, view: &ViewNames) {
    if !table.oriented {
        table.numbers.transposed = table.first != FirstColumn::Values
            && overlap(&table.rows, &view.features) > overlap(&table.columns, &view.features);
    }
    if table.first == FirstColumn::Doubtful {
        let names = table.numbers.transposed
            || !view.features.contains(&table.columns[0])
                && table.rows.iter().all(|cell| super::cell::is_integer(cell));
        table.settle(names);
    }
}

/// The table's column of each of the model's features. Only those with a loading are needed.
fn columns<T: Scalar>(
    table: &Table<T>,
    model: &Model<T>,
    view: usize,
    names: &ViewNames,
    loose: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<usize>>> {
    let (features, repeated) = table.features();
    notes.extend(repeated_features(&table.name, &repeated));
    let [exact, near] =
        [false, true].map(|loose| features.iter().map(|name| key(name, loose)).zip(0..).collect::<HashMap<_, usize>>());
    let find = |name: &String| {
        exact.get(name.as_str()).or_else(|| near.get(loosely(name).as_str()).filter(|_| loose)).copied()
    };
    let columns: Vec<_> = names.features.iter().map(find).collect();
    let is_needed = |j: usize| model.components().iter().any(|component| component.loadings(view)[j] != T::zero());
    let absent: Vec<&String> =
        (0..columns.len()).filter(|&j| columns[j].is_none() && is_needed(j)).map(|j| &names.features[j]).collect();
    let hint = absent.iter().find_map(|name| {
        Some(format!(
            " ({name} is spelt {} there; --loose-names matches such names)",
            features[*near.get(loosely(name).as_str())?]
        ))
    });
    absent.is_empty().then_some(columns).with_context(|| {
        format!(
            "{} lacks {} that the model needs: {}{}",
            table.name,
            counted(absent.len(), "feature"),
            some_of(&absent),
            hint.unwrap_or_default()
        )
    })
}
