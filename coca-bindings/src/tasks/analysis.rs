//! The tasks that begin with data: a fit, a test and a comparison.

use coca::{Error, Performance};
use coca_analysis::findings::{ShortFit, Surface, Tested, Tried};
use coca_analysis::spec::Statistic;
use coca_analysis::{Data, Engine, Need, Outline, Purpose, Refusal};

use super::description::{notices, setting};
use super::prediction::predicted;
use crate::call::{Call, metadata, names};
use crate::stored::Number;
use crate::value::{Value, record};

/// The engine for views that are not in memory, unless neither can honour the options.
pub fn engine(call: Call<'_>) -> Result<Value, Refusal> {
    let spec = call.spec()?;
    let outline = Outline {
        engine: Engine::for_blocks(&spec, call.get("features")?),
        views: Some(names(call.arguments)?.views.len()),
        needs: Need::of_metadata(&metadata(call.arguments)?),
    };
    coca_analysis::check(&spec, &outline, call.dialect)?;
    let has_moments = outline.engine == Engine::Moments;
    Ok(if has_moments { "moments" } else { "passes" }.into())
}

/// A model, with what was found on the way to it. Its `findings` are for the report, and the package only keeps them.
pub fn fit<T: Number>(call: Call<'_>, data: Data<'_, T>) -> Result<Value, Refusal> {
    let names = names(call.arguments)?;
    let source = call.source(&names, data)?;
    let analysis = coca_analysis::run(&call.spec()?, &source, Purpose::Model, call.front_end())?;
    let findings = &analysis.findings;
    let held_out = analysis.held_out.as_ref();
    Ok(record! {
        surface: findings.surface.as_ref().map(surface),
        short_list: Value::list(findings.short_list.iter().map(short_fit)),
        test: findings.test.as_ref().map(tested),
        held_out: held_out.map(|own| predicted(own, findings.held_out.as_ref())),
        notices: notices(&findings.notices),
        findings: ron::to_string(findings).map_err(Error::custom)?,
        model: T::store(analysis.model),
    })
}

/// The held-out test needs a fit, and the other does not.
pub fn test<T: Number>(call: Call<'_>, data: Data<'_, T>) -> Result<Value, Refusal> {
    let spec = call.spec()?;
    let names = names(call.arguments)?;
    let source = call.source(&names, data)?;
    let (test, findings) = if spec.statistic == Statistic::HeldOut {
        let analysis = coca_analysis::run(&spec, &source, Purpose::Summary, call.front_end())?;
        (analysis.findings.held_out_test.clone(), analysis.findings)
    } else {
        let agreed = coca_analysis::test(&spec, &source, call.front_end())?;
        (Some(agreed.test), agreed.findings)
    };
    Ok(record! { test: test.as_ref().map(tested), notices: notices(&findings.notices) })
}

pub fn compare<T: Number>(call: Call<'_>, data: Data<'_, T>) -> Result<Value, Refusal> {
    let names = names(call.arguments)?;
    let source = call.source(&names, data)?;
    let compared = coca_analysis::compare(&call.spec()?, &source, call.front_end())?;
    let report = compared.report(&call.get::<String>("command")?);
    Ok(record! {
        methods: Value::list(compared.methods.iter().map(method)),
        classes: compared.classes.as_slice(),
        test: compared.findings.test.as_ref().map(tested),
        summary: compared.summary(),
        report: report.map_err(Error::custom)?,
        notices: notices(&compared.findings.notices),
    })
}

fn method((name, performance): &(&str, Performance)) -> Value {
    record! {
        name: *name,
        auroc: performance.auroc.as_slice(),
        auprc: performance.auprc.as_slice(),
        chosen: Value::list(performance.settings.iter().map(setting)),
    }
}

fn tested(tested: &Tested) -> Value {
    record! {
        p_values: tested.p_values.as_slice(),
        agreeing: tested.agreeing(),
        observed: tested.observed,
        shuffled: tested.shuffled.as_slice(),
    }
}

fn surface(surface: &Surface) -> Value {
    let each = |value: fn(&Tried) -> Value| Value::list(surface.tried.iter().map(value));
    record! {
        criterion: surface.criterion.as_str(),
        higher_is_better: surface.higher_is_better,
        chosen: surface.chosen,
        settings: each(|own| setting(&own.setting)),
        values: each(|own| own.values.as_slice().into()),
        means: each(|own| own.mean.into()),
        deviations: each(|own| own.deviation.into()),
        standard_errors: each(|own| own.standard_error.into()),
        features: each(|own| own.features.into()),
        unconverged: each(|own| own.unconverged.into()),
    }
}

fn short_fit(fit: &ShortFit) -> Value {
    record! {
        keep: fit.keep,
        rho: fit.tried.setting.rho,
        mean: fit.tried.mean,
        standard_error: fit.tried.standard_error,
        retained: fit.retained,
    }
}
