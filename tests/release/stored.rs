//! Models and moments that the release wrote.

use coca::{Coca, Error, Estimator, Model, Moments, Result, Scalar, Sparsity, ViewNames, Views};
use serde_json::{Value, json};

use crate::data::{fit, mice, new_mice, numbers, scores, tables, text};
use crate::expected::{COARSE, DIRECT, ITERATIVE, hold};

fn open<T: Scalar>(name: &str) -> Result<Model<T>> {
    Model::from_json(&text(&format!("models/{name}.json")))
}

fn hold_model<T: Scalar>(name: &str, tolerance: f64) -> Result<()> {
    let model = open::<T>(name)?;
    let gaps = tables::<T>("new-gaps");
    let filled = model.transform(&Views::new(&gaps)?)?;
    let found = json!({
        "fit": fit(&model),
        "rho": model.rho().to_string(),
        "sparsity": model.setting().sparsity,
        "names": model.names().unwrap().iter().map(|view| json!([view.name, view.features])).collect::<Value>(),
        "warnings": model.warnings(),
        "status": model.components()[0].status(),
        "new": scores(&model.transform(&new_mice())?),
        "with gaps": scores(&filled),
        "filled": filled.filled(),
        "from one view": numbers(model.transform_view(0, &tables::<T>("new")[0])?.data()),
        "from one view with gaps": numbers(model.transform_view(1, &gaps[1])?.data()),
    });
    hold(&format!("stored {name}"), &found, tolerance, &[]);
    assert_eq!(Model::from_json(&model.to_json())?, model);
    Ok(())
}

#[test]
fn models_open_and_score_as_they_did() -> Result<()> {
    for kind in ["dense", "sparse", "gaps"] {
        hold_model::<f64>(&format!("{kind}-f64"), DIRECT)?;
        hold_model::<f32>(&format!("{kind}-f32"), COARSE)?;
    }
    for name in ["cca", "screened", "sdp", "streamed"] {
        hold_model::<f64>(name, DIRECT)?;
    }
    Ok(())
}

#[test]
fn a_model_without_names_opens_through_serde_and_takes_names() -> Result<()> {
    let model: Model<f64> = serde_json::from_str(&text("models/unnamed.json")).unwrap();
    assert!(model == open("unnamed")? && model.names().is_none());
    assert_eq!(model.setting().sparsity, Sparsity::Lambda(3.0));
    hold("sparse", &fit(&model), DIRECT, &[]);
    assert!(matches!(model.transform(&Views::new(tables("new-gaps"))?), Err(Error::NonFinite { .. })));

    let names = |view: &str, count: usize| ViewNames::new(view, (0..count).map(|j| format!("{view}{j}")));
    let named = model.with_names(vec![names("g", 12), names("l", 6)])?;
    let ViewNames { name, features, .. } = &named.names().unwrap()[1];
    assert_eq!((name.as_str(), features[5].as_str()), ("l", "l5"));
    hold("stored unnamed", &scores(&named.transform(&new_mice())?), DIRECT, &[]);
    Ok(())
}

#[test]
fn moments_open_fit_and_grow() -> Result<()> {
    let mut moments: Moments = serde_json::from_str(&text("moments.json")).unwrap();
    assert_eq!((moments.samples(), moments.features()), (32, &[12, 6][..]));
    assert_eq!(serde_json::from_str::<Moments>(&serde_json::to_string(&moments).unwrap()).unwrap(), moments);
    let summary = |coca: Coca, moments: &Moments| -> Result<Value> {
        let model = coca.fit_moments(moments)?;
        Ok(json!({"v": model.components()[0].v(), "new": scores(&model.transform(&new_mice())?)}))
    };
    hold("moments", &summary(Coca::new().rho(0.1), &moments)?, DIRECT, &[]);
    hold("sparse moments", &summary(Coca::new().rho(0.05).lambda(3.0), &moments)?, ITERATIVE, &[]);

    let mut fresh = Moments::new(&mice::<f64>().features())?;
    fresh.add(&new_mice::<f64>())?;
    fresh.merge(&moments)?;
    moments.add(&new_mice::<f64>())?;
    hold("more moments", &summary(Coca::new().rho(0.1), &moments)?, DIRECT, &[]);
    hold("more moments", &summary(Coca::new().rho(0.1), &fresh)?, DIRECT, &[]);
    Ok(())
}
