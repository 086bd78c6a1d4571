//! The report of a fit that a package has kept.

use coca::{Error, Model, Table};
use coca_analysis::{Analysis, Data, Names, Refusal, Training};

use super::description::notices;
use crate::call::{Call, names};
use crate::stored::Number;
use crate::value::{Value, record};

/// Without `tables`, it lacks the figures that need the training data. A model from a file has no findings.
pub fn report<T: Number>(
    call: Call<'_>,
    model: &Model<T>,
    tables: Vec<&dyn Table<T>>,
) -> Result<Value, Refusal> {
    let names = completed(names(call.arguments)?, model, call.dialect.first_index());
    let mut analysis = Analysis::of_model(&names, model.clone());
    if let Some(stored) = call.get::<Option<String>>("findings")? {
        analysis.findings = ron::from_str(&stored).map_err(Error::custom)?;
    }
    let mut new_notices = Vec::new();
    if !tables.is_empty() {
        let mut source = call.source(&names, Data::Tables(tables))?;
        if let Some(colour) = &source.metadata.colour {
            Error::check_count("colours", model.samples(), colour.labels.len())?;
            analysis.findings.colour = Some(colour.clone());
        }
        if source.metadata.outcome.is_none() {
            source.metadata.outcome = analysis.findings.outcome.clone();
        }
        let mut training = Training::new(&call.spec()?, &source, model, call.front_end())?;
        analysis.figures = training.figures()?;
        new_notices = training.notices().to_vec();
        new_notices.retain(|notice| !analysis.findings.notices.contains(notice));
        analysis.findings.notices.extend_from_slice(&new_notices);
    }
    let html = analysis.report(&call.get::<String>("command")?);
    Ok(record! { html: html.map_err(Error::custom)?, notices: notices(&new_notices) })
}

/// The names, with numbers for the samples and the features that have none.
fn completed<T: Number>(mut names: Names, model: &Model<T>, first: usize) -> Names {
    if names.samples.is_empty() {
        names.samples = numbered("row", first, model.samples());
    }
    for (view, count) in names.views.iter_mut().zip(model.features()) {
        if view.features.is_empty() {
            view.features = numbered("column", first, count);
        }
    }
    names
}

fn numbered(noun: &str, first: usize, count: usize) -> Vec<String> {
    let numbers = first..first + count;
    numbers.map(|number| format!("{noun} {number}")).collect()
}
