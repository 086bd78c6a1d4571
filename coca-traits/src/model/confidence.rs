//! How far a model's evidence for the classes is to be believed.

use std::collections::BTreeMap;

/// The factors by which the evidence for each class is multiplied. They are above 0 and at most 1.
///
/// A wide view's training scores flatter far more than a narrow one's, so each set of views has its own factor.
#[derive(Clone, Debug, PartialEq)]
pub struct Confidence {
    /// For a sample that has every view.
    pub whole: f64,
    /// For a sample that has just these views, in increasing order.
    pub by_views: BTreeMap<Vec<usize>, f64>,
}

impl Confidence {
    /// That of a model that has not been calibrated.
    pub const FULL: Self = Self {
        whole: 1.0,
        by_views: BTreeMap::new(),
    };

    /// The factor for a sample that has the `present` ones of so many `views`. A set that was not calibrated gets the most
    /// cautious of the factors of its single views and of the whole.
    pub fn of(&self, present: &[usize], views: usize) -> f64 {
        if present.len() == views {
            return self.whole;
        }
        if let Some(&own) = self.by_views.get(present) {
            return own;
        }
        present
            .chunks(1)
            .filter_map(|single| self.by_views.get(single).copied())
            .fold(self.whole, f64::min)
    }
}
