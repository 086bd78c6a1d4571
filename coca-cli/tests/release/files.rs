//! The files that `--out` writes, and the exit statuses.

use std::path::Path;

use serde_json::{Map, Value, json};

use crate::expected::{DIRECT, ITERATIVE, hold};
use crate::support::{NEVER_HELD, run, run_into};

/// A table's columns by their titles, so that a new column is no change.
fn columns(csv: &str) -> Value {
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let cell = |text: &str| text.parse::<f64>().map_or_else(|_| json!(text), Value::from);
    let column = |(j, title): (usize, &&str)| (title.to_string(), rows[1..].iter().map(|row| cell(row[j])).collect());
    rows[0].iter().enumerate().map(column).collect::<Map<_, _>>().into()
}

/// Holds the tables that `line` writes to `out`, and that each of its other files is there.
#[track_caller]
fn hold_files(out: &Path, line: &str, tolerance: f64, free: &[&str]) {
    run_into(out, line, 0);
    let mut files = Map::new();
    for entry in std::fs::read_dir(out).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        let text = std::fs::read_to_string(entry.path()).unwrap_or_default();
        let contents = if name.ends_with(".csv") { columns(&text) } else { json!(!text.is_empty()) };
        files.insert(name, contents);
    }
    hold(&format!("files of coca {line}"), &files.into(), tolerance, free);
}

#[test]
fn each_command_writes_its_files() {
    for line in [
        "fit gene.csv lipid.csv --rho 0.05 --lambda 3 --components 2 --bootstrap 4 --out OUT",
        "cv gene.csv lipid.csv --rho 0,0.1 --lambda 0 --out OUT",
        "transform models/sparse-f64.json new/gene.csv new/lipid.csv --out OUT",
        "compare gene.csv lipid.csv --outcome outcomes.csv --outcome-column diet --splits 1 --folds 2 --out OUT",
    ] {
        hold_files(tempfile::tempdir().unwrap().path(), line, ITERATIVE, &[]);
    }
    // Normal draws may differ between platforms.
    let line = "simulate --out OUT --samples 6 --features 4 --nonzeros 2";
    hold_files(tempfile::tempdir().unwrap().path(), line, DIRECT, &["a.csv", "b.csv", "outcomes.csv"]);
}

#[test]
fn transform_prints_a_table() {
    let line = "transform models/sparse-f64.json new/gene.csv";
    hold(&format!("table of coca {line}"), &columns(&run(line, 0)), DIRECT, &[]);
}

#[test]
fn a_new_model_scores_as_the_stored_one() {
    let out = tempfile::tempdir().unwrap();
    run_into(out.path(), "fit gene.csv lipid.csv --rho 0.1 --components 2 --out OUT", 0);
    let found = serde_json::from_str(&run_into(out.path(), "transform OUT/model.json lipid.csv --json", 0)).unwrap();
    hold("coca transform models/dense-f64.json lipid.csv", &found, DIRECT, &NEVER_HELD);
}

#[test]
fn exit_statuses() {
    for line in ["--version", "--help", "fit -h", "cv --help", "transform --help", "compare --help", "simulate --help"]
    {
        assert_ne!(run(line, 0), "");
    }
    assert_ne!(run("fit gene.csv lipid.csv --rho 0.1", 0), "");
    for bad_data in
        ["fit gene.csv absent.csv --rho 0", "fit gene.csv expected.json --rho 0", "transform gene.csv gene.csv"]
    {
        assert_eq!(run(bad_data, 1), "");
    }
    for bad_usage in ["fit gene.csv lipid.csv --rho -1", "fit gene.csv lipid.csv --rho 0 --keep 1,2,3"] {
        assert_eq!(run(bad_usage, 2), "");
    }
}
