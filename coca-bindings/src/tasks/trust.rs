//! The tests of agreement, and the bootstrap.

use coca::plan::{Statistic, TestPlan, TrustPlan, vector};
use coca::{Error, FeatureStability, Matrix, Model, Result, Stability};

use super::description::tested;
use super::fit::fit;
use super::study::Study;
use crate::notes::{note, notes};
use crate::record::Fields;
use crate::stored::Number;
use crate::value::{Value, record};

/// A refit whose direction has a smaller cosine than this with the model's is another fit.
const SAME_FIT: f64 = 0.999;

pub fn test<T: Number>(study: &Study<'_, T>, arguments: Fields<'_>) -> Result<Value> {
    let test = TestPlan {
        permutations: Some(arguments.get("permutations")?),
        statistic: arguments
            .choice("statistic")?
            .unwrap_or(Statistic::Agreement),
        ..study.options.test()?
    };
    test.check(study.groups().is_some())?;
    if test.statistic == Statistic::Agreement {
        return Ok(tested(&test.run(
            &study.plan,
            &study.views,
            study.groups(),
            study.line.shown("shuffles"),
        )?));
    }
    let (fitted, plan, search) = fit(study)?;
    let trust = TrustPlan {
        resamples: None,
        test,
    };
    let trust = trust.run(
        &plan,
        search,
        &fitted.model,
        &study.with_outcome()?,
        None,
        |name| study.line.shown(name),
    )?;
    Ok(trust.held_out.as_ref().map(tested).into())
}

/// Refits `model` to resamples of its training data.
pub fn bootstrap<T: Number>(
    study: &Study<'_, T>,
    model: &Model<T>,
    arguments: Fields<'_>,
) -> Result<Value> {
    let plan = study.plan_of(model)?;
    let views = study.with_outcome()?;
    let trust = TrustPlan {
        resamples: Some(arguments.get("resamples")?),
        test: study.options.test()?,
    };
    trust.check(study.groups().is_some())?;
    trust.check_room(&plan, &views)?;
    let trust = trust.run(&plan, None, model, &views, study.groups(), |name| {
        study.line.shown(name)
    })?;
    Ok(report(
        &trust
            .stability
            .ok_or_else(|| Error::custom("the bootstrap gave no result"))?,
        model,
    ))
}

fn report<T: Number>(stability: &Stability<T>, model: &Model<T>) -> Value {
    let refit = stability.model().components();
    let by_view = |number: fn(&FeatureStability) -> f64| {
        let of_view = |(view, features): (usize, usize)| {
            Matrix::from_fn(features, refit.len(), |j, k| {
                number(&stability.features(k, view)[j])
            })
        };
        Value::list(model.features().into_iter().enumerate().map(of_view))
    };
    let mut warnings = notes(stability.warnings());
    let mut pairs = refit.iter().zip(model.components());
    if pairs.any(|(refit, own)| vector::cosine(refit.v(), own.v()).as_f64() < SAME_FIT) {
        warnings.push(note("these data and options give another fit than the model, and the bootstrap is of that one"));
    }
    record! {
        frequency: by_view(|own| own.frequency),
        lower: by_view(|own| own.lower),
        upper: by_view(|own| own.upper),
        cosines: Value::list((0..refit.len()).map(|k| stability.cosines(k))),
        warnings: warnings,
    }
}
