//! The result of cross-validation.

use std::fmt;

use coca_traits::{Model, Scalar, Sparsity, Warning};

use crate::surface::{Candidate, Choices, Rule, Surface};

/// The criterion over a grid, the choice, and the model refitted to all samples.
///
/// With the `serde` feature it can be stored, model and all.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning<T> {
    pub(crate) surface: Surface,
    pub(crate) choices: Choices,
    pub(crate) rule: Rule,
    pub(crate) model: Model<T>,
    pub(crate) warnings: Vec<Warning>,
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
        &self.candidates()[self.choices.best]
    }

    /// The choice of [`Rule::OneStandardError`].
    pub fn one_standard_error(&self) -> &Candidate {
        &self.candidates()[self.choices.one_standard_error]
    }

    /// The choice of the rule that was asked for.
    pub fn chosen(&self) -> &Candidate {
        &self.candidates()[self.choices.under(self.rule)]
    }

    /// The number of fits, over all settings and splits, that did not converge.
    pub fn unconverged(&self) -> usize {
        self.candidates()
            .iter()
            .map(|candidate| candidate.unconverged)
            .sum()
    }

    /// What a reader should know of the search. The [model](Self::model) has warnings of its own.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// A line for the choice, one for each warning, and the model.
impl<T: Scalar> fmt::Display for Tuning<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Candidate {
            setting,
            spread,
            values,
            ..
        } = self.chosen();
        write!(
            f,
            "Chose {setting} among {} settings on {} splits",
            self.candidates().len(),
            values.len()
        )?;
        writeln!(
            f,
            ": {} {:.4} ± {:.4}",
            self.criterion(),
            spread.mean,
            spread.standard_error
        )?;
        if self.unconverged() > 0 {
            writeln!(f, "  warning: {} fits did not converge", self.unconverged())?;
        }
        self.warnings
            .iter()
            .try_for_each(|warning| writeln!(f, "  warning: {warning}"))?;
        write!(f, "{}", self.model)
    }
}
