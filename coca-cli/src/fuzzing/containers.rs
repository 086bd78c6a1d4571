//! Everything that the program can take from a container.

use std::path::Path;

use anyhow::{Context, Result};
use clap::Parser;
use coca::Table;

use crate::args::Input;
use crate::input::container::{self, Obs};
use crate::input::read_views;

const FORM_FEED: u8 = 0x0c;

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Options {
    #[command(flatten)]
    input: Input,
}

/// Each view and each column of `obs`, by name, or why it cannot be read.
pub struct Contents {
    /// In the order in which `--view` lists them.
    pub views: Vec<(String, Result<View>)>,
    /// Their cells.
    pub columns: Vec<(String, Result<Vec<String>>)>,
}

/// One view, as it would be fitted.
pub struct View {
    /// Empty if the file has no names.
    pub samples: Vec<String>,
    /// With repeats kept apart.
    pub features: Vec<String>,
    /// With samples in rows.
    pub table: Box<dyn Table<f64>>,
}

/// Reads all of the container at `path`.
///
/// # Errors
/// If it cannot be opened at all.
///
/// # Panics
/// If a view that was accepted is inconsistent.
pub fn contents(path: &Path) -> Result<Contents> {
    let container = container::open(path)?.context("it is no container")?;
    let views = container
        .offers()?
        .into_iter()
        .map(|offer| (offer.name.clone(), view(path, &offer.name)))
        .collect();
    let mut columns = Vec::new();
    if let Ok(obs) = Obs::of(&*container) {
        for title in obs.titles() {
            let cells = obs
                .column(&title)
                .map(|values| values.map(|values| values.cells).unwrap_or_default());
            columns.push((title, cells));
        }
    }
    Ok(Contents { views, columns })
}

fn view(path: &Path, name: &str) -> Result<View> {
    let option = (!name.is_empty()).then(|| format!("--view={name}"));
    let mut tables = read_views::<f64>(&[path.into()], &Options::try_parse_from(option)?.input)?;
    let table = tables.pop().context("it has no view")?;
    assert!(table.is_consistent());
    let samples = table.samples().unwrap_or_default().to_vec();
    Ok(View {
        samples,
        features: table.features().names,
        table: Box::new(table.numbers),
    })
}

/// Reads `bytes` as a container, and returns how many of its views and columns could be read.
///
/// Text is a matrix, and then the lists of features and of barcodes, with form feeds between them.
///
/// # Errors
/// As [`contents`], which also says when it panics.
pub fn read_container(bytes: &[u8]) -> Result<usize> {
    let folder = tempfile::tempdir()?;
    let files = bytes.splitn(if bytes.starts_with(b"%") { 3 } else { 1 }, |&byte| {
        byte == FORM_FEED
    });
    for (name, contents) in ["matrix.mtx", "features.tsv", "barcodes.tsv"]
        .into_iter()
        .zip(files)
    {
        std::fs::write(folder.path().join(name), contents)?;
    }
    let Contents { views, columns } = contents(&folder.path().join("matrix.mtx"))?;
    let views = views.iter().filter(|(_, view)| view.is_ok()).count();
    Ok(views + columns.iter().filter(|(_, cells)| cells.is_ok()).count())
}
