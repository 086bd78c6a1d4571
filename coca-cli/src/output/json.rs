//! The output of `--json`.

use coca::{
    Component, FeatureStability, Performance, Scalar, Setting, Sparsity, Spread, Stability,
    ViewNames,
};
use coca_analysis::findings::{ShortFit, Surface, Tested, Tried};
use coca_analysis::{Agreed, Analysis};
use serde_json::{Value, json};

use super::notices::add_notices;
use super::results::{Listing, Scored};
use super::{prediction, reading};
use crate::input::Dataset;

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
    let mut out = json!({
        "samples": scored.samples,
        "views": scored.views.iter().copied().map(view).collect::<Value>(),
        "components": (0..scored.scores[0].columns()).map(component).collect::<Value>(),
    });
    add_notices(&mut out, scored.notices);
    out
}

pub fn fit<T: Scalar>(analysis: &Analysis<'_, T>, data: &Dataset<T>) -> Value {
    let Analysis {
        names,
        model,
        findings,
        ..
    } = analysis;
    let views = || 0..names.views.len();
    let dominant = |(sample, share): (usize, T)| json!({"name": names.samples[sample], "share": share.as_f64()});
    let component = |(k, component): (usize, &Component<T>)| {
        json!({
            "v": views().map(|view| numbers(component.loadings(view))).collect::<Value>(),
            "scores": views().map(|view| numbers(analysis.scores(k, view))).collect::<Value>(),
            "converged": component.status().converged(),
            "iterations": component.status().iterations,
            "residual": component.status().residual,
            "lambdas": component.lambdas(),
            "eigenvalue": component.eigenvalue().as_f64(),
            "correlation": component.correlation().as_f64(),
            "variance_explained": component.variance_explained().as_f64(),
            "objective": component.objective().as_f64(),
            "dominant_sample": component.dominant_sample().map(dominant),
        })
    };
    let mut out = json!({
        "samples": names.samples,
        "views": names.views.iter().map(view).collect::<Value>(),
        "rho": rho(model.rho()),
        "lambda": model.components()[0].lambdas()[0],
        "bound": setting(model.setting())["bound"],
        "components": model.components().iter().enumerate().map(component).collect::<Value>(),
        "cv": findings.surface.as_ref().map(surface),
        "short_list": findings.short_list.iter().map(short_fit).collect::<Value>(),
        "supervised": model.is_supervised(),
        "normalize": views().map(|view| model.normalization(view).to_string()).collect::<Value>(),
        "held_out": findings.held_out.as_ref().map(|own| prediction::accuracy_json(&own.accuracy)),
        "bootstrap": analysis.stability.as_ref().map(stability),
        "permutation_test": findings.main_test().map(significance),
        "agreeing_components": findings.agreeing,
        "input": reading::json(data),
        "seconds": {"read": data.seconds, "fit": analysis.seconds},
    });
    add_notices(&mut out, &findings.notices);
    out
}

fn short_fit(fit: &ShortFit) -> Value {
    json!({
        "keep": fit.keep,
        "rho": fit.tried.setting.rho,
        "mean": fit.tried.mean,
        "standard_error": fit.tried.standard_error,
        "retained": fit.retained,
        "command": fit.command,
    })
}

fn significance(test: &Tested) -> Value {
    json!({
        "p_value": test.p_value(),
        "p_values": test.p_values,
        "observed": test.observed,
        "shuffled": test.shuffled,
    })
}

pub fn test<T: Scalar>(agreed: &Agreed<'_>, data: &Dataset<T>) -> Value {
    let mut out = significance(&agreed.test);
    out["permutations"] = agreed.test.permutations().into();
    out["agreeing_components"] = agreed.test.agreeing().into();
    out["samples"] = json!(data.names.samples);
    out["input"] = reading::json(data);
    add_notices(&mut out, &agreed.findings.notices);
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

fn tried(tried: &Tried) -> Value {
    let mut out = setting(&tried.setting);
    out["mean"] = tried.mean.into();
    out["standard_error"] = tried.standard_error.into();
    out["values"] = numbers(&tried.values);
    out["features"] = tried.features.into();
    out
}

fn surface(surface: &Surface) -> Value {
    json!({
        "criterion": surface.criterion,
        "higher_is_better": surface.higher_is_better,
        "best": tried(&surface.tried[surface.best]),
        "one_standard_error": tried(&surface.tried[surface.one_standard_error]),
        "unconverged": surface.unconverged(),
        "grid": surface.tried.iter().map(tried).collect::<Value>(),
    })
}

pub fn comparison<T: Scalar>(listing: &Listing<'_>, data: &Dataset<T>) -> Value {
    let compared = listing.compared;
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
    let mut out = json!({
        "outcome": compared.outcome,
        "classes": compared.classes,
        "input": reading::json(data),
        "permutation_test": compared.findings.test.as_ref().map(significance),
        "agreeing_components": compared.findings.agreeing,
        "splits": coca.auroc.len(),
        "methods": listing.listed().iter().map(method).collect::<Value>(),
        "supervised_methods": listing.supervised().iter().map(method).collect::<Value>(),
        "seconds": {"read": data.seconds, "fit": compared.seconds},
    });
    add_notices(&mut out, &compared.findings.notices);
    out
}
