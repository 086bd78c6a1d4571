//! A Matrix Market file with lists of its barcodes and features beside it, as Cell Ranger writes them.
//!
//! The three names may share a prefix, as they do in GEO, and each file may be gzipped.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::contents::{Assay, Container, Offer};
use super::feature_types::{self, GENES, PEAKS};
use super::market::Market;
use super::name_list::read_lines;
use super::paths::{entries, file_name, is_matrix};
use super::stored::Stored;
use crate::input::axis::Axis;
use crate::input::cell;
use crate::wording::some_of;

const MATRIX: &str = "matrix.mtx";
const BARCODES: &str = "barcodes.tsv";

/// The features' file since Cell Ranger 3, before it, and of Cell Ranger ATAC.
const FEATURES: [&str; 3] = ["features.tsv", "genes.tsv", "peaks.bed"];

pub struct Folder {
    matrix: PathBuf,
    barcodes: PathBuf,
    feature_list: PathBuf,
    features: Vec<String>,
    feature_types: Vec<String>,
}

/// The error of a matrix that has only one of 10x's two lists. It names the other.
#[derive(Debug)]
pub struct LacksList(String);

impl fmt::Display for LacksList {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "there is no {} beside the matrix", self.0)
    }
}

/// The one matrix in a folder. If there is one of 10x's, others do not count.
pub fn matrix_in(folder: &Path) -> Result<PathBuf> {
    let mut matrices = matrices_in(folder)?;
    if matrices.iter().any(|path| prefix(path).is_some()) {
        matrices.retain(|path| prefix(path).is_some());
    }
    let Some(matrix) = matrices.first() else {
        bail!("it is a folder{}", without_matrix(folder)?)
    };
    let unpacked_name = |path: &PathBuf| file_name(path).trim_end_matches(".gz").to_owned();
    ensure!(
        matrices
            .iter()
            .all(|other| unpacked_name(other) == unpacked_name(matrix)),
        "it is a folder of several matrices; give one of them: {}",
        some_of(matrices.iter().map(|path| file_name(path)))
    );
    Ok(matrix.clone())
}

impl Folder {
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
            (None, Some(_)) => bail!(LacksList(format!("{prefix}{BARCODES}"))),
            (Some(_), None) => bail!(LacksList(format!(
                "{prefix}{} or {prefix}{}",
                FEATURES[0], FEATURES[1]
            ))),
        };
        let feature_list = features;
        let list = file_name(&feature_list);
        let are_peaks = list.contains(FEATURES[2]);
        let (features, feature_types): (Vec<String>, Vec<String>) =
            read_lines(&feature_list, b'\t', 3, |cells| feature(cells, are_peaks))?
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
            feature_list,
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
        let barcodes = read_lines(&self.barcodes, b'\t', 1, |cells| cells[0].clone())?;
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

    fn files(&self) -> Vec<PathBuf> {
        vec![
            self.matrix.clone(),
            self.barcodes.clone(),
            self.feature_list.clone(),
        ]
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

/// What stands before `matrix.mtx` in the name of a matrix.
fn prefix(matrix: &Path) -> Option<&str> {
    let name = matrix.file_name()?.to_str()?;
    name.strip_suffix(".gz")
        .unwrap_or(name)
        .strip_suffix(MATRIX)
}

fn matrices_in(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(entries(folder)?
        .into_iter()
        .filter(|path| is_matrix(path))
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
