//! Release 0.1.0 read the number 100.25 in a workbook as the name `1.0025e2`, and its models still have such names.

use std::collections::HashSet;

use coca::ViewNames;

use crate::input::table::Table;

/// Spells the names of `tables` that way, where the model has them only so.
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
