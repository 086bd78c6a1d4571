//! An AnnData object: an h5ad file, or one modality of an h5mu file. See anndata's "On-disk format".

use anyhow::{Context, Result, bail, ensure};
use coca_traits::internal::memory::{self, bytes_of};

use super::compressed::Compressed;
use super::contents::{Assay, Container, Offer};
use super::feature_types;
use super::frame::Frame;
use super::mapping::{self, Entry};
use super::stored::Stored;
use crate::input::aside::{Aside, Reason};
use crate::input::axis::Axis;
use crate::input::cell::printable;
use crate::input::hdf5::{Group, Node};

/// The column of `var` in which scanpy keeps 10x's types of feature.
const FEATURE_TYPES: &str = "feature_types";

/// Where the raw matrix and its features are, since anndata 0.7 and before.
const RAW: [(&str, &str); 2] = [("raw/X", "raw/var"), ("raw.X", "raw.var")];

pub struct AnnData(pub Group);

impl Container for AnnData {
    fn offers(&self) -> Result<Vec<Offer>> {
        let mut offers = Vec::new();
        if self.0.has("X")? {
            offers.push(Offer {
                is_default: true,
                ..Offer::new("X", "X")
            });
            // Without its types, X can still be read whole.
            let types = self
                .feature_types("var")
                .and_then(|types| feature_types::offers(&types, "X"));
            let types = types
                .ok()
                .filter(|types| types.len() > 1)
                .unwrap_or_default();
            offers.extend(types.into_iter().map(|offer| Offer {
                is_default: false,
                ..offer
            }));
        }
        for (place, _) in RAW {
            if self.0.has(place)? {
                offers.push(Offer {
                    other_names: vec![place.into()],
                    ..Offer::new("raw", place)
                });
            }
        }
        for folder in ["layers", "obsm"] {
            for Entry { key, member } in self.entries(folder)? {
                let path = format!("{folder}/{key}");
                let is_taken = offers.iter().any(|offer| offer.name == key);
                let name = if is_taken { &path } else { &key };
                offers.push(Offer {
                    other_names: vec![path.clone()],
                    ..Offer::new(name, &format!("{folder}/{member}"))
                });
            }
        }
        Ok(offers)
    }

    fn assay(&self, place: &str) -> Result<Assay> {
        let samples = Frame::open(&self.0, "obs")?.index()?;
        if let Some(member) = place.strip_prefix("obsm/") {
            return self.embedding(member, samples);
        }
        let matrix = matrix(self.0.member(place)?)?;
        let var = RAW
            .iter()
            .find(|&&(raw, _)| raw == place)
            .map_or("var", |&(_, var)| var);
        let assay = Assay::named(
            &self.0.path_of(place),
            matrix,
            samples,
            Frame::open(&self.0, var)?.index()?,
        )?;
        assay.with_types(self.feature_types(var).unwrap_or_default())
    }

    fn why_no_default(&self) -> &'static str {
        "it has no X"
    }

    fn annotation(&self) -> Result<Vec<(String, Frame)>> {
        Ok(vec![(String::new(), Frame::open(&self.0, "obs")?)])
    }
}

impl AnnData {
    /// Up to anndata 0.6, `obsm` was a list of records with a field for each key.
    fn entries(&self, folder: &str) -> Result<Vec<Entry>> {
        if !self.0.has(folder)? {
            return Ok(Vec::new());
        }
        match self.0.member(folder)? {
            Node::Group(group) => mapping::entries(&group),
            Node::Array(records) => Ok(records.fields().into_iter().map(Entry::named).collect()),
        }
    }

    /// Whether it has an X with any features. If `var` is damaged, reading X will say so.
    pub fn has_matrix(&self) -> Result<bool> {
        let features = Frame::open(&self.0, "var").and_then(|var| var.rows());
        Ok(self.0.has("X")? && !matches!(features, Ok(0)))
    }

    /// From the data frame at the path `var`.
    fn feature_types(&self, var: &str) -> Result<Vec<String>> {
        let var = Frame::open(&self.0, var)?;
        if var.titles().all(|title| title != FEATURE_TYPES) {
            return Ok(Vec::new());
        }
        var.column(FEATURE_TYPES, var.rows()?)?
            .map_or(Ok(Vec::new()), |column| column.cells())
    }

    /// An entry of `obsm`. Unless it is a data frame its columns have no names, and are numbered from 1 after its key.
    fn embedding(&self, member: &str, samples: Vec<String>) -> Result<Assay> {
        let place = format!("obsm/{member}");
        let path = self.0.path_of(&place);
        let node = match self.0.member("obsm")? {
            Node::Group(obsm) => obsm.member(member)?,
            Node::Array(records) => Node::Array(records.field(member)?),
        };
        if matches!(&node, Node::Group(group) if is_frame(group)?) {
            return numeric_columns(&Frame::open(&self.0, &place)?, &path, samples);
        }
        let matrix = matrix(node)?;
        let entries = self.entries("obsm")?;
        let entry = entries.iter().find(|entry| entry.member == member);
        let key = entry.map_or(member, |entry| &entry.key);
        let features = matrix.numbered_features(&format!("{}_", printable(key)))?;
        Assay::named(&path, matrix, samples, features)
    }
}

fn is_frame(group: &Group) -> Result<bool> {
    Ok(group.word("_index")?.is_some()
        || group.word("encoding-type")?.as_deref() == Some("dataframe"))
}

fn matrix(node: Node) -> Result<Stored> {
    let group = match node {
        Node::Array(array) => return Stored::dense(array),
        Node::Group(group) => group,
    };
    // The second name of each attribute is that of anndata 0.6.
    let encoding = group
        .word("encoding-type")?
        .or(group.word("h5sparse_format")?);
    let shape = [group.integers("shape")?, group.integers("h5sparse_shape")?].concat();
    let compressed = match encoding.as_deref() {
        Some("csr_matrix" | "csr") => Axis::Rows,
        Some("csc_matrix" | "csc") => Axis::Columns,
        Some(other) => bail!(
            "{} is stored as {}, which is not a matrix",
            group.path,
            printable(other)
        ),
        None => bail!(
            "{} does not say how it is stored: it lacks the attribute encoding-type",
            group.path
        ),
    };
    let &[rows @ 0..=i64::MAX, columns @ 0..=i64::MAX, ..] = &shape[..] else {
        bail!("{} does not state its shape", group.path);
    };
    Compressed::open(&group, (rows.try_into()?, columns.try_into()?), compressed)
        .map(|matrix| Stored::Compressed(Box::new(matrix)))
}

/// A data frame as a matrix. Its columns of text and of categories are set aside.
fn numeric_columns(frame: &Frame, path: &str, samples: Vec<String>) -> Result<Assay> {
    let mut features = Vec::new();
    let mut columns = Vec::new();
    let mut asides = Vec::new();
    for title in frame.titles() {
        match frame
            .column(&title, samples.len())
            .with_context(|| path.to_owned())?
        {
            Some(column) if column.is_numeric() => {
                columns.push(column);
                features.push(title);
            }
            _ => asides.push(Aside::new(Axis::Columns, title, Reason::Text)),
        }
    }
    ensure!(!columns.is_empty(), "{path} has no column of numbers");
    memory::require(
        "a data frame in it",
        bytes_of::<f64>(samples.len(), columns.len()),
    )?;
    let columns = columns
        .iter()
        .map(|column| column.numbers())
        .collect::<Result<_>>()?;
    Ok(Assay {
        asides,
        ..Assay::named(path, Stored::Columns(columns), samples, features)?
    })
}
