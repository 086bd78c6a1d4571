//! The words for the library's errors.

use std::fmt;

use coca::{Error, Parameter};

use super::wording::Wording;
use crate::engine::{Engine, Unsupported};
use crate::text::{counted, some_of};

/// Why there is no result, in the user's own terms.
#[derive(Debug)]
pub struct Refusal {
    /// The library's error, with its indices.
    pub cause: Box<Error>,
    /// The same in words.
    pub message: String,
    /// Whether the options are wrong whatever the data.
    pub blames_options: bool,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

/// For an error that has no index to put a name to.
impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self {
            message: error.to_string(),
            cause: Box::new(error),
            blames_options: false,
        }
    }
}

impl Wording<'_> {
    /// An error in words.
    pub fn refusal(&self, error: Error) -> Refusal {
        let of_data = self
            .about_views(&error)
            .or_else(|| self.about_metadata(&error));
        let (message, blames_options) = match (of_data, self.about_options(&error)) {
            (Some(message), _) => (message, false),
            (None, Some(message)) => (message, true),
            (None, None) => return error.into(),
        };
        Refusal {
            cause: Box::new(error),
            message,
            blames_options,
        }
    }

    /// The message for several samples that a normalisation cannot take, since they have only zeros.
    pub(crate) fn zero_sums(&self, view: usize, rows: &[usize], normalization: &str) -> String {
        format!(
            "{}: {} have only zeros, so {} cannot divide by their sums; leave them out, or give \
             log1p for this view: {}",
            self.view(view),
            counted(rows.len(), "sample"),
            self.dialect.setting("normalize", normalization),
            some_of(self.samples(rows))
        )
    }

    fn about_views(&self, error: &Error) -> Option<String> {
        let (view, text) = match *error {
            Error::NonFinite {
                view,
                row,
                column,
                value,
                ..
            } => (view, self.entry(view, row, column, value)),
            Error::OutOfDomain {
                view,
                row,
                column,
                value,
                ref normalization,
                needs,
                ..
            } => {
                let entry = self.entry(view, row, column, value);
                let option = self.dialect.setting("normalize", normalization);
                (view, format!("{entry}, but {option} needs {needs}"))
            }
            Error::ZeroSum {
                view,
                row,
                ref normalization,
                ..
            } => {
                let text = format!(
                    "{} has only zeros, so {} cannot divide by its sum; {}",
                    self.the_sample(row),
                    self.dialect.setting("normalize", normalization),
                    self.dialect.leave_out(&self.sample(row))
                );
                (view, text)
            }
            Error::EmptyView { view, .. } => (view, "the view is empty".into()),
            Error::ConstantView { view, .. } => (view, "no column varies between samples".into()),
            Error::OutOfRange { view, scalar, .. } => {
                let text = format!("the values are too large or too small for {scalar}");
                (view, text + "; rescale them")
            }
            Error::UnequalRows {
                view,
                expected,
                found,
                ..
            } => {
                let first = self.view(0);
                (
                    view,
                    format!("it has {found} rows, but {first} has {expected}"),
                )
            }
            _ => return None,
        };
        Some(format!("{}: {text}", self.view(view)))
    }

    fn entry(&self, view: usize, row: usize, column: usize, value: f64) -> String {
        let feature = self.feature(view, column);
        format!(
            "{} has the value {value} for {feature}",
            self.the_sample(row)
        )
    }

    fn about_metadata(&self, error: &Error) -> Option<String> {
        let parameter = match *error {
            Error::ClassTooSmall {
                class,
                needed,
                found,
                groups,
                ..
            } => return self.class_too_small(class, needed, found, groups),
            Error::InvalidParameter { parameter, .. } => parameter,
            _ => return None,
        };
        let has_outcome = self.metadata.is_some_and(|own| own.outcome.is_some());
        Some(match parameter {
            Parameter::Covariates => format!("{}: {error}", self.dialect.option("covariates")),
            Parameter::Outcome if has_outcome => error.to_string(),
            Parameter::Groups => match self.groups() {
                Some(column) => format!("the groups by {column}: {error}"),
                None => "no two samples have similar gaps, so none can be shuffled".into(),
            },
            Parameter::Classes => "the outcome has only one class".into(),
            Parameter::OutcomeType if has_outcome => {
                let name = self.outcome();
                format!("the outcome {name} has values that are not numbers")
            }
            _ => return None,
        })
    }

    fn class_too_small(
        &self,
        class: usize,
        needed: usize,
        found: usize,
        groups: Option<usize>,
    ) -> Option<String> {
        let outcome = self.metadata?.outcome.as_ref()?;
        let name = outcome.values.get(class)?;
        let mut remedy = format!("lower {} or merge classes", self.dialect.option("folds"));
        if let Some(groups) = groups {
            let cause = if groups < needed {
                format!(
                    "is in too few groups: the splits need {needed} for each class, and it is in {groups}"
                )
            } else {
                format!(
                    "is in {groups} groups, but the classes share their groups, and no split was \
                     found that gives every fold every class"
                )
            };
            return Some(format!("class {name} {cause}; {remedy}"));
        }
        if !outcome.stray_text.is_empty() {
            remedy = format!(
                "the outcome is not numeric because of {}, so write NA for a gap",
                some_of(&outcome.stray_text)
            );
        }
        Some(format!(
            "class {name} has {}, but the splits need {needed} of each class, spread over the \
             folds; {remedy}",
            counted(found, "sample")
        ))
    }

    fn about_options(&self, error: &Error) -> Option<String> {
        let (parameter, value) = match error {
            Error::Custom(custom) => return custom.downcast_ref().map(|own| self.unsupported(own)),
            Error::InvalidParameter {
                parameter, value, ..
            } => (*parameter, value),
            _ => return None,
        };
        Some(match parameter {
            Parameter::Rho if value == "inf" => format!(
                "{error}; only a dense fit of CoCA, as with {} and no {}, has that limit",
                self.dialect.setting("lambdas", "0"),
                self.dialect.option("keep")
            ),
            Parameter::Keep => format!("{}: {error}", self.dialect.option("keep")),
            Parameter::Normalize => format!("{}: {error}", self.dialect.option("normalize")),
            _ => error.to_string(),
        })
    }

    fn unsupported(&self, unsupported: &Unsupported) -> String {
        let option = match unsupported.value {
            Some(value) => self.dialect.setting(unsupported.field, value),
            None => self.dialect.option(unsupported.field),
        };
        let how = match unsupported.engine {
            Engine::Moments => "keeps only the products of their features",
            _ => "reads them a block at a time",
        };
        let stream = self.dialect.option("stream");
        format!("{option} needs the views in memory, but {stream} {how}")
    }
}
