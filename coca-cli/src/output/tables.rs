//! `loadings.csv`, `scores.csv` and `comparison.csv`.

use std::io::{self, Write};

use coca::Scalar;
use coca_analysis::{Analysis, figures};

use super::csv_table::write_table;
use super::results::{Listing, Scored};

/// A row for each feature, with its entry of v. A bootstrap adds its frequency, and its entry of v/‖v‖ with an interval.
pub fn loadings<T: Scalar>(out: &mut dyn Write, analysis: &Analysis<'_, T>) -> io::Result<()> {
    let components = analysis.model.components();
    let stability = analysis.stability.as_ref();
    let kinds: &[&str] = if stability.is_some() {
        &["component", "frequency", "direction", "lower", "upper"]
    } else {
        &["component"]
    };
    let titles =
        (1..=components.len()).flat_map(|k| kinds.iter().map(move |kind| format!("{kind}_{k}")));

    let lengths: Vec<f64> = components.iter().map(figures::length).collect();
    let views = &analysis.names.views;
    let row = |(view, feature): (usize, usize)| {
        let mut numbers = Vec::new();
        for (k, component) in components.iter().enumerate() {
            let v = component.loadings(view)[feature].as_f64();
            numbers.push(v);
            if let Some(stability) = stability {
                let own = stability.features(k, view)[feature];
                numbers.extend([own.frequency, v / lengths[k], own.lower, own.upper]);
            }
        }
        (
            vec![
                views[view].name.clone(),
                views[view].features[feature].clone(),
            ],
            numbers,
        )
    };
    let features_of =
        |view: usize| (0..views[view].features.len()).map(move |feature| (view, feature));
    let rows = (0..views.len()).flat_map(features_of).map(row);
    write_table(
        out,
        ["view".into(), "feature".into()].into_iter().chain(titles),
        rows,
    )
}

/// A row for each sample, and a column for each component and view.
pub fn scores<T: Scalar>(out: &mut dyn Write, scored: &Scored<'_, T>) -> io::Result<()> {
    let columns = || {
        (0..scored.scores[0].columns())
            .flat_map(|k| (0..scored.views.len()).map(move |view| (k, view)))
    };
    let titles = columns().map(|(k, view)| format!("{}_{}", scored.views[view].name, k + 1));
    let row = |(i, sample): (usize, &String)| {
        let scores = columns().map(|(k, view)| scored.scores[view][(i, k)].as_f64());
        (vec![sample.clone()], scores.collect())
    };
    write_table(
        out,
        std::iter::once("sample".into()).chain(titles),
        scored.samples.iter().enumerate().map(row),
    )
}

/// A row for each method and split.
pub fn comparison(out: &mut dyn Write, listing: &Listing<'_>) -> io::Result<()> {
    let mut rows = Vec::new();
    for (method, own) in listing.listed() {
        for split in 0..own.auroc.len() {
            let names = vec![method.to_string(), (split + 1).to_string()];
            rows.push((names, vec![own.auroc[split], own.auprc[split]]));
        }
    }
    write_table(
        out,
        ["method", "split", "auroc", "auprc"].map(String::from),
        rows.into_iter(),
    )
}
