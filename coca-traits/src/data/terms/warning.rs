//! What the reader of a result should know.

use std::fmt;

use super::Setting;

/// Something true of a valid result that could mislead its reader. Indices count from 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Warning {
    /// Columns that do not vary were left out, and have zero loadings.
    ConstantColumns {
        /// Their view.
        view: usize,
        /// The columns.
        columns: Vec<usize>,
    },
    /// Columns with too few observed entries were left out, and have zero loadings.
    MostlyMissing {
        /// Their view.
        view: usize,
        /// The columns.
        columns: Vec<usize>,
    },
    /// Missing entries were filled from the fit.
    Filled {
        /// How many, in the columns that were used.
        count: usize,
    },
    /// A component's eigenvalue is tied with another, so its direction is one of many.
    NotUnique {
        /// The component.
        component: usize,
    },
    /// A component selects no feature, so the model ends before it.
    EmptyComponent {
        /// The component.
        component: usize,
        /// The least λ at which it is empty.
        lambda_max: f64,
    },
    /// A component selects no feature of one view.
    EmptyView {
        /// The component.
        component: usize,
        /// The view.
        view: usize,
    },
    /// No λ was found that gives exactly the number of features asked for.
    FewerFeatures {
        /// The component.
        component: usize,
        /// How many it has, in all views.
        kept: usize,
    },
    /// A component's solver stopped short of its tolerance. Its [`Status`](crate::Status) says how far.
    NotConverged {
        /// The component.
        component: usize,
    },
    /// The semidefinite relaxation's V is not of rank one, so the component only approximates it.
    NotRankOne {
        /// V's largest eigenvalue over its trace.
        share: f64,
    },
    /// At ρ = ∞ the views can agree perfectly, so the training correlation of 1 means nothing.
    /// The component is the perfectly agreeing direction of greatest variance.
    PerfectAgreement {
        /// The component.
        component: usize,
    },
    /// The estimator was given a ρ or a sparsity, but cross-validation tries those of its grid.
    SettingIgnored {
        /// The estimator's own setting.
        setting: Setting,
    },
    /// A setting that cross-validation preferred could not be fitted to all samples, so the next best was taken.
    RefitFailed {
        /// The setting.
        setting: Setting,
        /// The error's message.
        reason: String,
    },
    /// Some folds or resamples could not be fitted. They count as fits that select nothing.
    FailedFits {
        /// How many.
        count: usize,
        /// How many there are in all.
        total: usize,
        /// The message of the first one's error.
        reason: String,
    },
    /// At the chosen setting, the fits of some folds or resamples select no feature.
    EmptyFits {
        /// How many.
        count: usize,
        /// How many there are in all.
        total: usize,
    },
    /// Some samples lack a whole view. It was predicted from their others, and they count for less the larger ρ is.
    IncompleteSamples {
        /// How many.
        count: usize,
    },
    /// A component changes so much between resamples that its intervals are too near zero to cover the true loadings.
    Unstable {
        /// The component.
        component: usize,
        /// The mean cosine between it and its match in a resample.
        cosine: f64,
    },
    /// A covariate goes so closely with the outcome that adjusting for it removes much of the outcome's signal.
    Confounded {
        /// Its name.
        covariate: String,
        /// Its squared canonical correlation with the outcome.
        share: f64,
    },
    /// Samples have a level of a covariate that no training sample had. They get the average of the known levels' effects.
    UnseenLevel {
        /// The covariate's name.
        covariate: String,
        /// The level.
        level: String,
    },
    /// No fold can hold out these classes and still learn them, as each lies in one group or is one sample. Their groups stay in
    /// every training set, and have no held-out prediction.
    ClassesNotHeldOut {
        /// Their names.
        classes: Vec<String>,
        /// The number of samples in their groups.
        samples: usize,
    },
    /// Some folds could not be fitted, or select no feature, so their samples have no held-out prediction.
    FoldsNotPredicted {
        /// How many.
        count: usize,
        /// How many there are in all.
        total: usize,
        /// The message of the first one's error.
        reason: String,
    },
    /// The folds gave no held-out predictions to judge, so the model's probabilities may be too sure of themselves.
    NotCalibrated {
        /// The error's message.
        reason: String,
    },
}

impl Warning {
    /// The component that it is about, if it is about one.
    pub(crate) fn component(&self) -> Option<usize> {
        match self {
            Self::NotUnique { component }
            | Self::EmptyComponent { component, .. }
            | Self::EmptyView { component, .. }
            | Self::FewerFeatures { component, .. }
            | Self::NotConverged { component }
            | Self::PerfectAgreement { component }
            | Self::Unstable { component, .. } => Some(*component),
            _ => None,
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ConstantColumns { view, columns } => {
                write!(
                    f,
                    "view {view} has {} constant columns, which were left out",
                    columns.len()
                )
            }
            Self::NotUnique { component } => write!(
                f,
                "component {component} is not unique: its eigenvalue is tied"
            ),
            Self::EmptyComponent {
                component,
                lambda_max,
            } => {
                write!(
                    f,
                    "component {component} selects no feature; its lambda_max is {lambda_max}"
                )
            }
            Self::EmptyView { component, view } => {
                write!(f, "component {component} selects no feature of view {view}")
            }
            Self::FewerFeatures { component, kept } => {
                write!(f, "component {component} could keep only {kept} features")
            }
            Self::NotConverged { component } => write!(f, "component {component} did not converge"),
            Self::NotRankOne { share } => {
                write!(
                    f,
                    "the relaxation is not of rank one: the component is {:.0}% of it",
                    100.0 * share
                )
            }
            Self::MostlyMissing { view, columns } => {
                write!(
                    f,
                    "view {view} has {} mostly missing columns, which were left out",
                    columns.len()
                )
            }
            Self::Filled { count } => write!(f, "{count} missing entries were filled from the fit"),
            Self::PerfectAgreement { component } => {
                write!(
                    f,
                    "the views can agree perfectly, so the correlation of component {component} means nothing"
                )
            }
            Self::SettingIgnored { setting } => write!(
                f,
                "the estimator's own setting ({setting}) was replaced by the grid's; to hold a value fixed, give it to \
                 the cross-validation's `rhos` or `sparsities`"
            ),
            Self::RefitFailed { setting, reason } => {
                write!(
                    f,
                    "the preferred setting ({setting}) was passed over, as it fails on all samples: {reason}"
                )
            }
            Self::FailedFits {
                count,
                total,
                reason,
            } => {
                write!(
                    f,
                    "{count} of {total} refits failed, and count as selecting nothing: {reason}"
                )
            }
            Self::EmptyFits { count, total } => {
                write!(f, "{count} of {total} refits select no feature")
            }
            Self::Confounded { covariate, share } => write!(
                f,
                "the covariate {covariate} is confounded with the outcome: it explains {:.0}% of it, so adjusting for it \
                 removes signal",
                100.0 * share
            ),
            Self::UnseenLevel { covariate, level } => write!(
                f,
                "no training sample has the level {level} of {covariate}, so its samples are adjusted as an average one"
            ),
            Self::ClassesNotHeldOut { classes, samples } => write!(
                f,
                "no fold can hold out {}, as a class that lies in one group or is one sample cannot then be learnt; \
                 the held-out figures leave out {samples} of the samples",
                classes.join(", ")
            ),
            Self::FoldsNotPredicted {
                count,
                total,
                reason,
            } => write!(
                f,
                "{count} of {total} folds cannot be fitted, so the held-out figures leave out their samples: {reason}"
            ),
            Self::NotCalibrated { reason } => {
                write!(f, "the predictions are not calibrated: {reason}")
            }
            Self::IncompleteSamples { count } => write!(
                f,
                "{count} samples lack a view: it was predicted from their others, and they count for less as rho grows"
            ),
            Self::Unstable { component, cosine } => write!(
                f,
                "component {component} has a mean cosine of only {cosine:.2} with its resamples, so its intervals are \
                 drawn towards zero"
            ),
        }
    }
}
