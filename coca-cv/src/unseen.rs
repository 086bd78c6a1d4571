//! Cross-validation on samples that are never at hand: on their moments, or by passes over them.

use coca_traits::internal::{Design, Prepared, require};
use coca_traits::{Error, Moments, Parameter, Pass, Result, Scalar, Sums};

use crate::judge::Judge;
use crate::{CrossValidation, Tuning};

/// From this many features on, the folds of moments are fitted one at a time. Each takes several matrices of p²
/// numbers, and has work enough of its own for the threads.
const MANY_FEATURES: usize = 2000;

/// The rows that a pass of a cross-validation reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rows {
    /// Every row.
    All,
    /// Those outside this fold.
    Outside(usize),
    /// Those of this fold.
    Inside(usize),
}

impl<T: Scalar> CrossValidation<'_, T> {
    /// Cross-validates on the moments of each fold, in place of any splits, and refits to all.
    ///
    /// # Errors
    /// As [`run`](Self::run); and unless there are two folds or more, each has three samples or
    /// more, and the criterion is the covariance, the correlation or the reconstruction error.
    pub fn run_on_moments(&self, folds: &[Moments]) -> Result<Tuning<T>> {
        self.check_unseen(folds.len())?;
        Error::check_samples(
            3 * folds.len(),
            folds
                .iter()
                .fold(0, |sum, fold| fold.samples().saturating_add(sum)),
        )?;
        folds.iter().try_for_each(|fold| {
            require(
                fold.samples() >= 3,
                Parameter::Folds.called("the number of samples in a fold"),
                "at least 3",
                fold.samples(),
            )
        })?;
        let without = |held: Option<usize>| -> Result<Moments> {
            let mut rest = Moments::new(folds[0].features())?;
            for (_, fold) in folds
                .iter()
                .enumerate()
                .filter(|&(index, _)| Some(index) != held)
            {
                rest.merge(fold)?;
            }
            Ok(rest)
        };
        let method = self.estimator.method();
        let design = without(None)?.design(method.options())?;
        let full = Prepared::from_design(method, design)?;
        let trials =
            |held, judge: &Judge<'_, T>| judge.moments(&without(Some(held))?, &folds[held]);
        let is_wide = folds[0].features().iter().sum::<usize>() >= MANY_FEATURES;
        let fold_bytes = if is_wide {
            f64::INFINITY
        } else {
            folds[0].fit_bytes()
        };
        self.refit(
            &full,
            self.search(self.grid(&full)?, folds.len(), fold_bytes, trials)?,
        )
    }

    /// As [`run_on_moments`](Self::run_on_moments), for CoCA by the passes that `compute` takes over so many `folds`.
    /// One pass is made at a time.
    #[doc(hidden)]
    pub fn run_by_passes(
        &self,
        folds: usize,
        compute: impl Fn(&Pass<T>, Rows) -> Result<Sums> + Sync,
    ) -> Result<Tuning<T>> {
        self.check_unseen(folds)?;
        let compute = &compute;
        let over = |rows: Rows| move |pass: &Pass<T>| compute(pass, rows);
        let method = self.estimator.method();
        let whole = Design::by_passes(over(Rows::All), method.options())?;
        let full = Prepared::from_design(method, whole.clone())?;
        let trials = |held, judge: &Judge<'_, T>| {
            judge.passes(&whole, over(Rows::Outside(held)), over(Rows::Inside(held)))
        };
        self.refit(
            &full,
            self.search(self.grid(&full)?, folds, f64::INFINITY, trials)?,
        )
    }

    fn check_unseen(&self, folds: usize) -> Result<()> {
        require(folds >= 2, Parameter::Folds, "at least 2", folds)?;
        let requirement = "one that moments are enough for";
        require(
            self.criterion.needs_only_moments(),
            Parameter::Criterion,
            requirement,
            self.criterion.name(),
        )
    }
}
