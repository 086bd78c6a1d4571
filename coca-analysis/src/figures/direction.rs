//! A component's loadings as people are shown them: scaled to length 1, the largest first.

use coca::{Component, Scalar};

/// One feature's entry of v/‖v‖.
#[derive(Clone, Copy)]
pub struct Loading {
    pub feature: usize,
    pub value: f64,
}

/// ‖v‖.
pub fn length<T: Scalar>(component: &Component<T>) -> f64 {
    component
        .v()
        .iter()
        .fold(0.0, |length, x| length.hypot(x.as_f64()))
}

/// A view's selected features, the largest first.
pub fn ranked<T: Scalar>(component: &Component<T>, view: usize) -> Vec<Loading> {
    let length = length(component);
    let entry = |(feature, v): (usize, &T)| Loading {
        feature,
        value: v.as_f64() / length,
    };
    let mut entries: Vec<Loading> = component
        .loadings(view)
        .iter()
        .enumerate()
        .map(entry)
        .collect();
    entries.retain(|entry| entry.value != 0.0);
    entries.sort_by(|a, b| b.value.abs().total_cmp(&a.value.abs()));
    entries
}
