//! The names that earlier releases gave to features, and that their models still have.

use std::collections::HashSet;

use coca::ViewNames;

use super::slots::Slot;
use crate::input::table::Table;

/// A Matrix Market file's features were `column 1` and so on, whatever lists other than 10x's stood beside it.
pub fn restore_places<T>(table: &mut Table<T>, slot: &Slot<'_>, view: &ViewNames) {
    let is_lone_matrix = slot
        .offer
        .as_ref()
        .is_some_and(|offer| offer.place.is_empty());
    let places = (1..=table.columns.len()).map(|place| format!("column {place}"));
    if is_lone_matrix && places.eq(view.features.iter().cloned()) {
        table.columns.clone_from(&view.features);
    }
}

/// The number 100.25 in a workbook was the name `1.0025e2`. Spells the names of `tables` that way, where the model has
/// them only so.
pub fn restore<T>(tables: &mut [Table<T>], views: &[ViewNames]) {
    let features = views.iter().flat_map(|view| &view.features);
    let numeric: HashSet<&String> = features
        .filter(|name| name.parse::<f64>().is_ok())
        .collect();
    if !numeric.iter().any(|name| name.contains('e')) {
        return;
    }
    for table in tables {
        for name in table.columns.iter_mut().chain(&mut table.rows) {
            let Ok(number) = name.replace(',', ".").parse::<f64>() else {
                continue;
            };
            let former = format!("{number:e}");
            if number.fract() != 0.0 && numeric.contains(&former) && !numeric.contains(name) {
                *name = former;
            }
        }
    }
}
