//! How the many fits of a run ended.

use coca_traits::{Error, Model, Parameter, Scalar, Warning};

/// How the fit of one fold or resample ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Converged,
    Unconverged,
    /// It selects no feature.
    Empty,
    /// These samples cannot be fitted, although all of them together can.
    Failed(Error),
}

impl Ending {
    pub fn of<T: Scalar>(model: &Model<T>) -> Self {
        if model.components().is_empty() {
            Self::Empty
        } else if model.converged() {
            Self::Converged
        } else {
            Self::Unconverged
        }
    }

    /// How many of `endings` are this one.
    pub fn count_in(&self, endings: &[Self]) -> usize {
        endings.iter().filter(|&ending| ending == self).count()
    }
}

/// The warnings about the fits that gave no component.
pub fn warnings(endings: &[Ending]) -> Vec<Warning> {
    let total = endings.len();
    let mut warnings = Vec::new();
    let mut errors = endings.iter().filter_map(|ending| match ending {
        Ending::Failed(error) => Some(error),
        _ => None,
    });
    if let Some(first) = errors.next() {
        warnings.push(Warning::FailedFits {
            count: 1 + errors.count(),
            total,
            reason: first.to_string(),
        });
    }
    let count = Ending::Empty.count_in(endings);
    if count > 0 {
        warnings.push(Warning::EmptyFits { count, total });
    }
    warnings
}

/// Whether `error` says that a fold or a resample has too little variation to fit, which all the samples need not have.
pub fn is_the_samples_fault(error: &Error) -> bool {
    matches!(
        error,
        Error::ConstantView { .. }
            | Error::TooManyComponents { .. }
            | Error::InvalidParameter {
                parameter: Parameter::Outcome | Parameter::Covariates,
                ..
            }
    )
}
