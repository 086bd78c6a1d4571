//! A group in an HDF5 file: its members and its attributes.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use hdf5_pure::{AttrValue, Dataset, Error, FormatError, Layout};

use super::array::Array;
use super::disk::Disk;
use super::nesting::is_shallow;
use crate::input::cell::printable;

/// The soft links that a path may go through, as in the HDF5 library. More of them run in a circle.
const MOST_LINKS: usize = 16;

/// The bytes of a link's name, or of its target.
const LONGEST_PATH: u64 = 4096;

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

    /// The names of the groups, arrays and links in it, in alphabetical order.
    pub fn members(&self) -> Result<Vec<String>> {
        let arrays = || {
            let with_values = self.group.iter_datasets()?.filter(|(_, own)| !is_none(own));
            Ok(with_values.map(|(name, _)| name).collect::<Vec<_>>())
        };
        let mut names = self.groups()?;
        names.extend(self.disk.guard(arrays).with_context(|| self.name())?);
        names.extend(self.links("")?.into_iter().map(|(name, _)| name));
        names.sort();
        Ok(names)
    }

    /// Whether there is a member at `path`, which may go through several groups and links. A link that leads nowhere is
    /// none, and nor is the array without values that stands for Python's `None`.
    pub fn has(&self, path: &str) -> Result<bool> {
        Ok(self.resolve(path)?.is_some())
    }

    pub fn member(&self, path: &str) -> Result<Node> {
        let full = self.path_of(path);
        let path = &self
            .resolve(path)?
            .with_context(|| format!("it lacks {full}"))?;
        if let Some(group) = self.disk.guard(|| Ok(self.group.group(path).ok()))? {
            return Ok(Node::Group(Self {
                path: full,
                group,
                disk: self.disk.clone(),
                base: self.base,
            }));
        }
        self.open_array(path, full.clone())
            .map(Node::Array)
            .context(full)
    }

    /// Only an array with a shallow type is opened, so that any thread can parse that type again.
    fn open_array(&self, path: &str, full_path: String) -> Result<Array> {
        let open = || {
            let dataset = self.group.dataset(path)?;
            if !is_shallow(&dataset.datatype()?) {
                return Ok(None);
            }
            let is_logical = dataset.element_size()? == 1 && is_logical(&dataset)?;
            Ok(Some((dataset, is_logical)))
        };
        let (dataset, is_logical) = self
            .disk
            .guard_types(open)?
            .context("it holds neither numbers nor text, but a deeply nested type")?;
        Array::open(&self.disk, self.base, dataset, is_logical, full_path)
    }

    /// The path without links to the member at `path`, if there is one.
    fn resolve(&self, path: &str) -> Result<Option<String>> {
        let mut resolved = path.to_owned();
        for _ in 0..=MOST_LINKS {
            let look = self.disk.guard_links(|| self.is_at(&resolved));
            let (is_there, links_on_the_way) = look.with_context(|| self.path_of(path))?;
            if is_there {
                return Ok(Some(resolved));
            }
            if links_on_the_way.is_empty() {
                break;
            }
            match self.follow_first_link(&resolved)? {
                Some(next) => resolved = next,
                None => break,
            }
        }
        Ok(None)
    }

    fn is_at(&self, path: &str) -> Result<bool, Error> {
        match self.group.group(path) {
            Ok(_) => Ok(true),
            Err(Error::NotAGroup(_)) => {
                Ok(self.group.dataset(path).is_ok_and(|own| !is_none(&own)))
            }
            Err(Error::Format(FormatError::PathNotFound(_))) => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// `path` with the first link in it replaced by its target.
    fn follow_first_link(&self, path: &str) -> Result<Option<String>> {
        let mut start = 0;
        for name in path.split('/') {
            let (parent, rest) = (&path[..start], &path[start + name.len()..]);
            if let Some((_, target)) = self.links(parent)?.iter().find(|(own, _)| own == name) {
                let parent = if target.starts_with('/') { "" } else { parent };
                return Ok(Some(format!("{parent}{target}{rest}")));
            }
            start += name.len() + 1;
        }
        Ok(None)
    }

    /// The name and the target of each soft link in the group at `path`, if there is such a group.
    fn links(&self, path: &str) -> Result<Vec<(String, String)>> {
        let Some(group) = self.disk.guard(|| Ok(self.group.group(path).ok()))? else {
            return Ok(Vec::new());
        };
        let (_, links) = self
            .disk
            .guard_links(|| group.groups())
            .with_context(|| self.name())?;
        let mut texts = Vec::new();
        for link in links {
            texts.push((self.text_at(link.name)?, self.text_at(link.target)?));
        }
        Ok(texts)
    }

    /// A string that ends with a zero.
    fn text_at(&self, address: u64) -> Result<String> {
        let start = self.base.saturating_add(address);
        let length = self.disk.size().saturating_sub(start).min(LONGEST_PATH);
        let bytes = self
            .disk
            .bytes(start, length as usize)
            .with_context(|| self.name())?;
        let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        Ok(String::from_utf8_lossy(text).into())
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
        let read = || {
            let are_shallow = || Ok(self.group.attr_datatypes()?.values().all(is_shallow));
            ensure!(
                self.disk.guard_types(are_shallow)?,
                "an attribute has a deeply nested type"
            );
            self.disk.guard(|| self.group.attrs())
        };
        Ok(read().with_context(|| self.name())?.remove(name))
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

/// Whether it has no dimensions and no value, which is how anndata writes `None`.
fn is_none(dataset: &Dataset) -> bool {
    dataset.shape().is_ok_and(|shape| shape.is_empty())
        && matches!(
            dataset.layout(),
            Ok(Layout::Contiguous { address: None, .. })
        )
}

/// Whether rhdf5 has marked it as R's truth values.
fn is_logical(dataset: &Dataset) -> Result<bool, Error> {
    if !dataset.attr_datatypes()?.contains_key("storage.mode") {
        return Ok(false);
    }
    let mode = dataset.attrs()?.remove("storage.mode");
    let words = mode.as_ref().and_then(AttrValue::as_strings);
    Ok(words.is_some_and(|words| words == ["logical"]))
}
