//! Expected results on real data that is not part of the project.
//!
//! These run with `--ignored`, and `COCA_SHARED` names the folder that holds `data/` and `reference/`.

use std::path::PathBuf;

use coca::{Coca, Scalar};
use serde_json::Value;

use crate::support::*;

fn folder() -> PathBuf {
    std::env::var_os("COCA_SHARED").expect("COCA_SHARED must name the reference folder").into()
}

fn load(file: &str) -> Vec<Value> {
    let cases: Vec<Value> =
        serde_json::from_slice(&std::fs::read(folder().join("reference").join(file)).unwrap()).unwrap();
    assert!(!cases.is_empty());
    cases
}

fn table(data: &str, view: &str) -> Mat {
    data::read_table(&folder().join(format!("data/{data}/{view}.csv")))
}

fn tables(case: &Value) -> Vec<Mat> {
    case["views"]
        .as_array()
        .unwrap()
        .iter()
        .map(|view| table(case["data"].as_str().unwrap(), view.as_str().unwrap()))
        .collect()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn numbers(value: &Value) -> Vector {
    Vector::from_vec(value.as_array().unwrap().iter().map(number).collect())
}

fn label(case: &Value) -> String {
    format!("in {} {} at rho {}, lambda {}", case["data"], case["views"], case["rho"], case["lambda"])
}

fn matches_dense<T: Scalar>(coca: Coca<T>, case: &Value, tables: &[Mat]) {
    let model = coca.rho(number(&case["rho"])).components(3).fit(&views(tables)).unwrap();
    let (bound, expected) = (tolerance::<T>(1e-8, 1e-3), numbers(&case["v"]));
    assert_small!((vector(model.components()[0].v()) - &expected).norm() / expected.norm(), bound, "{}", label(case));
    for (component, &value) in model.components().iter().zip(&numbers(&case["eigenvalues"])) {
        assert_small!(relative(component.eigenvalue(), value), bound, "{}", label(case));
    }
}

#[test]
#[ignore = "needs COCA_SHARED"]
fn dense() {
    for case in load("dense.json") {
        let tables = tables(&case);
        everywhere!(matches_dense(&case, &tables));
    }
}
