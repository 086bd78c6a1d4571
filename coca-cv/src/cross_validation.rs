//! The search over a grid of ρ and sparsity.

use std::sync::Arc;

use coca_traits::internal::{Grid, Prepared, Tick, not_empty, require, try_map};
use coca_traits::{Error, Estimator, Moments, Result, Scalar, Setting, Sparsity, Views};

use crate::criteria::{Covariance, Criterion, Mask};
use crate::judge::{Judge, Trial};
use crate::monitor::{Callback, Monitor, debug_by, run_setters};
use crate::random::stream;
use crate::tuning::Surface;
use crate::{Candidate, Rule, Split, Splits, Spread, Tuning};

/// The most settings that a grid may have.
const LARGEST_GRID: usize = 10_000;

/// Chooses ρ and the sparsity of an estimator by how it does on held-out samples.
///
/// Preprocessing, screening, the fit and any classifier see the training rows only. A fold with a
/// share c of the samples is fitted at the setting that matches the full data's (for CoCA, ρ/c and
/// λ√c), so settings are given and reported on the scale of the full data. The estimator's own ρ and
/// sparsity are not used.
///
/// ```
/// use coca_cv::{CrossValidation, Rule};
/// # use coca_sparse::Pmd;
/// # let views = coca_traits::Views::new(coca_cv::LatentModel::illustrative().sample::<f64>(100, 1))?;
///
/// let tuned = CrossValidation::new(Pmd::cca()).folds(4).rule(Rule::OneStandardError).run(&views)?;
/// assert_eq!(tuned.model().setting(), &tuned.chosen().setting);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct CrossValidation<'a, T = f64> {
    pub(crate) estimator: Arc<dyn Estimator<T> + 'a>,
    criterion: Arc<dyn Criterion<T> + 'a>,
    pub(crate) splits: Splits,
    rhos: Option<Vec<f64>>,
    levels: Option<Vec<Sparsity>>,
    rule: Rule,
    seed: u64,
    progress: Callback<'a>,
}

debug_by!(CrossValidation<'_; T>: splits, rhos, levels, rule, seed);

impl<'a, T: Scalar> CrossValidation<'a, T> {
    /// Five folds, the [`Covariance`] criterion, and a grid built from the data.
    pub fn new(estimator: impl Estimator<T> + 'a) -> Self {
        let (rhos, levels, rule, seed, progress) = Default::default();
        Self {
            estimator: Arc::new(estimator),
            criterion: Arc::new(Covariance),
            splits: Splits::k_fold(5),
            rhos,
            levels,
            rule,
            seed,
            progress,
        }
    }

    /// Sets the number of folds.
    pub fn folds(mut self, folds: usize) -> Self {
        self.splits = self.splits.with_folds(folds);
        self
    }

    /// Sets how the samples are split.
    pub fn splits(mut self, splits: Splits) -> Self {
        self.splits = splits;
        self
    }

    /// Sets what a fit is judged by.
    pub fn criterion(mut self, criterion: impl Criterion<T> + 'a) -> Self {
        self.criterion = Arc::new(criterion);
        self
    }

    /// Sets the values of ρ to try.
    pub fn rhos(mut self, rhos: impl AsRef<[f64]>) -> Self {
        self.rhos = Some(rhos.as_ref().to_vec());
        self
    }

    /// Sets the values of λ to try. With `[0.0]` only ρ is tuned.
    pub fn lambdas(self, lambdas: impl AsRef<[f64]>) -> Self {
        self.sparsities(lambdas.as_ref().iter().map(|&lambda| Sparsity::Lambda(lambda)).collect::<Vec<_>>())
    }

    /// Sets the levels of sparsity to try.
    pub fn sparsities(mut self, levels: impl AsRef<[Sparsity]>) -> Self {
        self.levels = Some(levels.as_ref().to_vec());
        self
    }

    /// Sets which choice the model is refitted at.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rule = rule;
        self
    }

    run_setters!("fits");

    /// Cross-validates, and refits to all samples.
    ///
    /// # Errors
    /// Those of the estimator's `fit`, of [`Splits::draw`] and of [`Criterion::check`]; and if the
    /// grid is empty, has over 10,000 settings, or has none that selects a feature.
    pub fn run(&self, views: &Views<'_, T>) -> Result<Tuning<T>> {
        let splits = self.draw(views)?;
        let full = Prepared::new(self.estimator.method(), views)?;
        self.refit(&full, self.cross_validate(views, &splits, self.grid(&full)?)?)
    }

    /// Fits to `train` and chooses on `validation`, in place of any splits.
    ///
    /// A criterion with an outcome lists the training samples' first, and then the others'.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_with_validation(&self, train: &Views<'_, T>, validation: &Views<'_, T>) -> Result<Tuning<T>> {
        let samples = train.samples() + validation.samples();
        let split = Split::holding(samples, |row| row >= train.samples());
        self.criterion.check(samples, std::slice::from_ref(&split))?;
        require(
            self.criterion.masked_share().is_none(),
            "the criterion",
            "one that holds out samples",
            self.criterion.name(),
        )?;
        let prepared = Prepared::new(self.estimator.method(), train)?;
        let trials = |_, settings: &[Setting], tick: Tick<'_>| {
            self.judge().models(&prepared.path(settings, tick)?, &split, validation)
        };
        self.refit(&prepared, self.search(self.grid(&prepared)?, 1, trials)?)
    }

    /// Cross-validates on the moments of each fold, in place of any splits, and refits to all.
    ///
    /// # Errors
    /// As [`run`](Self::run); and unless there are two folds or more, each has three samples or
    /// more, and the criterion is the covariance, the correlation or the reconstruction error.
    pub fn run_on_moments(&self, folds: &[Moments]) -> Result<Tuning<T>> {
        require(folds.len() >= 2, "the number of folds", "at least 2", folds.len())?;
        require(
            self.criterion.needs_only_moments(),
            "the criterion",
            "one that moments are enough for",
            self.criterion.name(),
        )?;
        Error::check_samples(3 * folds.len(), folds.iter().fold(0, |sum, fold| fold.samples().saturating_add(sum)))?;
        folds.iter().try_for_each(|fold| {
            require(fold.samples() >= 3, "the number of samples in a fold", "at least 3", fold.samples())
        })?;
        let without = |held: usize| {
            let mut rest = Moments::new(folds[0].features())?;
            folds
                .iter()
                .enumerate()
                .filter(|&(index, _)| index != held)
                .try_for_each(|(_, fold)| rest.merge(fold))
                .map(|()| rest)
        };
        let full = Prepared::from_design(
            self.estimator.method(),
            without(folds.len())?.design(self.estimator.method().options())?,
        )?;
        let trials = |held, settings: &[Setting], tick: Tick<'_>| {
            self.judge().moments(&without(held)?, &folds[held], settings, tick)
        };
        self.refit(&full, self.search(self.grid(&full)?, folds.len(), trials)?)
    }

    pub(crate) fn silent(self) -> Self {
        Self { progress: None, ..self }
    }

    /// The highest mean of the criterion over the grid, without a refit.
    pub(crate) fn highest_mean(&self, views: &Views<'_, T>) -> Result<f64> {
        let (splits, grid) = (self.draw(views)?, self.grid(&Prepared::new(self.estimator.method(), views)?)?);
        Ok(self.cross_validate(views, &splits, grid)?.candidates.iter().map(|c| c.spread.mean).fold(f64::MIN, f64::max))
    }

    fn judge(&self) -> Judge<'_, T> {
        Judge { method: self.estimator.method(), criterion: &*self.criterion }
    }

    fn draw(&self, views: &Views<'_, T>) -> Result<Vec<Split>> {
        let splits =
            self.splits.clone().stratified_by_default(self.criterion.strata()).draw(views.samples(), self.seed)?;
        self.criterion.check(views.samples(), &splits).map(|()| splits)
    }

    fn cross_validate(&self, views: &Views<'_, T>, splits: &[Split], grid: Grid) -> Result<Surface> {
        let mut surface =
            self.search(grid, splits.len(), |index, settings, tick| match self.criterion.masked_share() {
                Some(share) => {
                    self.judge().mask(&Mask::draw(views, share, &mut stream(self.seed, index))?, settings, tick)
                }
                None => self.judge().split(views, &splits[index], settings, tick),
            })?;
        let reuse = (self.splits.rounds() as f64).sqrt();
        surface.candidates.iter_mut().for_each(|candidate| candidate.spread.standard_error *= reuse);
        Ok(surface)
    }

    fn grid(&self, full: &Prepared<'_, T>) -> Result<Grid> {
        let grid = match (self.rhos.clone(), self.levels.clone()) {
            (Some(rhos), Some(levels)) => Grid { rhos, levels },
            (rhos, levels) => {
                full.grid().map(|own| Grid { rhos: rhos.unwrap_or(own.rhos), levels: levels.unwrap_or(own.levels) })?
            }
        };
        grid.rhos.iter().try_for_each(|&rho| require(rho >= 0.0, "rho", "at least 0", rho))?;
        let size = grid.rhos.len().saturating_mul(grid.levels.len());
        require(
            (1..=LARGEST_GRID).contains(&size),
            "the size of the grid",
            format_args!("from 1 to {LARGEST_GRID}"),
            size,
        )?;
        Ok(grid)
    }

    /// Runs `split(index, settings, tick)` for each of `splits` splits.
    fn search(
        &self,
        Grid { rhos, levels }: Grid,
        splits: usize,
        split: impl Fn(usize, &[Setting], Tick<'_>) -> Result<Vec<Trial>> + Sync,
    ) -> Result<Surface> {
        let settings: Vec<_> =
            rhos.iter().flat_map(|&rho| levels.iter().map(move |level| Setting::new(rho, level.clone()))).collect();
        let monitor = Monitor::new(&self.progress, splits * settings.len());
        let trials =
            try_map(0..splits, |index| monitor.check().and_then(|()| split(index, &settings, &|| monitor.tick())))?;
        let candidate = |(index, setting): (usize, Setting)| {
            let trials = || trials.iter().map(|trials| trials[index]);
            let values: Vec<f64> = trials().map(|trial| trial.value).collect();
            let features = trials().map(|trial| trial.features).sum::<usize>() as f64 / splits as f64;
            let unconverged = trials().filter(|trial| !trial.converged).count();
            Candidate { setting, spread: Spread::of(&values), values, features, unconverged }
        };
        let candidates = settings.into_iter().enumerate().map(candidate).collect();
        let (criterion, higher_is_better) = (self.criterion.name(), self.criterion.higher_is_better());
        Ok(Surface { criterion, higher_is_better, rhos, levels, candidates })
    }

    /// Refits at the choice among the settings that select some feature.
    fn refit(&self, full: &Prepared<'_, T>, surface: Surface) -> Result<Tuning<T>> {
        let mut eligible: Vec<usize> = (0..surface.candidates.len()).collect();
        if surface.candidates.iter().any(|candidate| candidate.features > 0.0) {
            eligible.retain(|&index| surface.candidates[index].features > 0.0);
        }
        loop {
            let choices = surface.choose(&eligible).ok_or(Error::numerical("the criterion"))?;
            let chosen = choices[usize::from(self.rule != Rule::Best)];
            match full.at(&surface.candidates[chosen].setting).and_then(not_empty) {
                Err(_) if eligible.len() > 1 => eligible.retain(|&index| index != chosen),
                model => return Ok(Tuning { surface, choices, rule: self.rule, model: model? }),
            }
        }
    }
}
