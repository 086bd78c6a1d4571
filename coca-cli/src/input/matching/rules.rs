//! What the options and the command say of matching.

use regex::Regex;

use crate::args::{Input, NameList};

/// What the options say of names.
#[derive(Default)]
pub struct Rules {
    /// `--loose-names`.
    pub loose: bool,
    /// `--union`.
    pub union: bool,
    /// `--name-pattern`.
    pub pattern: Option<Regex>,
    /// The rows and columns that are data, whatever they look like.
    pub not_drop: NameList,
    /// `--rank`.
    pub ranks: Vec<String>,
    /// `--exact-levels`.
    pub exact_levels: bool,
}

impl Rules {
    pub fn of(input: &Input) -> Self {
        Self {
            loose: input.loose_names,
            union: input.union,
            pattern: input.name_pattern.clone(),
            not_drop: NameList::new(&input.not_drop),
            ranks: input.rank.clone(),
            exact_levels: input.exact_levels,
        }
    }
}

/// What a command needs to know of the samples, besides the views.
#[derive(Clone, Copy, Default)]
pub struct Needs<'n> {
    /// Whether the outcome is to be predicted, so that a sample is useless without it.
    pub outcome: bool,
    /// The titles of further columns, of the metadata or else of the outcome file. A sample needs a value in each.
    pub columns: &'n [String],
}
