//! Results go to standard output, and everything else to standard error.

mod json;
mod summary;

use std::fmt::Display;
use std::io::Write;

use anyhow::Result;
use coca::{Model, Scalar};

use crate::explain;
use crate::input::Dataset;

/// A model, with the data that it was fitted to.
pub struct Fitted<'a, T> {
    pub data: &'a Dataset<T>,
    pub model: &'a Model<T>,
    pub seconds: f64,
}

impl<T: Scalar> Fitted<'_, T> {
    fn warnings(&self) -> Vec<String> {
        self.model.warnings().iter().map(|warning| explain::warning(warning, &self.data.names)).collect()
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
