//! The views, with their samples in the same order.

use coca::{Scalar, ViewNames, Views};

use super::doubts;
use crate::input::matching::Matched;
use crate::input::numbers::Numbers;
use crate::input::outcome::Outcome;

/// What the samples and features are called.
pub struct Names {
    pub samples: Vec<String>,
    pub views: Vec<ViewNames>,
}

/// The views, with their samples in the same order.
pub struct Dataset<T> {
    pub names: Names,
    numbers: Vec<Numbers<T>>,
    pub outcome: Option<Outcome>,
    pub groups: Option<Outcome>,
    /// What was assumed or left out in reading.
    pub notes: Vec<String>,
    /// The time that reading took.
    pub seconds: f64,
}

impl<T: Scalar> Dataset<T> {
    /// `notes` are those of the earlier stages.
    pub fn new(matched: Matched<T>, mut notes: Vec<String>) -> Self {
        let Matched { tables, matching, outcome, groups } = matched;
        let mut views = Vec::new();
        let mut numbers = Vec::new();
        for (mut table, positions) in tables.into_iter().zip(matching.positions) {
            let features = table.features();
            notes.extend(doubts::repeated_features(&table.name, &features));
            notes.extend(doubts::blank_samples(&table.name, &table.numbers, &positions, &matching.samples));
            table.numbers.keep(table.sample_axis(), positions);
            views.push(ViewNames::new(&table.name, features.names));
            numbers.push(table.numbers);
        }
        notes.extend(doubts::twins(&views, &numbers));
        Self { names: Names { samples: matching.samples, views }, numbers, outcome, groups, notes, seconds: 0.0 }
    }

    /// What is left of a stream, which keeps neither samples nor numbers.
    pub fn without_samples(views: Vec<ViewNames>, notes: Vec<String>) -> Self {
        let names = Names { samples: Vec::new(), views };
        Self { names, numbers: Vec::new(), outcome: None, groups: None, notes, seconds: 0.0 }
    }

    pub fn views(&self) -> coca::Result<Views<'_, T>> {
        Views::new(&self.numbers)
    }
}
