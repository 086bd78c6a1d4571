//! The findings of all steps together.

use serde::{Deserialize, Serialize};

use super::accuracy::HeldOut;
use super::surface::{ShortFit, Surface};
use super::tested::Tested;
use crate::notice::{Level, Message};
use crate::source::{Column, Source};

/// All that an analysis knows besides its model.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Findings {
    /// The front end's lines on how it read the data.
    pub reading: Vec<String>,
    /// The title of the column of groups.
    pub groups: Option<String>,
    /// The samples' true outcome.
    pub outcome: Option<Column>,
    /// What colours the samples, if not the outcome.
    pub colour: Option<Column>,
    /// The test of agreement.
    pub test: Option<Tested>,
    /// The number of components that agree, if they were counted. The model may differ: it has
    /// at least one, and in formulation 1 and the SDP only one.
    pub agreeing: Option<usize>,
    /// What cross-validation tried.
    pub surface: Option<Surface>,
    /// What a few features would retain.
    pub short_list: Vec<ShortFit>,
    /// How well fits without each sample predict its outcome.
    pub held_out: Option<HeldOut>,
    /// The permutation test by held-out covariance.
    pub held_out_test: Option<Tested>,
    /// Every warning and hint, in the order in which they arose.
    pub notices: Vec<Message>,
}

impl Findings {
    /// What is known before any step.
    pub(crate) fn begun<T>(source: &Source<'_, T>) -> Self {
        let metadata = &source.metadata;
        let warnings = source.reading.warnings.iter();
        Self {
            reading: source.reading.lines.clone(),
            groups: metadata.groups.as_ref().map(|column| column.name.clone()),
            outcome: metadata.outcome.clone(),
            colour: metadata.colour.clone(),
            notices: warnings.map(|own| Message::warning("input", own)).collect(),
            ..Self::default()
        }
    }

    /// The test that was asked for, or else the one that counted the components.
    pub fn main_test(&self) -> Option<&Tested> {
        self.held_out_test.as_ref().or(self.test.as_ref())
    }

    /// The text of the notices at one level.
    pub fn texts(&self, level: Level) -> Vec<&str> {
        let own = self.notices.iter().filter(|notice| notice.level == level);
        own.map(|notice| notice.message.as_str()).collect()
    }
}
