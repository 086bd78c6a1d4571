//! The search over a grid of ρ and sparsity.

use std::sync::Arc;

use coca_traits::internal::{Grid, Prepared, Tick, not_empty, require, transform_all, try_map};
use coca_traits::{Error, Estimator, Matrix, Model, Result, Scalar, Setting, Sparsity, Views};

use crate::criteria::{Covariance, Criterion, HeldOut};
use crate::monitor::{Callback, Monitor, run_setters};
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
#[derive(Clone)]
#[must_use]
pub struct CrossValidation<'a, T = f64> {
    pub(crate) estimator: Arc<dyn Estimator<T> + 'a>,
    criterion: Arc<dyn Criterion<T> + 'a>,
    splits: Splits,
    rhos: Option<Vec<f64>>,
    levels: Option<Vec<Sparsity>>,
    rule: Rule,
    seed: u64,
    progress: Callback<'a>,
}

/// One fit on one split.
#[derive(Clone, Copy)]
struct Trial {
    value: f64,
    features: usize,
    converged: bool,
}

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
    pub fn rhos(mut self, rhos: impl Into<Vec<f64>>) -> Self {
        self.rhos = Some(rhos.into());
        self
    }

    /// Sets the values of λ to try. With `[0.0]` only ρ is tuned.
    pub fn lambdas(self, lambdas: impl AsRef<[f64]>) -> Self {
        self.sparsities(lambdas.as_ref().iter().map(|&lambda| Sparsity::Lambda(lambda)).collect::<Vec<_>>())
    }

    /// Sets the levels of sparsity to try.
    pub fn sparsities(mut self, levels: impl Into<Vec<Sparsity>>) -> Self {
        self.levels = Some(levels.into());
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
        let splits =
            self.splits.clone().stratified_by_default(self.criterion.strata()).draw(views.samples(), self.seed)?;
        self.criterion.check(views.samples(), &splits)?;
        self.search(&Prepared::new(&*self.estimator, views)?, splits.len(), |index, settings, tick| {
            let split = &splits[index];
            let share = split.train().len() as f64 / views.samples() as f64;
            let settings: Vec<_> = settings.iter().map(|setting| self.estimator.rescaled(setting, share)).collect();
            let (train, test) = (views.select(split.train())?, views.select(split.test())?);
            match Prepared::new(&*self.estimator, &train) {
                // No fit can use such a fold, so it favours none.
                Err(Error::ConstantView { .. }) => settings
                    .iter()
                    .map(|_| {
                        tick().and_then(|()| {
                            self.trial(None, split, &vec![Matrix::zeros(test.samples(), 0); test.count()], 0.0)
                        })
                    })
                    .collect(),
                prepared => {
                    let prepared = prepared?;
                    let settings: Vec<_> =
                        settings.into_iter().map(|setting| prepared.nearest_feasible(setting)).collect();
                    self.judge(&prepared.path(&settings, tick)?, split, &test)
                }
            }
        })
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
        let prepared = Prepared::new(&*self.estimator, train)?;
        self.search(&prepared, 1, |_, settings, tick| self.judge(&prepared.path(settings, tick)?, &split, validation))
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

    /// Runs `split(index, settings, tick)` for each of `splits` splits, chooses, and refits `full`.
    fn search(
        &self,
        full: &Prepared<'_, T>,
        splits: usize,
        split: impl Fn(usize, &[Setting], Tick<'_>) -> Result<Vec<Trial>> + Sync,
    ) -> Result<Tuning<T>> {
        let Grid { rhos, levels } = self.grid(full)?;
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
        self.refit(full, Surface { criterion, higher_is_better, rhos, levels, candidates })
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

    fn judge(&self, models: &[Model<T>], split: &Split, test: &Views<'_, T>) -> Result<Vec<Trial>> {
        let (scores, total) = transform_all(models, test)?;
        try_map(models.iter().zip(&scores), |(model, scores)| self.trial(Some(model), split, scores.views(), total))
    }

    fn trial(&self, model: Option<&Model<T>>, split: &Split, scores: &[Matrix<T>], total: f64) -> Result<Trial> {
        let (components, linalg) = (model.map_or(&[][..], Model::components), &self.estimator.options().linalg()?);
        let value = self.criterion.evaluate(&HeldOut { split, components, scores, total, linalg })?;
        if !value.is_finite() {
            return Err(Error::numerical("the criterion"));
        }
        let features = components.first().map_or(0, |first| first.v().iter().filter(|&&v| v != T::zero()).count());
        Ok(Trial { value, features, converged: model.is_none_or(Model::converged) })
    }
}
