//! A Matrix Market file with lists of its barcodes and features beside it, as Cell Ranger writes them.
//!
//! The three names may share a prefix, as they do in GEO, and each file may be gzipped.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use coca::plan::memory;

use super::contents::{Assay, Container, Offer};
use super::feature_types::{self, GENES, PEAKS};
use super::market::Market;
use super::stored::Stored;
use crate::args::Format;
use crate::input::axis::Axis;
use crate::input::bytes::{Extent, Text};
use crate::input::{cell, limits};
use crate::wording::some_of;

const MATRIX: &str = "matrix.mtx";
const BARCODES: &str = "barcodes.tsv";

/// The features' file since Cell Ranger 3, before it, and of Cell Ranger ATAC.
const FEATURES: [&str; 3] = ["features.tsv", "genes.tsv", "peaks.bed"];

pub struct Folder {
    matrix: PathBuf,
    barcodes: PathBuf,
    features: Vec<String>,
    feature_types: Vec<String>,
}

impl Folder {
    /// The one matrix in a folder, with its lists.
    pub fn open(folder: &Path) -> Result<Self> {
        let matrices = matrices_in(folder)?;
        let Some(matrix) = matrices.first() else {
            bail!("it is a folder{}", without_matrix(folder)?)
        };
        let names = some_of(matrices.iter().map(|path| file_name(path)));
        ensure!(
            matrices.iter().all(|other| prefix(other) == prefix(matrix)),
            "it is a folder of several matrices; give one of them: {names}"
        );
        Self::around(matrix)?
            .with_context(|| format!("it has {names}, but no {BARCODES} and no {}", FEATURES[0]))
    }

    /// Nothing if neither list stands beside the matrix.
    pub fn around(matrix: &Path) -> Result<Option<Self>> {
        let Some(prefix) = prefix(matrix) else {
            return Ok(None);
        };
        let beside = |name: &str| {
            let paths =
                ["", ".gz"].map(|ending| matrix.with_file_name(format!("{prefix}{name}{ending}")));
            paths.into_iter().find(|path| path.is_file())
        };
        let (barcodes, features) = match (beside(BARCODES), FEATURES.into_iter().find_map(beside)) {
            (Some(barcodes), Some(features)) => (barcodes, features),
            (None, None) => return Ok(None),
            (None, Some(_)) => bail!("there is no {prefix}{BARCODES} beside the matrix"),
            (Some(_), None) => {
                bail!(
                    "there is no {prefix}{} or {prefix}{} beside the matrix",
                    FEATURES[0],
                    FEATURES[1]
                )
            }
        };
        let list = file_name(&features);
        let are_peaks = list.contains(FEATURES[2]);
        let (features, feature_types): (Vec<String>, Vec<String>) =
            read_list(&features, |cells| feature(cells, are_peaks))?
                .into_iter()
                .unzip();
        let is_unsplit = |name: &String| name.contains([',', ';', ' ']);
        let has_one_type = feature_types.iter().all(|kind| kind == GENES);
        ensure!(
            !(has_one_type && features.iter().all(is_unsplit)),
            "{list}: its columns must be separated by tabs"
        );
        Ok(Some(Self {
            matrix: matrix.into(),
            barcodes,
            features,
            feature_types,
        }))
    }
}

impl Container for Folder {
    fn offers(&self) -> Result<Vec<Offer>> {
        feature_types::offers(&self.feature_types, MATRIX)
    }

    fn assay(&self, _: &str) -> Result<Assay> {
        let name = file_name(&self.matrix);
        let barcodes = read_list(&self.barcodes, |cells| cells[0].clone())?;
        let mut matrix = Market::open(&self.matrix, Axis::Columns).with_context(|| name.clone())?;
        // Some pipelines write cells in rows.
        if matrix.shape() == (self.features.len(), barcodes.len())
            && barcodes.len() != self.features.len()
        {
            matrix.sample_axis = Axis::Rows;
        }
        let assay = Assay::named(
            &name,
            Stored::Market(matrix),
            barcodes,
            self.features.clone(),
        );
        assay
            .context("the lists must have one line for each, and no header")?
            .with_types(self.feature_types.clone())
    }
}

/// A feature's name and type, from its identifier, symbol and type, or from a peak's chromosome, start and end.
fn feature(cells: &[String], is_peak: bool) -> (String, String) {
    let (name, kind) = match cells {
        [chromosome, start, end, ..]
            if is_peak || cell::is_integer(end) && cell::is_integer(start) =>
        {
            return (format!("{chromosome}:{start}-{end}"), PEAKS.into());
        }
        [_, symbol, kind, ..] => (symbol, kind.as_str()),
        [_, symbol] => (symbol, GENES),
        _ => (&cells[0], GENES),
    };
    (
        if name.is_empty() { &cells[0] } else { name }.clone(),
        kind.into(),
    )
}

/// An item for each line that is not blank, made from its cells, of which there is at least one.
fn read_list<I>(path: &Path, item: impl Fn(&[String]) -> I) -> Result<Vec<I>> {
    let read = || {
        let mut reader = Text::open(File::open(path)?, &Format::default(), Extent::Whole)?.reader;
        let mut text = Vec::new();
        reader.read_to_end(&mut text)?;
        let lines = || {
            text.split(|byte| b"\r\n".contains(byte))
                .filter(|line| !line.trim_ascii().is_empty())
        };
        memory::require(
            "the list",
            (text.len() as u64 + 2 * lines().count() as u64 * limits::BYTES_PER_ROW) as f64,
        )?;
        let cells = |line: &[u8]| {
            line.trim_ascii_end()
                .split(|&byte| byte == b'\t')
                .take(3)
                .map(unquoted)
                .collect()
        };
        let items: Vec<I> = lines()
            .map(cells)
            .map(|cells: Vec<String>| item(&cells))
            .collect();
        ensure!(!items.is_empty(), "it is empty");
        Ok(items)
    };
    read().with_context(|| file_name(path))
}

/// R quotes what it writes.
fn unquoted(cell: &[u8]) -> String {
    let cell = cell.trim_ascii();
    cell::text(
        cell.strip_prefix(b"\"")
            .and_then(|rest| rest.strip_suffix(b"\""))
            .unwrap_or(cell),
    )
}

/// What stands before `matrix.mtx` in the name of a matrix.
fn prefix(matrix: &Path) -> Option<&str> {
    let name = matrix.file_name()?.to_str()?;
    name.strip_suffix(".gz")
        .unwrap_or(name)
        .strip_suffix(MATRIX)
}

fn file_name(path: &Path) -> String {
    cell::printable(&path.file_name().unwrap_or_default().to_string_lossy())
}

/// Without hidden files, such as those that macOS puts beside each file of an archive.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = std::fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| !file_name(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

fn matrices_in(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(entries(folder)?
        .into_iter()
        .filter(|path| prefix(path).is_some() && path.is_file())
        .collect())
}

/// The rest of the refusal of a folder that has no matrix.
fn without_matrix(folder: &Path) -> Result<String> {
    if [".zgroup", "zarr.json"]
        .iter()
        .any(|name| folder.join(name).exists())
    {
        return Ok(" in the Zarr format, which cannot be read; write it as h5ad or h5mu".into());
    }
    let has_matrix = |path: &PathBuf| matrices_in(path).is_ok_and(|matrices| !matrices.is_empty());
    let inner: Vec<String> = entries(folder)?
        .into_iter()
        .filter(has_matrix)
        .map(|path| file_name(&path))
        .collect();
    let advice = if inner.is_empty() {
        String::new()
    } else {
        format!("; give one that is in it: {}", some_of(inner))
    };
    Ok(format!(" without a {MATRIX}{advice}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_feature_goes_by_its_symbol_if_it_has_one() {
        let of = |line: &str| {
            let (name, kind) = feature(
                &line.split(',').map(String::from).collect::<Vec<_>>(),
                false,
            );
            format!("{name} is {kind}")
        };
        assert_eq!(of("ENSG1,CD4,Antibody Capture"), "CD4 is Antibody Capture");
        assert_eq!(["ENSG1,", "ENSG1"].map(of), ["ENSG1 is Gene Expression"; 2]);
        assert_eq!(of("chr1,10,500"), "chr1:10-500 is Peaks");
    }
}
