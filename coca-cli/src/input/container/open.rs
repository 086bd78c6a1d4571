//! Tells which kind of container a path is, going by its content.

use std::fs::File;
use std::path::Path;

use anyhow::{Result, bail};

use super::anndata::AnnData;
use super::contents::{Assay, Container, Offer};
use super::market::{self, Market};
use super::mudata::MuData;
use super::stored::Stored;
use super::tenx_file::{ByGenome, ByType};
use super::tenx_folder::Folder;
use crate::input::axis::Axis;
use crate::input::bytes;
use crate::input::cell::printable;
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
    let Some(kind) = kind(path) else {
        return Ok(None);
    };
    Ok(Some(match kind {
        Kind::Folder => Box::new(Folder::open(path)?),
        Kind::Hdf5 => open_hdf5(Group::root(path)?)?,
        Kind::Market => match Folder::around(path)? {
            Some(folder) => Box::new(folder),
            None => Box::new(Market::open(path, Axis::Rows)?),
        },
    }))
}

fn open_hdf5(root: Group) -> Result<Box<dyn Container>> {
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

/// A matrix with no lists beside it.
impl Container for Market {
    fn offers(&self) -> Result<Vec<Offer>> {
        Ok(vec![Offer {
            is_default: true,
            ..Offer::new("", "")
        }])
    }

    fn assay(&self, _: &str) -> Result<Assay> {
        Ok(Assay::nameless(Stored::Market(self.clone())))
    }
}
