//! The clustered heatmap.

use coca::{Component, Matrix, Scalar, Views};

use super::features::{Chosen, Feature};
use super::reduce::thinned;
use super::tree::{Join, Tree};

/// More samples than this would be under three pixels wide.
const MOST_SAMPLES: usize = 250;

/// Some features' values in some samples, with both in the order of their dendrograms.
#[derive(Clone, Debug)]
pub struct Heatmap {
    /// The feature of each row.
    pub features: Vec<Feature>,
    /// How many features there were to choose from.
    pub selected: usize,
    /// The sample of each column.
    pub samples: Vec<usize>,
    /// Standard deviations from the feature's mean over all samples, and NaN for a gap.
    pub values: Matrix<f64>,
    /// The dendrogram of the rows.
    pub feature_joins: Vec<Join>,
    /// That of the columns.
    pub sample_joins: Vec<Join>,
}

impl Heatmap {
    /// That of the strongest features of some `components`, at most `most` of them.
    pub(crate) fn of_strongest<T: Scalar>(
        components: &[Component<T>],
        views: &Views<'_, T>,
        most: usize,
    ) -> Self {
        let Chosen { features, selected } = Chosen::new(components, views.count(), most);
        Self {
            selected,
            ..Self::new(views, &features, MOST_SAMPLES)
        }
    }

    /// Clusters `features` and at most `most_samples` samples. In the distances, a gap counts as the feature's mean.
    ///
    /// `views` are the training views after [`prepare`](coca::Model::prepare).
    pub(super) fn new<T: Scalar>(
        views: &Views<'_, T>,
        features: &[Feature],
        most_samples: usize,
    ) -> Self {
        let samples = thinned(views.samples(), most_samples);
        let row = |feature: &Feature| {
            let all = feature.standardized(views);
            samples.iter().map(|&sample| all[sample]).collect()
        };
        let rows: Vec<Vec<f64>> = features.iter().map(row).collect();

        let filled = |&value: &f64| if value.is_nan() { 0.0 } else { value };
        let by_feature: Vec<Vec<f64>> = rows
            .iter()
            .map(|row| row.iter().map(filled).collect())
            .collect();
        let by_sample: Vec<Vec<f64>> = (0..samples.len())
            .map(|column| by_feature.iter().map(|row| row[column]).collect())
            .collect();
        let down = Tree::ward(&by_feature);
        let across = Tree::ward(&by_sample);
        Self {
            features: down.order.iter().map(|&row| features[row]).collect(),
            selected: features.len(),
            samples: across.order.iter().map(|&column| samples[column]).collect(),
            values: Matrix::from_fn(features.len(), samples.len(), |i, j| {
                rows[down.order[i]][across.order[j]]
            }),
            feature_joins: down.joins,
            sample_joins: across.joins,
        }
    }
}
