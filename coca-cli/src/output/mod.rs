//! Results go to standard output, and everything else to standard error.

mod folder;
mod json;
mod progress;
mod summary;

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use coca::{Model, Performance, Scalar, Significance, Stability, Tuning};

pub use self::folder::Folder;
pub use self::progress::progress;
use crate::explain;
use crate::input::{Classes, Dataset};

/// A model, with the data that it was fitted to.
pub struct Fitted<'a, T> {
    pub data: &'a Dataset<T>,
    pub model: &'a Model<T>,
    pub tuning: Option<&'a Tuning<T>>,
    pub trust: Trust<T>,
    pub seconds: f64,
}

/// The results of `--bootstrap` and `--permutations`.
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

fn unconverged(count: usize) -> Option<String> {
    (count > 0).then(|| format!("{} on parts of the data did not converge", explain::counted(count, "fit")))
}

impl<T: Scalar> Fitted<'_, T> {
    fn warnings(&self) -> Vec<String> {
        let own = self.model.warnings().iter().map(|warning| explain::warning(warning, &self.data.names));
        let refits = self.tuning.map_or(0, Tuning::unconverged)
            + self.trust.stability.as_ref().map_or(0, Stability::unconverged);
        own.chain(unconverged(refits)).collect()
    }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}

pub fn print(text: impl Display) -> Result<()> {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    writeln!(out, "{text}")?;
    Ok(out.flush()?)
}

pub fn emit<T: Scalar>(fitted: &Fitted<'_, T>, json: bool) -> Result<()> {
    fitted.warnings().iter().for_each(|warning| tell("warning", warning));
    if json { print(json::fit(fitted)) } else { print(summary::fit(fitted)) }
}

pub fn emit_comparison<T: Scalar>(compared: &Compared<'_, T>, json: bool) -> Result<()> {
    for (name, performance) in &compared.methods {
        unconverged(performance.unconverged.iter().sum())
            .inspect(|warning| tell("warning", format_args!("{name}: {warning}")));
    }
    if json { print(json::comparison(compared)) } else { print(summary::comparison(compared)) }
}
