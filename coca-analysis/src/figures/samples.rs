//! Where the training samples lie on a component.

use coca::{Component, Scalar};
use coca_traits::internal::vector;

/// Σ Xⱼvⱼ/‖v‖: the sum of some views' `scores`, with the whole component scaled to length 1.
pub fn scaled_scores<T: Scalar>(component: &Component<T>, scores: &[&[T]]) -> Vec<f64> {
    let length = vector::norm(component.v()).as_f64();
    let scaled = |own: &&[T]| own.iter().map(|score| score.as_f64() / length).collect();
    vector::sum(&scores.iter().map(scaled).collect::<Vec<Vec<f64>>>())
}

/// One view's scores Xⱼvⱼ/‖v‖ on a component of any fit, with the sign that makes it most like `reference`.
pub fn aligned_scores<T: Scalar>(
    component: &Component<T>,
    view: usize,
    reference: &Component<T>,
) -> Vec<f64> {
    let mut scores = scaled_scores(component, &[component.scores(view)]);
    if vector::cosine(component.u(), reference.u()) < T::zero() {
        vector::scale(&mut scores, -1.0);
    }
    scores
}
