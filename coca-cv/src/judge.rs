//! The fits of one split or mask, and their values of the criterion.

use coca_traits::internal::{Design, Method, Options, Prepared, Tick, moment_scores, transform_all, try_map};
use coca_traits::{Error, Model, Moments, Result, Scalar, Scores, Setting, Views};

use crate::Split;
use crate::criteria::{Criterion, HeldOut, Mask, MaskedEntry};

/// One fit on one split.
#[derive(Clone, Copy)]
pub struct Trial {
    pub value: f64,
    pub features: usize,
    pub converged: bool,
}

pub struct Judge<'j, T> {
    pub method: &'j dyn Method<T>,
    pub criterion: &'j dyn Criterion<T>,
}

impl<T: Scalar> Judge<'_, T> {
    /// Fits each setting to the training rows, and judges it on the others.
    pub fn split(
        &self,
        views: &Views<'_, T>,
        split: &Split,
        settings: &[Setting],
        tick: Tick<'_>,
    ) -> Result<Vec<Trial>> {
        let (train, test) = (views.select(split.train())?, views.select(split.test())?);
        let share = split.train().len() as f64 / views.samples() as f64;
        match self.fit(Design::new(&train, self.method.options()), share, settings, tick)? {
            Some(models) => self.models(&models, split, &test),
            None => {
                Ok(vec![self.trial(None, split, &Scores::empty(test.samples(), test.count()), &[])?; settings.len()])
            }
        }
    }

    /// Fits each setting to the masked views, and judges it on what the mask hides.
    pub fn mask(&self, mask: &Mask<T>, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Trial>> {
        let design = Design::new(&mask.views, &Options { allow_missing: true, ..self.method.options().clone() });
        let (split, scores) = (Split::holding(mask.views.samples(), |_| false), Scores::empty(0, mask.views.count()));
        match self.fit(design, 1.0, settings, tick)? {
            Some(models) => try_map(&models, |model| self.trial(Some(model), &split, &scores, &mask.errors(model))),
            None => Ok(vec![self.trial(None, &split, &scores, &[])?; settings.len()]),
        }
    }

    /// Fits each setting to the moments `train`, and judges it on the moments `test`.
    pub fn moments(&self, train: &Moments, test: &Moments, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Trial>> {
        let share = train.samples() as f64 / (train.samples() + test.samples()) as f64;
        let Some(models) = self.fit(train.design(self.method.options()), share, settings, tick)? else {
            return Ok(vec![
                self.trial(
                    None,
                    &Split::holding(1, |_| true),
                    &Scores::empty(1, test.features().len()),
                    &[]
                )?;
                settings.len()
            ]);
        };
        let scores = moment_scores(&models, train, test)?;
        let split = Split::holding(scores[0].view(0).rows(), |_| true);
        try_map(models.iter().zip(&scores), |(model, scores)| self.trial(Some(model), &split, scores, &[]))
    }

    /// The models of a design that has `share` of the samples. There are none if a whole view is
    /// constant in it: no fit can use such a fold, so it favours none.
    fn fit(
        &self,
        design: Result<Design<'_, T>>,
        share: f64,
        settings: &[Setting],
        tick: Tick<'_>,
    ) -> Result<Option<Vec<Model<T>>>> {
        if let Err(Error::ConstantView { .. }) = design {
            return settings.iter().try_for_each(|_| tick()).map(|()| None);
        }
        let prepared = Prepared::from_design(self.method, design?)?;
        let rescaled = settings.iter().map(|setting| prepared.nearest_feasible(self.method.rescaled(setting, share)));
        prepared.path(&rescaled.collect::<Vec<_>>(), tick).map(Some)
    }

    /// Judges the models of one path on `test`.
    pub fn models(&self, models: &[Model<T>], split: &Split, test: &Views<'_, T>) -> Result<Vec<Trial>> {
        try_map(models.iter().zip(transform_all(models, test)?), |(model, scores)| {
            self.trial(Some(model), split, &scores, &[])
        })
    }

    fn trial(
        &self,
        model: Option<&Model<T>>,
        split: &Split,
        scores: &Scores<T>,
        masked: &[MaskedEntry],
    ) -> Result<Trial> {
        let (components, linalg) = (model.map_or(&[][..], Model::components), &self.method.options().linalg()?);
        let value = self.criterion.evaluate(&HeldOut { split, components, scores, masked, linalg })?;
        if !value.is_finite() {
            return Err(Error::numerical("the criterion"));
        }
        let features = components.first().map_or(0, |first| first.v().iter().filter(|&&v| v != T::zero()).count());
        Ok(Trial { value, features, converged: model.is_none_or(Model::converged) })
    }
}
