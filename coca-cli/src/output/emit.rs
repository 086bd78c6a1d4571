//! Sends a result where the options ask. Files come before standard output, so that a closed pipe does not lose them.

use std::path::Path;

use anyhow::Result;
use coca::{Model, Scalar};

use super::folder::Folder;
use super::results::{Compared, Fitted, Scored};
use super::terminal::{print, tell, warn};
use super::{json, report, summary, tables};

/// `path` gives the report's models along ρ.
pub fn emit<T: Scalar>(
    fitted: &Fitted<'_, T>,
    out: Option<Folder>,
    path: impl FnOnce() -> Vec<Model<T>>,
    json: bool,
) -> Result<()> {
    warn(fitted.own_warnings());
    if let Some(mut folder) = out {
        let model = fitted.model.clone().with_names(fitted.data.names.views.clone())?;
        let report = report::fit(fitted, &path())?;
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
    if let Some(out) = out {
        let mut folder = Folder::new(out)?;
        folder.file("scores.csv", |out| tables::scores(out, scored))?;
        save(folder)?;
    }
    if json {
        print(json::scores(scored))?;
    } else if out.is_none() {
        tables::scores(&mut std::io::stdout().lock(), scored)?;
    }
    Ok(())
}

fn save(folder: Folder) -> Result<()> {
    let files = folder.finish()?;
    tell("wrote", files.join(", "));
    Ok(())
}
