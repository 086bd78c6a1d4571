//! The options whose values are more than a number or a name.

use std::str::FromStr;

use coca::{Error, Parameter, Result};
use serde::Deserialize;

/// How many components to fit or test. It is written as a number, or as `auto`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum Components {
    /// So many.
    Given(usize),
    /// As many as agree beyond chance.
    Auto,
}

impl FromStr for Components {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().parse() {
            Ok(count) if count > 0 => Ok(Self::Given(count)),
            _ if text.trim() == "auto" => Ok(Self::Auto),
            _ => Err(Error::invalid(
                Parameter::Components,
                "a whole number that is at least 1, or auto",
                text,
            )),
        }
    }
}

impl TryFrom<String> for Components {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

/// A number of features, written `10`, or `gene=10` for a view by its name.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(from = "usize")]
#[allow(missing_docs)]
pub struct Keep {
    pub view: Option<String>,
    pub count: usize,
}

impl From<usize> for Keep {
    fn from(count: usize) -> Self {
        Self { view: None, count }
    }
}

impl FromStr for Keep {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (view, count) = match text.rsplit_once('=') {
            Some((view, count)) => (Some(view.trim().into()), count),
            None => (None, text),
        };
        match count.trim().parse() {
            Ok(count) if count > 0 => Ok(Self { view, count }),
            _ => Err(Error::invalid(
                Parameter::Keep,
                "a whole number that is at least 1, or VIEW=N",
                text,
            )),
        }
    }
}
