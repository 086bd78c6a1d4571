//! Sends a result where the options ask. Files come before standard output, so that a closed pipe does not lose them.

use std::path::Path;

use anyhow::Result;
use coca::Scalar;
use coca_analysis::summary::measures;
use coca_analysis::{Agreed, Analysis, Message};
use coca_traits::internal::memory;

use super::folder::Folder;
use super::results::{Listing, Predicted, Scored};
use super::terminal::{print, tell};
use super::{json, prediction, tables};
use crate::args::command_line;
use crate::input::Dataset;

/// What a number or a name takes on its way to `model.json`: two copies, and 20 characters in a text that doubles.
const BYTES_PER_STORED_ENTRY: f64 = 56.0;

/// What one takes under `--json`: a `Value` and its copy in the enclosing object.
const BYTES_PER_PRINTED_ENTRY: f64 = 2.0 * size_of::<serde_json::Value>() as f64;

pub const FIT_FILES: &[&str] = &["model.json", "loadings.csv", "scores.csv", "report.html"];
pub const COMPARISON_FILES: &[&str] = &["comparison.csv", "report.html"];
pub const SCORE_FILES: &[&str] = &["scores.csv"];
pub const PREDICTION_FILES: &[&str] = &["predictions.csv"];

pub fn fit_folder(path: &Path) -> Result<Folder> {
    Folder::new(path, FIT_FILES)
}

pub fn comparison_folder(path: &Path) -> Result<Folder> {
    Folder::new(path, COMPARISON_FILES)
}

pub fn scores_folder(path: &Path) -> Result<Folder> {
    Folder::new(path, SCORE_FILES)
}

pub fn predictions_folder(path: &Path) -> Result<Folder> {
    Folder::new(path, PREDICTION_FILES)
}

/// The terminal has had the notices of an analysis as they arose.
pub fn emit<T: Scalar>(
    analysis: &Analysis<'_, T>,
    data: &Dataset<T>,
    out: Option<Folder>,
    json: bool,
) -> Result<()> {
    let samples = analysis.names.samples.len();
    let views = analysis.names.views.len();
    let features: usize = analysis.model.features().iter().sum();
    let of_components = analysis.model.components().len() * (features + samples * views);
    if let Some(mut folder) = out {
        // Each feature also has a name and three numbers of preprocessing, and each sample has u.
        let entries = of_components + 4 * features + samples;
        memory::require("writing the model", entries as f64 * BYTES_PER_STORED_ENTRY)?;
        let model = analysis
            .model
            .clone()
            .with_names(analysis.names.views.clone())?;
        let report = analysis.report(&command_line())?;
        folder.file("model.json", |out| writeln!(out, "{}", model.to_json()))?;
        folder.file("loadings.csv", |out| tables::loadings(out, analysis))?;
        folder.file("scores.csv", |out| {
            tables::scores(out, &Scored::of_training(analysis))
        })?;
        folder.file("report.html", |out| out.write_all(report.as_bytes()))?;
        save(folder)?;
    }
    if !json {
        return print(analysis.summary());
    }
    // A bootstrap adds three numbers to each loading.
    let of_bootstrap = if analysis.stability.is_some() {
        3 * analysis.model.components().len() * features
    } else {
        0
    };
    check_room_to_print(of_components + of_bootstrap + features + samples)?;
    print(json::fit(analysis, data))
}

pub fn emit_comparison<T: Scalar>(
    listing: &Listing<'_>,
    data: &Dataset<T>,
    out: Option<Folder>,
    json: bool,
) -> Result<()> {
    if let Some(mut folder) = out {
        let report = listing.compared.report(&command_line())?;
        folder.file("comparison.csv", |out| tables::comparison(out, listing))?;
        folder.file("report.html", |out| out.write_all(report.as_bytes()))?;
        save(folder)?;
    }
    if json {
        print(json::comparison(listing, data))
    } else {
        print(listing.compared.summary())
    }
}

pub fn emit_test<T: Scalar>(agreed: &Agreed<'_>, data: &Dataset<T>, json: bool) -> Result<()> {
    if json {
        print(json::test(agreed, data))
    } else {
        print(agreed.summary())
    }
}

pub fn emit_scores<T: Scalar>(
    scored: &Scored<'_, T>,
    out: Option<&Path>,
    json: bool,
) -> Result<()> {
    show(scored.notices);
    if let Some(out) = out {
        let mut folder = scores_folder(out)?;
        folder.file("scores.csv", |out| tables::scores(out, scored))?;
        save(folder)?;
    }
    if json {
        let scores: usize = scored.scores.iter().map(|view| view.data().len()).sum();
        check_room_to_print(scores + scored.samples.len())?;
        print(json::scores(scored))?;
    } else if out.is_none() {
        tables::scores(&mut std::io::stdout().lock(), scored)?;
    }
    Ok(())
}

pub fn emit_prediction(predicted: &Predicted<'_>, out: Option<Folder>, json: bool) -> Result<()> {
    show(predicted.notices);
    let is_saved = out.is_some();
    if let Some(mut folder) = out {
        folder.file("predictions.csv", |out| prediction::table(out, predicted))?;
        save(folder)?;
    }
    if json {
        check_room_to_print(predicted.samples.len() * (predicted.prediction.classes().len() + 2))?;
        return print(prediction::json(predicted));
    }
    if is_saved {
        return print(prediction::summary(predicted));
    }
    prediction::table(&mut std::io::stdout().lock(), predicted)?;
    // Standard output stays a table.
    if let Some(accuracy) = &predicted.accuracy {
        tell("against the outcome", measures(accuracy));
    }
    Ok(())
}

fn show(notices: &[Message]) {
    for notice in notices {
        tell(notice.level.name(), &notice.message);
    }
}

fn check_room_to_print(entries: usize) -> coca::Result<()> {
    memory::require(
        "the output of --json",
        entries as f64 * BYTES_PER_PRINTED_ENTRY,
    )
}

fn save(folder: Folder) -> Result<()> {
    let files = folder.finish()?;
    tell("wrote", files.join(", "));
    Ok(())
}
