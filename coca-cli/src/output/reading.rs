//! What was read, for the summary and for `--json`.

use serde_json::{Value, json};

use crate::input::{Dataset, Outcome, Source};
use crate::wording::{counted, some_of};

/// The most classes that the summary lists, which then take two or three lines. `--json` has all.
const LISTED: usize = 30;

/// The most different numbers that are listed as classes are, such as doses or grades.
const LEVELS: usize = 12;

/// A line for each view, for the outcome, and for each other column about the samples.
pub fn lines<T>(data: &Dataset<T>) -> Vec<String> {
    let mut lines = Vec::new();
    for (view, source) in data.names.views.iter().zip(&data.sources) {
        let mut shape = format!(
            "{} in {}s, {} in {}s",
            counted(source.samples, "sample"),
            source.sample_axis.noun(),
            counted(view.features.len(), "feature"),
            source.sample_axis.other().noun()
        );
        if source.lacking > 0 {
            shape += &format!("; lacks {}", counted(source.lacking, "sample"));
        }
        lines.push(format!(
            "  {}: {shape}{}",
            view.name,
            left_out(source, data.names.samples.len() - source.lacking)
        ));
    }
    lines.extend(
        data.outcome
            .iter()
            .map(|outcome| format!("  Outcome {}: {}", outcome.name, values(outcome))),
    );
    let is_covariate = |column: &&Outcome| {
        data.covariates
            .iter()
            .any(|covariate| covariate.name() == column.name)
    };
    for column in data.columns.iter().filter(|column| !is_covariate(column)) {
        lines.push(format!(
            "  {}: {}",
            column.name,
            counted(column.counts().len(), "different value")
        ));
    }
    for covariate in &data.covariates {
        let kind = covariate
            .levels()
            .map_or("a number".into(), |levels| counted(levels, "level"));
        lines.push(format!("  Adjusted for {}, as {kind}", covariate.name()));
    }
    lines
}

fn left_out(source: &Source, samples_used: usize) -> String {
    let mut parts = Vec::new();
    if source.samples > samples_used {
        parts.push(counted(source.samples - samples_used, "sample"));
    }
    for (noun, names) in [
        ("row", &source.rows_left_out),
        ("column", &source.columns_left_out),
    ] {
        if !names.is_empty() {
            parts.push(format!(
                "{} ({})",
                counted(names.len(), noun),
                some_of(names)
            ));
        }
    }
    if parts.is_empty() {
        String::new()
    } else {
        format!("; left out {}", parts.join(" and "))
    }
}

/// Each class and its count, unless the outcome is a measurement.
fn classes(outcome: &Outcome) -> Option<Vec<(&str, usize)>> {
    let counts = outcome.counts();
    if counts.len() > LEVELS && outcome.numbers().is_some() {
        None
    } else {
        Some(counts)
    }
}

fn values(outcome: &Outcome) -> String {
    let mut parts = Vec::new();
    match classes(outcome) {
        Some(classes) => {
            parts.extend(
                classes
                    .iter()
                    .take(LISTED)
                    .map(|(name, count)| format!("{name} ({count})")),
            );
            if classes.len() > LISTED {
                parts.push(format!("and {} more", classes.len() - LISTED));
            }
        }
        None => parts.push(counted(outcome.counts().len(), "different number")),
    }
    if outcome.gaps() > 0 {
        parts.push(format!(
            "no value for {}",
            counted(outcome.gaps(), "sample")
        ));
    }
    parts.join(", ")
}

pub fn json<T>(data: &Dataset<T>) -> Value {
    let view = |(view, source): (&coca::ViewNames, &Source)| {
        json!({
            "name": view.name,
            "samples": source.samples,
            "features": view.features.len(),
            "samples_in": format!("{}s", source.sample_axis.noun()),
            "rows_left_out": source.rows_left_out,
            "columns_left_out": source.columns_left_out,
        })
    };
    let outcome = |outcome: &Outcome| {
        let class = |(name, count)| json!({"name": name, "count": count});
        let classes =
            classes(outcome).map(|classes| classes.into_iter().map(class).collect::<Value>());
        json!({"name": outcome.name, "classes": classes, "missing": outcome.gaps()})
    };
    json!({
        "views": data.names.views.iter().zip(&data.sources).map(view).collect::<Value>(),
        "covariates": data.covariates.iter().map(|own| json!({"name": own.name(), "levels": own.levels()})).collect::<Value>(),
        "outcome": data.outcome.as_ref().map(outcome),
    })
}
