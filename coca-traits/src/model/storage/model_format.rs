//! The format of a stored model.
//!
//! These types are kept apart from the model's own, so that changing the model cannot change them by accident. Numbers are
//! stored as `f64`, which holds an `f32` exactly.

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::absent_views::AbsentViews;
use super::additions::Additions;
use crate::{Sparsity, Status, Warning};

/// The derived code becomes two plain functions, which the impls below call.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct ModelFile {
    pub format: String,
    pub version: u32,
    pub precision: String,
    /// `None` is infinity.
    #[serde(deserialize_with = "Option::deserialize")]
    pub rho: Option<f64>,
    pub sparsity: Sparsity,
    pub samples: usize,
    pub allows_missing: bool,
    pub views: Vec<ViewFile>,
    pub components: Vec<ComponentFile>,
    pub warnings: Vec<Warning>,
    /// Absent in version 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub additions: Option<Additions>,
    /// Only in version 3.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub absent_views: Option<AbsentViews>,
}

#[derive(Serialize, Deserialize)]
pub struct ViewFile {
    pub name: Option<String>,
    pub features: Option<Vec<String>>,
    pub shift: Vec<f64>,
    pub remainder: Vec<f64>,
    pub factor: Vec<f64>,
}

#[derive(Serialize, Deserialize)]
pub struct ComponentFile {
    pub v: Vec<Vec<f64>>,
    pub u: Vec<f64>,
    pub scores: Vec<Vec<f64>>,
    pub gain: f64,
    pub coupling: Vec<f64>,
    pub eigenvalue: f64,
    pub correlations: Vec<Vec<f64>>,
    pub variance_explained: f64,
    pub view_variance_explained: Vec<f64>,
    pub approximation_error: f64,
    pub disagreement: f64,
    pub objective: f64,
    pub lambdas: Vec<f64>,
    pub trace: Vec<f64>,
    pub status: Status,
}

impl Serialize for ModelFile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

/// A binary format has no names for its fields, so only the version can tell whether the last ones are there.
impl<'de> Deserialize<'de> for ModelFile {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const FIELDS: &[&str] = &[
            "format",
            "version",
            "precision",
            "rho",
            "sparsity",
            "samples",
            "allows_missing",
            "views",
            "components",
            "warnings",
            "additions",
            "absent_views",
        ];
        deserializer.deserialize_struct("ModelFile", FIELDS, AnyVersion)
    }
}

struct AnyVersion;

impl<'de> Visitor<'de> for AnyVersion {
    type Value = ModelFile;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a CoCA model")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<ModelFile, A::Error> {
        ModelFile::deserialize(MapAccessDeserializer::new(fields))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<ModelFile, A::Error> {
        let fields = &mut fields;
        let format = next(fields)?;
        let version = next(fields)?;
        Ok(ModelFile {
            format,
            version,
            precision: next(fields)?,
            rho: next(fields)?,
            sparsity: next(fields)?,
            samples: next(fields)?,
            allows_missing: next(fields)?,
            views: next(fields)?,
            components: next(fields)?,
            warnings: next(fields)?,
            additions: if version > 1 { next(fields)? } else { None },
            absent_views: if version > 2 { next(fields)? } else { None },
        })
    }
}

fn next<'de, A: SeqAccess<'de>, F: Deserialize<'de>>(fields: &mut A) -> Result<F, A::Error> {
    fields
        .next_element()?
        .ok_or_else(|| A::Error::custom("the model ends too early"))
}
