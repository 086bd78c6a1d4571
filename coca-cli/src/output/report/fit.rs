//! The report of `coca fit` and `coca cv`.

use anyhow::Result;
use coca::{Model, Scalar};

use super::colouring::Colouring;
use super::page::Page;
use super::sections::{features, held_out, samples, trust, tuning, variance};
use crate::output::results::Fitted;
use crate::output::summary;

/// `path` has the first component from PCA to the CCA end, or is empty if it could not be had.
pub fn fit<T: Scalar>(fitted: &Fitted<'_, T>, path: &[Model<T>]) -> Result<String> {
    let data = fitted.data;
    let views: Vec<&str> = data
        .names
        .views
        .iter()
        .map(|view| view.name.as_str())
        .collect();
    let title = match views.split_last() {
        Some((last, others)) => format!("CoCA of {} and {last}", others.join(", ")),
        None => "CoCA".into(),
    };
    let mut page = Page::new(&title, &fitted.warnings());
    let colouring = Colouring::of(data);
    let has_samples = !data.names.samples.is_empty() && fitted.streamed_scores.is_none();
    if fitted.streamed_scores.is_some() {
        samples::components(&mut page, fitted, &colouring)?;
        samples::views(&mut page, fitted, path, &colouring)?;
        page.section(
            "Heatmap",
            "A stream keeps no features' values, so there is no correlation circle or heatmap.",
        );
    } else if has_samples {
        samples::components(&mut page, fitted, &colouring)?;
        samples::views(&mut page, fitted, path, &colouring)?;
    } else {
        page.section(
            "Samples",
            "--stream keeps no samples, so there are no scores, correlation circle or heatmap.",
        );
    }
    variance::explained(&mut page, fitted)?;
    features::loadings(&mut page, fitted)?;
    if has_samples {
        features::values(&mut page, fitted, &colouring)?;
    }
    if let Some(test) = fitted.test() {
        trust::test(&mut page, test)?;
    }
    if let (Some(prediction), Some(outcome)) = (&fitted.held_out, &data.outcome) {
        held_out::section(&mut page, outcome, prediction, fitted.tuning.is_some())?;
    }
    if let Some(tuning) = fitted.tuning {
        tuning::surface(&mut page, tuning)?;
    }
    variance::trade_off(&mut page, fitted.model, path)?;
    if let Some(stability) = &fitted.trust.stability {
        trust::stability(&mut page, fitted, stability)?;
    }
    page.heading("Summary");
    page.element("pre", &summary::fit(fitted));
    Ok(page.finish())
}
