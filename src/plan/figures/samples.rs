//! Where the training samples lie on a component.

use coca_traits::internal::vector;
use coca_traits::{Component, Model, Scalar};

/// Xⱼvⱼ/‖v‖: one view's scores, with the whole component scaled to length 1.
fn view_scores<T: Scalar>(component: &Component<T>, view: usize) -> Vec<f64> {
    let length = vector::norm(component.v()).as_f64();
    component.scores(view).iter().map(|score| score.as_f64() / length).collect()
}

/// One view's scores Xⱼvⱼ/‖v‖ on a component of any fit, with the sign that makes it most like `reference`.
pub fn aligned_scores<T: Scalar>(component: &Component<T>, view: usize, reference: &Component<T>) -> Vec<f64> {
    let mut scores = view_scores(component, view);
    if vector::cosine(component.u(), reference.u()) < T::zero() {
        vector::scale(&mut scores, -1.0);
    }
    scores
}

/// Xv/‖v‖: the sum of the views' scores. At ρ = 0 these are PCA's scores.
pub fn joint_scores<T: Scalar>(model: &Model<T>, component: usize) -> Vec<f64> {
    let component = &model.components()[component];
    let by_view: Vec<Vec<f64>> = (0..model.features().len()).map(|view| view_scores(component, view)).collect();
    vector::sum(&by_view)
}
