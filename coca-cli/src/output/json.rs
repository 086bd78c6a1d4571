//! The output of `--json`.

use coca::plan::Tested;
use coca::{
    Candidate, Component, FeatureStability, Performance, Scalar, Setting, Sparsity, Spread,
    Stability, Tuning, ViewNames,
};
use serde_json::{Value, json};

use super::results::{Agreed, Compared, Fitted, Scored, Shortlisted};
use super::{prediction, reading};

fn numbers<T: Scalar>(values: &[T]) -> Value {
    values.iter().map(|x| x.as_f64()).collect()
}

/// JSON has no infinite number.
fn rho(rho: f64) -> Value {
    if rho.is_finite() {
        rho.into()
    } else {
        "inf".into()
    }
}

fn view(view: &ViewNames) -> Value {
    json!({"name": view.name, "features": view.features})
}

pub fn scores<T: Scalar>(scored: &Scored<'_, T>) -> Value {
    let component = |k| json!({"scores": scored.scores.iter().map(|scores| numbers(scores.column(k))).collect::<Value>()});
    json!({
        "samples": scored.samples,
        "views": scored.views.iter().copied().map(view).collect::<Value>(),
        "components": (0..scored.scores[0].columns()).map(component).collect::<Value>(),
        "warnings": scored.notes,
    })
}

pub fn fit<T: Scalar>(fitted: &Fitted<'_, T>) -> Value {
    let names = &fitted.data.names;
    let model = fitted.model;
    let views = || 0..names.views.len();
    let dominant = |(sample, share): (usize, T)| json!({"name": names.samples[sample], "share": share.as_f64()});
    let component = |(k, component): (usize, &Component<T>)| {
        json!({
            "v": views().map(|view| numbers(component.loadings(view))).collect::<Value>(),
            "scores": views().map(|view| numbers(fitted.scores(k, view))).collect::<Value>(),
            "converged": component.status().converged(),
            "iterations": component.status().iterations,
            "residual": component.status().residual,
            "lambdas": component.lambdas(),
            "eigenvalue": component.eigenvalue().as_f64(),
            "correlation": component.defined_correlation().map(T::as_f64),
            "variance_explained": component.variance_explained().as_f64(),
            "objective": component.objective().as_f64(),
            "dominant_sample": component.dominant_sample().map(dominant),
        })
    };
    json!({
        "samples": names.samples,
        "views": names.views.iter().map(view).collect::<Value>(),
        "rho": rho(model.rho()),
        "lambda": model.components()[0].lambdas()[0],
        "bound": setting(model.setting())["bound"],
        "components": model.components().iter().enumerate().map(component).collect::<Value>(),
        "cv": fitted.tuning.map(tuning),
        "short_list": fitted.short_list.iter().map(shortlisted).collect::<Value>(),
        "supervised": model.is_supervised(),
        "normalize": views().map(|view| model.normalization(view).to_string()).collect::<Value>(),
        "held_out": fitted.accuracy().as_ref().map(prediction::accuracy_json),
        "bootstrap": fitted.trust.stability.as_ref().map(stability),
        "permutation_test": fitted.test().map(significance),
        "agreeing_components": fitted.settled.agreeing,
        "input": reading::json(fitted.data),
        "warnings": fitted.warnings(),
        "seconds": {"read": fitted.data.seconds, "fit": fitted.seconds},
    })
}

fn shortlisted(Shortlisted { fit, command }: &Shortlisted) -> Value {
    json!({
        "keep": fit.keep,
        "rho": fit.candidate.setting.rho,
        "mean": fit.candidate.spread.mean,
        "standard_error": fit.candidate.spread.standard_error,
        "retained": fit.retained,
        "command": command,
    })
}

fn significance(test: &Tested) -> Value {
    json!({
        "p_value": test.first.p_value,
        "p_values": test.p_values,
        "observed": test.first.observed,
        "shuffled": test.first.shuffled,
    })
}

pub fn test<T: Scalar>(agreed: &Agreed<'_, T>) -> Value {
    let data = agreed.data;
    let mut out = significance(&agreed.test);
    out["permutations"] = agreed.test.shuffles().into();
    out["agreeing_components"] = agreed.test.agreeing().into();
    out["samples"] = json!(data.names.samples);
    out["input"] = reading::json(data);
    out["warnings"] = json!([data.notes.clone(), agreed.own_warnings()].concat());
    out["seconds"] = json!({"read": data.seconds, "test": agreed.seconds});
    out
}

fn stability<T: Scalar>(stability: &Stability<T>) -> Value {
    let component = |k: usize| {
        let each = |field: fn(&FeatureStability) -> f64| -> Value {
            let of_view = |view| {
                stability
                    .features(k, view)
                    .iter()
                    .map(field)
                    .collect::<Value>()
            };
            (0..stability.model().features().len())
                .map(of_view)
                .collect()
        };
        json!({
            "frequency": each(|feature| feature.frequency),
            "lower": each(|feature| feature.lower),
            "upper": each(|feature| feature.upper),
            "cosines": stability.cosines(k),
        })
    };
    (0..stability.model().components().len())
        .map(component)
        .collect()
}

fn setting(setting: &Setting) -> Value {
    let rho = rho(setting.rho);
    match &setting.sparsity {
        Sparsity::Lambda(lambda) => json!({"rho": rho, "lambda": lambda}),
        Sparsity::Keep(total) => json!({"rho": rho, "keep": [total]}),
        Sparsity::KeepPerView(each) => json!({"rho": rho, "keep": each}),
        Sparsity::L1Bound(k) => json!({"rho": rho, "bound": k}),
        Sparsity::L1Share(share) => json!({"rho": rho, "l1_share": share}),
        _ => json!({"rho": rho, "lambda": 0.0}),
    }
}

fn tuning<T: Scalar>(tuning: &Tuning<T>) -> Value {
    let candidate = |candidate: &Candidate| {
        let mut out = setting(&candidate.setting);
        out["mean"] = candidate.spread.mean.into();
        out["standard_error"] = candidate.spread.standard_error.into();
        out["values"] = numbers(&candidate.values);
        out["features"] = candidate.features.into();
        out
    };
    json!({
        "criterion": tuning.criterion(),
        "higher_is_better": tuning.higher_is_better(),
        "best": candidate(tuning.best()),
        "one_standard_error": candidate(tuning.one_standard_error()),
        "unconverged": tuning.unconverged(),
        "grid": tuning.candidates().iter().map(candidate).collect::<Value>(),
    })
}

pub fn comparison<T: Scalar>(compared: &Compared<'_, T>) -> Value {
    let measure = |values: &[f64], coca: &[f64]| {
        let own = Spread::of(values);
        let lead = Spread::of_differences(coca, values);
        json!({
            "mean": own.mean,
            "sd": own.deviation,
            "values": values,
            "coca_minus_this": {"mean": lead.mean, "sd": lead.deviation},
        })
    };
    let coca = compared.coca();
    let method = |(name, performance): &(&str, Performance)| {
        json!({
            "name": name,
            "auroc": measure(&performance.auroc, &coca.auroc),
            "auprc": measure(&performance.auprc, &coca.auprc),
            "chosen": performance.settings.iter().map(setting).collect::<Value>(),
            "unconverged": performance.unconverged.iter().sum::<usize>(),
        })
    };
    json!({
        "outcome": compared.outcome,
        "classes": compared.classes.names,
        "input": reading::json(compared.data),
        "warnings": compared.warnings(),
        "permutation_test": compared.settled.test.as_ref().map(significance),
        "agreeing_components": compared.settled.agreeing,
        "splits": coca.auroc.len(),
        "methods": compared.listed().iter().map(method).collect::<Value>(),
        "supervised_methods": compared.supervised().iter().map(method).collect::<Value>(),
        "seconds": {"read": compared.data.seconds, "fit": compared.seconds},
    })
}
