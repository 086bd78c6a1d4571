//! A group in an HDF5 file: its members and its attributes.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use hdf5_pure::{AttrValue, Error, FormatError};

use super::array::Array;
use super::disk::Disk;
use crate::input::cell::printable;

#[derive(Clone)]
pub struct Group {
    /// What messages call it; empty for the root.
    pub path: String,
    group: hdf5_pure::Group,
    disk: Disk,
    /// Where the file's addresses count from.
    base: u64,
}

/// A member of a group.
pub enum Node {
    Group(Group),
    Array(Array),
}

impl Group {
    /// Whether the file has HDF5's signature, at its start or after a block of other data.
    pub fn is_hdf5(path: &Path) -> bool {
        hdf5_pure::is_hdf5(path).unwrap_or(false)
    }

    pub fn root(path: &Path) -> Result<Self> {
        let disk = Disk::open(path)?;
        let file = disk.guard(|| hdf5_pure::File::from_source(disk.clone()))?;
        let superblock = file.superblock();
        ensure!(
            superblock.offset_size == 8 && superblock.length_size == 8,
            "its HDF5 addresses do not have the usual 8 bytes; write it again"
        );
        let (size, stated) = (disk.size(), superblock.eof_address);
        ensure!(
            size >= stated,
            "it is cut short: it has {size} of its {stated} bytes; copy or download it again"
        );
        let group = disk.guard(|| Ok(file.root()))?;
        Ok(Self {
            path: String::new(),
            group,
            disk,
            base: superblock.base_address.get(),
        })
    }

    /// The names of the groups in it, in alphabetical order.
    pub fn groups(&self) -> Result<Vec<String>> {
        let mut names = self
            .disk
            .guard(|| self.group.groups())
            .with_context(|| self.name())?;
        names.sort();
        Ok(names)
    }

    /// The names of the groups and arrays in it, in alphabetical order.
    pub fn members(&self) -> Result<Vec<String>> {
        let mut names = self.groups()?;
        names.extend(
            self.disk
                .guard(|| self.group.datasets())
                .with_context(|| self.name())?,
        );
        names.sort();
        Ok(names)
    }

    /// Whether there is a member at `path`, which may go through several groups.
    pub fn has(&self, path: &str) -> Result<bool> {
        let look = || match self.group.group(path) {
            Ok(_) => Ok(true),
            Err(Error::NotAGroup(_)) => Ok(self.group.dataset(path).is_ok()),
            Err(Error::Format(FormatError::PathNotFound(_))) => Ok(false),
            Err(error) => Err(error),
        };
        self.disk.guard(look).with_context(|| self.path_of(path))
    }

    pub fn member(&self, path: &str) -> Result<Node> {
        let full = self.path_of(path);
        ensure!(self.has(path)?, "it lacks {full}");
        if let Some(group) = self.disk.guard(|| Ok(self.group.group(path).ok()))? {
            return Ok(Node::Group(Self {
                path: full,
                group,
                disk: self.disk.clone(),
                base: self.base,
            }));
        }
        let dataset = self.disk.guard(|| self.group.dataset(path));
        let array =
            dataset.and_then(|dataset| Array::open(&self.disk, self.base, dataset, full.clone()));
        array.map(Node::Array).context(full)
    }

    pub fn group(&self, path: &str) -> Result<Self> {
        match self.member(path)? {
            Node::Group(group) => Ok(group),
            Node::Array(array) => bail!("{} is an array, where a group should be", array.path),
        }
    }

    pub fn array(&self, path: &str) -> Result<Array> {
        match self.member(path)? {
            Node::Array(array) => Ok(array),
            Node::Group(group) => bail!("{} is a group, where an array should be", group.path),
        }
    }

    /// An attribute's strings. There are none if it is absent, or holds numbers as an empty list of NumPy's does.
    pub fn words(&self, attribute: &str) -> Result<Vec<String>> {
        let value = self.attribute(attribute)?;
        Ok(value
            .as_ref()
            .and_then(AttrValue::as_strings)
            .unwrap_or_default()
            .to_vec())
    }

    /// An attribute's one string.
    pub fn word(&self, attribute: &str) -> Result<Option<String>> {
        Ok(self.words(attribute)?.into_iter().next())
    }

    /// An attribute's whole numbers, which R may have written as floats.
    pub fn integers(&self, attribute: &str) -> Result<Vec<i64>> {
        let Some(value) = self.attribute(attribute)? else {
            return Ok(Vec::new());
        };
        let from_floats = || {
            value
                .to_f64s()
                .map(|floats| floats.into_iter().map(|float| float as i64).collect())
        };
        Ok(value.to_i64s().or_else(from_floats).unwrap_or_default())
    }

    fn attribute(&self, name: &str) -> Result<Option<AttrValue>> {
        Ok(self
            .disk
            .guard(|| self.group.attrs())
            .with_context(|| self.name())?
            .remove(name))
    }

    /// What messages call a member.
    pub fn path_of(&self, member: &str) -> String {
        if self.path.is_empty() {
            printable(member)
        } else {
            format!("{}/{}", self.path, printable(member))
        }
    }

    fn name(&self) -> String {
        if self.path.is_empty() {
            "its top level".into()
        } else {
            self.path.clone()
        }
    }
}
