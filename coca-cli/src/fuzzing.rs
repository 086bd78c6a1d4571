//! The reader on bytes in memory, for the fuzz targets.

use std::io::Cursor;

use anyhow::Result;
use coca::Table as _;

use crate::args::Format;
use crate::input::{Dataset, Needs, OutcomeFile, Table};

/// Reads two views and perhaps an outcome file, matches them, and returns the number of samples.
///
/// # Errors
/// Whatever the program would refuse.
///
/// # Panics
/// If a table that was accepted is inconsistent.
pub fn read(views: [&[u8]; 2], outcome: Option<&[u8]>) -> Result<usize> {
    let format = Format::default();
    let tables: Vec<_> = views
        .iter()
        .map(|bytes| Table::<f64>::read("view", Cursor::new(bytes.to_vec()), &format))
        .collect::<Result<_>>()?;
    for table in &tables {
        let (rows, columns) = table.numbers.shape();
        assert!(
            rows * columns > 0 && (0..rows * columns).all(|k| !table.numbers.entry(k % rows, k / rows).is_infinite())
        );
    }
    let outcome =
        outcome.map(|bytes| OutcomeFile::read(Cursor::new(bytes.to_vec()), &format, None, None)).transpose()?;
    let data = Dataset::align(tables, outcome, false, Needs { outcome: true, group_column: None }, Vec::new())?;
    let (views, names) = (data.views().expect("matched tables are views"), &data.names);
    assert_eq!(
        (views.samples(), views.features()),
        (names.samples.len(), names.views.iter().map(|view| view.features.len()).collect())
    );
    assert!(data.outcome.as_ref().is_none_or(|outcome| outcome.classes().labels.len() == names.samples.len()));
    Ok(names.samples.len())
}
