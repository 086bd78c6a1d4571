//! Scores of samples that are known only by their moments, or by passes.

use std::ops::Range;

use super::{Model, Scores};
use crate::data::Design;
use crate::traits::linalg::{Linalg, vector};
use crate::{Matrix, Moments, Pass, Result, Scalar, Sums};

/// For each of the models of one path, fitted to `train`: the scores of a few synthetic samples with
/// the same means and covariances as `test`.
pub fn moment_scores<T: Scalar>(
    linalg: &Linalg<T>,
    models: &[Model<T>],
    train: &Moments,
    test: &Moments,
) -> Result<Vec<Scores<T>>> {
    let preprocessing: Vec<_> = (0..test.features().len())
        .map(|view| models[0].preprocessing(view))
        .collect();
    let (root, means) = test.root(linalg, &preprocessing)?;
    let x = SyntheticRows {
        root,
        means,
        samples: test.samples(),
    };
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
                let v: Vec<f64> = kept
                    .iter()
                    .map(|&j| component.loadings(view)[j].as_f64())
                    .collect();
                let training_mean = f64::dot(&v, &training_means[columns.clone()]);
                for (i, score) in x.scores(columns.clone(), &v).into_iter().enumerate() {
                    views[view][(i, k)] = T::of(score);
                    centred[view][(i, k)] = T::of(score - training_mean);
                }
            }
        }
        Scores::synthetic(views, centred, total)
    };
    Ok(models.iter().map(scores).collect())
}

/// The same for models that were fitted to `train` by passes, and the samples that `test` reads.
pub fn pass_scores<T: Scalar>(
    models: &[Model<T>],
    train: &Design<'_, T>,
    test: impl FnMut(&Pass<T>) -> Result<Sums> + Send,
) -> Result<Vec<Scores<T>>> {
    let loadings: Vec<Vec<T>> = models
        .iter()
        .flat_map(Model::components)
        .map(|own| train.restrict(own.v()))
        .collect();
    let held_out = train.held_out(
        test,
        &loadings.iter().map(Vec::as_slice).collect::<Vec<_>>(),
    )?;
    let root = &held_out.scores.root;
    let root = Matrix::from_fn(root.rows(), root.columns(), |i, j| root[(i, j)].as_f64());
    let x = SyntheticRows {
        root,
        means: held_out.scores.means,
        samples: held_out.samples,
    };
    let total = held_out.total * x.rows() as f64 / held_out.samples as f64;

    let mut own = 0..0;
    let scores = |model: &Model<T>| {
        own = own.end..own.end + model.components().len();
        let of_view = |view: usize, is_centred: bool| {
            let column = |k: usize| -> Vec<T> {
                let score = view * loadings.len() + k;
                let mean = if is_centred {
                    held_out.training_means[score]
                } else {
                    0.0
                };
                x.scores(score..score + 1, &[1.0])
                    .into_iter()
                    .map(|score| T::of(score - mean))
                    .collect()
            };
            Matrix::from_columns(x.rows(), own.clone().map(column))
        };
        let [views, centred] =
            [false, true].map(|flag| (0..train.views()).map(|view| of_view(view, flag)).collect());
        Scores::synthetic(views, centred, total)
    };
    Ok(models.iter().map(scores).collect())
}

/// The rows `means` ± `spread` · l, for each column l of `root`, the factor of the centred cross-products of so many
/// `samples`. They are never formed, as they would take twice the memory of the factor.
struct SyntheticRows {
    root: Matrix<f64>,
    means: Vec<f64>,
    samples: usize,
}

impl SyntheticRows {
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
