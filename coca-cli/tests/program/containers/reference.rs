//! Other projects' files are read as their own libraries read them. `reference.py` made `reference.tsv` with those.
//!
//! This runs with `--ignored`, and `COCA_SHARED` names the folder that holds `formats/` and `data/cells/`.

use std::path::PathBuf;

use coca::Table;
use coca_cli::fuzzing::{self, Contents};

fn checksum<'n>(names: impl IntoIterator<Item = &'n String>) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(
        names
            .into_iter()
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join("\n")
            .as_bytes(),
    );
    crc.sum()
}

/// A gap counts as −1.
fn weighted_sum(entries: impl Iterator<Item = (usize, usize, f64)>) -> f64 {
    entries
        .map(|(i, j, value)| {
            (1 + (31 * i + 17 * j) % 97) as f64 * if value.is_nan() { -1.0 } else { value }
        })
        .sum()
}

fn sum_of(table: &dyn Table<f64>) -> f64 {
    let (rows, columns) = table.shape();
    match table.sparse() {
        Some(sparse) => weighted_sum(sparse.entries()),
        None => weighted_sum(
            (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j, table.entry(i, j)))),
        ),
    }
}

/// The checksum and the sum of one view or column.
fn digest(contents: &Contents, kind: &str, name: &str) -> (u32, f64) {
    if kind == "view" {
        let view = contents
            .views
            .iter()
            .find(|(own, _)| own == name)
            .expect(name)
            .1
            .as_ref()
            .unwrap();
        return (
            checksum(view.samples.iter().chain(&view.features)),
            sum_of(&*view.table),
        );
    }
    let cells = contents
        .columns
        .iter()
        .find(|(own, _)| own == name)
        .expect(name)
        .1
        .as_ref()
        .unwrap();
    if kind == "labels" {
        return (checksum(cells), 0.0);
    }
    let number = |cell: &String| {
        if cell.is_empty() {
            f64::NAN
        } else {
            cell.parse().unwrap()
        }
    };
    (
        0,
        weighted_sum(
            cells
                .iter()
                .enumerate()
                .map(|(i, cell)| (i, 0, number(cell))),
        ),
    )
}

#[test]
#[ignore = "needs COCA_SHARED"]
fn every_view_and_column_is_what_its_own_library_reads() {
    let shared = PathBuf::from(
        std::env::var_os("COCA_SHARED").expect("COCA_SHARED must name the reference folder"),
    );
    let lines: Vec<Vec<&str>> = include_str!("reference.tsv")
        .lines()
        .map(|line| line.split('\t').collect())
        .collect();
    assert!(lines.len() > 100);
    for of_file in lines.chunk_by(|a, b| a[0] == b[0]) {
        let path = of_file[0][0];
        let contents = fuzzing::contents(&shared.join(path)).expect(path);
        assert_eq!(
            contents.views.len(),
            of_file
                .iter()
                .filter(|line| line[1].starts_with("view"))
                .count(),
            "{path}"
        );
        for line in of_file {
            let (kind, name) = line[1].split_once(' ').unwrap();
            let (checksum, sum) = digest(&contents, kind, name);
            let expected: f64 = line[3].parse().unwrap();
            // A column of f32 is read by way of its shortest decimals.
            let tolerance = if kind == "numbers" { 1e-6 } else { 1e-10 };
            assert_eq!(checksum.to_string(), line[2], "{path}: {name}");
            assert!(
                (sum - expected).abs() <= tolerance * expected.abs(),
                "{path}: {name} has {sum}, and not {expected}"
            );
        }
    }
}
