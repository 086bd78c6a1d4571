//! The metrics, against scikit-learn's values on scores with many ties.

use approx::assert_relative_eq;
use coca::{Matrix, metrics};

#[test]
fn they_match_scikit_learn() {
    let classes: Vec<usize> = (0..14).map(|i| (i * i + i / 3) % 3).collect();
    let positive: Vec<bool> = classes.iter().map(|&class| class == 0).collect();
    let scores = Matrix::from_fn(14, 3, |i, j| {
        [i * 7 % 5 + 1, i * 3 % 4 + 1, 10 - i * 7 % 5 - i * 3 % 4][j] as f64
    });
    for (found, expected) in [
        (metrics::auroc(scores.column(0), &positive), 0.5125),
        (
            metrics::auprc(scores.column(0), &positive),
            0.3229437229437229,
        ),
        (
            metrics::multiclass_auroc(&scores, &classes),
            0.5086805555555557,
        ),
        (
            metrics::multiclass_auprc(&scores, &classes),
            0.36280663780663786,
        ),
        (
            metrics::misclassification(&scores, &classes),
            0.5714285714285714,
        ),
    ] {
        assert_relative_eq!(found.unwrap(), expected, epsilon = 1e-14);
    }
}

#[test]
fn they_are_none_where_undefined() {
    assert_eq!(metrics::auroc(&[1.0, 2.0], &[true, true]), None);
    assert_eq!(metrics::auroc(&[1.0, f64::NAN], &[true, false]), None);
    assert_eq!(metrics::auprc(&[1.0], &[true, false]), None);
    assert_eq!(
        metrics::multiclass_auroc(&Matrix::zeros(2, 2), &[0, 2]),
        None
    );
}
