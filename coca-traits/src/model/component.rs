//! One fitted component.

use crate::traits::linalg::vector;
use crate::{Scalar, Status};

/// Where each view starts, and where the last ends.
pub fn offsets(widths: &[usize]) -> Vec<usize> {
    (0..=widths.len())
        .map(|view| widths[..view].iter().sum())
        .collect()
}

/// How rarely normal scores must give a sample its share, for it to stand out: the usual level of a test.
const OUTLIER_LEVEL: f64 = 0.05;

/// Bounds the chance that any of n normal scores has at least `share` of their sum of squares about the mean.
///
/// This is Grubbs's test. One score's share, times n/(n − 1), is Beta(1/2, b) with b = (n − 2)/2, whose tail beyond x
/// is at most the (1 − x)ᵇ of Beta(1, b).
fn chance_of_share(share: f64, samples: usize) -> f64 {
    let n = samples as f64;
    let x = (share * n / (n - 1.0)).min(1.0);
    n * (1.0 - x).powf((n - 2.0) / 2.0)
}

/// One component: the loadings v, the sample pattern u, and how well they fit the training data.
///
/// Methods that take the index of a view panic if there is no such view, as indexing does.
#[derive(Clone, Debug, PartialEq)]
pub struct Component<T> {
    pub(crate) v: Vec<T>,
    /// Where each view starts in `v`, and where the last ends.
    pub(crate) offsets: Vec<usize>,
    pub(crate) u: Vec<T>,
    pub(crate) scores: Vec<Vec<T>>,
    /// The component's part of the reconstruction is `gain` · uvᵀ.
    pub(crate) gain: T,
    /// The coordinates of Xv on the u of the earlier components and on its own.
    pub(crate) coupling: Vec<T>,
    pub(crate) eigenvalue: T,
    /// Between each pair of views, as a full M × M table.
    pub(crate) correlations: Vec<Vec<T>>,
    pub(crate) variance_explained: T,
    pub(crate) view_variance_explained: Vec<T>,
    pub(crate) approximation_error: T,
    pub(crate) disagreement: T,
    pub(crate) objective: T,
    pub(crate) lambdas: Vec<f64>,
    pub(crate) trace: Vec<T>,
    pub(crate) status: Status,
}

impl<T: Scalar> Component<T> {
    /// The loadings of all views, one view after another, with the largest in magnitude positive.
    ///
    /// They have the paper's scale, so that ‖Xv‖ = λ₁ in a dense fit. At ρ = ∞ that scale is zero
    /// unless the views can agree perfectly; v is then the limiting direction, of unit length.
    pub fn v(&self) -> &[T] {
        &self.v
    }

    /// The part vⱼ of [`v`](Self::v) that belongs to one view.
    pub fn loadings(&self, view: usize) -> &[T] {
        &self.v[self.offsets[view]..self.offsets[view + 1]]
    }

    /// The features of one view whose loadings are not zero.
    pub fn selected(&self, view: usize) -> Vec<usize> {
        self.loadings(view)
            .iter()
            .enumerate()
            .filter(|&(_, &v)| v != T::zero())
            .map(|(j, _)| j)
            .collect()
    }

    /// The λ that was used in each view, before any weights. They differ only under
    /// [`Sparsity::KeepPerView`](crate::Sparsity::KeepPerView), and are 0 where the fit has no λ.
    pub fn lambdas(&self) -> &[f64] {
        &self.lambdas
    }

    /// v/‖v‖.
    pub fn direction(&self) -> Vec<T> {
        let mut direction = self.v.clone();
        vector::normalize(&mut direction);
        direction
    }

    /// The d of the rank-one approximation d · u · directionᵀ. In the paper's scale it is ‖v‖.
    pub fn d(&self) -> T {
        self.gain * vector::norm(&self.v)
    }

    /// The unit vector along Xv, made orthogonal to the u of earlier components. Like the
    /// scores, it is empty in a fit from moments. Samples that lack a view count for less, or nothing, in its length.
    pub fn u(&self) -> &[T] {
        &self.u
    }

    /// The sample that makes most of the component, if one does, and its share uᵢ² of ‖u‖² = 1.
    ///
    /// Such a component describes an outlier, or a row of totals or annotation, and not the study. The share must be
    /// over one half, and too large to be chance: among 8 samples it must be over 0.71, and among 5 over 0.76.
    pub fn dominant_sample(&self) -> Option<(usize, T)> {
        let shares = self.u.iter().map(|&u| u * u);
        let (sample, share) = shares.enumerate().find(|&(_, share)| share > T::of(0.5))?;
        // Of two centred samples, each has one half whatever the data.
        let samples = self.u.len();
        if samples > 2 && chance_of_share(share.as_f64(), samples) < OUTLIER_LEVEL {
            return Some((sample, share));
        }
        None
    }

    /// The training samples' scores Xⱼvⱼ in one view.
    pub fn scores(&self, view: usize) -> &[T] {
        &self.scores[view]
    }

    /// The eigenvalue of X(I + ρYᵀY)⁻¹Xᵀ that belongs to u, where Y = XD. In a sparse fit it is uᵀXv.
    pub fn eigenvalue(&self) -> T {
        self.eigenvalue
    }

    /// Pearson's correlation between the views' training scores, averaged over pairs of views.
    /// Samples that lack a view are left out of it.
    pub fn correlation(&self) -> T {
        let views = self.correlations.len();
        let pairs = self
            .correlations
            .iter()
            .enumerate()
            .flat_map(|(i, row)| &row[..i]);
        pairs.copied().sum::<T>() / T::of((views * (views - 1) / 2) as f64)
    }

    /// Pearson's correlation between two views' training scores; 0 if either is constant.
    pub fn correlation_between(&self, first: usize, second: usize) -> T {
        self.correlations[first][second]
    }

    /// [`correlation`](Self::correlation), unless it is undefined because the component selects no feature of some view.
    pub fn defined_correlation(&self) -> Option<T> {
        let uses_all = (0..self.correlations.len()).all(|view| self.uses(view));
        uses_all.then(|| self.correlation())
    }

    /// [`correlation_between`](Self::correlation_between), unless the component selects no feature of one of the two views.
    pub fn defined_correlation_between(&self, first: usize, second: usize) -> Option<T> {
        (self.uses(first) && self.uses(second)).then(|| self.correlation_between(first, second))
    }

    /// Whether it selects some feature of a view.
    pub(crate) fn uses(&self, view: usize) -> bool {
        self.loadings(view).iter().any(|&v| v != T::zero())
    }

    /// The share of ‖X‖² along the direction, less what earlier components account for:
    /// (uᵀXv)² / (‖v‖²‖X‖²). At ρ = 0 it is PCA's, and the shares never sum to more than 1.
    ///
    /// ‖X‖² includes the features that were screened out. With gaps, only observed entries count.
    pub fn variance_explained(&self) -> T {
        self.variance_explained
    }

    /// The share of one view's own variance along its loadings: ‖Xⱼvⱼ‖² / (‖vⱼ‖²‖Xⱼ‖²).
    pub fn variance_explained_in(&self, view: usize) -> T {
        self.view_variance_explained[view]
    }

    /// The objective's first term, ‖X − uvᵀ‖², for this component alone.
    pub fn approximation_error(&self) -> T {
        self.approximation_error
    }

    /// The objective's second term without its weight ρ: ‖Yv‖², the sum over pairs of views of
    /// ‖Xᵢvᵢ − Xⱼvⱼ‖².
    pub fn disagreement(&self) -> T {
        self.disagreement
    }

    /// ‖X − uvᵀ‖² + ρ‖Yv‖² + λ‖v‖₁, or its limit at ρ = ∞. The other estimators state their own.
    pub fn objective(&self) -> T {
        self.objective
    }

    /// The objective after each iteration of a sparse fit, if a trace was asked for.
    pub fn trace(&self) -> &[T] {
        &self.trace
    }

    /// How the solver ended.
    pub fn status(&self) -> Status {
        self.status
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_holds_at_the_critical_values_of_grubbs_s_test() {
        // Two-sided, at 5%. The statistic G is the largest deviation over the standard deviation.
        for (samples, g) in [(5, 1.715), (10, 2.290), (20, 2.708)] {
            let share = g * g / (samples - 1) as f64;
            let bound = chance_of_share(share, samples);
            assert!((0.05..0.25).contains(&bound), "{samples}: {bound}");
        }
    }
}
