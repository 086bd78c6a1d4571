//! The stored form of a [`Tuning`], kept apart from its own types so that changing those cannot change the format.

use std::borrow::Cow;

use coca_traits::{Model, Scalar, Setting, Warning};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::surface::{Candidate, Choices, Rule, Surface};
use crate::{Spread, Tuning};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
struct TuningFile<'t, T: Scalar> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    criterion: String,
    higher_is_better: bool,
    /// The number of candidates at each ρ.
    levels: usize,
    candidates: Vec<CandidateFile>,
    best: usize,
    one_standard_error: usize,
    chose_best: bool,
    warnings: Vec<Warning>,
    model: Cow<'t, Model<T>>,
}

#[derive(Serialize, Deserialize)]
struct CandidateFile {
    setting: Setting,
    values: Vec<f64>,
    mean: f64,
    deviation: f64,
    standard_error: f64,
    features: f64,
    unconverged: usize,
    empty: usize,
}

/// Checked as soon as it is read, since a newer version may have changed everything else.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the tuning has format version {other}, and this release reads {VERSION}"
        ))),
    }
}

impl From<Candidate> for CandidateFile {
    fn from(
        Candidate {
            setting,
            values,
            spread,
            features,
            unconverged,
            empty,
        }: Candidate,
    ) -> Self {
        let Spread {
            mean,
            deviation,
            standard_error,
        } = spread;
        Self {
            setting,
            values,
            mean,
            deviation,
            standard_error,
            features,
            unconverged,
            empty,
        }
    }
}

impl From<CandidateFile> for Candidate {
    fn from(file: CandidateFile) -> Self {
        let CandidateFile {
            setting,
            values,
            mean,
            deviation,
            standard_error,
            features,
            unconverged,
            empty,
        } = file;
        Self {
            setting,
            values,
            spread: Spread {
                mean,
                deviation,
                standard_error,
            },
            features,
            unconverged,
            empty,
        }
    }
}

impl<T: Scalar> TuningFile<'_, T> {
    fn load(self) -> Result<Tuning<T>, &'static str> {
        let candidates: Vec<Candidate> = self.candidates.into_iter().map(Into::into).collect();
        if self.best.max(self.one_standard_error) >= candidates.len() {
            return Err("a choice is none of its candidates");
        }
        if self.levels == 0 || !candidates.len().is_multiple_of(self.levels) {
            return Err("its candidates do not fill a grid");
        }
        if candidates
            .iter()
            .any(|candidate| candidate.unconverged.max(candidate.empty) > candidate.values.len())
        {
            return Err("a candidate has more fits than splits");
        }
        let surface = Surface {
            criterion: self.criterion,
            higher_is_better: self.higher_is_better,
            rhos: candidates
                .iter()
                .step_by(self.levels)
                .map(|candidate| candidate.setting.rho)
                .collect(),
            levels: candidates[..self.levels]
                .iter()
                .map(|candidate| candidate.setting.sparsity.clone())
                .collect(),
            candidates,
        };
        Ok(Tuning {
            surface,
            choices: Choices {
                best: self.best,
                one_standard_error: self.one_standard_error,
            },
            rule: if self.chose_best {
                Rule::Best
            } else {
                Rule::OneStandardError
            },
            model: self.model.into_owned(),
            warnings: self.warnings,
        })
    }
}

impl<T: Scalar> Serialize for Tuning<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let file = TuningFile {
            version: VERSION,
            criterion: self.surface.criterion.clone(),
            higher_is_better: self.surface.higher_is_better,
            levels: self.surface.levels.len(),
            candidates: self
                .surface
                .candidates
                .iter()
                .cloned()
                .map(Into::into)
                .collect(),
            best: self.choices.best,
            one_standard_error: self.choices.one_standard_error,
            chose_best: self.rule == Rule::Best,
            warnings: self.warnings.clone(),
            model: Cow::Borrowed(&self.model),
        };
        file.serialize(serializer)
    }
}

impl<'de, T: Scalar> Deserialize<'de> for Tuning<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let damaged =
            |reason| D::Error::custom(format_args!("the stored tuning is damaged: {reason}"));
        TuningFile::deserialize(deserializer)?
            .load()
            .map_err(damaged)
    }
}
