//! Tells which kind of container a path is, going by its content.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::anndata::AnnData;
use super::contents::Container;
use super::listed::Listed;
use super::market;
use super::mudata::MuData;
use super::paths::file_name;
use super::tenx_file::{ByGenome, ByType};
use super::tenx_folder::{self, Folder, LacksList};
use crate::input::bytes;
use crate::input::cell::printable;
use crate::input::foreign;
use crate::input::hdf5::Group;
use crate::wording::some_of;

enum Kind {
    Folder,
    Hdf5,
    Market,
}

/// Nothing for a table of text, or for a pipe, of which a look would use up the start.
fn kind(path: &Path) -> Option<Kind> {
    if path.is_dir() {
        return Some(Kind::Folder);
    }
    if !path.is_file() {
        return None;
    }
    if Group::is_hdf5(path) {
        return Some(Kind::Hdf5);
    }
    let start = File::open(path).and_then(bytes::start_of_text).ok()?;
    market::has_banner(&start).then_some(Kind::Market)
}

pub fn is_container(path: &Path) -> bool {
    kind(path).is_some()
}

pub fn is_hdf5(path: &Path) -> bool {
    matches!(kind(path), Some(Kind::Hdf5))
}

/// Whether it has a table about its samples, or is too damaged to tell, which reading it will then say.
pub fn is_annotated(path: &Path) -> bool {
    is_hdf5(path)
        && Group::root(path)
            .and_then(|root| root.has("obs"))
            .unwrap_or(true)
}

/// Nothing if it is no container.
pub fn open(path: &Path) -> Result<Option<Box<dyn Container>>> {
    foreign::check(path)?;
    let Some(kind) = kind(path) else {
        return Ok(None);
    };
    Ok(Some(match kind {
        Kind::Folder => open_folder(path)?,
        Kind::Hdf5 => open_hdf5(path)?,
        Kind::Market => open_market(path)?,
    }))
}

/// The files that a matrix or a folder is read from. If it cannot be opened there are none, and reading it will say why.
pub fn files(path: &Path) -> Vec<PathBuf> {
    if is_hdf5(path) {
        return Vec::new();
    }
    match open(path) {
        Ok(Some(container)) => container.files(),
        _ => Vec::new(),
    }
}

/// A folder stands for its matrix, which must have names.
fn open_folder(folder: &Path) -> Result<Box<dyn Container>> {
    let matrix = tenx_folder::matrix_in(folder)?;
    let name = file_name(&matrix);
    let container = open_market(&matrix).with_context(|| name.clone())?;
    if container.files() == [matrix] {
        bail!("it has {name}, but no barcodes.tsv and no features.tsv, or other lists that fit it");
    }
    Ok(container)
}

fn open_market(matrix: &Path) -> Result<Box<dyn Container>> {
    match Folder::around(matrix) {
        Ok(Some(folder)) => Ok(Box::new(folder)),
        Ok(None) => Ok(Box::new(Listed::open(matrix)?)),
        // One list is called as 10x's is, and the other may go by another name.
        Err(error) if error.is::<LacksList>() => match Listed::open(matrix)? {
            listed if listed.has_both_lists() => Ok(Box::new(listed)),
            _ => Err(error),
        },
        Err(error) => Err(error),
    }
}

fn open_hdf5(path: &Path) -> Result<Box<dyn Container>> {
    let root = Group::root(path)?;
    // A member that cannot be read is no sign of a format. The reader that needs it reports it.
    foreign::check_hdf5(path, |member| matches!(root.has(member), Ok(true)))?;
    if root.has("mod")? {
        return Ok(Box::new(MuData::open(root)?));
    }
    if root.has("obs")? || root.has("X")? {
        return Ok(Box::new(AnnData(root)));
    }
    if root.has("matrix/barcodes")? {
        return Ok(Box::new(ByType(root)));
    }
    if let Some(genomes) = ByGenome::open(&root)? {
        return Ok(Box::new(genomes));
    }
    let members = printable(&some_of(root.members()?));
    let members = if members.is_empty() {
        "nothing"
    } else {
        &members
    };
    bail!("it is an HDF5 file, but not h5ad, h5mu or a matrix of 10x's; it holds {members}")
}
