//! The result of cross-validation, and the choice made from it.

use std::cmp::Ordering;

use coca_traits::{Model, Scalar, Setting, Sparsity};

use crate::Spread;

/// How a setting is chosen. Under either rule, of settings that are equally good the sparser wins,
/// and then the one with the smaller ρ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The best mean.
    #[default]
    Best,
    /// Every setting within one standard error of the best mean counts as equally good.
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
}

/// The criterion over a grid, the choice, and the model refitted to all samples.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning<T> {
    pub(crate) surface: Surface,
    pub(crate) choices: [usize; 2],
    pub(crate) rule: Rule,
    pub(crate) model: Model<T>,
}

impl<T: Scalar> Tuning<T> {
    /// The model at the [`chosen`](Self::chosen) setting.
    pub fn model(&self) -> &Model<T> {
        &self.model
    }

    /// The same, by value.
    pub fn into_model(self) -> Model<T> {
        self.model
    }

    /// The criterion's name.
    pub fn criterion(&self) -> &str {
        &self.surface.criterion
    }

    /// Whether the criterion is maximised.
    pub fn higher_is_better(&self) -> bool {
        self.surface.higher_is_better
    }

    /// The grid's values of ρ.
    pub fn rhos(&self) -> &[f64] {
        &self.surface.rhos
    }

    /// The grid's levels of sparsity.
    pub fn sparsities(&self) -> &[Sparsity] {
        &self.surface.levels
    }

    /// Every setting: all levels of sparsity at the first ρ, then all at the next, and so on.
    pub fn candidates(&self) -> &[Candidate] {
        &self.surface.candidates
    }

    /// The choice of [`Rule::Best`].
    pub fn best(&self) -> &Candidate {
        &self.candidates()[self.choices[0]]
    }

    /// The choice of [`Rule::OneStandardError`].
    pub fn one_standard_error(&self) -> &Candidate {
        &self.candidates()[self.choices[1]]
    }

    /// The choice of the rule that was asked for.
    pub fn chosen(&self) -> &Candidate {
        if self.rule == Rule::Best { self.best() } else { self.one_standard_error() }
    }

    /// The number of fits, over all settings and splits, that did not converge.
    pub fn unconverged(&self) -> usize {
        self.candidates().iter().map(|candidate| candidate.unconverged).sum()
    }
}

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
    pub fn choose(&self, eligible: &[usize]) -> Option<[usize; 2]> {
        let merit = |index: usize| self.candidates[index].spread.mean * if self.higher_is_better { 1.0 } else { -1.0 };
        let top = eligible.iter().map(|&index| merit(index)).fold(f64::MIN, f64::max);
        let simplest = |slack: f64| {
            eligible.iter().copied().filter(|&index| merit(index) >= top - slack).min_by(|&a, &b| self.simpler(a, b))
        };
        // Means of the same values in another order are a tie.
        let rounding = 1e-13 * top.abs();
        let best = simplest(rounding)?;
        Some([best, simplest(rounding + self.candidates[best].spread.standard_error)?])
    }

    /// Levels of any kind are ordered by how many features they select over the whole grid.
    fn simpler(&self, a: usize, b: usize) -> Ordering {
        let level = |index: usize| self.candidates.iter().skip(index % self.levels.len()).step_by(self.levels.len());
        let [a, b] =
            [a, b].map(|index| (level(index).map(|c| c.features).sum::<f64>(), self.candidates[index].setting.rho));
        a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))
    }
}
