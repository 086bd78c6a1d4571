//! A fit or a tuning of views in memory.

use coca::plan::{Criterion, FitPlan, Tested, TuningPlan};
use coca::{Candidate, CrossValidation, Error, Model, Result, Tuning};

use super::description::{setting, tested};
use super::prediction::predicted;
use super::study::Study;
use crate::known::require_complete;
use crate::notes::{note, notes, notes_on_model};
use crate::stored::Number;
use crate::value::{Value, record};

/// A model, with what was found on the way to it.
pub struct Fitted<T> {
    pub(super) model: Model<T>,
    /// What a tuning tried.
    surface: Option<Value>,
    /// The test that counted the components.
    test: Option<Tested>,
    /// Each training sample's prediction by a fit without it.
    held_out: Option<Value>,
    warnings: Vec<Value>,
}

impl<T: Number> Fitted<T> {
    /// A fit at a given setting.
    pub fn single(model: Model<T>) -> Self {
        Self {
            warnings: notes_on_model(&model),
            model,
            surface: None,
            test: None,
            held_out: None,
        }
    }

    /// The fit that a tuning chose.
    pub fn tuned(tuning: Tuning<T>) -> Self {
        let of_search = notes(tuning.warnings());
        let mut fitted = Self {
            surface: Some(surface(&tuning)),
            ..Self::single(tuning.into_model())
        };
        fitted.warnings.extend(of_search);
        fitted
    }
}

impl<T: Number> From<Fitted<T>> for Value {
    fn from(fitted: Fitted<T>) -> Self {
        record! {
            model: T::store(fitted.model),
            surface: fitted.surface,
            test: fitted.test.as_ref().map(tested),
            held_out: fitted.held_out,
            warnings: fitted.warnings,
        }
    }
}

/// The model, the plan with its number of components, and the search if there was one.
type Found<T> = (Fitted<T>, FitPlan, Option<CrossValidation<'static, T>>);

pub fn fit<T: Number>(study: &Study<'_, T>) -> Result<Found<T>> {
    let Study { options, line, .. } = study;
    let count = study.views.count();
    let outcome = study.known.outcome.as_ref();
    let views = study.with_outcome()?;
    let settled =
        options
            .test()?
            .settle(&study.plan, &views, study.groups(), line.shown("shuffles"))?;
    let plan = settled.fit;

    let mut search = None;
    let (mut fitted, held_out) = if let Some(tuning) = options.tuning(count)? {
        outcome
            .filter(|_| tuning.criterion(true) == Criterion::Outcome)
            .map_or(Ok(()), require_complete)?;
        let search = search.insert(tuning.search(&plan, count, outcome, study.groups())?);
        let tuned = TuningPlan::run(
            &plan,
            &search.clone().progress(line.shown("fits")),
            &views,
            &study.views,
        )?;
        let held_out = tuned
            .model()
            .has_outcome()
            .then(|| search.calibrate(&mut tuned.model().clone(), &views));
        (Fitted::tuned(tuned), held_out)
    } else {
        let mut model = plan
            .watched(line.shown("steps"))
            .estimator(options.setting(count)?)?
            .fit(&views)?;
        let seed = options.seed()?;
        let held_out = model
            .has_outcome()
            .then(|| plan.calibrate(&mut model, &views, study.groups(), seed));
        (Fitted::single(model), held_out)
    };
    match held_out {
        Some(Ok(prediction)) => {
            fitted.warnings.extend(notes(prediction.warnings()));
            fitted.held_out = Some(predicted(&prediction, outcome)?);
        }
        // A tuning has said so already.
        Some(Err(Error::ClassNotHeldOut { .. })) if search.is_some() => {}
        Some(Err(error)) => {
            fitted.warnings.push(note(format!(
                "the predictions are not calibrated: {}",
                study.known.explain(error)
            )));
        }
        None => {}
    }
    fitted.warnings.extend(study.doubts());
    if settled.agreeing == Some(0) {
        fitted.warnings.push(note(
            "no component agrees between the views beyond chance, so one was fitted",
        ));
    }
    Ok((
        Fitted {
            test: settled.test,
            ..fitted
        },
        plan,
        search,
    ))
}

fn surface<T: Number>(tuning: &Tuning<T>) -> Value {
    let each = |value: fn(&Candidate) -> Value| Value::list(tuning.candidates().iter().map(value));
    record! {
        criterion: tuning.criterion(),
        higher_is_better: tuning.higher_is_better(),
        chosen: tuning.candidates().iter().position(|own| own == tuning.chosen()),
        settings: each(|own| setting(&own.setting)),
        values: each(|own| own.values.as_slice().into()),
        means: each(|own| own.spread.mean.into()),
        deviations: each(|own| own.spread.deviation.into()),
        standard_errors: each(|own| own.spread.standard_error.into()),
        features: each(|own| own.features.into()),
        unconverged: each(|own| own.unconverged.into()),
    }
}
