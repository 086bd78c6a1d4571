//! More work on a model that was fitted earlier, and on its training data.

use coca::{Component, Error, Model, Result, Scalar, Stability, Views, Warning};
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

/// The least cosine between the stored scores and those of the training data. New samples' gaps are filled in another way
/// than the training samples', so with gaps it is lower.
const SAME_SCORES: f64 = 0.9999;
const SAME_SCORES_WITH_GAPS: f64 = 0.8;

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
            check_same_rows(model, &views)?;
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
            check_same_rows(model, &views)?;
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

/// Some figures pair the stored scores with the rows of the `views`, so those must be the same samples in the same order.
fn check_same_rows<T: Scalar>(model: &Model<T>, views: &Views<'_, T>) -> Result<()> {
    let component = &model.components()[0];
    if component.u().is_empty() {
        return Err(Error::custom(
            "a model that was fitted to a stream holds no scores, so it has no correlation circle, \
             and its report takes no data",
        ));
    }
    let scores = model.transform(views)?;
    let (mut stored, mut found) = (Vec::new(), Vec::new());
    for view in 0..views.count() {
        stored.extend_from_slice(component.scores(view));
        found.extend_from_slice(scores.view(view).column(0));
    }
    let mut warnings = model.warnings().iter();
    let has_gaps = warnings.any(|warning| matches!(warning, Warning::Filled { .. }));
    let least = if has_gaps {
        SAME_SCORES_WITH_GAPS
    } else {
        SAME_SCORES
    };
    if vector::cosine(&stored, &found).as_f64() < least {
        return Err(Error::custom(
            "these views do not give the model's own scores; they must be its training data, with \
             the samples in the same order",
        ));
    }
    Ok(())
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
