//! Evening out the spread of a view's rows over the covariates.
//!
//! A batch or a low depth can make some samples noisier in every view. Regression leaves that, and a permutation across
//! batches would take it for agreement. So each row is divided by the spread that the covariates predict for it, and the
//! regression is repeated with those weights.

use coca_traits::internal::vector;
use coca_traits::{Matrix, Scalar};

use super::augmented::extend;
use super::sketch::Sketch;

/// Steps of Fisher scoring. A few are enough, as the weights need not be precise.
const STEPS: usize = 12;

/// No row's variance is taken to differ from the mean by a factor of more than e to this power, about 150.
const LARGEST_LOG_RATIO: f64 = 5.0;

/// A row with less than this share of its variance left by gaps and regression says nothing of the spread.
const LEAST_SHARE: f64 = 0.01;

/// Reweights the rows of a `view`, and leaves it orthogonal to the covariates.
///
/// `z` is an orthonormal basis of the constant and the covariates, and `observed` is each row's share of observed values.
pub fn equalize_spread<T: Scalar>(view: &mut Sketch<T>, z: &Matrix<T>, observed: &[f64]) {
    let variances = predicted_log_variances(&view.row_squares(), z, observed);
    let weights: Vec<T> = variances.iter().map(|x| T::of((-x / 2.0).exp())).collect();
    let weigh = |column: &mut [T]| {
        for (value, &weight) in column.iter_mut().zip(&weights) {
            *value *= weight;
        }
    };
    let mut weighted_z = Matrix::zeros(z.rows(), 0);
    for column in z.clone().columns_mut() {
        weigh(column);
        extend(&mut weighted_z, column.to_vec());
    }
    for column in view.columns_mut() {
        weigh(column);
        vector::project_off(column, &weighted_z);
        vector::project_off(column, z);
    }
    view.restore_length();
}

/// The logarithm of each row's variance over the mean, by a gamma regression of the rows' sums of `squares` on `z`.
fn predicted_log_variances<T: Scalar>(
    squares: &[f64],
    z: &Matrix<T>,
    observed: &[f64],
) -> Vec<f64> {
    let variance = |row: usize| {
        let leverage: f64 = (0..z.columns()).map(|k| z[(row, k)].as_f64().powi(2)).sum();
        let share = observed[row] * (1.0 - leverage);
        (share >= LEAST_SHARE).then(|| squares[row] / share)
    };
    let variances: Vec<Option<f64>> = (0..z.rows()).map(variance).collect();
    let known: Vec<f64> = variances.iter().flatten().copied().collect();
    let mean = known.iter().sum::<f64>() / known.len() as f64;
    let mut fitted = vec![0.0; z.rows()];
    if !mean.is_normal() {
        return fitted;
    }
    for _ in 0..STEPS {
        let residual = |(variance, fit): (&Option<f64>, &f64)| {
            T::of(variance.map_or(0.0, |variance| variance / (mean * fit.exp()) - 1.0))
        };
        let residuals: Vec<T> = variances.iter().zip(&fitted).map(residual).collect();
        let step = z.view().times(&z.t().times(&residuals));
        // A long step would overshoot.
        let damping = vector::max_abs(&step).as_f64().max(1.0);
        for (fit, step) in fitted.iter_mut().zip(step) {
            *fit = vector::clip(*fit + step.as_f64() / damping, LARGEST_LOG_RATIO);
        }
    }
    fitted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_batch_gets_the_mean_variance_of_its_observed_rows() {
        // Two batches of four, so each row has a leverage of a quarter. One row is half missing, and one wholly.
        let z = Matrix::from_fn(8, 2, |row, batch| 0.5 * f64::from(row / 4 == batch));
        let squares = [1.0, 3.0, 1.0, 0.0, 20.0, 16.0, 18.0, 18.0];
        let observed = [1.0, 1.0, 0.5, 0.0, 1.0, 1.0, 1.0, 1.0];
        let fitted = predicted_log_variances(&squares, &z, &observed);
        assert!(
            ((fitted[4] - fitted[0]).exp() - 9.0).abs() < 1e-2,
            "{fitted:?}"
        );
    }
}
