//! The scores of a view that a sample lacks.
//!
//! Filling a whole view from UVᵀ would overshoot: u is then fitted to the few features that are left, and its errors are
//! magnified. So the view's score is predicted by least squares from the sum of the other views' scores.

use crate::Scalar;
use crate::linalg::vector;

/// One component's sᵢᵀsⱼ for each pair of views, over the training samples that have every view.
#[derive(Clone, Debug, PartialEq)]
pub struct ScoreProducts<T>(pub Vec<Vec<T>>);

impl<T: Scalar> ScoreProducts<T> {
    /// From each view's scores of those samples. They are scaled alike, so that their squares are safe.
    pub fn new(scores: &[Vec<T>]) -> Self {
        let size = scores
            .iter()
            .map(|view| vector::norm(view))
            .fold(T::min_positive_value(), T::max);
        let scaled: Vec<Vec<T>> = scores
            .iter()
            .map(|view| view.iter().map(|&s| s / size).collect())
            .collect();
        Self(
            scaled
                .iter()
                .map(|first| scaled.iter().map(|second| T::dot(first, second)).collect())
                .collect(),
        )
    }

    /// The score in view `absent` of a sample whose scores in the `present` views are `score(view)`.
    pub fn predict(&self, absent: usize, present: &[usize], score: impl Fn(usize) -> T) -> T {
        let with_sum = |view: usize| present.iter().map(|&other| self.0[view][other]).sum::<T>();
        let variance: T = present.iter().map(|&view| with_sum(view)).sum();
        if variance <= T::epsilon() {
            return T::zero();
        }
        with_sum(absent) / variance * present.iter().map(|&view| score(view)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_prediction_is_the_least_squares_line_on_the_summed_scores() {
        // View 0 is 3 times the sum of the others, plus a part that is orthogonal to that sum.
        let products = ScoreProducts::new(&[
            vec![3.0, 3.0, 5.0],
            vec![1.0, 0.0, 0.0],
            vec![0.0, 1.0, 0.0],
        ]);
        assert!((products.predict(0, &[1, 2], |view| view as f64) - 9.0).abs() < 1e-14);
        assert_eq!(products.predict(0, &[], |_| 1.0), 0.0);
    }
}
