//! What version 3 of a stored model has beyond version 2: more for samples that lack a view.

use serde::{Deserialize, Serialize};

use super::checks::{check, load_each};
use crate::model::ScoreProducts;
use crate::{Matrix, Model, Result, Scalar};

#[derive(Serialize, Deserialize)]
pub struct AbsentViews {
    /// The calibration for samples that have only some views.
    confidences: Vec<ConfidenceFile>,
    /// The rows of [`ScoreProducts`], if it has products between components. Otherwise the additions hold it.
    score_products: Vec<Vec<f64>>,
}

#[derive(Serialize, Deserialize)]
struct ConfidenceFile {
    views: Vec<usize>,
    confidence: f64,
}

/// The form that version 2 has for the products: a table of views by views for each component. It is `None` if that would lose
/// products between components.
pub fn by_component(all: &ScoreProducts) -> Option<Vec<Vec<Vec<f64>>>> {
    let ScoreProducts { views, products } = all;
    let table = |k: usize| -> Vec<Vec<f64>> {
        let own = k * views..(k + 1) * views;
        own.clone()
            .map(|a| own.clone().map(|b| products[(a, b)]).collect())
            .collect()
    };
    let count = products.rows() / views.max(&1);
    let tables: Vec<_> = (0..count).map(table).collect();
    let restored = ScoreProducts::by_component(count, *views, |k, i, j| tables[k][i][j]);
    (restored == *all).then_some(tables)
}

pub fn check_confidence(confidence: f64) -> Result<()> {
    check(
        confidence > 0.0 && confidence <= 1.0,
        "its confidence is not above 0 and at most 1",
    )
}

impl AbsentViews {
    /// It is `None` if version 2 can hold the whole model.
    pub fn new<T: Scalar>(model: &Model<T>) -> Option<Self> {
        let mut score_products = Vec::new();
        let products = model.score_products.as_ref();
        if let Some(all) = products.filter(|all| by_component(all).is_none()) {
            // The matrix is symmetric, so its columns are its rows.
            let rows = all.products.data().chunks(all.products.rows());
            score_products.extend(rows.map(<[f64]>::to_vec));
        }
        let confidences: Vec<_> = (model.confidence.by_views.iter())
            .map(|(views, &confidence)| ConfidenceFile {
                views: views.clone(),
                confidence,
            })
            .collect();
        let is_needed = !confidences.is_empty() || !score_products.is_empty();
        is_needed.then_some(Self {
            confidences,
            score_products,
        })
    }

    pub fn load_into<T: Scalar>(self, model: &mut Model<T>) -> Result<()> {
        let count = model.preprocessing.len();
        for ConfidenceFile { views, confidence } in self.confidences {
            check_confidence(confidence)?;
            check(
                views.is_sorted_by(|a, b| a < b) && views.last().is_some_and(|&last| last < count),
                "a confidence is for views that the model lacks",
            )?;
            model.confidence.by_views.insert(views, confidence);
        }
        if !self.score_products.is_empty() {
            let size = count * model.components.len();
            let rows = load_each::<f64>("score_products", &self.score_products, &vec![size; size])?;
            model.score_products = Some(ScoreProducts {
                views: count,
                products: Matrix::from_columns(size, rows),
            });
        }
        Ok(())
    }
}
