//! Scores of samples that are known only by their moments.

use std::ops::Range;

use super::{Model, Scores};
use crate::linalg::vector;
use crate::{Matrix, Moments, Result, Scalar};

/// For each of the models of one path, fitted to `train`: the scores of a few made-up samples with
/// the same means and covariances as `test`.
pub fn moment_scores<T: Scalar>(models: &[Model<T>], train: &Moments, test: &Moments) -> Result<Vec<Scores<T>>> {
    let preprocessing: Vec<_> = (0..test.features().len()).map(|view| models[0].preprocessing(view)).collect();
    let (root, means) = test.root(&preprocessing)?;
    let x = MadeUp { root, means, samples: test.samples() };
    let total = x.total();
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
                for (i, score) in x.scores(columns.clone(), &v).into_iter().enumerate() {
                    views[view][(i, k)] = T::of(score);
                    centred[view][(i, k)] = T::of(score - training_mean);
                }
            }
        }
        Scores::made_up(views, centred, total)
    };
    Ok(models.iter().map(scores).collect())
}

/// The rows `means` ± `spread` · l, for each column l of `root`, the factor of the centred cross-products of so many
/// `samples`. They are never formed, as they would take twice the memory of the factor.
struct MadeUp {
    root: Matrix<f64>,
    means: Vec<f64>,
    samples: usize,
}

impl MadeUp {
    fn pairs(&self) -> usize {
        self.root.columns().max(1)
    }

    fn rows(&self) -> usize {
        2 * self.pairs()
    }

    fn spread(&self) -> f64 {
        (self.pairs() as f64 / self.samples as f64).sqrt()
    }

    /// The sum of all squares.
    fn total(&self) -> f64 {
        let of_means = self.rows() as f64 * vector::norm_squared(&self.means);
        of_means + 2.0 * self.spread().powi(2) * vector::norm_squared(self.root.data())
    }

    /// Each row's entries in `columns`, times `v`.
    fn scores(&self, columns: Range<usize>, v: &[f64]) -> Vec<f64> {
        let mean = f64::dot(&self.means[columns.clone()], v);
        let mut scores = vec![mean; self.rows()];
        for k in 0..self.root.columns() {
            let step = self.spread() * f64::dot(&self.root.column(k)[columns.clone()], v);
            scores[2 * k] += step;
            scores[2 * k + 1] -= step;
        }
        scores
    }
}
