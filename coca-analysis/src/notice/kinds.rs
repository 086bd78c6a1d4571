//! Every kind of notice, as data. Views, rows, columns and components count from 0.

use coca::{Error, Status, Warning};

use super::convergence::Remedy;

/// Something true of the data or of a result that could mislead its reader.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Notice {
    /// One of the library's own warnings.
    Library(Warning),
    /// A notice that arose in a run of many fits, such as "cross-validation", and not in the model.
    During {
        run: &'static str,
        notice: Box<Notice>,
    },
    /// A step that the result can do without has failed.
    Skipped { step: Step, error: Error },

    /// A view looks as if it needs normalising.
    RawView { view: usize, raw: Raw },
    /// Some samples or features of a view seem to be something else.
    NoMeasurements {
        view: usize,
        suspect: Suspect,
        rows: Vec<usize>,
        columns: Vec<usize>,
    },
    /// Two views hold the same numbers.
    EqualViews { views: [usize; 2] },
    /// Some samples have nothing but missing values in a view.
    BlankSamples { view: usize, rows: Vec<usize> },
    /// A numeric covariate has a few whole numbers, which may be labels.
    CovariateOfCodes { covariate: String },
    /// Some levels of a covariate are in no training sample.
    UnseenLevels {
        covariate: String,
        levels: Vec<String>,
    },
    /// Nothing can be learnt of the outcome.
    UnusableOutcome,
    /// The true class of some samples is none of the model's `classes`.
    UnknownClasses {
        rows: Vec<usize>,
        classes: Vec<String>,
    },

    /// A single fit was given no ρ.
    NoRho,
    /// Missing values were filled, and the count takes in the views that samples lack.
    FilledWithViews { count: usize },
    /// A component of the model did not converge.
    NotConverged {
        component: usize,
        status: Status,
        remedies: Vec<Remedy>,
    },
    /// Some fits to folds or resamples did not converge.
    UnconvergedRefits { count: usize, remedies: Vec<Remedy> },
    /// Single samples make most of some components. Each entry has the component, the row and its share.
    DominantSamples(Vec<(usize, usize, f64)>),
    /// The data and the options give another fit than the model that was to be resampled.
    DifferentFit,

    /// With so few permutations, no p-value is significant.
    FewPermutations { permutations: usize },
    /// The samples allow only so many different permutations.
    FewArrangements { count: usize },
    /// Every component agreed, up to the most that are ever counted.
    CountAtCap { count: usize },
    /// The data has room to test only so many components.
    FewerTested { count: usize },
    /// The count of components is 0, and one was fitted all the same.
    NoneAgrees,
    /// So many components agree, but the formulation gives one.
    OneComponentOnly { agreeing: usize },
}

/// A step that a result can do without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Calibration,
    /// The entry of the short list that keeps so many features.
    ShortList(usize),
    Path,
    Heatmap,
    SupervisedComparison,
    Confounding,
}

/// What a sample or a feature may be, if it is no measurement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suspect {
    /// The sum, the mean or the deviation of the others.
    Totals,
    /// Something about the others, such as a gene's length or a count of unmapped reads.
    Annotation,
    /// A control or a spike-in.
    Controls,
    /// The outcome in another form.
    Outcome,
}

/// What a view that has not been normalised looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Raw {
    /// Whole numbers.
    Counts,
    /// Non-negative numbers with a long tail.
    Abundances,
}

impl Notice {
    /// Those for some of the library's warnings.
    pub(crate) fn of_warnings<'w>(warnings: impl IntoIterator<Item = &'w Warning>) -> Vec<Self> {
        Self::merged(warnings.into_iter().map(|warning| match warning {
            Warning::UnseenLevel { covariate, level } => Self::UnseenLevels {
                covariate: covariate.clone(),
                levels: vec![level.clone()],
            },
            other => Self::Library(other.clone()),
        }))
    }

    /// One notice for each kind and subject, from those of several folds or blocks of samples.
    pub fn merged(notices: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut merged: Vec<Self> = Vec::new();
        for notice in notices {
            if !merged.iter_mut().any(|earlier| earlier.absorbs(&notice)) {
                merged.push(notice);
            }
        }
        for notice in &mut merged {
            if let Self::UnseenLevels { levels, .. } = notice {
                levels.sort();
                levels.dedup();
            }
        }
        merged
    }

    /// Takes in another notice, if that has the same kind and subject.
    fn absorbs(&mut self, other: &Self) -> bool {
        match (self, other) {
            (
                Self::UnseenLevels { covariate, levels },
                Self::UnseenLevels {
                    covariate: same,
                    levels: more,
                },
            ) if covariate == same => levels.extend_from_slice(more),
            (
                Self::BlankSamples { view, rows },
                Self::BlankSamples {
                    view: same,
                    rows: more,
                },
            ) if view == same => rows.extend(more),
            (own, other) => return own == other,
        }
        true
    }

    pub(crate) fn during(self, run: &'static str) -> Self {
        Self::During {
            run,
            notice: Box::new(self),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_levels_of_one_covariate_make_one_notice() {
        let unseen = [("site", "b"), ("batch", "1"), ("site", "a"), ("site", "b")];
        let warnings = unseen.map(|(covariate, level)| Warning::UnseenLevel {
            covariate: covariate.into(),
            level: level.into(),
        });
        let notices = Notice::of_warnings(&warnings);
        let of_site = Notice::UnseenLevels {
            covariate: "site".into(),
            levels: vec!["a".into(), "b".into()],
        };
        assert_eq!((notices.len(), &notices[0]), (2, &of_site));
    }
}
