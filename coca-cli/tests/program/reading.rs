//! What reading leaves out, merges or refuses, and whether its advice can be followed.

mod advice;
mod controls;
mod foreign;
mod levels;
mod ranks;
mod typing;

use std::process::Command;

use serde_json::Value;

use crate::support::*;

const SAMPLES: usize = 12;

/// Made-up counts that differ from cell to cell.
fn count(sample: usize, feature: usize) -> usize {
    let mixed = (sample * 31 + feature * 17 + 7).pow(3) % 1009;
    100 + mixed / 4
}

/// Samples `s0` to `s11` in rows. The features' values are counted from `first`, so tables can share them or differ.
fn wide(features: &[&str], first: usize) -> String {
    let mut text = format!("sample\t{}\n", features.join("\t"));
    for sample in 0..SAMPLES {
        text += &format!("s{sample}");
        for feature in 0..features.len() {
            text += &format!("\t{}.5", count(sample, first + feature));
        }
        text += "\n";
    }
    text
}

/// The table with its rows as columns.
fn turned(text: &str) -> String {
    let rows: Vec<Vec<&str>> = text.lines().map(|row| row.split('\t').collect()).collect();
    let column = |at: usize| {
        rows.iter()
            .map(|row| row[at])
            .collect::<Vec<_>>()
            .join("\t")
            + "\n"
    };
    (0..rows[0].len()).map(column).collect()
}

/// The table with each line changed, given its number from 0.
fn by_line(text: &str, change: impl Fn(usize, &str) -> String) -> String {
    let lines = text.lines().enumerate();
    lines.map(|(at, line)| change(at, line) + "\n").collect()
}

/// The table with another cell in one place.
fn with_cell(text: &str, row: usize, column: usize, cell: &str) -> String {
    by_line(text, |at, line| {
        let mut cells: Vec<&str> = line.split('\t').collect();
        if at == row {
            cells[column] = cell;
        }
        cells.join("\t")
    })
}

const GENES: [&str; 4] = ["g1", "g2", "g3", "g4"];

/// A folder with the view `a.tsv`, what it should be read as in `clean.tsv`, and a second view `b.tsv`.
fn study(view: impl AsRef<[u8]>, clean: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.tsv", view);
    folder.write("clean.tsv", clean);
    folder.write("b.tsv", wide(&["m1", "m2", "m3"], 50));
    folder
}

const FIT: &str = "fit a.tsv b.tsv --rho 0.1";
const CLEAN_FIT: &str = "fit clean.tsv b.tsv --rho 0.1";

/// Runs a line as a shell reads it, with the program as `coca`. Gives its success, standard output and standard error.
fn shell(folder: &Folder, line: &str) -> (bool, String, String) {
    let output = Command::new("sh")
        .args(["-c", &format!("coca() {{ \"$COCA\" \"$@\"; }}; {line}")])
        .env("COCA", env!("CARGO_BIN_EXE_coca"))
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.success(),
        text(output.stdout),
        text(output.stderr),
    )
}

/// The JSON of a command that must succeed.
#[track_caller]
fn result(folder: &Folder, line: &str) -> Value {
    let (succeeded, stdout, stderr) = shell(folder, &format!("coca {line} --json"));
    assert!(succeeded, "coca {line}\n{stderr}");
    serde_json::from_str(&stdout).unwrap()
}

/// Checks that two commands give the same loadings, and returns the first one's warnings.
#[track_caller]
fn assert_same_fit(folder: &Folder, line: &str, clean: &str) -> String {
    let (found, expected) = (result(folder, line), result(folder, clean));
    assert_close(
        &found["components"][0]["v"],
        &expected["components"][0]["v"],
        1e-9,
    );
    let warnings = found["warnings"].as_array().unwrap().iter();
    warnings
        .map(|warning| format!("{}\n", warning.as_str().unwrap()))
        .collect()
}

/// Checks that the command's messages suggest `options`, and that pasting those gives the result of `clean`.
#[track_caller]
fn assert_advice_works(folder: &Folder, line: &str, options: &str, clean: &str) {
    let (_, _, messages) = shell(folder, &format!("coca {line}"));
    assert_says(&messages, &[options]);
    let warnings = assert_same_fit(folder, &format!("{line} {options}"), clean);
    assert!(
        !warnings.contains(options) && !warnings.contains("matches no"),
        "{warnings}"
    );
}
