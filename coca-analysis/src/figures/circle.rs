//! The correlation circle.

use coca::{Component, Scalar, Views};
use coca_traits::internal::vector;

use super::features::{Chosen, Feature};

/// The correlations of some components' strongest features with each component's u.
///
/// The u of two components are orthogonal, so the two correlations of a feature without gaps lie in the unit circle
/// if the fit was centred.
#[derive(Clone, Debug)]
pub struct Circle {
    /// The features.
    pub chosen: Chosen,
    /// For each component, that of each feature.
    pub correlations: Vec<Vec<f64>>,
}

impl Circle {
    /// At most `most` features. `views` are the training views after [`prepare`](coca::Model::prepare).
    pub fn new<T: Scalar>(components: &[Component<T>], views: &Views<'_, T>, most: usize) -> Self {
        let chosen = Chosen::new(components, views.count(), most);
        let mut correlations = Vec::new();
        for component in components {
            let features = chosen.features.iter();
            correlations.push(
                features
                    .map(|&own| correlation(component, views, own))
                    .collect(),
            );
        }
        Self {
            chosen,
            correlations,
        }
    }
}

/// It is taken over the samples that have a value of the feature.
fn correlation<T: Scalar>(component: &Component<T>, views: &Views<'_, T>, feature: Feature) -> f64 {
    let u = component.u().iter().map(|u| u.as_f64());
    let pairs = feature.values(views).into_iter().zip(u);
    let (values, u): (Vec<f64>, Vec<f64>) = pairs.filter(|(value, _)| !value.is_nan()).unzip();
    if values.len() < 2 {
        0.0
    } else {
        vector::correlation(&values, &u)
    }
}
