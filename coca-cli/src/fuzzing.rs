//! The reader on bytes in memory, for the fuzz targets.

use std::io::Cursor;

use anyhow::Result;
use coca::Table as _;

use crate::args::Format;
use crate::input::{Dataset, Needs, OutcomeFile, Request, Rules, Table, match_tables};

/// Reads two views and perhaps an outcome file, matches them, and returns the number of samples.
///
/// # Errors
/// Whatever the program would refuse.
///
/// # Panics
/// If a table that was accepted is inconsistent.
pub fn read(views: [&[u8]; 2], outcome: Option<&[u8]>) -> Result<usize> {
    let format = Format::default();
    let file = |bytes: &[u8]| Cursor::new(bytes.to_vec());
    let mut tables = Vec::new();
    for bytes in views {
        let table = Table::read("view", file(bytes), &format)?;
        check_table(&table);
        tables.push(table);
    }
    let outcome_file = outcome.map(|bytes| OutcomeFile::read(file(bytes), &format, Request::default())).transpose()?;

    let needs = Needs { outcome: true, columns: &[] };
    let mut notes = Vec::new();
    let matched = match_tables(tables, Vec::from_iter(outcome_file), &Rules::default(), needs, &mut notes)?;
    matched.tables.iter().for_each(check_table);
    let data = Dataset::new(matched, notes);
    check_dataset(&data);
    Ok(data.names.samples.len())
}

fn check_table(table: &Table<f64>) {
    assert!(table.is_consistent());
    let (samples, features) = table.numbers.shape();
    assert!(samples > 0 && features > 0);
    for sample in 0..samples {
        assert!((0..features).all(|feature| !table.numbers.entry(sample, feature).is_infinite()));
    }
}

fn check_dataset(data: &Dataset<f64>) {
    let views = data.views().expect("matched tables are views");
    let widths: Vec<usize> = data.names.views.iter().map(|view| view.features.len()).collect();
    assert_eq!(views.features(), widths);
    assert_eq!(views.samples(), data.names.samples.len());
    if let Some(outcome) = &data.outcome {
        assert_eq!(outcome.classes().labels.len(), views.samples());
    }
}
