//! Gives the views their outcome, and calibrates the model's predictions of it.

use coca::{CrossValidation, Error, Model, Parameter, Prediction, Result, Scalar, Views};

use super::search::splits;
use crate::findings::HeldOut;
use crate::job::Job;
use crate::notice::{Notice, Step};

/// The views with their outcome, if a model can learn it. Only a supervised fit insists on that.
pub fn attach<'v, T: Scalar>(job: &mut Job<'_, T>, views: Views<'v, T>) -> Result<Views<'v, T>> {
    let supervise = job.spec.supervise;
    let Some(column) = &job.metadata().outcome else {
        if supervise {
            return Err(Error::custom("a supervised fit needs an outcome"));
        }
        return Ok(views);
    };
    if supervise {
        column.check_complete()?;
    }
    match column.outcome(job.spec.outcome_type())? {
        Some(outcome) => views.with_outcome(outcome),
        None if supervise => Err(Error::invalid(
            Parameter::Outcome,
            "numbers that vary, or at least two classes of several samples, in a supervised fit",
            "not",
        )),
        None => {
            job.notify(Notice::UnusableOutcome);
            Ok(views)
        }
    }
}

/// Predicts each sample from the other folds, and tempers the model's probabilities to suit those predictions.
pub fn calibrate<T: Scalar>(
    job: &mut Job<'_, T>,
    model: &mut Model<T>,
    views: &Views<'_, T>,
) -> Result<Option<Prediction>> {
    let (true, Some(truth)) = (model.has_outcome(), &job.metadata().outcome) else {
        return Ok(None);
    };
    let prediction = CrossValidation::new(job.estimator(model.setting())?)
        .splits(splits(job))
        .seed(job.spec.seed)
        .calibrate(model, views);
    let Some(prediction) = job.optional(Step::Calibration, prediction)? else {
        return Ok(None);
    };
    job.notify_during("held-out prediction", prediction.warnings());
    job.findings.held_out = Some(HeldOut::of(&prediction, truth)?);
    Ok(Some(prediction))
}
