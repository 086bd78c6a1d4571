//! More work on a model that was fitted earlier, and on its training data.

use coca::{Component, Error, Model, Result, Scalar, Stability, Views};
use coca_traits::internal::vector;

use crate::figures::{Circle, Figures, Heatmap};
use crate::front_end::FrontEnd;
use crate::job::Job;
use crate::notice::{Message, Notice, Refusal};
use crate::source::Source;
use crate::spec::{Components, Spec};
use crate::steps::{figures, outcome, resampling};

/// A refit whose direction has a smaller cosine than this with the model's is another fit.
const SAME_FIT: f64 = 0.999;

/// A model with the data and the options that it was fitted by. The packages keep no data, so users give it again.
pub struct Training<'a, T> {
    job: Job<'a, T>,
    model: &'a Model<T>,
}

impl<'a, T: Scalar> Training<'a, T> {
    /// Refuses a source that cannot be the model's training data.
    pub fn new(
        spec: &Spec,
        source: &'a Source<'a, T>,
        model: &'a Model<T>,
        front_end: FrontEnd<'a>,
    ) -> Result<Self, Refusal> {
        let mut job = Job::new(spec, source, front_end)?;
        job.spec.components = Some(Components::Given(model.components().len()));
        let given = &source.metadata.covariates;
        for name in model.covariates() {
            if given.iter().all(|covariate| covariate.name() != name) {
                let text =
                    format!("the model is adjusted for {name}, which the covariates must have");
                return Err(Error::custom(text).into());
            }
        }
        Ok(Self { job, model })
    }

    /// Refits to the resamples that the options ask for.
    pub fn bootstrap(&mut self) -> Result<Option<Stability<T>>, Refusal> {
        self.on_views(|job, model, views| {
            let views = outcome::attach(job, views)?;
            resampling::check_room(job, &views)?;
            let stability = resampling::bootstrap(job, model, &views)?;
            if stability.iter().any(|own| differ(own.model(), model)) {
                job.notify(Notice::DifferentFit);
            }
            Ok(stability)
        })
    }

    /// The first component at each ρ from PCA to CCA.
    pub fn path(&mut self) -> Result<Vec<Model<T>>, Refusal> {
        self.on_views(|job, model, views| {
            let views = outcome::attach(job, views)?;
            figures::path(job, model, &views)
        })
    }

    /// The correlations of some `components` with their `top` features.
    pub fn circle(&mut self, components: &[usize], top: usize) -> Result<Circle, Refusal> {
        self.on_views(|_, model, views| {
            check_holds_scores(model)?;
            let components = chosen(model, components)?;
            Ok(Circle::new(&components, &model.prepare(&views)?, top))
        })
    }

    /// The clustered values of those features.
    pub fn heatmap(&mut self, components: &[usize], top: usize) -> Result<Heatmap, Refusal> {
        self.on_views(|_, model, views| {
            let components = chosen(model, components)?;
            let prepared = model.prepare(&views)?;
            Ok(Heatmap::of_strongest(&components, &prepared, top))
        })
    }

    /// All three, as the report has them.
    pub fn figures(&mut self) -> Result<Figures<T>, Refusal> {
        self.on_views(|job, model, views| {
            check_holds_scores(model)?;
            // Only a supervised model's path needs the outcome, and the other figures stand without it.
            let views = match job.metadata().outcome {
                Some(_) => outcome::attach(job, views)?,
                None => views,
            };
            figures::for_report(job, model, &views)
        })
    }

    /// The notices of the work so far.
    pub fn notices(&self) -> &[Message] {
        &self.job.findings.notices
    }

    fn on_views<R>(
        &mut self,
        work: impl FnOnce(&mut Job<'a, T>, &Model<T>, Views<'a, T>) -> Result<R>,
    ) -> Result<R, Refusal> {
        let result = self.job.views().and_then(|views| {
            Error::check_count("training samples", self.model.samples(), views.samples())?;
            work(&mut self.job, self.model, views)
        });
        result.map_err(|error| self.job.refusal(error))
    }
}

fn check_holds_scores<T: Scalar>(model: &Model<T>) -> Result<()> {
    let held = model.components()[0].u().len();
    let what = "training scores that the model holds";
    Error::check_count(what, model.samples(), held)
}

fn chosen<T: Scalar>(model: &Model<T>, components: &[usize]) -> Result<Vec<Component<T>>> {
    let chosen = components
        .iter()
        .map(|&k| model.components().get(k).cloned());
    let chosen: Option<Vec<_>> = chosen.collect();
    chosen.ok_or_else(|| Error::custom("the model has no such component"))
}

fn differ<T: Scalar>(first: &Model<T>, second: &Model<T>) -> bool {
    let mut pairs = first.components().iter().zip(second.components());
    pairs.any(|(a, b)| vector::cosine(a.v(), b.v()).as_f64() < SAME_FIT)
}
