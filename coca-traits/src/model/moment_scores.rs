//! Scores of samples that are known only by their moments.

use super::{Model, Scores};
use crate::linalg::vector;
use crate::{Matrix, Moments, Result, Scalar};

/// For each of the models of one path, fitted to `train`: the scores of a few made-up samples with
/// the same means and covariances as `test`.
pub fn moment_scores<T: Scalar>(models: &[Model<T>], train: &Moments, test: &Moments) -> Result<Vec<Scores<T>>> {
    let preprocessing: Vec<_> = (0..test.features().len()).map(|view| models[0].preprocessing(view)).collect();
    let (root, means) = test.root(&preprocessing)?;
    let x = made_up_samples(&root, &means, test.samples());
    let total = vector::norm_squared(x.data());
    let training_means = train.means(&preprocessing);
    let kept: Vec<Vec<usize>> = preprocessing.iter().map(|view| view.kept()).collect();

    let scores = |model: &Model<T>| {
        let count = model.components().len();
        let mut views = vec![Matrix::zeros(x.rows(), count); kept.len()];
        let mut centred = views.clone();
        let mut columns = 0..0;
        for (view, kept) in kept.iter().enumerate() {
            columns = columns.end..columns.end + kept.len();
            for (k, component) in model.components().iter().enumerate() {
                let v: Vec<f64> = kept.iter().map(|&j| component.loadings(view)[j].as_f64()).collect();
                let training_mean = f64::dot(&v, &training_means[columns.clone()]);
                for (i, score) in x.view().column_range(columns.clone()).times(&v).into_iter().enumerate() {
                    views[view][(i, k)] = T::of(score);
                    centred[view][(i, k)] = T::of(score - training_mean);
                }
            }
        }
        Scores::made_up(views, centred, total)
    };
    Ok(models.iter().map(scores).collect())
}

/// The means, plus and minus each column of the factor of the centred cross-products.
fn made_up_samples(root: &Matrix<f64>, means: &[f64], samples: usize) -> Matrix<f64> {
    let pairs = root.columns().max(1);
    let spread = (pairs as f64 / samples as f64).sqrt();
    Matrix::from_fn(2 * pairs, means.len(), |i, j| {
        let sign = if i % 2 == 0 { 1.0 } else { -1.0 };
        let step = if i / 2 < root.columns() { root[(j, i / 2)] } else { 0.0 };
        means[j] + sign * spread * step
    })
}
