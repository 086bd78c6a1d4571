//! The files of a study are read together: what one shows about another, and what is said of them.

mod annotation;
mod names;
mod outcomes;
mod scoring;

use std::path::Path;

use serde_json::Value;

use crate::support::*;

/// A scratch folder with the files of a case, and with its clean twins as `clean_a.csv` and so on.
fn case(name: &str) -> Folder {
    let folder = Folder::new();
    let source = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .join(name);
    for (from, prefix) in [(source.join("clean"), "clean_"), (source, "")] {
        for entry in std::fs::read_dir(from)
            .unwrap()
            .map(Result::unwrap)
            .filter(|entry| entry.path().is_file())
        {
            let file = format!("{prefix}{}", entry.file_name().to_string_lossy());
            folder.write(&file, std::fs::read(entry.path()).unwrap());
        }
    }
    folder
}

const TWIN: &str = "fit clean_a.csv clean_b.csv --rho 0.01";

/// Checks that two runs give the same loadings, scores and cross-validation.
#[track_caller]
fn assert_same(folder: &Folder, line: &str, twin: &str) {
    let result = |line: &str| -> [Value; 2] {
        let json = folder.json(line);
        [json["components"].clone(), json["cv"].clone()]
    };
    assert_eq!(result(line), result(twin), "coca {line}");
}

type Cells = Vec<Vec<String>>;

/// Writes `to` as a changed copy of the CSV file `from`.
fn derive(folder: &Folder, from: &str, to: &str, change: impl FnOnce(&mut Cells)) {
    let mut cells: Cells = folder
        .read(from)
        .lines()
        .map(|line| line.split(',').map(String::from).collect())
        .collect();
    change(&mut cells);
    folder.write(
        to,
        cells
            .iter()
            .map(|row| row.join(",") + "\n")
            .collect::<String>(),
    );
}

fn transpose(cells: &mut Cells) {
    *cells = (0..cells[0].len())
        .map(|column| cells.iter().map(|row| row[column].clone()).collect())
        .collect();
}

/// Adds a column at `position`, with a value for each row of data, counted from 0.
fn insert<V: ToString>(
    cells: &mut Cells,
    position: usize,
    title: &str,
    value: impl Fn(usize) -> V,
) {
    cells[0].insert(position, title.into());
    for (index, row) in cells[1..].iter_mut().enumerate() {
        row.insert(position, value(index).to_string());
    }
}

fn rename_rows(cells: &mut Cells, name: impl Fn(&str) -> String) {
    for row in &mut cells[1..] {
        row[0] = name(&row[0]);
    }
}
