//! Warnings, as a package gets them.

use coca::Warning;

use crate::value::{Value, record};

pub fn note(message: impl Into<String>) -> Value {
    record! { message: message.into() }
}

/// Each one's `message`. One about some features also has their `view` and `columns`, for the package to name.
pub fn notes(warnings: &[Warning]) -> Vec<Value> {
    let described = |warning: &Warning| match warning {
        Warning::ConstantColumns { view, columns, .. } | Warning::MostlyMissing { view, columns, .. } => {
            record! { message: warning.to_string(), view: *view, columns: columns.as_slice() }
        }
        _ => note(warning.to_string()),
    };
    warnings.iter().map(described).collect()
}
