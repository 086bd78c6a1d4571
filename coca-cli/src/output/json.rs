//! The output of `--json`.

use coca::{Component, Scalar};
use serde_json::{Value, json};

use super::Fitted;

fn numbers<T: Scalar>(values: &[T]) -> Value {
    values.iter().map(|x| x.as_f64()).collect()
}

/// JSON has no infinite number.
fn rho(rho: f64) -> Value {
    if rho.is_finite() { rho.into() } else { "inf".into() }
}

pub fn fit<T: Scalar>(fitted: &Fitted<'_, T>) -> Value {
    let (names, model) = (&fitted.data.names, fitted.model);
    let views = || 0..names.views.len();
    let component = |component: &Component<T>| {
        json!({
            "v": views().map(|view| numbers(component.loadings(view))).collect::<Value>(),
            "scores": views().map(|view| numbers(component.scores(view))).collect::<Value>(),
            "converged": component.status().converged(),
            "iterations": component.status().iterations,
            "residual": component.status().residual,
            "lambdas": component.lambdas(),
            "eigenvalue": component.eigenvalue().as_f64(),
            "correlation": component.correlation().as_f64(),
            "variance_explained": component.variance_explained().as_f64(),
            "objective": component.objective().as_f64(),
        })
    };
    json!({
        "samples": names.samples,
        "views": names.views.iter().map(|view| json!({"name": view.name, "features": view.features})).collect::<Value>(),
        "rho": rho(model.rho()),
        "lambda": model.components()[0].lambdas()[0],
        "components": model.components().iter().map(component).collect::<Value>(),
        "warnings": fitted.warnings(),
        "seconds": {"read": fitted.data.seconds, "fit": fitted.seconds},
    })
}
