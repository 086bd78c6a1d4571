//! The options that are given by name.

use coca::{Error, Normalization, Parameter, Result};
use serde::{Deserialize, Deserializer, de};

/// One of a few things that have names. `FromStr` finds it.
pub trait Choice: Copy + PartialEq + 'static {
    /// Each choice with its name, and with a few words of help where the name is not enough.
    const ALL: &'static [(Self, &'static str, Option<&'static str>)];
}

fn parse<C: Choice>(what: Parameter, name: &str) -> Result<C> {
    let names = || {
        C::ALL
            .iter()
            .map(|&(_, name, _)| name)
            .collect::<Vec<_>>()
            .join(", ")
    };
    let found = C::ALL.iter().find(|&&(_, own, _)| own == name);
    found
        .map(|&(choice, ..)| choice)
        .ok_or_else(|| Error::invalid(what, format_args!("one of {}", names()), name))
}

macro_rules! choices {
    ($($(#[$doc:meta])* $type:ident, $what:expr => { $($variant:ident = $name:literal $(: $help:literal)?,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $type {
            $(#[doc = $name] $variant,)*
        }

        impl Choice for $type {
            const ALL: &'static [(Self, &'static str, Option<&'static str>)] =
                &[$((Self::$variant, $name, choices!(@help $($help)?)),)*];
        }

        impl std::str::FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self> {
                parse($what, name)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
            }
        }
    )*};
    (@help $help:literal) => { Some($help) };
    (@help) => { None };
}

choices! {
    /// The objective.
    Formulation, Parameter::Formulation => {
        Coca = "coca",
        First = "1": "Loadings of unit length",
        Second = "2": "Scores of unit length",
        Sdp = "sdp": "The sparse semidefinite relaxation of 2",
    }

    /// The solver of the Lasso steps.
    Solver, Parameter::Solver => {
        Newton = "newton",
        CoordinateDescent = "cd",
        Fista = "fista",
        Admm = "admm",
    }

    /// How a fit of CoCA is computed.
    Route, Parameter::Route => {
        Auto = "auto": "Whichever is expected to cost less",
        Exact = "exact": "Factorisations, whose cost grows as the cube of the smaller dimension",
        Iterative = "iterative": "Passes over the data, to the tolerance",
    }

    /// The matrix library.
    Backend, Parameter::Backend => {
        Faer = "faer",
        Nalgebra = "nalgebra",
    }

    /// What held-out samples are judged by.
    Criterion, Parameter::Criterion => {
        Covariance = "covariance",
        Correlation = "correlation",
        Reconstruction = "reconstruction",
        Speckled = "speckled",
        Outcome = "outcome",
    }

    /// What a permutation test measures.
    Statistic, Parameter::Criterion => {
        Agreement = "agreement": "Dense and sparse statistics of all the samples",
        HeldOut = "held-out": "The best held-out covariance; slower, and with far less power",
    }

    /// How a view is normalised.
    Normalize, Parameter::Normalize => {
        None = "none",
        Log1p = "log1p": "ln(1 + x), for intensities",
        LogCpm = "log-cpm": "log2(1 + 1e6 x / the sample's sum), for bulk counts",
        LogCp10k = "log-cp10k": "ln(1 + 1e4 x / the sample's sum), for single cells",
        Clr = "clr": "The centred log-ratio, for shares of a whole",
    }

    /// How an outcome is read.
    OutcomeType, Parameter::OutcomeType => {
        Classes = "classes",
        Numeric = "numeric",
    }

    /// How predicted classes are judged.
    Metric, Parameter::Metric => {
        Auroc = "auroc",
        Auprc = "auprc",
        Misclassification = "misclassification",
    }
}

impl From<Route> for coca::Route {
    fn from(route: Route) -> Self {
        match route {
            Route::Auto => Self::Auto,
            Route::Exact => Self::Exact,
            Route::Iterative => Self::Iterative,
        }
    }
}

impl From<Normalize> for Normalization {
    fn from(how: Normalize) -> Self {
        match how {
            Normalize::None => Self::None,
            Normalize::Log1p => Self::Log1p,
            Normalize::LogCpm => Self::LogCpm,
            Normalize::LogCp10k => Self::LogCp10k,
            Normalize::Clr => Self::Clr,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_name_gets_the_right_ones() {
        assert_eq!("cd".parse(), Ok(Solver::CoordinateDescent));
        let error = "lars".parse::<Solver>().unwrap_err();
        assert_eq!(
            error.to_string(),
            "the solver must be one of newton, cd, fista, admm, but is lars"
        );
    }
}
