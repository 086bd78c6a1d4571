//! The columns from which an outcome is predicted.

use super::Component;
use crate::traits::linalg::{Linalg, vector};
use crate::{Matrix, Outcome, Result, Scalar};

/// The least share of a view's training scores that counts as noise. Wide views can fit the outcome perfectly, and then
/// weigh the same.
const LEAST_NOISE: f64 = 1e-6;

/// The scores of the training samples whose outcome is known, and those of new samples.
pub struct Predictors<T> {
    /// A row for each training sample.
    pub train: Matrix<T>,
    /// A row for each new sample.
    pub new: Matrix<T>,
}

impl<T: Scalar> Predictors<T> {
    /// From the `new` scores in some `views`. `outcome` is that of the components' training samples.
    ///
    /// As in the paper, each view's score on each component is a column. But a supervised fit has made the views' scores
    /// nearly the same, and their differences are overfitted. So they are pooled, each view weighted by its signal over its noise.
    pub fn new(
        linalg: &Linalg<T>,
        components: &[Component<T>],
        views: &[usize],
        new: &[Matrix<T>],
        outcome: &Outcome,
        is_supervised: bool,
    ) -> Result<Self> {
        let known = outcome.known();
        let training = |&view: &usize| {
            Matrix::from_fn(known.len(), components.len(), |i, k| {
                components[k].scores(view)[known[i]]
            })
        };
        let train: Vec<Matrix<T>> = views.iter().map(training).collect();
        if !is_supervised {
            return Ok(Self {
                train: side_by_side(&train),
                new: side_by_side(new),
            });
        }
        let basis = outcome.basis(linalg)?;
        let weights: Vec<T> = train
            .iter()
            .map(|scores| weight(linalg, scores, &basis))
            .collect();
        Ok(Self {
            train: pooled(&train, &weights),
            new: pooled(new, &weights),
        })
    }
}

fn side_by_side<T: Scalar>(views: &[Matrix<T>]) -> Matrix<T> {
    Matrix::from_columns(
        views[0].rows(),
        views
            .iter()
            .flat_map(|view| (0..view.columns()).map(|k| view.column(k))),
    )
}

fn pooled<T: Scalar>(views: &[Matrix<T>], weights: &[T]) -> Matrix<T> {
    let mut sum = Matrix::zeros(views[0].rows(), views[0].columns());
    vector::add_combination(
        sum.data_mut(),
        weights.iter().copied().zip(views.iter().map(Matrix::data)),
    );
    sum
}

/// The best weight for scores with independent errors: the length of their part along the outcome's `basis`, over the
/// squared length of the rest.
fn weight<T: Scalar>(linalg: &Linalg<T>, scores: &Matrix<T>, basis: &Matrix<T>) -> T {
    let mut centred = scores.clone();
    centred.columns_mut().for_each(vector::center);
    let length = vector::normalize(centred.data_mut());
    if !length.is_normal() {
        return T::zero();
    }
    let signal = vector::norm(linalg.product(basis.t(), centred.view()).data());
    signal / (T::one() - signal * signal).max(T::of(LEAST_NOISE)) / length
}
