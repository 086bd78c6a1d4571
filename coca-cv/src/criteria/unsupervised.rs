//! Criteria that need no outcome.

use coca_traits::internal::{require, vector};
use coca_traits::{Matrix, Parameter, Result, Scalar};

use super::{Criterion, HeldOut};
use crate::Split;

/// The sum of `term(component, first view, second view)` over components and pairs of views.
fn over_pairs<T: Scalar>(
    held_out: &HeldOut<'_, T>,
    term: impl Fn(usize, usize, usize) -> f64,
) -> f64 {
    let pairs = (0..held_out.scores().len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    pairs
        .map(|(i, j)| {
            (0..held_out.components.len())
                .map(|k| term(k, i, j))
                .sum::<f64>()
        })
        .sum::<f64>()
        + 0.0
}

/// The held-out covariance between the views' scores, with ‖v‖ = 1. It is the default.
///
/// Scores are centred by their training means, and the value is summed over pairs of views and over
/// components. It rewards variance and agreement at once. On real data it leans to dense fits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Covariance;

impl<T: Scalar> Criterion<T> for Covariance {
    fn name(&self) -> String {
        "covariance between views".into()
    }

    fn higher_is_better(&self) -> bool {
        true
    }

    fn needs_only_moments(&self) -> bool {
        true
    }

    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
        Ok(over_pairs(held_out, |k, i, j| {
            let (component, rows) = (&held_out.components[k], held_out.split.test().len());
            let length = vector::norm(component.v()).as_f64();
            let [first, second] = [i, j].map(|view| {
                let mean = vector::mean(component.scores(view));
                held_out.unfilled_scores()[view]
                    .column(k)
                    .iter()
                    .map(move |&score| (score - mean).as_f64() / length)
            });
            first.zip(second).map(|(a, b)| a * b).sum::<f64>() / rows as f64
        }))
    }
}

/// Pearson's correlation between the views' held-out scores: the mean over pairs of views, summed
/// over components. On real data it leans to sparse fits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Correlation;

impl<T: Scalar> Criterion<T> for Correlation {
    fn name(&self) -> String {
        "correlation between views".into()
    }

    fn higher_is_better(&self) -> bool {
        true
    }

    fn needs_only_moments(&self) -> bool {
        true
    }

    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
        let scores = held_out.unfilled_scores();
        let sum = over_pairs(held_out, |k, i, j| {
            vector::correlation(scores[i].column(k), scores[j].column(k)).as_f64()
        });
        Ok(sum / (scores.len() * (scores.len() - 1) / 2) as f64)
    }

    fn check(&self, _: usize, splits: &[Split]) -> Result<()> {
        let least = splits
            .iter()
            .map(|split| split.test().len())
            .min()
            .unwrap_or(0);
        require(
            least >= 3,
            Parameter::Folds.called("the number of samples in a fold"),
            "at least 3 for a correlation",
            least,
        )
    }
}

/// The paper's held-out reconstruction error: ‖X − XQQᵀ‖² per sample, where Q is an orthonormal
/// basis of the loadings. It leans to PCA.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reconstruction;

impl<T: Scalar> Criterion<T> for Reconstruction {
    fn name(&self) -> String {
        "reconstruction error".into()
    }

    fn higher_is_better(&self) -> bool {
        false
    }

    fn needs_only_moments(&self) -> bool {
        true
    }

    fn evaluate(&self, held_out: &HeldOut<'_, T>) -> Result<f64> {
        let (rows, features) = (
            held_out.split.test().len(),
            held_out.components.first().map_or(0, |c| c.v().len()),
        );
        // Gram–Schmidt on the loadings, with the same steps applied to their scores, gives XQ.
        let (mut q, mut xq) = (Matrix::zeros(features, 0), Matrix::zeros(rows, 0));
        for (k, component) in held_out.components.iter().enumerate() {
            let mut v = component.v().to_vec();
            let mut xv = vector::sum(
                &held_out
                    .scores()
                    .iter()
                    .map(|view| view.column(k).to_vec())
                    .collect::<Vec<_>>(),
            );
            T::axpy(
                &mut xv,
                -T::one(),
                &xq.view().times(&vector::project_off(&mut v, &q)),
            );
            let length = vector::normalize(&mut v);
            if length > T::epsilon().sqrt() * vector::norm(component.v()) {
                vector::scale(&mut xv, length.recip());
                q.push_column(&v);
                xq.push_column(&xv);
            }
        }
        Ok((held_out.sum_of_squares() - vector::norm(xq.data()).as_f64().powi(2)) / rows as f64)
    }
}
