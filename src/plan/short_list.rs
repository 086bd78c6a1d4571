//! What a few features would retain, beside the choice of a default tuning.

use coca_cv::{Candidate, CrossValidation, Tuning};
use coca_traits::{Scalar, Sparsity, Views};

use super::{FitPlan, Formulation, TuningPlan};

/// A list to read, one for a panel, and one for an enrichment analysis.
const COUNTS: [usize; 3] = [10, 30, 100];

/// One value of ρ in so many is tried. A count takes a search over λ, so the list then costs about as much as the grid.
const THINNING: usize = 3;

/// A supervised tuning is dense, and far cheaper than any search over λ. Beyond this many entries times components, the
/// list would add more than a few seconds to it.
const MOST_SUPERVISED_WORK: usize = 1_000_000;

/// The best setting with so many features.
#[derive(Clone, Debug)]
pub struct ShortFit {
    /// The features of each component, over all views.
    pub keep: usize,
    /// How it fared on the tuning's own splits.
    pub candidate: Candidate,
    /// Its mean over the chosen setting's, or the inverse for an error. There is none if that would divide by 0 or less.
    pub retained: Option<f64>,
}

impl TuningPlan {
    /// The short list beside a `tuning` by `search`. It is empty if the plan sets the sparsity, or if it cannot be had cheaply.
    pub fn short_list<T: Scalar>(
        &self,
        fit: &FitPlan,
        search: CrossValidation<'_, T>,
        tuning: &Tuning<T>,
        views: &Views<'_, T>,
    ) -> Vec<ShortFit> {
        let features: usize = views
            .features()
            .iter()
            .map(|&own| own.min(fit.screen.unwrap_or(own)))
            .sum();
        let work = views.samples() * features * tuning.model().components().len();
        let is_dear = fit.supervise && work > MOST_SUPERVISED_WORK;
        let counts: Vec<usize> = COUNTS
            .into_iter()
            .filter(|&count| count < features)
            .collect();
        if !self.selection.is_empty()
            || fit.formulation != Formulation::Coca
            || is_dear
            || counts.is_empty()
        {
            return Vec::new();
        }
        let search = search.rhos(thinned(tuning.rhos(), tuning.chosen().setting.rho));
        let best = |keep: usize| {
            // Each count runs alone. Started from another's fit, it could reach a minimum that a single fit does not.
            let short = search
                .clone()
                .sparsities([Sparsity::Keep(keep)])
                .run(views)
                .ok()?;
            let candidate = short.best();
            Some(ShortFit {
                keep,
                candidate: candidate.clone(),
                retained: retained(tuning, candidate.spread.mean),
            })
        };
        counts.into_iter().filter_map(best).collect()
    }
}

fn retained<T: Scalar>(tuning: &Tuning<T>, mean: f64) -> Option<f64> {
    let chosen = tuning.chosen().spread.mean;
    let [over, under] = if tuning.higher_is_better() {
        [mean, chosen]
    } else {
        [chosen, mean]
    };
    if under > 0.0 {
        Some(over / under)
    } else {
        None
    }
}

/// Some of the finite `rhos`, evenly spread, with the `chosen` one among them.
fn thinned(rhos: &[f64], chosen: f64) -> Vec<f64> {
    let finite: Vec<f64> = rhos.iter().copied().filter(|rho| rho.is_finite()).collect();
    let place = finite.iter().position(|&rho| rho == chosen).unwrap_or(0);
    finite
        .into_iter()
        .skip(place % THINNING)
        .step_by(THINNING)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_chosen_rho() {
        assert_eq!(thinned(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0], 4.0), [1.0, 4.0]);
    }
}
