//! The columns that a command wants of a table about the samples.

use crate::input::levels::{find_title, plain_spelling};

/// The columns that are wanted of a file.
#[derive(Clone, Default)]
pub struct Request {
    /// What messages call the file.
    pub file: &'static str,
    pub outcome: Wanted,
    /// The titles of further columns.
    pub columns: Vec<String>,
    /// The title of the column that colours the report. It may be the outcome as well.
    pub colour: Option<String>,
}

/// Which column is the outcome.
#[derive(Clone, Default)]
pub enum Wanted {
    Nothing,
    Titled(String),
    /// The one that has no other use.
    #[default]
    Remaining,
}

impl Request {
    pub(super) fn titles(&self) -> impl Iterator<Item = &String> {
        let outcome = if let Wanted::Titled(title) = &self.outcome {
            Some(title)
        } else {
            None
        };
        outcome.into_iter().chain(&self.columns).chain(&self.colour)
    }

    /// The titles that it names, as the file spells them, and if it leaves the outcome open, the only other of the
    /// file's `titles`.
    pub fn among(&self, titles: &[String]) -> Vec<String> {
        let spelled = |title: &String| {
            find_title(titles, title)
                .map_or(title, |place| &titles[place])
                .clone()
        };
        let mut wanted: Vec<String> = self.titles().map(spelled).collect();
        let free: Vec<&String> = titles
            .iter()
            .filter(|title| !wanted.contains(title))
            .collect();
        if let (Wanted::Remaining, [only]) = (&self.outcome, &free[..]) {
            wanted.push(only.to_string());
        }
        wanted
    }

    /// Whether it names the title in some spelling.
    pub(super) fn may_have(&self, title: &str) -> bool {
        self.titles()
            .any(|own| plain_spelling(own) == plain_spelling(title))
    }

    pub(super) fn has(&self, title: &str) -> bool {
        self.titles().any(|own| own == title)
    }
}
