//! What the commands have found, and the warnings that go with it.

use std::collections::BTreeSet;

use coca::plan::Trust;
use coca::{Matrix, Model, Performance, Scalar, Stability, Tuning, ViewNames, Warning};

use crate::explain;
use crate::input::{Classes, Dataset};
use crate::wording::{counted, for_shell};

/// A model, with the data that it was fitted to.
pub struct Fitted<'a, T> {
    pub data: &'a Dataset<T>,
    pub model: &'a Model<T>,
    pub tuning: Option<&'a Tuning<T>>,
    pub trust: Trust<T>,
    pub seconds: f64,
}

/// The result of `coca compare`. CoCA is the first method.
pub struct Compared<'a, T> {
    pub data: &'a Dataset<T>,
    pub outcome: &'a str,
    pub classes: Classes,
    pub methods: Vec<(&'static str, Performance)>,
    pub seconds: f64,
}

/// Some samples' scores in some views.
pub struct Scored<'a, T> {
    pub samples: &'a [String],
    pub views: Vec<&'a ViewNames>,
    pub scores: Vec<Matrix<T>>,
    pub notes: &'a [String],
}

fn unconverged(count: usize) -> Option<String> {
    if count == 0 {
        return None;
    }
    Some(format!("{} on parts of the data did not converge", counted(count, "fit")))
}

/// The warnings of a run of many fits, each after the run's name, and none twice.
fn headed<'w>(run: &str, warnings: impl Iterator<Item = &'w Warning>) -> Vec<String> {
    let lines: BTreeSet<String> = warnings.map(|warning| format!("{run}: {warning}")).collect();
    lines.into_iter().collect()
}

impl<T: Scalar> Fitted<'_, T> {
    /// Those of the fit, without those of reading, which the terminal has already shown.
    pub(super) fn own_warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> =
            self.model.warnings().iter().map(|warning| explain::warning(warning, &self.data.names)).collect();
        warnings.extend(self.dominant_samples());
        let in_tuning = self.tuning.map_or(0, Tuning::unconverged);
        let in_bootstrap = self.trust.stability.as_ref().map_or(0, Stability::unconverged);
        warnings.extend(unconverged(in_tuning + in_bootstrap));
        warnings.extend(headed("cross-validation", self.tuning.iter().flat_map(|tuning| tuning.warnings())));
        warnings.extend(headed("bootstrap", self.trust.stability.iter().flat_map(Stability::warnings)));
        warnings.extend(headed("permutation test", self.trust.significance.iter().flat_map(|test| &test.warnings)));
        warnings
    }

    /// The last net under the guesses of reading: a row of totals or of annotation takes a component for itself.
    fn dominant_samples(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (k, component) in self.model.components().iter().enumerate() {
            if let Some((sample, share)) = component.dominant_sample() {
                let name = &self.data.names.samples[sample];
                warnings.push(format!(
                    "component {}: the one sample {name} makes {:.0}% of it; if that is an outlier, or no sample at all, give --drop {}",
                    k + 1,
                    100.0 * share.as_f64(),
                    for_shell(name)
                ));
            }
        }
        warnings
    }

    pub fn warnings(&self) -> Vec<String> {
        [self.data.notes.clone(), self.own_warnings()].concat()
    }

    /// The scores of the training samples.
    pub(super) fn scored(&self) -> Scored<'_, T> {
        let names = &self.data.names;
        let components = self.model.components();
        let scores =
            |view| Matrix::from_fn(names.samples.len(), components.len(), |i, k| components[k].scores(view)[i]);
        Scored {
            samples: &names.samples,
            views: names.views.iter().collect(),
            scores: (0..names.views.len()).map(scores).collect(),
            notes: &[],
        }
    }
}

impl<T> Compared<'_, T> {
    /// The method that the others are measured against.
    pub(super) fn coca(&self) -> &Performance {
        &self.methods[0].1
    }

    /// Those of the fits, without those of reading, which the terminal has already shown.
    pub(super) fn own_warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (name, performance) in &self.methods {
            warnings
                .extend(unconverged(performance.unconverged.iter().sum()).map(|warning| format!("{name}: {warning}")));
            warnings.extend(headed(name, performance.warnings.iter().flatten()));
        }
        warnings
    }

    pub fn warnings(&self) -> Vec<String> {
        [self.data.notes.clone(), self.own_warnings()].concat()
    }
}
