//! Linear discriminant analysis and least squares on a few scores, which may be collinear.

use crate::traits::linalg::{Linalg, vector};
use crate::{Matrix, Result, Scalar};

/// The share of the largest variance below which a direction counts as constant.
fn negligible<T: Scalar>() -> T {
    T::of(1e-8).max(T::of(100.0) * T::epsilon())
}

/// `train` and `test` in coordinates where the training columns are centred and orthonormal.
/// Directions in which the training rows do not vary are dropped.
fn whitened<T: Scalar>(
    linalg: &Linalg<T>,
    mut train: Matrix<T>,
    mut test: Matrix<T>,
) -> Result<[Matrix<T>; 2]> {
    for j in 0..train.columns() {
        let mean = vector::mean(train.column(j));
        vector::center(train.column_mut(j));
        let length = vector::normalize(train.column_mut(j));
        test.column_mut(j).iter_mut().for_each(|x| {
            *x = if length.is_normal() {
                (*x - mean) / length
            } else {
                T::zero()
            }
        });
    }
    let (values, mut vectors) = linalg.eigen(linalg.gram(train.view()))?;
    vectors.reshape(
        values.len(),
        values
            .iter()
            .take_while(|&&value| value > negligible::<T>() * values[0])
            .count(),
    );
    (0..vectors.columns())
        .for_each(|j| vector::scale(vectors.column_mut(j), values[j].sqrt().recip()));
    Ok([train, test].map(|x| linalg.product(x.view(), vectors.view())))
}

/// The least-squares predictions of `outcome` for the rows of `test`, with an intercept.
pub fn least_squares<T: Scalar>(
    linalg: &Linalg<T>,
    train: Matrix<T>,
    outcome: &[f64],
    test: Matrix<T>,
) -> Result<Vec<f64>> {
    let [train, test] = whitened(linalg, train, test)?;
    let mean = vector::mean(outcome);
    let slope = |j| {
        train
            .column(j)
            .iter()
            .zip(outcome)
            .map(|(x, y)| x.as_f64() * (y - mean))
            .sum::<f64>()
    };
    let slopes: Vec<f64> = (0..train.columns()).map(slope).collect();
    Ok((0..test.rows())
        .map(|i| {
            mean + slopes
                .iter()
                .enumerate()
                .map(|(j, slope)| slope * test[(i, j)].as_f64())
                .sum::<f64>()
        })
        .collect())
}

/// LDA's log-likelihood of each class, up to a constant, for the rows of `test`.
///
/// The covariance is pooled with n − K degrees of freedom. `classes` are below `count`.
pub fn log_likelihoods<T: Scalar>(
    linalg: &Linalg<T>,
    train: Matrix<T>,
    classes: &[usize],
    count: usize,
    test: Matrix<T>,
) -> Result<Matrix<f64>> {
    let [train, test] = whitened(linalg, train, test)?;
    let (n, d) = (train.rows(), train.columns());
    let (mut sizes, mut means) = (vec![0.0; count], Matrix::zeros(count, d));
    classes.iter().for_each(|&class| sizes[class] += 1.0);
    for j in 0..d {
        classes
            .iter()
            .zip(train.column(j))
            .for_each(|(&class, &x)| means[(class, j)] += x / T::of(sizes[class]));
    }
    let within = Matrix::from_fn(n, d, |i, j| train[(i, j)] - means[(classes[i], j)]);
    let (values, vectors) = linalg.eigen(linalg.gram(within.view()))?;
    let [means, test] = [means, test].map(|x| linalg.product(x.view(), vectors.view()));
    let freedom = n.saturating_sub(count).max(1) as f64;
    Ok(Matrix::from_fn(test.rows(), count, |i, class| {
        // The squared distance from the class's mean, less the sample's own square. That is the same for every class, and
        // would round away the differences of a sample that is far from them all.
        let term = |j: usize| {
            let (x, mean) = (test[(i, j)].as_f64(), means[(class, j)].as_f64());
            mean * (mean - 2.0 * x) / values[j].max(negligible()).as_f64()
        };
        -freedom * (0..d).map(term).sum::<f64>() / 2.0
    }))
}

/// LDA's posterior log-odds of each class against the rest, for the rows of `test`.
///
/// The priors are the classes' shares.
/// Log-odds rank as probabilities do, but do not round to ties at 0 and 1. Every class from 0 to
/// `count` − 1 must be in `classes`.
pub fn discriminant<T: Scalar>(
    linalg: &Linalg<T>,
    train: Matrix<T>,
    classes: &[usize],
    count: usize,
    test: Matrix<T>,
) -> Result<Matrix<f64>> {
    let mut log_density = log_likelihoods(linalg, train, classes, count, test)?;
    for (class, column) in log_density.columns_mut().enumerate() {
        let size = classes.iter().filter(|&&own| own == class).count();
        column.iter_mut().for_each(|log| *log += (size as f64).ln());
    }
    Ok(Matrix::from_fn(log_density.rows(), count, |i, class| {
        let rest = || {
            (0..count)
                .filter(|&other| other != class)
                .map(|other| log_density[(i, other)])
        };
        let largest = rest().fold(f64::MIN, f64::max);
        log_density[(i, class)] - largest - rest().map(|x| (x - largest).exp()).sum::<f64>().ln()
    }))
}

#[cfg(all(test, any(feature = "faer", feature = "nalgebra")))]
mod tests {
    use crate::data::terms::Options;

    use super::*;

    fn table(rows: std::ops::Range<usize>, columns: &[usize]) -> Matrix<f64> {
        let entry = |i: usize, j: usize| ((i * (j + 2)) as f64).sin() + (i % 3 * j) as f64 / 2.0;
        Matrix::from_fn(rows.len(), columns.len(), |i, j| {
            if columns[j] == 9 {
                4.0
            } else {
                entry(rows.start + i, columns[j])
            }
        })
    }

    /// Expected values are from R's `MASS::lda` and `lm`. Repeated and constant columns must change nothing.
    #[test]
    fn predictions_match_r() {
        let linalg = Options::<f64>::default().linalg().unwrap();
        let (classes, outcome): (Vec<_>, Vec<_>) =
            (0..14).map(|i| (i % 3, (i * i % 7) as f64)).unzip();
        for columns in [&[0, 1][..], &[0, 1, 1, 9]] {
            let odds = discriminant(
                &linalg,
                table(0..14, columns),
                &classes,
                3,
                table(14..16, columns),
            )
            .unwrap();
            let posteriors = odds.data().iter().map(|odds| 1.0 / (1.0 + (-odds).exp()));
            let fitted = least_squares(
                &linalg,
                table(0..14, columns),
                &outcome,
                table(14..16, columns),
            )
            .unwrap();
            let expected = [
                0.220731514704,
                0.461597085203,
                0.672045738866,
                0.000000000257,
                0.107222746430,
                0.538402914540,
                1.607791266956,
                3.408423803592,
            ];
            for (found, expected) in posteriors.chain(fitted).zip(expected) {
                assert!(
                    (found - expected).abs() < 1e-10,
                    "{found} is not {expected}"
                );
            }
        }
    }
}
