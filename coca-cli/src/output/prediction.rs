//! A prediction and its accuracy, as text, JSON and `predictions.csv`.

use std::io::{self, Write};

use coca::Prediction;
use coca_analysis::findings::Accuracy;
use coca_analysis::summary::measures;
use serde_json::{Value, json};

use super::csv_table::write_table;
use super::notices::add_notices;
use super::results::Predicted;
use crate::wording::{counted, some_of};

/// The most classes whose confusion table fits a terminal.
const TABULATED: usize = 10;

fn probabilities(prediction: &Prediction, sample: usize) -> Vec<f64> {
    (0..prediction.classes().len())
        .map(|class| prediction.probabilities()[(sample, class)])
        .collect()
}

/// A row for each sample, with its number, or with its class and each class's probability.
pub fn table(out: &mut dyn Write, predicted: &Predicted<'_>) -> io::Result<()> {
    let prediction = &predicted.prediction;
    let labels = prediction.labels();
    let titles = prediction
        .classes()
        .iter()
        .map(|class| format!("probability_{class}"));
    let row = |(i, sample): (usize, &String)| match labels.get(i) {
        Some(&label) => (
            vec![sample.clone(), label.into()],
            probabilities(prediction, i),
        ),
        None => (vec![sample.clone()], vec![prediction.numbers()[i]]),
    };
    let header = ["sample".into(), "predicted".into()]
        .into_iter()
        .chain(titles);
    write_table(out, header, predicted.samples.iter().enumerate().map(row))
}

pub fn json(predicted: &Predicted<'_>) -> Value {
    let prediction = &predicted.prediction;
    let mut out = json!({"samples": predicted.samples, "predicted": prediction.numbers()});
    if !prediction.classes().is_empty() {
        out["predicted"] = json!(prediction.labels());
        out["classes"] = json!(prediction.classes());
        out["probabilities"] = (0..predicted.samples.len())
            .map(|sample| probabilities(prediction, sample))
            .collect();
    }
    out["performance"] = predicted.accuracy.as_ref().map(accuracy_json).into();
    add_notices(&mut out, predicted.notices);
    out
}

pub fn accuracy_json(accuracy: &Accuracy) -> Value {
    match accuracy {
        Accuracy::Classes {
            samples,
            correct,
            auroc,
            confusion,
            ..
        } => {
            json!({"samples": samples, "accuracy": correct, "auroc": auroc, "confusion": confusion})
        }
        Accuracy::Numbers {
            samples,
            root_mean_squared_error,
            r_squared,
        } => {
            json!({"samples": samples, "rmse": root_mean_squared_error, "r_squared": r_squared})
        }
    }
}

pub fn summary(predicted: &Predicted<'_>) -> String {
    let classes = predicted.prediction.classes();
    let labels = predicted.prediction.labels();
    let mut heading = format!("Predicted {}", counted(predicted.samples.len(), "sample"));
    if !classes.is_empty() {
        let count = |class: &String| {
            format!(
                "{class} ({})",
                labels.iter().filter(|&label| label == class).count()
            )
        };
        heading += &format!(": {}", some_of(classes.iter().map(count)));
    }
    let mut lines = vec![heading];
    lines.extend(
        predicted
            .accuracy
            .iter()
            .map(|accuracy| format!("Against the outcome: {}", measures(accuracy))),
    );
    if let Some(Accuracy::Classes { confusion, .. }) = &predicted.accuracy
        && classes.len() <= TABULATED
    {
        lines.extend(confusion_table(classes, confusion));
    }
    lines.join("\n")
}

fn confusion_table(classes: &[String], confusion: &[Vec<usize>]) -> Vec<String> {
    let counts = |row: &Vec<usize>| row.iter().map(usize::to_string).collect::<Vec<_>>();
    let cells: Vec<Vec<String>> = confusion.iter().map(counts).collect();
    let width = classes
        .iter()
        .chain(cells.iter().flatten())
        .map(|cell| cell.chars().count())
        .max()
        .unwrap_or(0);
    let line = |title: &str, cells: &[String]| {
        cells
            .iter()
            .fold(format!("  {title:width$}"), |line, cell| {
                format!("{line}  {cell:>width$}")
            })
    };
    let mut lines = vec![
        "\nTrue classes in rows, and predicted ones in columns:".into(),
        line("", classes),
    ];
    lines.extend(
        classes
            .iter()
            .zip(&cells)
            .map(|(class, row)| line(class, row)),
    );
    lines
}
