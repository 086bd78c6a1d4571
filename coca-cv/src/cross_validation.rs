//! The search over a grid of ρ and sparsity.

use std::sync::Arc;

use crate::calibration;
use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{
    Callback, Grid, Monitor, Prepared, Values, fit_bytes, not_empty, require, vector,
};
use coca_traits::{
    Error, Estimator, Model, Outcome, Parameter, Prediction, Result, Scalar, Setting, Sparsity,
    Views, Warning,
};

use crate::builders::{debug_by, run_setters};
use crate::criteria::{Classification, Covariance, Criterion, Mask, Regression};
use crate::judge::{Judge, Trial};
use crate::limits;
use crate::out_of_fold::leaves_nothing;
use crate::random::stream;
use crate::refits::{self, Ending};
use crate::splits::too_few_groups;
use crate::surface::Surface;
use crate::{Candidate, Rule, Split, Splits, Spread, Tuning};

/// Chooses ρ and the sparsity of an estimator by how it does on held-out samples.
///
/// Preprocessing, screening, the fit and any classifier see the training rows only. A fold with a
/// share c of the samples is fitted at the setting that matches the full data's (for CoCA, ρ/c and
/// λ√c), so settings are given and reported on the scale of the full data. The estimator's own ρ and
/// sparsity are not used, and [`Tuning::warnings`] says so if it has any: to hold one fixed, give
/// [`rhos`](Self::rhos) or [`sparsities`](Self::sparsities) that one value.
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
    pub(crate) criterion: Arc<dyn Criterion<T> + 'a>,
    has_default_criterion: bool,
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
    ///
    /// For a supervised estimator the default criterion is the outcome's AUROC or squared error, and the grid is dense.
    pub fn new(estimator: impl Estimator<T> + 'a) -> Self {
        Self {
            estimator: Arc::new(estimator),
            criterion: Arc::new(Covariance),
            has_default_criterion: true,
            splits: Splits::k_fold(5),
            rhos: None,
            levels: None,
            rule: Rule::Best,
            seed: 0,
            progress: Callback::default(),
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
        self.has_default_criterion = false;
        self
    }

    /// Sets the values of ρ to try.
    pub fn rhos(mut self, rhos: impl AsRef<[f64]>) -> Self {
        self.rhos = Some(rhos.as_ref().to_vec());
        self
    }

    /// Sets the values of λ to try. With `[0.0]` only ρ is tuned.
    pub fn lambdas(self, lambdas: impl AsRef<[f64]>) -> Self {
        self.sparsities(
            lambdas
                .as_ref()
                .iter()
                .map(|&lambda| Sparsity::Lambda(lambda))
                .collect::<Vec<_>>(),
        )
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
        let mut tuning = self.for_outcome(views).tune(views)?;
        if tuning.model.has_outcome() {
            match self.calibrate(&mut tuning.model, views) {
                Ok(_) => {}
                Err(error) if leaves_nothing(&error) => {
                    let reason = error.to_string();
                    tuning.warnings.push(Warning::NotCalibrated { reason });
                }
                Err(error) => return Err(error),
            }
        }
        Ok(tuning)
    }

    /// Predicts each sample's [outcome](Views::with_outcome) from the other folds, at the setting of `model`, which was
    /// fitted to all of `views`. For classes, it also tempers the model's probabilities so that they suit these held-out
    /// predictions, for each set of views that a sample may have. [`run`](Self::run) does so unasked.
    ///
    /// The samples of a fold that cannot be fitted [have no prediction](Prediction::is_predicted), and nor has the group of a
    /// class that lies in one group. [`Prediction::warnings`] says so. A sample that none of your own splits holds out is
    /// predicted by the mean, or by the classes' shares.
    ///
    /// # Errors
    /// Those of the estimator's `fit` and of [`Splits::draw`], if the views have no outcome, and
    /// [`Error::ClassNotHeldOut`] or a fold's error if the samples that are left have fewer than two classes.
    pub fn calibrate(&self, model: &mut Model<T>, views: &Views<'_, T>) -> Result<Prediction> {
        calibration::calibrate(
            self.estimator.method(),
            model,
            views,
            &self.splits,
            self.seed,
        )
    }

    /// [`run`](Self::run) without calibration.
    #[doc(hidden)]
    pub fn tune(&self, views: &Views<'_, T>) -> Result<Tuning<T>> {
        let splits = self.draw(views)?;
        let full = Prepared::new(self.estimator.method(), views)?;
        let mut tuning = self.refit(
            &full,
            self.cross_validate(views, &splits, self.grid(&full)?)?,
        )?;
        if let Some(covariates) = views
            .covariates()
            .filter(|_| self.criterion.masked_share().is_none())
        {
            for warning in splits
                .iter()
                .flat_map(|split| covariates.unseen_levels(split.train(), split.test()))
            {
                if !tuning.warnings.contains(&warning) {
                    tuning.warnings.push(warning);
                }
            }
        }
        Ok(tuning)
    }

    /// This search, with the outcome's criterion if it is supervised and was given none.
    fn for_outcome(&self, views: &Views<'_, T>) -> Self {
        let is_wanted = self.has_default_criterion && self.estimator.method().options().supervise;
        match views
            .outcome()
            .filter(|outcome| is_wanted && outcome.known().len() == views.samples())
            .map(Outcome::values)
        {
            Some(Values::Classes { labels, .. }) => self.clone().criterion(Classification::new(
                labels.iter().flatten().copied().collect::<Vec<_>>(),
            )),
            Some(Values::Numbers(values)) => self.clone().criterion(Regression::new(
                values.iter().flatten().copied().collect::<Vec<_>>(),
            )),
            None => self.clone(),
        }
    }

    /// Fits to `train` and chooses on `validation`, in place of any splits.
    ///
    /// A criterion with an outcome lists the training samples' first, and then the others'.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_with_validation(
        &self,
        train: &Views<'_, T>,
        validation: &Views<'_, T>,
    ) -> Result<Tuning<T>> {
        let samples = train.samples() + validation.samples();
        let split = Split::holding(samples, |row| row >= train.samples());
        self.criterion
            .check(samples, std::slice::from_ref(&split))?;
        require(
            self.criterion.masked_share().is_none(),
            Parameter::Criterion,
            "one that holds out samples",
            self.criterion.name(),
        )?;
        let prepared = Prepared::new(self.estimator.method(), train)?;
        let trials = |_, judge: &Judge<'_, T>| {
            judge.models(
                &prepared.path(judge.settings, judge.tick)?,
                &split,
                validation,
            )
        };
        self.refit(
            &prepared,
            self.search(self.grid(&prepared)?, 1, 0.0, trials)?,
        )
    }

    pub(crate) fn silent(self) -> Self {
        Self {
            progress: Callback::default(),
            ..self
        }
    }

    /// The highest mean of the criterion over the grid, without a refit, and the warnings of its setting.
    pub(crate) fn highest_mean(&self, views: &Views<'_, T>) -> Result<(f64, Vec<Warning>)> {
        let splits = self.draw(views)?;
        let grid = self.grid(&Prepared::new(self.estimator.method(), views)?)?;
        let Search { surface, endings } = self.cross_validate(views, &splits, grid)?;
        let means: Vec<f64> = surface
            .candidates
            .iter()
            .map(|candidate| candidate.spread.mean)
            .collect();
        let highest = vector::descending(&means)[0];
        Ok((means[highest], self.warnings(&surface, &endings[highest])))
    }

    fn draw(&self, views: &Views<'_, T>) -> Result<Vec<Split>> {
        let splits = self
            .splits
            .clone()
            .stratified_by_default(self.criterion.strata())
            .draw(views.samples(), self.seed)?;
        let checked = self.criterion.check(views.samples(), &splits);
        match (checked, self.criterion.strata(), self.splits.groups()) {
            (Ok(()), ..) => Ok(splits),
            (Err(Error::ClassTooSmall { needed, .. }), Some(labels), Some(groups)) => {
                Err(too_few_groups(labels, groups, needed))
            }
            (Err(error), ..) => Err(error),
        }
    }

    fn cross_validate(&self, views: &Views<'_, T>, splits: &[Split], grid: Grid) -> Result<Search> {
        let components = self.estimator.method().options().components;
        let entries =
            views.features().iter().sum::<usize>() + views.samples() * (views.count() + 1);
        let models =
            (grid.rhos.len() * grid.levels.len()) as f64 * bytes_of::<T>(components, entries);
        let mut search = self.search(
            grid,
            splits.len(),
            fit_bytes(views) + models,
            |index, judge| match self.criterion.masked_share() {
                Some(share) => judge.mask(
                    views,
                    &Mask::draw(views, share, &mut stream(self.seed, index))?,
                ),
                None => judge.split(views, &splits[index]),
            },
        )?;
        // Repeated folds reuse the samples, so they must not shrink the standard error.
        let reuse = (self.splits.rounds() as f64).sqrt();
        search
            .surface
            .candidates
            .iter_mut()
            .for_each(|candidate| candidate.spread.standard_error *= reuse);
        Ok(search)
    }

    pub(crate) fn grid(&self, full: &Prepared<'_, T>) -> Result<Grid> {
        let grid = match (self.rhos.clone(), self.levels.clone()) {
            (Some(rhos), Some(levels)) => Grid { rhos, levels },
            (rhos, levels) => full.grid().map(|own| Grid {
                rhos: rhos.unwrap_or(own.rhos),
                levels: levels.unwrap_or(own.levels),
            })?,
        };
        grid.rhos
            .iter()
            .try_for_each(|&rho| require(rho >= 0.0, Parameter::Rho, "at least 0", rho))?;
        limits::check_grid(grid.rhos.len(), grid.levels.len())?;
        Ok(grid)
    }

    /// Judges every setting on each of `splits` splits, by `trials_of(index, judge)`, which takes up to `split_bytes`.
    pub(crate) fn search(
        &self,
        Grid { rhos, levels }: Grid,
        splits: usize,
        split_bytes: f64,
        trials_of: impl Fn(usize, &Judge<'_, T>) -> Result<Vec<Trial>> + Sync,
    ) -> Result<Search> {
        let settings: Vec<_> = rhos
            .iter()
            .flat_map(|&rho| {
                levels
                    .iter()
                    .map(move |level| Setting::new(rho, level.clone()))
            })
            .collect();
        memory::require(
            "keeping the result of every fit",
            bytes_of::<(Trial, f64, Ending)>(splits, settings.len()),
        )?;
        let monitor = Monitor::new(&self.progress, splits * settings.len());
        let method = self.estimator.method();
        let judge = Judge {
            method,
            criterion: &*self.criterion,
            settings: &settings,
            tick: &|| monitor.tick(),
        };
        let by_split = memory::try_map_within(split_bytes, 0..splits, |index| {
            monitor.check()?;
            trials_of(index, &judge)
        })?;

        let candidate = |(index, setting): (usize, Setting)| {
            let trials = || by_split.iter().map(|trials| &trials[index]);
            let values: Vec<f64> = trials().map(|trial| trial.value).collect();
            let features =
                trials().map(|trial| trial.features).sum::<usize>() as f64 / splits as f64;
            let endings: Vec<Ending> = trials().map(|trial| trial.ending.clone()).collect();
            let unconverged = Ending::Unconverged.count_in(&endings);
            let empty = trials().filter(|trial| trial.features == 0).count();
            (
                Candidate {
                    setting,
                    spread: Spread::of(&values),
                    values,
                    features,
                    unconverged,
                    empty,
                },
                endings,
            )
        };
        let (candidates, endings) = settings.into_iter().enumerate().map(candidate).unzip();
        let criterion = self.criterion.name();
        let higher_is_better = self.criterion.higher_is_better();
        Ok(Search {
            surface: Surface {
                criterion,
                higher_is_better,
                rhos,
                levels,
                candidates,
            },
            endings,
        })
    }

    /// Refits at the choice among the settings that select some feature.
    ///
    /// A setting that cannot be solved on all the samples is passed over, with a warning. Any other error ends the run.
    pub(crate) fn refit(
        &self,
        full: &Prepared<'_, T>,
        Search { surface, endings }: Search,
    ) -> Result<Tuning<T>> {
        let mut eligible: Vec<usize> = (0..surface.candidates.len()).collect();
        if surface
            .candidates
            .iter()
            .any(|candidate| candidate.features > 0.0)
        {
            eligible.retain(|&index| surface.candidates[index].features > 0.0);
        }
        let mut passed_over = Vec::new();
        loop {
            let choices = surface
                .choose(&eligible)
                .ok_or(Error::numerical("the criterion"))?;
            let chosen = choices.under(self.rule);
            let setting = &surface.candidates[chosen].setting;
            match full.at(setting).and_then(not_empty) {
                Ok(model) => {
                    let warnings =
                        [self.warnings(&surface, &endings[chosen]), passed_over].concat();
                    return Ok(Tuning {
                        surface,
                        choices,
                        rule: self.rule,
                        model,
                        warnings,
                    });
                }
                Err(error) if !error.is_unsolvable() || eligible.len() == 1 => {
                    return Err(error);
                }
                Err(error) => {
                    passed_over.push(Warning::RefitFailed {
                        setting: setting.clone(),
                        reason: error.to_string(),
                    });
                    eligible.retain(|&index| index != chosen);
                }
            }
        }
    }

    /// What the user should know of a search, given how the fits at its chosen setting ended.
    fn warnings(&self, surface: &Surface, endings: &[Ending]) -> Vec<Warning> {
        let own = self.estimator.method().setting();
        let rho_ignored = own.rho != 0.0 && surface.rhos != [own.rho];
        let is_dense = matches!(own.sparsity, Sparsity::Dense | Sparsity::Lambda(0.0));
        let sparsity_ignored = !is_dense && surface.levels != std::slice::from_ref(&own.sparsity);
        let mut warnings = refits::warnings(endings);
        if rho_ignored || sparsity_ignored {
            warnings.insert(0, Warning::SettingIgnored { setting: own });
        }
        warnings
    }
}

/// The criterion over the grid, and for each candidate how its fits ended.
pub(crate) struct Search {
    surface: Surface,
    endings: Vec<Vec<Ending>>,
}
