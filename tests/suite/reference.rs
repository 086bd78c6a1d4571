//! Expected results on real data that is not part of the project.
//!
//! These run with `--ignored`, and `COCA_SHARED` names the folder that holds `data/` and `reference/`.

use std::path::PathBuf;

use coca::backend::{Faer, Nalgebra};
use coca::lasso::{Admm, CoordinateDescent, Fista};
use coca::{Coca, Formulation2, Scalar, Sdp};
use rayon::prelude::*;
use serde_json::Value;

use crate::support::*;

fn folder() -> PathBuf {
    std::env::var_os("COCA_SHARED")
        .expect("COCA_SHARED must name the reference folder")
        .into()
}

fn load(file: &str) -> Vec<Value> {
    let cases: Vec<Value> =
        serde_json::from_slice(&std::fs::read(folder().join("reference").join(file)).unwrap())
            .unwrap();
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
    format!(
        "in {} {} at rho {}, lambda {}",
        case["data"], case["views"], case["rho"], case["lambda"]
    )
}

fn matches_dense<T: Scalar>(coca: Coca<T>, case: &Value, tables: &[Mat]) {
    let model = coca
        .rho(number(&case["rho"]))
        .components(3)
        .fit(&views(tables))
        .unwrap();
    let (bound, expected) = (tolerance::<T>(1e-8, 1e-3), numbers(&case["v"]));
    assert_small!(
        (vector(model.components()[0].v()) - &expected).norm() / expected.norm(),
        bound,
        "{}",
        label(case)
    );
    for (component, &value) in model
        .components()
        .iter()
        .zip(&numbers(&case["eigenvalues"]))
    {
        assert_small!(
            relative(component.eigenvalue(), value),
            bound,
            "{}",
            label(case)
        );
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

/// Fits a sparse case, and checks it against the definitions and the reference's objective.
fn sparse_fit(coca: Coca, case: &Value, tables: &[Mat]) -> Vector {
    let (rho, lambda, expected) = (
        number(&case["rho"]),
        number(&case["lambda"]),
        number(&case["objective"]),
    );
    let model = coca.rho(rho).lambda(lambda).fit(&views(tables)).unwrap();
    assert!(
        model.converged(),
        "{:?} {}",
        model.components()[0].status(),
        label(case)
    );
    let v = vector(model.components()[0].v());
    let problem = textbook::Sparse::new(tables, rho, vec![lambda; v.len()]);
    assert_small!(problem.violation(&v, &[]), 1e-6, "{}", label(case));
    assert_small!(
        (problem.objective(&v) - expected) / expected.abs(),
        1e-7,
        "{}",
        label(case)
    );
    v
}

#[test]
#[ignore = "needs COCA_SHARED"]
fn sparse() {
    for case in load("sparse.json") {
        let tables = tables(&case);
        sparse_fit(Coca::new().backend(Faer), &case, &tables);
        sparse_fit(Coca::new().backend(Nalgebra), &case, &tables);
    }
}

#[test]
#[ignore = "needs COCA_SHARED"]
fn sparse_by_the_other_solvers() {
    load("sparse.json")
        .par_iter()
        .filter(|case| number(&case["rho"]) <= 1.0)
        .for_each(|case| {
            let (tables, coca) = (tables(case), Coca::new());
            let newton = sparse_fit(coca.clone(), case, &tables);
            for other in [
                coca.clone().lasso(CoordinateDescent::new()),
                coca.clone().lasso(Fista::new()),
                coca.lasso(Admm::new()),
            ] {
                assert_small!(
                    error(&sparse_fit(other, case, &tables), &newton),
                    1e-6,
                    "{}",
                    label(case)
                );
            }
        });
}

fn matches_appendix(backend: impl coca::backend::Backend<f64> + Copy + 'static, case: &Value) {
    let first = |(view, columns): (&str, &f64)| {
        table("nutrimouse", view)
            .columns(0, *columns as usize)
            .into_owned()
    };
    let data = views(
        &["gene", "lipid"]
            .into_iter()
            .zip(&numbers(&case["first_columns"]))
            .map(first)
            .collect::<Vec<_>>(),
    );
    let (rho, expected) = (number(&case["rho"]), &case["formulation2"]);
    let model = Formulation2::new()
        .backend(backend)
        .rho(rho)
        .fit(&data)
        .unwrap();
    assert_small!(
        relative(
            model.components()[0].eigenvalue(),
            number(&expected["value"])
        ),
        1e-8
    );
    assert_small!(
        error(&vector(model.components()[0].v()), &numbers(&expected["v"])),
        1e-8
    );
    for sdp in case["sdp"].as_array().unwrap() {
        let relaxation = Sdp::new()
            .backend(backend)
            .rho(rho)
            .bound(number(&sdp["k_squared"]).sqrt())
            .relax(&data)
            .unwrap();
        assert!(relaxation.status().converged());
        for value in [relaxation.value(), relaxation.upper_bound()] {
            assert_small!(
                relative(value, number(&sdp["value"])),
                1e-5,
                "{sdp} at rho {rho}"
            );
        }
    }
}

#[test]
#[ignore = "needs COCA_SHARED"]
fn appendix() {
    for case in load("appendix.json") {
        matches_appendix(Faer, &case);
        matches_appendix(Nalgebra, &case);
    }
}

#[test]
#[ignore = "needs COCA_SHARED"]
fn a_tenth_of_tcga_can_be_missing() {
    let (tables, coca) = (
        [table("tcga", "mrna"), table("tcga", "protein")],
        Coca::<f64>::new().rho(0.001).allow_missing(true),
    );
    let direction =
        |tables: &[Mat]| vector(&coca.fit(&views(tables)).unwrap().components()[0].direction());
    for seed in 0..5 {
        assert_small!(
            1.0 - direction(&data::punctured(&tables, seed))
                .dot(&direction(&tables))
                .abs(),
            0.02
        );
    }
}

#[test]
#[ignore = "needs COCA_SHARED"]
fn one_standard_error_takes_the_fewest_features_on_tcga() {
    let data = views::<f64>(&[table("tcga", "mrna"), table("tcga", "protein")]);
    let tuning = coca::CrossValidation::new(Coca::new())
        .criterion(coca::criteria::Correlation)
        .seed(1)
        .run(&data)
        .unwrap();
    assert_eq!(tuning.one_standard_error().features, 83.0);
}
