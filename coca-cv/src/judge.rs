//! The fits of one split or mask, and their values of the criterion.

use coca_traits::internal::{
    Design, Method, Options, Prepared, Tick, moment_scores, pass_scores, transform_all, try_map,
};
use coca_traits::{Error, Model, Moments, Pass, Result, Scalar, Scores, Setting, Sums, Views};

use crate::Split;
use crate::criteria::{Criterion, HeldOut, Mask, MaskedEntry};
use crate::refits::Ending;

/// One fit on one split.
#[derive(Clone)]
pub struct Trial {
    pub value: f64,
    /// The number that the first component selects.
    pub features: usize,
    pub ending: Ending,
}

/// Judges a method at each of some settings, one split at a time.
pub struct Judge<'j, T> {
    pub method: &'j dyn Method<T>,
    pub criterion: &'j dyn Criterion<T>,
    pub settings: &'j [Setting],
    pub tick: Tick<'j>,
}

impl<T: Scalar> Judge<'_, T> {
    /// Fits to the training rows, and judges on the others.
    pub fn split(&self, views: &Views<'_, T>, split: &Split) -> Result<Vec<Trial>> {
        let train = views.select(split.train())?;
        let test = views.select(split.test())?;
        let share = train.samples() as f64 / views.samples() as f64;
        match Design::new(&train, self.method.options()) {
            Ok(design) => self.models(&self.fit(design, share)?, split, &test),
            Err(error) => self.unfitted(error, split, views.count()),
        }
    }

    /// Fits to the masked views, and judges on what the mask hides.
    pub fn mask(&self, views: &Views<'_, T>, mask: &Mask<T>) -> Result<Vec<Trial>> {
        let options = Options {
            allow_missing: true,
            ..self.method.options().clone()
        };
        let split = Split::holding(mask.views.samples(), |_| false);
        let models = match Design::new(&mask.views, &options) {
            Ok(design) => self.fit(design, 1.0)?,
            Err(error) => return self.unfitted(error, &split, mask.views.count()),
        };
        let scores = Scores::empty(0, mask.views.count());
        let truth = models[0].prepare(views)?;
        try_map(&models, |model| {
            self.trial(model, &split, &scores, &mask.errors(model, &truth))
        })
    }

    /// Fits to the moments `train`, and judges on the moments `test`.
    pub fn moments(&self, train: &Moments, test: &Moments) -> Result<Vec<Trial>> {
        let share = train.samples() as f64 / (train.samples() + test.samples()) as f64;
        let models = match train.design(self.method.options()) {
            Ok(design) => self.fit(design, share)?,
            Err(error) => {
                return self.unfitted(error, &Split::holding(1, |_| true), test.features().len());
            }
        };
        let linalg = self.method.options().linalg()?;
        self.synthetic(&models, &moment_scores(&linalg, &models, train, test)?)
    }

    /// Fits by the passes `train`, and judges by the passes `test`. The design of all samples is `whole`.
    pub fn passes(
        &self,
        whole: &Design<'_, T>,
        train: impl FnMut(&Pass<T>) -> Result<Sums> + Send,
        test: impl FnMut(&Pass<T>) -> Result<Sums> + Send,
    ) -> Result<Vec<Trial>> {
        let design = match Design::by_passes(train, self.method.options()) {
            Ok(design) => design,
            Err(error) => return self.unfitted(error, &Split::holding(1, |_| true), whole.views()),
        };
        let models = self.fit(
            design.clone(),
            design.samples() as f64 / whole.samples() as f64,
        )?;
        self.synthetic(&models, &pass_scores(&models, &design, test)?)
    }

    /// Judges each model on its scores of synthetic samples.
    fn synthetic(&self, models: &[Model<T>], scores: &[Scores<T>]) -> Result<Vec<Trial>> {
        let split = Split::holding(scores[0].view(0).rows(), |_| true);
        try_map(models.iter().zip(scores), |(model, scores)| {
            self.trial(model, &split, scores, &[])
        })
    }

    /// Judges the models of one path on `test`.
    pub fn models(
        &self,
        models: &[Model<T>],
        split: &Split,
        test: &Views<'_, T>,
    ) -> Result<Vec<Trial>> {
        let scores = transform_all(models, test)?;
        try_map(models.iter().zip(scores), |(model, scores)| {
            self.trial(model, split, &scores, &[])
        })
    }

    /// The models of a design that has `share` of the samples.
    fn fit(&self, design: Design<'_, T>, share: f64) -> Result<Vec<Model<T>>> {
        let samples = design.samples();
        let models = Prepared::from_design(self.method, design).and_then(|prepared| {
            let rescale = |setting| prepared.nearest_feasible(self.method.rescaled(setting, share));
            prepared.path(
                &self.settings.iter().map(rescale).collect::<Vec<_>>(),
                self.tick,
            )
        });
        // A mask leaves every sample in the fit.
        models.map_err(|error| {
            if share < 1.0 {
                error.in_fold(samples)
            } else {
                error
            }
        })
    }

    /// The trials of a fold whose preprocessing failed. If a whole view is constant in it, no setting can be
    /// fitted, so it favours none. Any other error ends the run.
    fn unfitted(&self, error: Error, split: &Split, views: usize) -> Result<Vec<Trial>> {
        if !matches!(error, Error::ConstantView { .. }) {
            return Err(error);
        }
        self.settings.iter().try_for_each(|_| (self.tick)())?;
        let scores = &Scores::empty(split.test().len(), views);
        let linalg = &self.method.options().linalg()?;
        let value = self.evaluate(&HeldOut {
            split,
            components: &[],
            scores,
            masked: &[],
            linalg,
            is_supervised: false,
        })?;
        Ok(vec![
            Trial {
                value,
                features: 0,
                ending: Ending::Failed(error)
            };
            self.settings.len()
        ])
    }

    fn trial(
        &self,
        model: &Model<T>,
        split: &Split,
        scores: &Scores<T>,
        masked: &[MaskedEntry],
    ) -> Result<Trial> {
        let components = model.components();
        let linalg = &self.method.options().linalg()?;
        let value = self.evaluate(&HeldOut {
            split,
            components,
            scores,
            masked,
            linalg,
            is_supervised: model.is_supervised(),
        })?;
        let features = components.first().map_or(0, |first| {
            first.v().iter().filter(|&&v| v != T::zero()).count()
        });
        Ok(Trial {
            value,
            features,
            ending: Ending::of(model),
        })
    }

    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
        let value = self.criterion.evaluate(held_out)?;
        if value.is_finite() {
            Ok(value)
        } else {
            Err(Error::numerical("the criterion"))
        }
    }
}
