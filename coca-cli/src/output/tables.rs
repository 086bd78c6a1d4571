//! `loadings.csv`, `scores.csv` and `comparison.csv`.

use std::io::{self, Write};

use coca::Scalar;

use super::folder::write_table;
use super::summary::length;
use super::{Compared, Fitted, Scored};

/// A row for each feature, with its entry of v. A bootstrap adds its frequency, and its entry of v/‖v‖ with an interval.
pub fn loadings<T: Scalar>(out: &mut dyn Write, fitted: &Fitted<'_, T>) -> io::Result<()> {
    let (components, stability) = (fitted.model.components(), fitted.trust.stability.as_ref());
    let kinds: &[&str] =
        if stability.is_some() { &["component", "frequency", "direction", "lower", "upper"] } else { &["component"] };
    let titles = (1..=components.len()).flat_map(|k| kinds.iter().map(move |kind| format!("{kind}_{k}")));
    let lengths: &Vec<f64> = &components.iter().map(length).collect();
    let rows = fitted.data.names.views.iter().enumerate().flat_map(|(view, names)| {
        names.features.iter().enumerate().map(move |(j, feature)| {
            let numbers = components.iter().enumerate().flat_map(|(k, component)| {
                let v = component.loadings(view)[j].as_f64();
                let trust = stability.map(|stability| stability.features(k, view)[j]);
                let trust = trust.map(|f| [f.frequency, v / lengths[k], f.lower, f.upper]);
                std::iter::once(v).chain(trust.into_iter().flatten())
            });
            (vec![names.name.clone(), feature.clone()], numbers.collect())
        })
    });
    write_table(out, ["view".into(), "feature".into()].into_iter().chain(titles), rows)
}

/// A row for each sample, and a column for each component and view.
pub fn scores<T: Scalar>(out: &mut dyn Write, scored: &Scored<'_, T>) -> io::Result<()> {
    let columns = || (0..scored.scores[0].columns()).flat_map(|k| (0..scored.views.len()).map(move |view| (k, view)));
    let titles = columns().map(|(k, view)| format!("{}_{}", scored.views[view].name, k + 1));
    let row = |(i, sample): (usize, &String)| {
        (vec![sample.clone()], columns().map(|(k, view)| scored.scores[view][(i, k)].as_f64()).collect())
    };
    write_table(out, std::iter::once("sample".into()).chain(titles), scored.samples.iter().enumerate().map(row))
}

/// A row for each method and split.
pub fn comparison<T>(out: &mut dyn Write, compared: &Compared<'_, T>) -> io::Result<()> {
    let rows = compared.methods.iter().flat_map(|(name, own)| {
        (0..own.auroc.len())
            .map(|split| (vec![name.to_string(), (split + 1).to_string()], vec![own.auroc[split], own.auprc[split]]))
    });
    write_table(out, ["method", "split", "auroc", "auprc"].map(String::from), rows)
}
