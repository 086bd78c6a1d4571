//! The figures of a fit with gaps, which must rest on what was observed.

use std::collections::BTreeSet;

use super::incomplete::LEAST_COMPLETE;
use crate::data::{Design, Gap};
use crate::model::{Component, Model, Read, ScoreProducts, Scores, score};
use crate::traits::linalg::vector;
use crate::{Result, Scalar, Warning};

/// Gives a model that was fitted to filled data the scores that `transform` gives, and shares of variance that leave the
/// fills out. `complete` are the samples with every view, if the others were weighted down in the fit.
pub fn restate<T: Scalar>(
    model: &mut Model<T>,
    design: &Design<'_, T>,
    views: &[Read<'_, T>],
    complete: Option<&[usize]>,
) -> Result<()> {
    let mut scores = score(std::slice::from_ref(model), views)?.swap_remove(0);
    learn_score_products(model, views, &scores);
    model.infer_lacking(views, &mut scores)?;
    if let Some(complete) = complete {
        for (component, scores) in model.components.iter_mut().zip(select(&scores, complete)) {
            learn_agreement(component, &scores);
        }
        model.warnings.insert(
            0,
            Warning::IncompleteSamples {
                count: design.rows() - complete.len(),
            },
        );
    }

    for k in 0..model.components.len() {
        let (earlier, rest) = model.components.split_at_mut(k);
        let component = &mut rest[0];
        component.scores = scores
            .views()
            .iter()
            .map(|view| view.column(k).to_vec())
            .collect();
        if complete.is_some() {
            component.u = pattern(component, earlier);
        }
        let unfilled: Vec<&[T]> = scores
            .unfilled()
            .iter()
            .map(|view| view.column(k))
            .collect();
        restate_variance(component, design, views, &unfilled);
    }
    Ok(())
}

/// The scores of some `rows`, for each component and view.
fn select<T: Scalar>(scores: &Scores<T>, rows: &[usize]) -> Vec<Vec<Vec<T>>> {
    let of_component = |k: usize| {
        let views = scores.views().iter();
        views
            .map(|view| rows.iter().map(|&row| view[(row, k)]).collect())
            .collect()
    };
    (0..scores.view(0).columns()).map(of_component).collect()
}

/// If some samples lack a view, learns from the others how to estimate its scores. If there are too few others, the scores that
/// UVᵀ gave must serve.
fn learn_score_products<T: Scalar>(
    model: &mut Model<T>,
    views: &[Read<'_, T>],
    scores: &Scores<T>,
) {
    let samples = scores.view(0).rows();
    let lacking: BTreeSet<usize> = views.iter().flat_map(|view| model.lacking(view)).collect();
    if lacking.is_empty() || model.components.is_empty() {
        return;
    }
    let are_enough = samples - lacking.len() >= model.components.len() + LEAST_COMPLETE;
    let rows: Vec<usize> = (0..samples)
        .filter(|row| !are_enough || !lacking.contains(row))
        .collect();
    model.score_products = Some(ScoreProducts::new(&select(scores, &rows), rows.len()));
}

/// Takes the agreement between views from the `scores` of complete samples.
fn learn_agreement<T: Scalar>(component: &mut Component<T>, scores: &[Vec<T>]) {
    for (i, j) in (0..scores.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        component.correlations[i][j] = vector::correlation(&scores[i], &scores[j]);
        component.correlations[j][i] = component.correlations[i][j];
    }
}

/// The u of every sample, from Xvₖ = Σₗ couplingₖₗ uₗ.
fn pattern<T: Scalar>(component: &Component<T>, earlier: &[Component<T>]) -> Vec<T> {
    let mut u = vector::sum(&component.scores);
    earlier
        .iter()
        .zip(&component.coupling)
        .for_each(|(other, &coupling)| T::axpy(&mut u, -coupling, &other.u));
    vector::scale(&mut u, component.coupling[earlier.len()].recip());
    u
}

/// What the best multiple of avᵀ explains of the observed entries is (aᵀX₀v)² / Σ aᵢ²vⱼ², where X₀ has zeros in the gaps
/// and the sum is over observed entries. Without gaps that is the usual figure.
fn restate_variance<T: Scalar>(
    component: &mut Component<T>,
    design: &Design<'_, T>,
    views: &[Read<'_, T>],
    unfilled: &[&[T]],
) {
    let v: Vec<f64> = design
        .restrict(component.v())
        .into_iter()
        .map(T::as_f64)
        .collect();
    let inner = |a: &[T], view: usize| {
        a.iter()
            .zip(unfilled[view])
            .map(|(a, s)| a.as_f64() * s.as_f64())
            .sum::<f64>()
    };
    let size = |a: &[T], view: usize| observed_squares(a, &v[design.span(view)], &views[view].gaps);
    let share = |inner: f64, size: f64, total: f64| {
        if size > 0.0 {
            T::of(inner / size * inner / total)
        } else {
            T::zero()
        }
    };

    let totals = &design.origin.whole_totals;
    for (view, scores) in component.scores.iter().enumerate() {
        component.view_variance_explained[view] =
            share(inner(scores, view), size(scores, view), totals[view]);
    }
    let all_inner = (0..views.len()).map(|view| inner(&component.u, view)).sum();
    let all_size = (0..views.len()).map(|view| size(&component.u, view)).sum();
    component.variance_explained = share(all_inner, all_size, totals.iter().sum());
}

/// Σ aᵢ²vⱼ² over the entries that are no gaps.
fn observed_squares<T: Scalar>(a: &[T], v: &[f64], gaps: &[Gap]) -> f64 {
    let mut by_row = vec![vector::norm_squared(v); a.len()];
    gaps.iter()
        .for_each(|&(row, column)| by_row[row] -= v[column].powi(2));
    a.iter()
        .zip(by_row)
        .map(|(a, squares)| a.as_f64().powi(2) * squares.max(0.0))
        .sum()
}
