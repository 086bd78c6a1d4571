//! The causes of a refusal.

use std::fmt::Display;

use super::{CustomError, Parameter, Subject};

/// The result of a call that can be refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The cause of a refusal. Views, rows and columns count from 0.
///
/// Not converging is no error: see [`Status`](crate::Status).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A fit needs two views or more.
    #[error("at least 2 views are needed, but {found} were given")]
    #[non_exhaustive]
    TooFewViews {
        /// How many were given.
        found: usize,
    },
    /// A view has no rows or no columns.
    #[error("view {view} is empty")]
    #[non_exhaustive]
    EmptyView {
        /// The view.
        view: usize,
    },
    /// The views do not have the same number of rows.
    #[error("view {view} has {found} rows, but view 0 has {expected}")]
    #[non_exhaustive]
    UnequalRows {
        /// The first view that differs from view 0.
        view: usize,
        /// The rows of view 0.
        expected: usize,
        /// The rows of this view.
        found: usize,
    },
    /// There are not enough samples.
    #[error("at least {needed} samples are needed, but there are {found}")]
    #[non_exhaustive]
    TooFewSamples {
        /// The least number that would do.
        needed: usize,
        /// How many there are.
        found: usize,
    },
    /// An entry is NaN or infinite.
    #[error("view {view} has the value {value} at row {row}, column {column}")]
    #[non_exhaustive]
    NonFinite {
        /// The view.
        view: usize,
        /// The row.
        row: usize,
        /// The column.
        column: usize,
        /// The entry.
        value: f64,
    },
    /// No column of a view varies.
    #[error("no column of view {view} varies between samples")]
    #[non_exhaustive]
    ConstantView {
        /// The view.
        view: usize,
    },
    /// The squares of a view's values do not fit the scalar type.
    #[error("the values of view {view} are too large or too small for {scalar}; rescale them")]
    #[non_exhaustive]
    OutOfRange {
        /// The view.
        view: usize,
        /// The scalar type's name.
        scalar: &'static str,
    },
    /// More components were asked for than the data has dimensions.
    #[error("{requested} components were asked for, but {}", lack_of_rank(*rank, *fold_samples))]
    #[non_exhaustive]
    TooManyComponents {
        /// How many were asked for.
        requested: usize,
        /// How many exist.
        rank: usize,
        /// If the rank is that of one fold of a cross-validation, its number of training samples.
        fold_samples: Option<usize>,
    },
    /// λ is so large that v = 0 is the solution.
    #[error("no feature is selected: lambda must be below lambda_max = {lambda_max}")]
    #[non_exhaustive]
    NoFeatures {
        /// The least λ that selects nothing.
        lambda_max: f64,
    },
    /// A parameter is outside its range.
    #[error("{name} must be {requirement}, but is {value}")]
    #[non_exhaustive]
    InvalidParameter {
        /// The parameter, for code to match on.
        parameter: Parameter,
        /// The parameter, in words.
        name: &'static str,
        /// What it must be.
        requirement: String,
        /// What it is.
        value: String,
    },
    /// A length or a count does not fit the rest of the input.
    #[error("{what}: expected {expected}, found {found}")]
    #[non_exhaustive]
    Mismatch {
        /// What was counted.
        what: String,
        /// The count that would fit.
        expected: usize,
        /// The count given.
        found: usize,
    },
    /// No V meets the semidefinite relaxation's bound.
    #[error("the bound k is infeasible: it must be at least {least}")]
    #[non_exhaustive]
    Infeasible {
        /// The least feasible k.
        least: f64,
    },
    /// The data has more features than the semidefinite relaxation can take.
    #[error(
        "the SDP takes at most {limit} features, but there are {features}; use sparse CoCA, or screen them"
    )]
    #[non_exhaustive]
    TooLarge {
        /// How many there are.
        features: usize,
        /// How many it takes.
        limit: usize,
    },
    /// A class has too few samples, or is in too few groups, to appear wherever the splits need it.
    #[error("class {class} {}", class_shortage(*.needed, *.found, *.groups))]
    #[non_exhaustive]
    ClassTooSmall {
        /// The class's label.
        class: usize,
        /// The least number that could do.
        needed: usize,
        /// How many samples it has.
        found: usize,
        /// How many groups it is in, if the splits keep groups together. `needed` then counts groups too.
        groups: Option<usize>,
    },
    /// A class lies in one group, or is one sample, and too few classes are left to judge a held-out prediction by.
    #[error(
        "no fold can hold out the class {class} and still learn it, as it lies in one group or is one sample"
    )]
    #[non_exhaustive]
    ClassNotHeldOut {
        /// The class's name.
        class: String,
    },
    /// A stored model cannot be parsed, or contradicts itself.
    #[error("the model file is damaged: {reason}")]
    #[non_exhaustive]
    DamagedModel {
        /// What is wrong.
        reason: String,
    },
    /// A stored model has a format that only a later release can read.
    #[error(
        "the model file has format version {version}, which is newer than this release's {supported}; upgrade to read it"
    )]
    #[non_exhaustive]
    NewerModel {
        /// The file's version.
        version: u32,
        /// The latest that this release reads.
        supported: u32,
    },
    /// A stored model has another scalar type than the one asked for.
    #[error("the model was stored in {stored}, and must be read as that")]
    #[non_exhaustive]
    WrongPrecision {
        /// The name of its scalar type.
        stored: &'static str,
    },
    /// The progress callback asked to stop.
    #[error("the work was cancelled")]
    Cancelled,
    /// The library was built without a backend, and none was given.
    #[error("no matrix backend: enable the `faer` or `nalgebra` feature, or call `backend`")]
    NoBackend,
    /// A computation broke down.
    #[error("{what} broke down numerically; scale the columns or use f64")]
    #[non_exhaustive]
    Numerical {
        /// The computation.
        what: &'static str,
    },
    /// A view or a feature does not have the name that the model knows it by.
    #[error("{what} is called {found}, but the model expects {expected}")]
    #[non_exhaustive]
    WrongName {
        /// Which view or feature it is.
        what: String,
        /// The name, or the choice of names, that would fit.
        expected: String,
        /// The name that it has.
        found: String,
    },
    /// The work needs more memory than the process can get.
    #[error("{what} needs at least {} of memory, which is more than is left", amount(*bytes))]
    #[non_exhaustive]
    OutOfMemory {
        /// The work.
        what: &'static str,
        /// What it needs, besides what is in use already. Later steps may need more.
        bytes: u64,
    },
    /// A normalisation cannot take an entry.
    #[error(
        "view {view} has the value {value} at row {row}, column {column}, but {normalization} needs {needs}"
    )]
    #[non_exhaustive]
    OutOfDomain {
        /// The view.
        view: usize,
        /// The row.
        row: usize,
        /// The column.
        column: usize,
        /// The entry.
        value: f64,
        /// The normalisation's name.
        normalization: String,
        /// The values that it takes, in words.
        needs: &'static str,
    },
    /// A normalisation would divide a sample by a sum of zero.
    #[error("row {row} of view {view} has only zeros, so {normalization} cannot divide by its sum")]
    #[non_exhaustive]
    ZeroSum {
        /// The view.
        view: usize,
        /// The row.
        row: usize,
        /// The normalisation's name.
        normalization: String,
    },
    /// Your own code, such as a criterion, failed.
    #[error(transparent)]
    Custom(CustomError),
}

fn amount(bytes: u64) -> String {
    let megabytes = bytes as f64 / 1e6;
    if megabytes < 1e3 {
        format!("{megabytes:.0} MB")
    } else {
        format!("{:.1} GB", megabytes / 1e3)
    }
}

fn lack_of_rank(rank: usize, fold_samples: Option<usize>) -> String {
    match fold_samples {
        None => format!("the data has rank {rank}"),
        Some(samples) => {
            format!(
                "the {samples} training samples of one fold have rank {rank}; use fewer components or more folds"
            )
        }
    }
}

impl Error {
    /// Wraps a message or an error of your own, for a criterion to return.
    pub fn custom(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Custom(CustomError::new(error.into()))
    }
}

/// The message of [`Error::ClassTooSmall`], after the class's name.
fn class_shortage(needed: usize, samples: usize, groups: Option<usize>) -> String {
    match groups {
        None => format!(
            "has {samples} samples, but the splits need {needed} of each class, spread over the folds"
        ),
        Some(groups) if groups < needed => format!(
            "is in too few groups: the splits need {needed} for each class, and it is in {groups}"
        ),
        Some(groups) => format!(
            "is in {groups} groups, but the classes share their groups, and no split was found that gives every fold every class"
        ),
    }
}

/// Constructors for the project's other crates, which cannot build non-exhaustive variants.
#[doc(hidden)]
impl Error {
    pub fn numerical(what: &'static str) -> Self {
        Self::Numerical { what }
    }

    pub fn class_not_held_out(class: &str) -> Self {
        Self::ClassNotHeldOut {
            class: class.into(),
        }
    }

    pub fn class_too_small(class: usize, needed: usize, found: usize) -> Self {
        Self::ClassTooSmall {
            class,
            needed,
            found,
            groups: None,
        }
    }

    pub fn class_in_too_few_groups(
        class: usize,
        needed: usize,
        found: usize,
        groups: usize,
    ) -> Self {
        Self::ClassTooSmall {
            class,
            needed,
            found,
            groups: Some(groups),
        }
    }

    /// Whether it says that one setting cannot be solved on one design, so that another might be. A lack of memory, a
    /// cancellation and the caller's own errors never do.
    pub fn is_unsolvable(&self) -> bool {
        matches!(
            self,
            Self::NoFeatures { .. }
                | Self::TooManyComponents { .. }
                | Self::Infeasible { .. }
                | Self::Numerical { .. }
                | Self::InvalidParameter {
                    parameter: Parameter::Rho
                        | Parameter::Route
                        | Parameter::Sparsity
                        | Parameter::Lambda
                        | Parameter::Keep,
                    ..
                }
        )
    }

    pub fn infeasible(least: f64) -> Self {
        Self::Infeasible { least }
    }

    pub fn too_large(features: usize, limit: usize) -> Self {
        Self::TooLarge { features, limit }
    }

    pub fn out_of_memory(what: &'static str, bytes: f64) -> Self {
        Self::OutOfMemory {
            what,
            bytes: bytes as u64,
        }
    }

    pub fn too_many_components(requested: usize, rank: usize) -> Self {
        Self::TooManyComponents {
            requested,
            rank,
            fold_samples: None,
        }
    }

    /// The error, as it arose in a fold with so many training samples.
    pub fn in_fold(self, samples: usize) -> Self {
        match self {
            Self::TooManyComponents {
                requested, rank, ..
            } => Self::TooManyComponents {
                requested,
                rank,
                fold_samples: Some(samples),
            },
            other => other,
        }
    }

    pub fn invalid(
        parameter: impl Into<Subject>,
        requirement: impl Display,
        value: impl Display,
    ) -> Self {
        let Subject { parameter, name } = parameter.into();
        Self::InvalidParameter {
            parameter,
            name,
            requirement: requirement.to_string(),
            value: value.to_string(),
        }
    }

    pub fn check_count(what: impl Display, expected: usize, found: usize) -> Result<()> {
        if expected == found {
            Ok(())
        } else {
            Err(Self::Mismatch {
                what: what.to_string(),
                expected,
                found,
            })
        }
    }

    pub fn check_samples(needed: usize, found: usize) -> Result<()> {
        if found >= needed {
            Ok(())
        } else {
            Err(Self::TooFewSamples { needed, found })
        }
    }
}
