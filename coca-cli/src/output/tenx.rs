//! Counts as a folder of Cell Ranger's, which scanpy and Seurat also read.

use std::io::{self, BufWriter, Write};

use anyhow::Result;
use coca::{SparseMatrix, Table};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::folder::Folder;

pub const FILES: [&str; 3] = ["matrix.mtx.gz", "features.tsv.gz", "barcodes.tsv.gz"];

/// The features of one type.
pub struct Modality {
    pub feature_type: &'static str,
    pub features: Vec<String>,
    /// With cells in rows, and compressed by them.
    pub counts: SparseMatrix<f32>,
}

pub fn write(folder: &mut Folder, barcodes: &[String], modalities: &[Modality]) -> Result<()> {
    let [matrix_file, features_file, barcodes_file] = FILES;
    folder.file(matrix_file, |out| {
        gzipped(out, |out| matrix(out, barcodes.len(), modalities))
    })?;
    folder.file(features_file, |out| {
        gzipped(out, |out| features(out, modalities))
    })?;
    folder.file(barcodes_file, |out| {
        gzipped(out, |out| {
            barcodes.iter().try_for_each(|name| writeln!(out, "{name}"))
        })
    })
}

fn gzipped(
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut text = BufWriter::with_capacity(1 << 16, GzEncoder::new(out, Compression::fast()));
    write(&mut text)?;
    text.into_inner()?.try_finish()
}

/// Features are its rows, and the entries go cell by cell.
fn matrix(out: &mut dyn Write, cells: usize, modalities: &[Modality]) -> io::Result<()> {
    let mut entries: Vec<_> = modalities
        .iter()
        .map(|own| own.counts.view().entries().peekable())
        .collect();
    let features: usize = modalities.iter().map(|own| own.counts.shape().1).sum();
    let stored: usize = entries.iter().map(ExactSizeIterator::len).sum();
    writeln!(
        out,
        "%%MatrixMarket matrix coordinate integer general\n{features} {cells} {stored}"
    )?;
    for cell in 0..cells {
        let mut first_feature = 1;
        for (entries, modality) in entries.iter_mut().zip(modalities) {
            while let Some((_, feature, count)) = entries.next_if(|&(row, ..)| row == cell) {
                writeln!(
                    out,
                    "{} {} {}",
                    first_feature + feature,
                    cell + 1,
                    count as u32
                )?;
            }
            first_feature += modality.features.len();
        }
    }
    Ok(())
}

/// Each name serves as the identifier and as the symbol.
fn features(out: &mut dyn Write, modalities: &[Modality]) -> io::Result<()> {
    for Modality {
        feature_type,
        features,
        ..
    } in modalities
    {
        features
            .iter()
            .try_for_each(|name| writeln!(out, "{name}\t{name}\t{feature_type}"))?;
    }
    Ok(())
}
