//! The steps that refit the model many times: the bootstrap, and the permutation test by held-out covariance.

use coca::{Bootstrap, CrossValidation, Model, PermutationTest, Result, Scalar, Stability, Views};
use coca_cv::limits;

use super::agreement::notify_of_test;
use super::fit::notify_of_unconverged;
use super::search::cross_validation;
use crate::findings::Tested;
use crate::job::Job;
use crate::spec::Statistic;

/// Refuses, before the fit, a bootstrap whose results memory could not hold.
pub fn check_room<T: Scalar>(job: &Job<'_, T>, views: &Views<'_, T>) -> Result<()> {
    limits::check_loadings::<T>(
        job.spec.resamples.unwrap_or(0),
        job.spec.component_count().min(views.samples()),
        views.features().iter().sum(),
    )
}

/// Each permutation is cross-validated as the data was: over the search's grid, or else at the model's one setting.
pub fn held_out_test<T: Scalar>(
    job: &mut Job<'_, T>,
    model: &Model<T>,
    views: &Views<'_, T>,
) -> Result<()> {
    let (Some(permutations), Statistic::HeldOut) = (job.spec.permutations, job.spec.statistic)
    else {
        return Ok(());
    };
    let search = match &job.spec.search {
        Some(options) => cross_validation(job, options)?,
        None => CrossValidation::new(job.estimator(model.setting())?)
            .rhos([model.rho()])
            .sparsities([model.setting().sparsity.clone()])
            .seed(job.spec.seed),
    };
    let test = PermutationTest::new(search)
        .permutations(permutations)
        .seed(job.spec.seed)
        .progress(job.progress("shuffles"))
        .run(views)?;
    notify_of_test(job, &test);
    job.findings.held_out_test = Some(Tested {
        is_held_out: true,
        p_values: vec![test.p_value],
        observed: test.observed,
        shuffled: test.shuffled,
    });
    Ok(())
}

/// Refits to resamples at the model's setting, if the options ask for any.
pub fn bootstrap<T: Scalar>(
    job: &mut Job<'_, T>,
    model: &Model<T>,
    views: &Views<'_, T>,
) -> Result<Option<Stability<T>>> {
    let Some(resamples) = job.spec.resamples else {
        return Ok(None);
    };
    let mut bootstrap = Bootstrap::new(job.estimator(model.setting())?)
        .resamples(resamples)
        .seed(job.spec.seed)
        .progress(job.progress("resamples"));
    if let Some(groups) = job.metadata().group_labels() {
        bootstrap = bootstrap.groups(groups);
    }
    let stability = bootstrap.run(views)?;
    notify_of_unconverged(job, model, stability.unconverged());
    job.notify_during("bootstrap", stability.warnings());
    Ok(Some(stability))
}
