//! The mice, and results in the form in which they are compared.

use coca::{Component, Matrix, Model, Scalar, Scores, Views};
use serde_json::{Value, json};

pub fn text(file: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/fixtures/release/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The cells of a file, without its header and its names.
fn cells(file: &str) -> Vec<Vec<String>> {
    text(file).lines().skip(1).map(|line| line.split(',').skip(1).map(String::from).collect()).collect()
}

/// The genes and the lipids in a folder of the fixtures.
pub fn tables<T: Scalar>(folder: &str) -> [Matrix<T>; 2] {
    ["gene", "lipid"].map(|view| {
        let cells = cells(&format!("{folder}/{view}.csv"));
        Matrix::from_fn(cells.len(), cells[0].len(), |i, j| T::of(cells[i][j].parse().unwrap_or(f64::NAN)))
    })
}

/// 32 mice, with 12 genes and 6 lipids.
pub fn mice<T: Scalar>() -> Views<'static, T> {
    Views::new(tables(".")).unwrap()
}

/// 8 other mice.
pub fn new_mice<T: Scalar>() -> Views<'static, T> {
    Views::new(tables("new")).unwrap()
}

pub fn genotypes() -> Vec<usize> {
    cells("outcomes.csv").iter().map(|row| usize::from(row[0] == "ppar")).collect()
}

pub fn linoleic_acid() -> Vec<f64> {
    cells("outcomes.csv").iter().map(|row| row[2].parse().unwrap()).collect()
}

pub fn numbers<T: Scalar>(values: &[T]) -> Value {
    values.iter().map(|value| value.as_f64()).collect()
}

pub fn scores<T: Scalar>(scores: &Scores<T>) -> Value {
    scores.views().iter().map(|view| numbers(view.data())).collect()
}

/// Each component's loadings, scores and selected features.
pub fn fit<T: Scalar>(model: &Model<T>) -> Value {
    let views = 0..model.features().len();
    let component = |component: &Component<T>| {
        json!({
            "v": numbers(component.v()),
            "scores": views.clone().map(|view| numbers(component.scores(view))).collect::<Value>(),
            "selected": views.clone().map(|view| json!(component.selected(view))).collect::<Value>(),
            "converged": component.status().converged(),
        })
    };
    model.components().iter().map(component).collect()
}
