//! What the commands have found, and the warnings that go with it.

use std::collections::BTreeSet;

use coca::plan::{Accuracy, Components, Settled, ShortFit, Tested, Trust};
use coca::{Matrix, Model, Performance, Prediction, Scalar, Stability, Tuning, ViewNames, Warning};

use super::agreement;
use crate::explain;
use crate::input::{Classes, Dataset, Names};
use crate::wording::counted;

/// CoCA, sparse PCA and sparse CCA.
const PAPERS_METHODS: usize = 3;

/// A model, with the data that it was fitted to.
pub struct Fitted<'a, T> {
    pub data: &'a Dataset<T>,
    pub settled: &'a Settled,
    pub model: &'a Model<T>,
    pub tuning: Option<&'a Tuning<T>>,
    pub trust: Trust<T>,
    /// Each sample's outcome as predicted from the other folds, if there is an outcome and the samples allow folds.
    pub held_out: Option<Prediction>,
    pub short_list: Vec<Shortlisted>,
    /// Each view's scores, if the samples were read in blocks, so that the model has none.
    pub streamed_scores: Option<Vec<Matrix<T>>>,
    pub seconds: f64,
}

/// An entry of the short list, with the command that fits it.
pub struct Shortlisted {
    pub fit: ShortFit,
    pub command: String,
}

/// The result of `coca predict`.
pub struct Predicted<'a> {
    pub samples: &'a [String],
    pub prediction: Prediction,
    pub accuracy: Option<Accuracy>,
    pub notes: &'a [String],
}

/// The result of `coca compare`. CoCA is the first method.
pub struct Compared<'a, T> {
    pub data: &'a Dataset<T>,
    pub settled: &'a Settled,
    pub outcome: &'a str,
    pub classes: Classes,
    pub methods: Vec<(&'static str, Performance)>,
    /// Whether an option asked for the supervised fits.
    pub lists_supervised: bool,
    /// Warnings about the comparison as a whole.
    pub notes: Vec<String>,
    pub seconds: f64,
}

/// The result of `coca test`.
pub struct Agreed<'a, T> {
    pub data: &'a Dataset<T>,
    pub test: Tested,
    /// Those that were asked for.
    pub components: Components,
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
    Some(format!(
        "{} on parts of the data did not converge",
        counted(count, "fit")
    ))
}

/// The warnings of a run of many fits, each after the run's name, and none twice.
fn headed<'w>(
    run: &str,
    warnings: impl Iterator<Item = &'w Warning>,
    names: &Names,
) -> Vec<String> {
    let lines: BTreeSet<String> = warnings
        .map(|warning| format!("{run}: {}", explain::warning(warning, names)))
        .collect();
    lines.into_iter().collect()
}

impl<'a, T: Scalar> Fitted<'a, T> {
    /// A model with nothing that assesses it.
    pub fn plain(
        data: &'a Dataset<T>,
        settled: &'a Settled,
        model: &'a Model<T>,
        seconds: f64,
    ) -> Self {
        let trust = Trust::default();
        Self {
            data,
            settled,
            model,
            tuning: None,
            trust,
            held_out: None,
            short_list: Vec::new(),
            streamed_scores: None,
            seconds,
        }
    }

    /// The training samples' scores on component `k` in one view.
    pub(super) fn scores(&self, k: usize, view: usize) -> &[T] {
        match &self.streamed_scores {
            Some(scores) => scores[view].column(k),
            None => self.model.components()[k].scores(view),
        }
    }

    /// Those of the fit, without those of reading, which the terminal has already shown.
    pub(super) fn own_warnings(&self) -> Vec<String> {
        let names = &self.data.names;
        let mut warnings = agreement::settled_warnings(self.settled, self.data);
        warnings.extend(
            self.model
                .warnings()
                .iter()
                .map(|warning| self.explain(warning)),
        );
        warnings.extend(self.dominant_samples());
        let in_tuning = self.tuning.map_or(0, Tuning::unconverged);
        let in_bootstrap = self
            .trust
            .stability
            .as_ref()
            .map_or(0, Stability::unconverged);
        let remedies = explain::remedies(&self.settled.fit.remedies(self.model, None));
        warnings.extend(unconverged(in_tuning + in_bootstrap).map(|warning| warning + &remedies));
        warnings.extend(headed(
            "cross-validation",
            self.tuning.iter().flat_map(|tuning| tuning.warnings()),
            names,
        ));
        warnings.extend(headed(
            "held-out prediction",
            self.held_out.iter().flat_map(Prediction::warnings),
            names,
        ));
        warnings.extend(headed(
            "bootstrap",
            self.trust.stability.iter().flat_map(Stability::warnings),
            names,
        ));
        warnings.extend(
            self.trust
                .held_out
                .iter()
                .flat_map(|test| agreement::warnings(test, self.data)),
        );
        warnings
    }

    /// A warning of the model's own, which can say more than one of a refit.
    fn explain(&self, warning: &Warning) -> String {
        let text = explain::warning(warning, &self.data.names);
        let lack_views = self
            .model
            .warnings()
            .iter()
            .any(|own| matches!(own, Warning::IncompleteSamples { .. }));
        match *warning {
            Warning::NotConverged { component } => {
                let Some(component) = self.model.components().get(component) else {
                    return text;
                };
                let remedies = self
                    .settled
                    .fit
                    .remedies(self.model, Some(component.status()));
                format!(
                    "{text}: {}{}",
                    explain::shortfall(component.status()),
                    explain::remedies(&remedies)
                )
            }
            Warning::Filled { count } if lack_views => {
                format!(
                    "filled {}, counting the views that samples lack",
                    counted(count, "missing value")
                )
            }
            _ => text,
        }
    }

    /// How well the held-out predictions did.
    pub(super) fn accuracy(&self) -> Option<Accuracy> {
        Accuracy::of(
            self.held_out.as_ref()?,
            &self.data.outcome.as_ref()?.plain(),
        )
        .ok()
    }

    /// The test that was asked for, or else the one that counted the components.
    pub(super) fn test(&self) -> Option<&Tested> {
        self.trust.held_out.as_ref().or(self.settled.test.as_ref())
    }

    /// The last net under the guesses of reading: a row of totals or of annotation takes a component for itself.
    fn dominant_samples(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (k, component) in self.model.components().iter().enumerate() {
            if let Some((sample, share)) = component.dominant_sample() {
                let name = &self.data.names.samples[sample];
                warnings.push(format!(
                    "component {}: the one sample {name} makes {:.0}% of it; if that is an outlier, or no sample at all, {}",
                    k + 1,
                    100.0 * share.as_f64(),
                    self.data.way_to_drop(name)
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
        let scores = |view| {
            Matrix::from_fn(names.samples.len(), components.len(), |i, k| {
                self.scores(k, view)[i]
            })
        };
        Scored {
            samples: &names.samples,
            views: names.views.iter().collect(),
            scores: (0..names.views.len()).map(scores).collect(),
            notes: &[],
        }
    }
}

impl<T> Compared<'_, T> {
    /// The methods of `comparison.csv` and of the JSON's `methods`. Unless they ask for more, scripts count on three.
    pub(super) fn listed(&self) -> &[(&'static str, Performance)] {
        if self.lists_supervised {
            &self.methods
        } else {
            &self.methods[..PAPERS_METHODS]
        }
    }

    pub(super) fn supervised(&self) -> &[(&'static str, Performance)] {
        &self.methods[PAPERS_METHODS..]
    }

    /// The method that the others are measured against.
    pub(super) fn coca(&self) -> &Performance {
        &self.methods[0].1
    }

    /// Those of the fits, without those of reading, which the terminal has already shown.
    pub(super) fn own_warnings(&self) -> Vec<String> {
        let mut warnings = agreement::settled_warnings(self.settled, self.data);
        warnings.extend(self.notes.iter().cloned());
        for (name, performance) in &self.methods {
            warnings.extend(
                unconverged(performance.unconverged.iter().sum())
                    .map(|warning| format!("{name}: {warning}")),
            );
            warnings.extend(headed(
                name,
                performance.warnings.iter().flatten(),
                &self.data.names,
            ));
        }
        warnings
    }

    pub fn warnings(&self) -> Vec<String> {
        [self.data.notes.clone(), self.own_warnings()].concat()
    }
}

impl<T> Agreed<'_, T> {
    /// Those of the test, without those of reading, which the terminal has already shown.
    pub(super) fn own_warnings(&self) -> Vec<String> {
        let mut warnings = agreement::warnings(&self.test, self.data);
        let tested = self.test.p_values.len();
        if matches!(self.components, Components::Given(asked) if asked > tested) {
            warnings.push(format!(
                "the data has room to test only {}",
                counted(tested, "component")
            ));
        }
        warnings
    }
}
