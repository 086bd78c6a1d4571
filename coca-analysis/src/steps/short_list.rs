//! What a few features would retain, beside the choice of a default tuning.

use coca::{Model, Result, Scalar, Sparsity, Views};

use super::search::cross_validation;
use crate::findings::{ShortFit, Surface, Tried};
use crate::job::Job;
use crate::notice::Step;
use crate::spec::{Formulation, Spec};

/// The lists' sizes: 10 features to read, 30 for an assay panel, and 100 for an enrichment analysis.
const COUNTS: [usize; 3] = [10, 30, 100];

/// One value of ρ in so many is tried. A count takes a search over λ, so the list then costs about as much as the grid.
const THINNING: usize = 3;

/// A supervised tuning is dense, and far cheaper than any search over λ. Beyond this many entries times components, the
/// list would add more than a few seconds to it.
const MOST_SUPERVISED_WORK: usize = 1_000_000;

/// Finds the short list, if a search asks for one and leaves the sparsity open.
pub fn find<T: Scalar>(job: &mut Job<'_, T>, model: &Model<T>, views: &Views<'_, T>) -> Result<()> {
    let (Some(options), Some(surface)) = (&job.spec.search, job.findings.surface.clone()) else {
        return Ok(());
    };
    if !options.short_list || job.spec.has_sparsity() || job.spec.formulation != Formulation::Coca {
        return Ok(());
    }
    let search = cross_validation(job, options)?.rhos(thinned(&surface.rhos, model.rho()));
    for keep in counts(&job.spec, model, views) {
        // Each count runs alone. Started from another's fit, it could reach a minimum that a single fit does not.
        let tuning = search
            .clone()
            .sparsities([Sparsity::Keep(keep)])
            .progress(job.progress("short fits"))
            .tune(views);
        if let Some(tuning) = job.optional(Step::ShortList(keep), tuning)? {
            job.findings.short_list.push(ShortFit {
                keep,
                tried: Tried::of(tuning.best()),
                retained: retained(&surface, tuning.best().spread.mean),
                command: None,
            });
        }
    }
    Ok(())
}

/// The counts that are fewer than all the features. There are none if the list would cost far more than the search did.
fn counts<T: Scalar>(spec: &Spec, model: &Model<T>, views: &Views<'_, T>) -> Vec<usize> {
    let screen = spec.screen.unwrap_or(usize::MAX);
    let features: usize = views.features().iter().map(|&own| own.min(screen)).sum();
    let work = views.samples() * features * model.components().len();
    if spec.supervise && work > MOST_SUPERVISED_WORK {
        return Vec::new();
    }
    let fewer = COUNTS.into_iter().filter(|&count| count < features);
    fewer.collect()
}

fn retained(surface: &Surface, mean: f64) -> Option<f64> {
    let chosen = surface.tried[surface.chosen].mean;
    let [over, under] = if surface.higher_is_better {
        [mean, chosen]
    } else {
        [chosen, mean]
    };
    (under > 0.0).then(|| over / under)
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
