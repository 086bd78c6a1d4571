//! The correlation circle.

use coca_traits::internal::vector;
use coca_traits::{Component, Scalar, Views};

use super::features::Feature;

/// Each feature's correlation with the component's u, over the samples that have a value of it.
///
/// The u of two components are orthogonal, so the two correlations of a feature without gaps lie in the unit circle
/// if the fit was centred. `views` are the training views after [`prepare`](coca_traits::Model::prepare).
pub fn correlations<T: Scalar>(
    component: &Component<T>,
    views: &Views<'_, T>,
    features: &[Feature],
) -> Vec<f64> {
    let correlation = |feature: &Feature| {
        let pairs = feature
            .values(views)
            .into_iter()
            .zip(component.u().iter().map(|u| u.as_f64()));
        let (values, u): (Vec<f64>, Vec<f64>) = pairs.filter(|(value, _)| !value.is_nan()).unzip();
        if values.len() < 2 {
            0.0
        } else {
            vector::correlation(&values, &u)
        }
    };
    features.iter().map(correlation).collect()
}
