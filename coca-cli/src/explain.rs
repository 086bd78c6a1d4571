//! The library's errors and warnings, with names in place of indices.

use std::ops::Range;

use anyhow::anyhow;
use coca::plan::{Remedy, Worth};
use coca::{Error, Parameter, Scalar, Status, Stop, Warning};

use crate::input::{Dataset, Names, Outcome};
use crate::usage::Usage;
use crate::wording::{counted, short, some_of, with_names};

/// An error about a sample's entries, if it is one.
fn entry(error: &Error, names: &Names) -> Option<anyhow::Error> {
    let sample = |view: usize, row: usize| {
        format!("{}: sample {}", names.views[view].name, names.samples[row])
    };
    let cell = |view: usize, row: usize, column: usize, value: f64| {
        format!(
            "{} has the value {value} for {}",
            sample(view, row),
            names.views[view].features[column]
        )
    };
    Some(match *error {
        Error::NonFinite {
            view,
            row,
            column,
            value,
            ..
        } => anyhow!(cell(view, row, column, value)),
        Error::OutOfDomain {
            view,
            row,
            column,
            value,
            ref normalization,
            needs,
            ..
        } => {
            anyhow!(
                "{}, but --normalize {normalization} needs {needs}",
                cell(view, row, column, value)
            )
        }
        Error::ZeroSum {
            view,
            row,
            ref normalization,
            ..
        } => anyhow!(
            "{} has only zeros, so --normalize {normalization} cannot divide by its sum; give {}",
            sample(view, row),
            with_names("--drop", [&names.samples[row]])
        ),
        _ => return None,
    })
}

/// An error of work on some of the `samples`, whose rows count from the first of those.
pub fn in_block(error: Error, names: &Names, samples: Range<usize>) -> anyhow::Error {
    let names = Names {
        samples: names.samples[samples].to_vec(),
        views: names.views.clone(),
    };
    entry(&error, &names).unwrap_or_else(|| error.into())
}

pub fn error<T: Scalar>(error: Error, data: &Dataset<T>) -> anyhow::Error {
    if let Error::ZeroSum {
        view,
        ref normalization,
        ..
    } = error
        && let empty @ [_, _, ..] = &data.empty_samples(view)[..]
    {
        return anyhow!(
            "{}: {} have only zeros, so --normalize {normalization} cannot divide by their sums; filter them out, --drop them, or give log1p for this view: {}",
            data.names.views[view].name,
            counted(empty.len(), "sample"),
            some_of(empty)
        );
    }
    if let Some(named) = entry(&error, &data.names) {
        return named;
    }
    let view = |view: usize| &data.names.views[view].name;
    match error {
        // These depend on the files, and not on the command line alone.
        Error::InvalidParameter {
            parameter: Parameter::Covariates,
            ..
        } => anyhow!("--adjust: {error}"),
        Error::InvalidParameter {
            parameter: Parameter::Outcome,
            ..
        } if data.outcome.is_some() => error.into(),
        Error::ConstantView { view: index, .. } => {
            anyhow!("{}: no column varies between samples", view(index))
        }
        Error::OutOfRange {
            view: index,
            scalar,
            ..
        } => {
            anyhow!(
                "{}: the values are too large or too small for {scalar}; rescale them",
                view(index)
            )
        }
        Error::ClassTooSmall {
            class,
            needed,
            found,
            groups,
            ..
        } => {
            let outcome = data.outcome.as_ref();
            let name = outcome.map_or_else(
                || class.to_string(),
                |outcome| outcome.classes().names.swap_remove(class),
            );
            if let Some(groups) = groups {
                let cause = if groups < needed {
                    format!(
                        "is in too few groups: the splits need {needed} for each class, and it is in {groups}"
                    )
                } else {
                    format!(
                        "is in {groups} groups, but the classes share their groups, and no split was found that gives every fold every class"
                    )
                };
                return anyhow!("class {name} {cause}; lower --folds or merge classes");
            }
            let remedy = match outcome.and_then(Outcome::stray_text) {
                Some(text) => format!(
                    "the outcome is not numeric because of {}, so write NA for a gap",
                    some_of(text)
                ),
                None => "lower --folds or merge classes".into(),
            };
            let found = counted(found, "sample");
            anyhow!(
                "class {name} has {found}, but the splits need {needed} of each class, spread over the folds; {remedy}"
            )
        }
        Error::InvalidParameter {
            parameter: Parameter::Groups,
            ..
        } => match &data.group_column {
            Some(column) => anyhow!("--group-column {column}: {error}"),
            None => anyhow!("no two samples have similar gaps, so none can be shuffled"),
        },
        Error::InvalidParameter {
            parameter: Parameter::Classes,
            ..
        } => anyhow!("the outcome has only one class"),
        Error::InvalidParameter {
            parameter: Parameter::OutcomeType,
            ..
        } => {
            let name = data.outcome.as_ref().map_or("", |outcome| &outcome.name);
            anyhow!("the outcome {name} has values that are not numbers")
        }
        other => option(other),
    }
}

/// An error that needs no names from the data. A bad parameter is a mistake on the command line.
pub fn option(error: Error) -> anyhow::Error {
    let message = match &error {
        Error::InvalidParameter {
            parameter: Parameter::Rho,
            value,
            ..
        } if value == "inf" => {
            format!("{error}; only a dense fit of CoCA, as with --lambda 0, has that limit")
        }
        Error::InvalidParameter {
            parameter: Parameter::Keep,
            ..
        } => format!("--keep: {error}"),
        Error::InvalidParameter {
            parameter: Parameter::Normalize,
            ..
        } => format!("--normalize: {error}"),
        Error::InvalidParameter { .. } => error.to_string(),
        _ => return error.into(),
    };
    Usage(message).into()
}

pub fn warning(warning: &Warning, names: &Names) -> String {
    match warning {
        Warning::ConstantColumns { view, columns } => {
            let (view, count) = (
                &names.views[*view],
                counted(columns.len(), "constant column"),
            );
            format!(
                "{}: left out {count}: {}",
                view.name,
                some_of(columns.iter().map(|&j| &view.features[j]))
            )
        }
        Warning::MostlyMissing { view, columns } => {
            let (view, count) = (&names.views[*view], counted(columns.len(), "column"));
            format!(
                "{}: left out {count} with too few observed values: {}",
                view.name,
                some_of(columns.iter().map(|&j| &view.features[j]))
            )
        }
        Warning::Filled { count } => {
            format!("filled {} from the fit", counted(*count, "missing value"))
        }
        Warning::NotUnique { component } => {
            format!(
                "component {} is not unique: another direction fits equally well",
                component + 1
            )
        }
        Warning::PerfectAgreement { component } => format!(
            "component {}: with this many features the views can agree perfectly, so a correlation of 1 means nothing",
            component + 1
        ),
        Warning::EmptyComponent {
            component,
            lambda_max,
        } => {
            format!(
                "component {} selects no feature, so the model ends there; its lambda_max is {lambda_max:.4}",
                component + 1
            )
        }
        Warning::EmptyView { component, view } => {
            format!(
                "component {} selects no feature of {}",
                component + 1,
                names.views[*view].name
            )
        }
        Warning::FewerFeatures { component, kept } => {
            format!(
                "component {} has {}: no lambda was found that gives the number asked for",
                component + 1,
                counted(*kept, "feature")
            )
        }
        Warning::NotConverged { component } => {
            format!("component {} did not converge", component + 1)
        }
        Warning::IncompleteSamples { count } => format!(
            "a whole view is lacking for {}, and was predicted from the others; such a sample counts for less as rho grows, and not at all in the correlation",
            counted(*count, "sample")
        ),
        Warning::Unstable { component, cosine } => format!(
            "component {} has a mean cosine of only {cosine:.2} with its resamples, so its intervals are drawn towards zero, and often miss the true loadings",
            component + 1
        ),
        other => other.to_string(),
    }
}

/// How far a fit that did not converge got, and what its loadings are worth.
pub fn shortfall(status: Status) -> String {
    let worth = match Worth::of(status) {
        Worth::Usable => "its loadings can be used, though the smallest may still change",
        Worth::Rough => "its loadings are only a rough guide, and should not be reported",
        Worth::Unusable => "its loadings cannot be used",
    };
    let ended = if status.stop == Stop::Stalled {
        "stalled"
    } else {
        "stopped"
    };
    let iterations = counted(status.iterations, "iteration");
    format!(
        "it {ended} after {iterations} with a relative residual of {}, so {worth}",
        short(status.residual)
    )
}

/// What to change, as the end of a warning.
pub fn remedies(remedies: &[Remedy]) -> String {
    let option = |remedy: &Remedy| match remedy {
        Remedy::NewtonSolver => "--solver newton",
        Remedy::DoublePrecision => "--precision f64",
        Remedy::FewerComponents => "fewer --components",
        Remedy::FewerGaps => "--drop for the samples or features with the most gaps",
        Remedy::SmallerRho => "a smaller --rho",
        Remedy::MoreIterations => "a higher --max-iterations",
        Remedy::LooserTolerance => "a --tolerance above that residual",
    };
    if remedies.is_empty() {
        return String::new();
    }
    format!(
        "; try {}",
        remedies
            .iter()
            .map(option)
            .collect::<Vec<_>>()
            .join(", or ")
    )
}
