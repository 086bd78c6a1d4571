//! Measures of a classifier, with ties handled as scikit-learn handles them.
//!
//! Each returns `None` where it is not defined: for lists of unequal length, a score that is NaN,
//! or a class that is absent.

use coca_traits::Matrix;
use coca_traits::internal::vector;

use crate::Spread;

/// The false and true positives at each distinct threshold, from the highest score down.
fn counts(scores: &[f64], positive: &[bool]) -> Option<Vec<(f64, f64)>> {
    if scores.len() != positive.len() || scores.iter().any(|score| score.is_nan()) {
        return None;
    }
    let (mut counts, mut so_far) = (Vec::new(), (0.0, 0.0));
    for tie in vector::descending(scores).chunk_by(|&a, &b| scores[a] == scores[b]) {
        let hits = tie.iter().filter(|&&row| positive[row]).count();
        so_far = (so_far.0 + (tie.len() - hits) as f64, so_far.1 + hits as f64);
        counts.push(so_far);
    }
    (so_far.0 > 0.0 && so_far.1 > 0.0).then_some(counts)
}

/// The ROC curve, as (false positive rate, true positive rate) from (0, 0) to (1, 1).
pub fn roc_curve(scores: &[f64], positive: &[bool]) -> Option<Vec<(f64, f64)>> {
    let counts = counts(scores, positive)?;
    let (negatives, positives) = *counts.last()?;
    Some(
        [(0.0, 0.0)]
            .iter()
            .chain(&counts)
            .map(|(wrong, right)| (wrong / negatives, right / positives))
            .collect(),
    )
}

/// The precision-recall curve, as (recall, precision) from (0, 1) on.
pub fn precision_recall_curve(scores: &[f64], positive: &[bool]) -> Option<Vec<(f64, f64)>> {
    let counts = counts(scores, positive)?;
    let positives = counts.last()?.1;
    let points = counts
        .iter()
        .map(|(wrong, right)| (right / positives, right / (right + wrong)));
    Some(std::iter::once((0.0, 1.0)).chain(points).collect())
}

/// The area under the ROC curve: the chance that a positive outscores a negative, a tie counting half.
pub fn auroc(scores: &[f64], positive: &[bool]) -> Option<f64> {
    Some(
        roc_curve(scores, positive)?
            .windows(2)
            .map(|p| (p[1].0 - p[0].0) * (p[1].1 + p[0].1) / 2.0)
            .sum(),
    )
}

/// The area under the precision-recall curve, as average precision: Σ (Rₖ − Rₖ₋₁) Pₖ.
pub fn auprc(scores: &[f64], positive: &[bool]) -> Option<f64> {
    Some(
        precision_recall_curve(scores, positive)?
            .windows(2)
            .map(|p| (p[1].0 - p[0].0) * p[1].1)
            .sum(),
    )
}

/// Hand and Till's multi-class AUROC: the mean over ordered pairs of classes (i, j) of the AUROC of
/// the score for i among the samples of i and j.
///
/// `scores` has a row for each sample and a column for each class. Absent classes are skipped.
pub fn multiclass_auroc(scores: &Matrix<f64>, classes: &[usize]) -> Option<f64> {
    let present = present(scores, classes)?;
    let pair = |(i, j): (usize, usize)| {
        let both = scores
            .column(i)
            .iter()
            .zip(classes)
            .filter(|&(_, &class)| class == i || class == j);
        let (scores, positive): (Vec<f64>, Vec<bool>) =
            both.map(|(&score, &class)| (score, class == i)).unzip();
        auroc(&scores, &positive)
    };
    let pairs = present.iter().flat_map(|&i| {
        present
            .iter()
            .filter(move |&&j| j != i)
            .map(move |&j| (i, j))
    });
    Some(Spread::of(&pairs.map(pair).collect::<Option<Vec<_>>>()?).mean)
}

/// With two columns of `scores`, the [`auprc`] of class 1. With more, the mean over the classes
/// that are present of each one's AUPRC against the rest.
pub fn multiclass_auprc(scores: &Matrix<f64>, classes: &[usize]) -> Option<f64> {
    let judged = present(scores, classes)?
        .into_iter()
        .skip(usize::from(scores.columns() == 2));
    let one = |class: usize| {
        auprc(
            scores.column(class),
            &classes.iter().map(|&c| c == class).collect::<Vec<_>>(),
        )
    };
    Some(Spread::of(&judged.map(one).collect::<Option<Vec<_>>>()?).mean)
}

/// The share of samples whose highest score is not their class's. A tie goes to the first class.
pub fn misclassification(scores: &Matrix<f64>, classes: &[usize]) -> Option<f64> {
    let predicted = |row: usize| {
        let own: Vec<f64> = (0..scores.columns()).map(|j| scores[(row, j)]).collect();
        vector::argmax(&own)
    };
    let wrong = || {
        classes
            .iter()
            .enumerate()
            .filter(|&(row, &class)| predicted(row) != class)
            .count()
    };
    (is_valid(scores, classes) && !classes.is_empty())
        .then(|| wrong() as f64 / classes.len() as f64)
}

fn is_valid(scores: &Matrix<f64>, classes: &[usize]) -> bool {
    scores.rows() == classes.len()
        && classes.iter().all(|&class| class < scores.columns())
        && !scores.data().iter().any(|x| x.is_nan())
}

fn present(scores: &Matrix<f64>, classes: &[usize]) -> Option<Vec<usize>> {
    let present: Vec<usize> = (0..scores.columns())
        .filter(|class| classes.contains(class))
        .collect();
    (is_valid(scores, classes) && present.len() > 1).then_some(present)
}
