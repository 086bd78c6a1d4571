//! The numbers of those figures that need the training data.

use coca::{Error, Model, Result, Scalar, Setting, Sparsity, Views};
use coca_traits::internal::{Monitor, Prepared};

use crate::figures::{Circle, Figures, Heatmap};
use crate::job::Job;
use crate::notice::Step;
use crate::spec::Formulation;

/// The most features in the circle that leave room for names, and in a heatmap that fits a page.
const FEATURES: usize = 60;

/// The residual at which a dense fit by passes is near enough for a figure.
const TOLERANCE: f64 = 1e-2;

/// A figure that fails becomes a notice.
pub fn for_report<T: Scalar>(
    job: &mut Job<'_, T>,
    model: &Model<T>,
    views: &Views<'_, T>,
) -> Result<Figures<T>> {
    let path = path(job, model, views);
    let mut figures = Figures {
        path: job.optional(Step::Path, path)?.unwrap_or_default(),
        ..Figures::default()
    };
    if let Some(prepared) = job.optional(Step::Heatmap, model.prepare(views))? {
        let components = model.components();
        let first_two = components.get(..2);
        figures.circle = first_two.map(|pair| Circle::new(pair, &prepared, FEATURES));
        figures.heatmap = Some(Heatmap::of_strongest(components, &prepared, FEATURES));
    }
    Ok(figures)
}

/// CoCA's first component from PCA to the CCA end, or as far as passes go. It is as sparse as `model`, if that is CoCA's.
pub fn path<T: Scalar>(
    job: &Job<'_, T>,
    model: &Model<T>,
    views: &Views<'_, T>,
) -> Result<Vec<Model<T>>> {
    let is_coca = job.spec.formulation == Formulation::Coca;
    let lambdas = model.components()[0].lambdas();
    let is_sparse = is_coca && lambdas.iter().any(|&lambda| lambda > 0.0);
    let coca = job.coca().components(1);
    let (coca, sparsity) = if is_sparse {
        (coca, model.setting().sparsity.clone())
    } else {
        (coca.tolerance(TOLERANCE), Sparsity::Dense)
    };
    let prepared = Prepared::new(&coca, views)?;

    let mut rhos = prepared.grid()?.rhos;
    if !prepared.is_iterative() {
        // A sparse fit has no infinite ρ.
        let large = 10.0 * rhos[rhos.len() - 1].max(model.rho());
        rhos.push(if is_sparse { large } else { f64::INFINITY });
    }
    if is_coca {
        rhos.push(model.rho());
    }
    rhos.sort_by(f64::total_cmp);
    let settings: Vec<Setting> = rhos
        .into_iter()
        .map(|rho| Setting::new(rho, sparsity.clone()))
        .collect();

    let monitor = Monitor::new(&job.cancellation(), settings.len());
    let path = prepared.path(&settings, &|| monitor.tick())?;
    if path.iter().any(|model| model.components().is_empty()) {
        return Err(Error::custom("at some rho the fit selects no feature"));
    }
    Ok(path)
}
