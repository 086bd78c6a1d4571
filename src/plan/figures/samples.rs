//! Where the training samples lie on a component.

use coca_traits::internal::vector;
use coca_traits::{Component, Model, Scalar};

/// Xⱼvⱼ/‖v‖: one view's scores, with the whole component scaled to length 1.
pub fn view_scores<T: Scalar>(component: &Component<T>, view: usize) -> Vec<f64> {
    let length = vector::norm(component.v()).as_f64();
    component.scores(view).iter().map(|score| score.as_f64() / length).collect()
}

/// Xv/‖v‖: the sum of the views' scores. At ρ = 0 these are PCA's scores.
pub fn joint_scores<T: Scalar>(model: &Model<T>, component: usize) -> Vec<f64> {
    let component = &model.components()[component];
    let by_view: Vec<Vec<f64>> = (0..model.features().len()).map(|view| view_scores(component, view)).collect();
    vector::sum(&by_view)
}
