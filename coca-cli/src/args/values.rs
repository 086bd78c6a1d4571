//! Parsers of the options' values.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use coca_analysis::spec::Choice;

/// One of the library's named choices.
pub fn choice<C>() -> impl TypedValueParser<Value = C>
where
    C: Choice + std::str::FromStr<Err = coca::Error> + Send + Sync,
{
    let names = C::ALL.iter().map(|&(_, name, help)| match help {
        Some(help) => PossibleValue::new(name).help(help),
        None => PossibleValue::new(name),
    });
    PossibleValuesParser::new(names).try_map(|name| name.parse::<C>())
}

pub fn rho(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|&rho| rho >= 0.0)
        .ok_or("expected a number that is at least 0, or inf")
}

pub fn weight(text: &str) -> Result<f64, &'static str> {
    rho(text)
        .ok()
        .filter(|weight| weight.is_finite())
        .ok_or("expected a finite number that is at least 0")
}

pub fn folds(text: &str) -> Result<usize, &'static str> {
    count(text)
        .ok()
        .filter(|&folds| folds > 1)
        .ok_or("expected a whole number that is at least 2")
}

pub fn count(text: &str) -> Result<usize, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|&count| count > 0)
        .ok_or("expected a whole number that is at least 1")
}
