//! The reader of text on one string of bytes.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Parser;

use crate::args::{Input, Outcome};
use crate::input::{Dataset, Needs, stream};

const FORM_FEED: u8 = 0x0c;

/// The options that the bytes may give. None of them names a file.
#[derive(Parser)]
#[command(no_binary_name = true)]
struct Options {
    #[command(flatten)]
    input: Input,
    #[arg(long)]
    outcome_column: Option<String>,
    #[arg(long)]
    stream: bool,
}

#[derive(Parser)]
#[command(no_binary_name = true)]
struct OutcomeOptions {
    #[command(flatten)]
    outcome: Outcome,
}

/// Reads the files in `bytes` as the program would, and returns the number of samples.
///
/// A first line that starts with `--` has the options, with spaces between them. Then come two views and an outcome
/// file, with form feeds between them. A single view, which a packed file always is, is given twice.
///
/// # Errors
/// Whatever the program would refuse.
///
/// # Panics
/// If data that was accepted is inconsistent.
pub fn read(bytes: &[u8]) -> Result<usize> {
    let (line, files) = split_options(bytes);
    let options = Options::try_parse_from(String::from_utf8_lossy(line).split_whitespace())?;
    let folder = tempfile::tempdir()?;
    let paths = write_files(files, folder.path())?;
    let views = [paths[0].clone(), paths.get(1).unwrap_or(&paths[0]).clone()];
    if options.stream {
        let (_, moments) =
            stream::read::<f64>(&views, &options.input, &coca_analysis::Spec::default())?;
        return Ok(moments[0].samples());
    }

    let mut outcome = OutcomeOptions::try_parse_from([""; 0])?.outcome;
    outcome.outcome = paths.get(2).cloned();
    outcome.outcome_column = options.outcome_column;
    let needs = Needs {
        outcome: outcome.outcome.is_some(),
        ..Needs::default()
    };
    let data = Dataset::read(&views, &options.input, &outcome, needs)?;
    check(&data);
    Ok(data.names.samples.len())
}

fn split_options(bytes: &[u8]) -> (&[u8], &[u8]) {
    match memchr::memchr(b'\n', bytes) {
        Some(end) if bytes.starts_with(b"--") => (&bytes[..end], &bytes[end + 1..]),
        _ => (&[], bytes),
    }
}

/// Writes one file or more.
fn write_files(bytes: &[u8], folder: &Path) -> Result<Vec<PathBuf>> {
    let is_packed = bytes.starts_with(b"PK") || bytes.starts_with(&[0x1f, 0x8b]);
    let files = bytes.splitn(if is_packed { 1 } else { 3 }, |&byte| byte == FORM_FEED);
    let mut paths = Vec::new();
    for (name, contents) in ["a", "b", "outcome"].into_iter().zip(files) {
        std::fs::write(folder.join(name), contents)?;
        paths.push(folder.join(name));
    }
    Ok(paths)
}

fn check(data: &Dataset<f64>) {
    let views = coca::Views::new(&data.numbers).expect("matched tables are views");
    let widths: Vec<usize> = data
        .names
        .views
        .iter()
        .map(|view| view.features.len())
        .collect();
    assert_eq!(views.features(), widths);
    assert_eq!(views.samples(), data.names.samples.len());
    for (view, &width) in widths.iter().enumerate() {
        for sample in 0..views.samples() {
            assert!((0..width).all(|feature| !views.entry(view, sample, feature).is_infinite()));
        }
    }
    if let Some(outcome) = &data.outcome {
        assert_eq!(outcome.classes().labels.len(), views.samples());
    }
}
