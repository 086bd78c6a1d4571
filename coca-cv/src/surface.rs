//! The criterion over a grid, and the rules that choose from it.

use std::cmp::Ordering;

use coca_traits::{Setting, Sparsity};

use crate::Spread;

/// How a setting is chosen. Ties go to the sparser level,
/// and then to the one with the smaller ρ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The best mean.
    #[default]
    Best,
    /// Of the settings within one standard error of the best mean, the one that selects the fewest features.
    OneStandardError,
}

/// How one setting of the grid fared.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// The setting, on the scale of the full data.
    pub setting: Setting,
    /// The criterion on each split.
    pub values: Vec<f64>,
    /// Their mean and standard error. With repeated folds, the latter is over √folds and not √splits.
    pub spread: Spread,
    /// The mean number of features that the first component selected.
    pub features: f64,
    /// The number of splits on which the fit did not converge.
    pub unconverged: usize,
    /// The number of splits on which the fit selected no feature, or could not be made.
    pub empty: usize,
}

/// The index of the candidate that each rule chooses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Choices {
    pub best: usize,
    pub one_standard_error: usize,
}

impl Choices {
    pub fn under(self, rule: Rule) -> usize {
        match rule {
            Rule::Best => self.best,
            Rule::OneStandardError => self.one_standard_error,
        }
    }
}

/// A candidate for every setting of a grid.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Surface {
    pub criterion: String,
    pub higher_is_better: bool,
    pub rhos: Vec<f64>,
    pub levels: Vec<Sparsity>,
    pub candidates: Vec<Candidate>,
}

impl Surface {
    /// The choices of the two rules among the `eligible` candidates, if there are any.
    pub fn choose(&self, eligible: &[usize]) -> Option<Choices> {
        let merit = |index: usize| {
            self.candidates[index].spread.mean * if self.higher_is_better { 1.0 } else { -1.0 }
        };
        let top = eligible
            .iter()
            .map(|&index| merit(index))
            .fold(f64::MIN, f64::max);
        let within = |slack: f64| {
            eligible
                .iter()
                .copied()
                .filter(move |&index| merit(index) >= top - slack)
        };
        // Means of the same values in another order are a tie.
        let rounding = 1e-13 * top.abs();
        let best = within(rounding).min_by(|&a, &b| self.simpler(a, b))?;
        let features = |index: usize| self.candidates[index].features;
        let one_standard_error = within(rounding + self.candidates[best].spread.standard_error)
            .min_by(|&a, &b| {
                features(a)
                    .total_cmp(&features(b))
                    .then_with(|| self.simpler(a, b))
            })?;
        Some(Choices {
            best,
            one_standard_error,
        })
    }

    /// Levels of any kind are ordered by how many features they select over the whole grid.
    fn simpler(&self, a: usize, b: usize) -> Ordering {
        let level = |index: usize| {
            self.candidates
                .iter()
                .skip(index % self.levels.len())
                .step_by(self.levels.len())
        };
        let [a, b] = [a, b].map(|index| {
            (
                level(index).map(|c| c.features).sum::<f64>(),
                self.candidates[index].setting.rho,
            )
        });
        a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))
    }
}
