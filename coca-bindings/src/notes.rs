//! Warnings, as a package gets them.

use coca::{Model, Scalar, Warning};

use crate::value::{Value, record};

pub fn note(message: impl Into<String>) -> Value {
    record! { message: message.into() }
}

/// The package names the features.
fn note_on_features(message: String, view: usize, columns: &[usize]) -> Value {
    record! { message: message, view: view, columns: columns }
}

/// The model's own warnings, and one for each component that a single sample makes.
pub fn notes_on_model<T: Scalar>(model: &Model<T>) -> Vec<Value> {
    let dominated = model
        .components()
        .iter()
        .enumerate()
        .filter_map(|(k, component)| {
            let (row, share) = component.dominant_sample()?;
            let share = 100.0 * share.as_f64();
            Some(note(format!(
                "row {row} makes {share:.0}% of component {k}; if it is an outlier, leave it out"
            )))
        });
    notes(model.warnings())
        .into_iter()
        .chain(dominated)
        .collect()
}

pub fn notes(warnings: &[Warning]) -> Vec<Value> {
    let described = |warning: &Warning| match warning {
        Warning::ConstantColumns { view, columns, .. }
        | Warning::MostlyMissing { view, columns, .. } => {
            note_on_features(warning.to_string(), *view, columns)
        }
        _ => note(warning.to_string()),
    };
    warnings.iter().map(described).collect()
}
