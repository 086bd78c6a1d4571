//! The features that a figure shows, and their values.

use std::collections::HashSet;

use coca::{Component, Scalar, Views};
use coca_traits::internal::vector;

/// A column of a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Feature {
    /// The view.
    pub view: usize,
    /// The column in it.
    pub column: usize,
}

impl Feature {
    /// Its values, with NaN for a gap.
    pub(super) fn values<T: Scalar>(self, views: &Views<'_, T>) -> Vec<f64> {
        (0..views.samples())
            .map(|row| views.entry(self.view, row, self.column).as_f64())
            .collect()
    }

    /// Its values less their mean, over their standard deviation with n − 1. A constant gives zeros.
    pub(super) fn standardized<T: Scalar>(self, views: &Views<'_, T>) -> Vec<f64> {
        let mut values = self.values(views);
        let mut observed: Vec<f64> = values
            .iter()
            .copied()
            .filter(|value| !value.is_nan())
            .collect();
        if observed.is_empty() {
            return values;
        }
        vector::center(&mut observed);
        vector::normalize(&mut observed);
        let factor = (observed.len() as f64 - 1.0).sqrt();
        for (value, unit) in values
            .iter_mut()
            .filter(|value| !value.is_nan())
            .zip(observed)
        {
            *value = factor * unit;
        }
        values
    }
}

/// The features that some components select, or the strongest of them.
#[derive(Clone, Debug)]
pub struct Chosen {
    /// Every view's largest loading on every component comes first, then every second largest, and so on. So no view
    /// is crowded out by one whose loadings are larger.
    pub features: Vec<Feature>,
    /// How many the components select in all.
    pub selected: usize,
}

impl Chosen {
    /// At most `most` features of `components`, which have so many `views`.
    pub fn new<T: Scalar>(components: &[Component<T>], views: usize, most: usize) -> Self {
        let mut ranked: Vec<(usize, Feature)> = Vec::new();
        for component in components {
            for view in 0..views {
                let columns = by_weight(component, view).into_iter();
                ranked.extend(columns.map(|column| Feature { view, column }).enumerate());
            }
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        let mut seen = HashSet::new();
        let mut features = Vec::new();
        for (_, feature) in ranked {
            let is_new = seen.insert(feature);
            if is_new && features.len() < most {
                features.push(feature);
            }
        }
        Self {
            features,
            selected: seen.len(),
        }
    }
}

/// The columns of a view that a component selects, the largest loading first.
pub(super) fn by_weight<T: Scalar>(component: &Component<T>, view: usize) -> Vec<usize> {
    let weight = |column: usize| component.loadings(view)[column].as_f64().abs();
    let mut columns = component.selected(view);
    columns.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
    columns
}
