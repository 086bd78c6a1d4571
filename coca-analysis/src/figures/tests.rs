//! The numbers behind the report's figures.

use coca::{Coca, LatentModel, Matrix, Views};

use super::{Circle, Feature, Heatmap, scaled_scores};

#[test]
fn at_rho_zero_the_circle_and_the_scores_are_those_of_pca() {
    let tables = LatentModel::illustrative().sample::<f64>(50, 1);
    let views = Views::new(&tables).unwrap();
    let model = Coca::new().rho(0.0).components(2).fit(&views).unwrap();
    let circle = Circle::new(model.components(), &views, usize::MAX);
    let features = &circle.chosen.features;
    assert_eq!(features.len(), views.features().iter().sum::<usize>());
    for (component, correlations) in model.components().iter().zip(&circle.correlations) {
        let joint = scaled_scores(component, &[component.scores(0), component.scores(1)]);
        // A standardised feature's correlation is its unit loading times the scores' standard deviation.
        let deviation = (joint.iter().map(|score| score * score).sum::<f64>() / 49.0).sqrt();
        for (feature, correlation) in features.iter().zip(correlations) {
            let loading = component.loadings(feature.view)[feature.column] / component.d();
            assert!((correlation - loading * deviation).abs() < 1e-8);
        }
    }
}

#[test]
fn a_heatmap_holds_each_standardised_value_under_its_own_sample() {
    let first = Matrix::from_columns(4, [[1.0, 5.0, f64::NAN, 3.0]]);
    let second = Matrix::from_columns(4, [[7.0; 4]]);
    let features = [0, 1].map(|view| Feature { view, column: 0 });
    let map = Heatmap::new(&Views::new([&first, &second]).unwrap(), &features, 10);
    assert_eq!(map.features, features);
    for (column, &sample) in map.samples.iter().enumerate() {
        let expected = [-1.0, 1.0, f64::NAN, 0.0][sample];
        let found = map.values[(0, column)];
        assert!((found - expected).abs() < 1e-12 || found.is_nan() && expected.is_nan());
        assert_eq!(map.values[(1, column)], 0.0);
    }
}
