//! From a solver's loadings to a model: signs, scores and measures of fit.

use super::method::{Direction, Scale, Solution};
use crate::data::Design;
use crate::model::{Component, Confidence, Model, ScoreProducts, offsets};
use crate::support::parallel::try_map;
use crate::traits::linalg::vector;
use crate::{Error, Matrix, Result, Scalar, Warning};

/// Builds one model from each solution, reading the data once for all of them.
pub fn assemble<T: Scalar>(
    design: &Design<'_, T>,
    mut solutions: Vec<Solution<T>>,
) -> Result<Vec<Model<T>>> {
    crate::support::parallel::map(solutions.iter_mut().flat_map(|s| &mut s.directions), |d| {
        vector::orient(&mut d.v)
    });
    let loadings: Vec<&[T]> = solutions
        .iter()
        .flat_map(|s| &s.directions)
        .map(|d| d.v.as_slice())
        .collect();
    let mut scores = design.training_scores(&loadings)?.into_iter();
    let scored = solutions.into_iter().map(|s| {
        (
            scores.by_ref().take(s.directions.len()).collect::<Vec<_>>(),
            s,
        )
    });
    try_map(
        scored,
        |(
            scores,
            Solution {
                setting,
                directions,
                warnings,
            },
        )| {
            let mut earlier = Matrix::zeros(scores.first().map_or(0, |views| views[0].len()), 0);
            let mut components: Vec<Component<T>> = Vec::new();
            for (direction, scores) in directions.into_iter().zip(scores) {
                components
                    .last()
                    .inspect(|last| earlier.push_column(&last.u));
                components.push(component(design, setting.rho, direction, scores, &earlier)?);
            }
            let origin = &design.origin;
            let score_products = (!design.has_samples() && !components.is_empty())
                .then(|| ScoreProducts::of_training(&components, origin.samples));
            for component in components.iter_mut().filter(|_| !design.has_samples()) {
                component
                    .scores
                    .iter_mut()
                    .chain([&mut component.u])
                    .for_each(Vec::clear);
            }
            let remarks = components
                .iter()
                .enumerate()
                .flat_map(|(k, component)| remarks(k, component));
            let warnings = origin
                .warnings
                .iter()
                .cloned()
                .chain(remarks)
                .chain(warnings)
                .collect();
            Ok(Model {
                setting,
                samples: origin.samples,
                allows_missing: origin.allows_missing,
                preparation: origin.preparation.clone(),
                preprocessing: origin.preprocessing.clone(),
                outcome: origin.outcome.clone(),
                is_supervised: design.outcome().is_some(),
                confidence: Confidence::FULL,
                score_products,
                components,
                warnings,
                names: design.names.clone(),
                older_format: None,
            })
        },
    )
}

/// The warnings that hold for a component whichever solver found it.
fn remarks<T: Scalar>(component: usize, fitted: &Component<T>) -> impl Iterator<Item = Warning> {
    let empty = (0..fitted.scores.len()).filter(|&view| !fitted.uses(view));
    let unfinished = (!fitted.status.converged()).then_some(Warning::NotConverged { component });
    empty
        .map(move |view| Warning::EmptyView { component, view })
        .chain(unfinished)
}

fn component<T: Scalar>(
    design: &Design<'_, T>,
    rho: f64,
    Direction {
        v,
        scale,
        status,
        lambdas,
        trace,
        ..
    }: Direction<T>,
    scores: Vec<Vec<T>>,
    earlier: &Matrix<T>,
) -> Result<Component<T>> {
    let mut u = vector::sum(&scores);
    let mut coupling = vector::project_off(&mut u, earlier);
    let along = vector::normalize(&mut u);
    let length = vector::norm(&v);
    if !(along.is_normal() && length.is_normal()) {
        return Err(Error::numerical("the fit"));
    }
    coupling.push(along);
    let (gain, eigenvalue, l1) = match scale {
        Scale::Eigenvalue(eigenvalue) => (T::one(), eigenvalue, T::zero()),
        Scale::Penalized(l1) => (T::one(), along, l1),
        Scale::Free => (along / length / length, along, T::zero()),
        Scale::Own { eigenvalue, .. } => (along / length / length, eigenvalue, T::zero()),
        Scale::Vanishing => (T::zero(), T::zero(), T::zero()),
    };

    let views = 0..design.views();
    let mut correlations = vec![vec![T::one(); views.len()]; views.len()];
    let mut disagreement = T::zero();
    for (i, j) in views.clone().flat_map(|i| (0..i).map(move |j| (i, j))) {
        correlations[i][j] = if design.has_samples() {
            vector::correlation(&scores[i], &scores[j])
        } else {
            let centred_rows = u.len() - usize::from(!design.origin.centered);
            vector::cosine(&scores[i][..centred_rows], &scores[j][..centred_rows])
        };
        correlations[j][i] = correlations[i][j];
        if scale != Scale::Vanishing {
            disagreement += vector::distance(&scores[i], &scores[j]).powi(2);
        }
    }
    let totals: Vec<T> = design
        .origin
        .whole_totals
        .iter()
        .map(|&total| T::of(total))
        .collect();
    let share_in = |view: usize| match vector::norm(&v[design.span(view)]) {
        length if length > T::zero() => {
            (vector::norm(&scores[view]) / length).powi(2) / totals[view]
        }
        zero => zero,
    };
    // ‖X − uvᵀ‖² = ‖X‖² − 2uᵀXv + ‖v‖².
    let approximation_error =
        (design.total() - gain * (along + along - gain * length * length)).max(T::zero());
    let penalty = if rho.is_finite() {
        T::of(rho) * disagreement
    } else {
        T::zero()
    };
    // Beyond this, ρ times the rounding errors of the scores could show in the penalty.
    let is_huge_rho = rho.is_finite() && T::of(rho) * along * T::epsilon().sqrt() > T::one();
    let objective = match scale {
        Scale::Own { objective, .. } => objective,
        // Theorem 1 gives the minimum without that product.
        Scale::Eigenvalue(_) if is_huge_rho => (design.total() - eigenvalue).max(T::zero()),
        _ => approximation_error + penalty + l1,
    };
    Ok(Component {
        offsets: offsets(&design.features()),
        variance_explained: (along / length).powi(2) / totals.iter().copied().sum(),
        view_variance_explained: views.map(share_in).collect(),
        objective,
        lambdas: if lambdas.is_empty() {
            vec![0.0; design.views()]
        } else {
            lambdas
        },
        trace,
        v: design.expand(v),
        u,
        scores,
        gain,
        coupling,
        eigenvalue,
        correlations,
        approximation_error,
        disagreement,
        status,
    })
}
