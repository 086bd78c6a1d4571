//! What every kind of container can tell.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::frame::Frame;
use super::stored::Stored;
use crate::input::aside::Aside;
use crate::input::axis::Axis;
use crate::input::cell::printable;

pub trait Container {
    /// The views that can be taken from it.
    fn offers(&self) -> Result<Vec<Offer>>;

    /// Opens the matrix at an offer's `place`.
    fn assay(&self, place: &str) -> Result<Assay>;

    /// Why no view is taken unasked, for when that is so.
    fn why_no_default(&self) -> &'static str {
        "it has no matrix of its own"
    }

    /// A note on the modalities that it has but cannot offer.
    fn passed_over(&self) -> Option<String> {
        None
    }

    /// Tells it what the options say of the samples' axis. Most containers know that themselves.
    fn suggest_sample_axis(&mut self, _: Axis) {}

    /// The files that it is read from, if there may be several.
    fn files(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Its tables about the samples, each with the name of its modality. The first has every sample, and no name.
    fn annotation(&self) -> Result<Vec<(String, Frame)>> {
        Ok(Vec::new())
    }
}

/// One view that a container has.
#[derive(Clone, PartialEq)]
pub struct Offer {
    /// What `--view` calls it; empty for the one matrix of a file that has nothing else.
    pub name: String,
    pub other_names: Vec<String>,
    /// Whether the name says what was measured, as `rna` does and `X` or `counts` does not.
    pub is_modality: bool,
    /// Whether it is taken if `--view` is not given.
    pub is_default: bool,
    /// Which matrix it is, in the container's own terms.
    pub place: String,
    /// The features of that matrix that it has, if not all.
    pub feature_type: Option<String>,
}

impl Offer {
    /// A whole matrix that is taken only on request.
    pub fn new(name: &str, place: &str) -> Self {
        Self {
            name: printable(name),
            other_names: Vec::new(),
            is_modality: false,
            is_default: false,
            place: place.into(),
            feature_type: None,
        }
    }
}

/// A matrix with samples in rows, and its names.
pub struct Assay {
    pub matrix: Stored,
    pub samples: Option<Vec<String>>,
    pub features: Option<Vec<String>>,
    /// Each feature's type, or nothing.
    pub feature_types: Vec<String>,
    /// The columns of a data frame that are not numbers.
    pub asides: Vec<Aside>,
    /// What was assumed in reading it.
    pub notes: Vec<String>,
}

impl Assay {
    /// Refuses names that do not fit the matrix, which messages call `what`.
    pub fn named(
        what: &str,
        matrix: Stored,
        samples: Vec<String>,
        features: Vec<String>,
    ) -> Result<Self> {
        let (rows, columns) = matrix.shape();
        ensure!(
            (rows, columns) == (samples.len(), features.len()),
            "{what} has {rows} samples and {columns} features, but there are names for {} and {}",
            samples.len(),
            features.len()
        );
        Ok(Self {
            samples: Some(samples),
            features: Some(features),
            ..Self::nameless(matrix)
        })
    }

    pub fn nameless(matrix: Stored) -> Self {
        Self {
            matrix,
            samples: None,
            features: None,
            feature_types: Vec::new(),
            asides: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn with_types(self, feature_types: Vec<String>) -> Result<Self> {
        let (_, features) = self.matrix.shape();
        let types = feature_types.len();
        ensure!(
            types == 0 || types == features,
            "it has {features} features, but types for {types}"
        );
        Ok(Self {
            feature_types,
            ..self
        })
    }
}
