//! Stored models.

use coca::{Coca, Error, Model, Scalar, ViewNames};
use serde_json::{Value, json};

use crate::support::data::{planted, punctured};
use crate::support::*;

fn survives<T: Scalar>(coca: Coca<T>) {
    let mut tables = punctured(&planted(25, &[4, 30], 1), 1);
    tables[1].column_mut(2).fill(1e6);
    for coca in [
        coca.clone().rho(f64::INFINITY),
        coca.rho(0.1).keep(9).components(2).trace(true),
    ] {
        let model = coca.allow_missing(true).fit(&views(&tables)).unwrap();
        let loaded = Model::<T>::from_json(&model.to_json()).unwrap();
        assert_eq!(loaded, model);
        assert_eq!(
            loaded.transform(&views(&tables)),
            model.transform(&views(&tables))
        );
        assert_eq!(
            serde_json::from_value::<Model<T>>(serde_json::to_value(&model).unwrap()).unwrap(),
            model
        );
    }
}

#[test]
fn a_reloaded_model_is_the_same_bit_for_bit() {
    everywhere!(survives());
}

/// Written by `coca fit` in format version 1. It must never be regenerated.
const VERSION_1: &str = include_str!("../fixtures/model-v1.json");

/// Binary formats store a struct as a plain list of its fields.
#[test]
fn both_versions_load_from_a_list_of_fields() {
    let latest = Coca::<f64>::new()
        .fit(&views(&planted(10, &[2, 2], 1)))
        .unwrap();
    for model in [Model::from_json(VERSION_1).unwrap(), latest] {
        let stored = serde_json::to_value(&model).unwrap();
        let names = "format version precision rho sparsity samples allows_missing views components warnings additions";
        let fields: Value = names
            .split(' ')
            .filter_map(|name| stored.get(name).cloned())
            .collect();
        assert_eq!(serde_json::from_value::<Model<f64>>(fields).unwrap(), model);
    }
}

#[test]
fn version_1_still_loads_whole_and_gives_its_scores() {
    let (model, stored): (_, Value) = (
        Model::<f64>::from_json(VERSION_1).unwrap(),
        serde_json::from_str(VERSION_1).unwrap(),
    );
    assert_eq!(
        model.names().unwrap()[1],
        ViewNames::new("b", ["b1", "b2", "flat"])
    );
    assert_eq!(serde_json::to_value(&model).unwrap(), stored);
    let first = [
        Mat::from_row_slice(1, 3, &[1.0, f64::NAN, 0.3]),
        Mat::from_row_slice(1, 3, &[2.1, 5.0, 7.0]),
    ];
    let scores = model.transform(&views(&first)).unwrap();
    for (k, view) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        assert_eq!(
            stored["components"][k]["scores"][view][0],
            scores.view(view)[(0, k)]
        );
    }
}

#[test]
fn damaged_inconsistent_and_newer_files_are_refused() {
    let edited = |pointer: &str, value: Value| {
        let mut stored: Value = serde_json::from_str(VERSION_1).unwrap();
        *stored.pointer_mut(pointer).unwrap() = value;
        Model::<f64>::from_json(&stored.to_string())
    };
    for (pointer, value, words) in [
        ("/format", json!("other"), "not a CoCA model"),
        ("/views/0/factor", json!([1.0]), "factor has 1 entries"),
        ("/views/0/features", json!(["x", "x", "y"]), "unique"),
        ("/views/1/name", Value::Null, "names"),
        ("/components/0/v/1/2", json!(1.0), "left out"),
        ("/components/0/v/0/0", Value::Null, "null"),
        ("/components/1/coupling", json!([1.0]), "coupling"),
        ("/components/0/scores", json!([]), "each view"),
        (
            "/warnings",
            json!([{"not_unique": {"component": 9}}]),
            "warning",
        ),
        ("/rho", json!(-1), "rho"),
    ] {
        refused!(edited(pointer, value), Error::DamagedModel { .. }, words);
    }
    refused!(
        Model::<f64>::from_json(&VERSION_1[..500]),
        Error::DamagedModel { .. },
        "EOF"
    );
    refused!(
        Model::<f64>::from_json(r#"{"format": "coca-model", "version": 4}"#),
        Error::NewerModel { version: 4, .. },
        "upgrade"
    );
    refused!(
        Model::<f32>::from_json(VERSION_1),
        Error::WrongPrecision { stored: "f64", .. },
        "f64"
    );
}
