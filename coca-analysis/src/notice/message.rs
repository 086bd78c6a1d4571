//! A notice in words, with its subjects by name.

use serde::{Deserialize, Serialize};

/// How much a notice matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Level {
    /// It changes how to read the result.
    #[default]
    Warning,
    /// It suggests something to try.
    Hint,
}

impl Level {
    /// The word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

/// A notice, as a user gets it. Its kind and its subjects are the same in every front end.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Message {
    /// A name for code to match on, such as `constant_features`.
    pub kind: String,
    /// How much it matters.
    pub level: Level,
    /// The whole sentence.
    pub message: String,
    /// The view that it is about, if it is about one.
    pub view: Option<String>,
    /// Every sample that it is about. The sentence names only the first few.
    pub samples: Vec<String>,
    /// Likewise every feature.
    pub features: Vec<String>,
}

impl Message {
    /// One that changes how to read the result.
    pub fn warning(kind: &str, message: impl Into<String>) -> Self {
        Self {
            kind: kind.into(),
            message: message.into(),
            ..Self::default()
        }
    }

    pub(super) fn hint(kind: &str, message: String) -> Self {
        Self {
            level: Level::Hint,
            ..Self::warning(kind, message)
        }
    }

    pub(super) fn of_view(mut self, view: String) -> Self {
        self.view = Some(view);
        self
    }

    pub(super) fn of_samples(mut self, samples: Vec<String>) -> Self {
        self.samples = samples;
        self
    }

    pub(super) fn of_features(mut self, features: Vec<String>) -> Self {
        self.features = features;
        self
    }
}
