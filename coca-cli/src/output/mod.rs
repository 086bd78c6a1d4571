//! Results go to standard output and to files, and everything else to standard error.

mod folder;
mod json;
mod progress;
pub mod summary;
mod tables;

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use coca::{Matrix, Model, Performance, Scalar, Significance, Stability, Tuning, ViewNames};

pub use self::folder::Folder;
pub use self::progress::progress;
use crate::input::{Classes, Dataset};
use crate::{explain, report, wording};

/// A model, with the data that it was fitted to.
pub struct Fitted<'a, T> {
    pub data: &'a Dataset<T>,
    pub model: &'a Model<T>,
    pub tuning: Option<&'a Tuning<T>>,
    pub trust: Trust<T>,
    pub seconds: f64,
}

/// The results of `--bootstrap` and `--permutations`.
#[derive(Default)]
pub struct Trust<T> {
    pub stability: Option<Stability<T>>,
    pub significance: Option<Significance>,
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
    (count > 0).then(|| format!("{} on parts of the data did not converge", wording::counted(count, "fit")))
}

impl<T: Scalar> Fitted<'_, T> {
    fn own_warnings(&self) -> impl Iterator<Item = String> {
        let refits = self.tuning.map_or(0, Tuning::unconverged)
            + self.trust.stability.as_ref().map_or(0, Stability::unconverged);
        self.model
            .warnings()
            .iter()
            .map(|warning| explain::warning(warning, &self.data.names))
            .chain(unconverged(refits))
    }

    pub fn warnings(&self) -> Vec<String> {
        self.data.notes.iter().cloned().chain(self.own_warnings()).collect()
    }

    fn scored(&self) -> Scored<'_, T> {
        let (names, components) = (&self.data.names, self.model.components());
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
    fn own_warnings(&self) -> impl Iterator<Item = String> {
        self.methods
            .iter()
            .filter_map(|(name, own)| Some(format!("{name}: {}", unconverged(own.unconverged.iter().sum())?)))
    }

    pub fn warnings(&self) -> Vec<String> {
        self.data.notes.iter().cloned().chain(self.own_warnings()).collect()
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}

pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| tell("warning", warning));
}

pub fn print(text: impl Display) -> Result<()> {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    writeln!(out, "{text}")?;
    Ok(out.flush()?)
}

fn save(folder: Folder) -> Result<()> {
    folder.finish().map(|files| tell("wrote", files.join(", ")))
}

/// Files come before standard output, so that a closed pipe does not lose them. `path` gives the
/// report's models along ρ.
pub fn emit<T: Scalar>(
    fitted: &Fitted<'_, T>,
    out: Option<Folder>,
    path: impl FnOnce() -> Vec<Model<T>>,
    json: bool,
) -> Result<()> {
    warn(fitted.own_warnings());
    if let Some(mut folder) = out {
        let (model, report) =
            (fitted.model.clone().with_names(fitted.data.names.views.clone())?, report::fit(fitted, &path())?);
        folder.file("model.json", |out| writeln!(out, "{}", model.to_json()))?;
        folder.file("loadings.csv", |out| tables::loadings(out, fitted))?;
        folder.file("scores.csv", |out| tables::scores(out, &fitted.scored()))?;
        folder.file("report.html", |out| out.write_all(report.as_bytes()))?;
        save(folder)?;
    }
    if json { print(json::fit(fitted)) } else { print(summary::fit(fitted)) }
}

pub fn emit_comparison<T: Scalar>(compared: &Compared<'_, T>, out: Option<Folder>, json: bool) -> Result<()> {
    warn(compared.own_warnings());
    if let Some(mut folder) = out {
        let report = report::comparison(compared)?;
        folder.file("comparison.csv", |out| tables::comparison(out, compared))?;
        folder.file("report.html", |out| out.write_all(report.as_bytes()))?;
        save(folder)?;
    }
    if json { print(json::comparison(compared)) } else { print(summary::comparison(compared)) }
}

pub fn emit_scores<T: Scalar>(scored: &Scored<'_, T>, out: Option<&Path>, json: bool) -> Result<()> {
    warn(scored.notes);
    if let Some(mut folder) = out.map(Folder::new).transpose()? {
        folder.file("scores.csv", |out| tables::scores(out, scored))?;
        save(folder)?;
    }
    match (json, out) {
        (true, _) => print(json::scores(scored)),
        (false, None) => Ok(tables::scores(&mut std::io::stdout().lock(), scored)?),
        (false, Some(_)) => Ok(()),
    }
}
