//! From the options to the library's cross-validation.

use coca::criteria::{
    self, Classification, Correlation, Covariance, Reconstruction, Regression, Speckled,
};
use coca::{CrossValidation, Error, Parameter, Result, Rule, Scalar, Setting, Splits};

use crate::job::Job;
use crate::spec::{Criterion, Metric, Search};

/// The search that the options ask for.
pub fn cross_validation<T: Scalar>(
    job: &Job<'_, T>,
    options: &Search,
) -> Result<CrossValidation<'static, T>> {
    let rule = if options.one_standard_error {
        Rule::OneStandardError
    } else {
        Rule::Best
    };
    let mut search = CrossValidation::new(job.estimator(&Setting::default())?)
        .splits(splits(job))
        .criterion(criterion(job, options)?)
        .rule(rule)
        .seed(job.spec.seed);
    if !job.spec.rhos.is_empty() {
        search = search.rhos(&job.spec.rhos);
    }
    if job.spec.has_sparsity() {
        search = search.sparsities(job.spec.sparsities(job.view_count())?);
    }
    Ok(search)
}

/// The folds of the search, or the default ones for a single fit. A group stays in one fold.
pub fn splits<T: Scalar>(job: &Job<'_, T>) -> Splits {
    let Search { folds, repeats, .. } = job.spec.search.clone().unwrap_or_default();
    let splits = Splits::k_fold(folds).repeats(repeats);
    match job.metadata().group_labels() {
        Some(groups) => splits.grouped(groups),
        None => splits,
    }
}

fn criterion<T: Scalar>(
    job: &Job<'_, T>,
    options: &Search,
) -> Result<Box<dyn criteria::Criterion<T>>> {
    let outcome = job.metadata().outcome.as_ref();
    Ok(match options.criterion(outcome.is_some()) {
        Criterion::Covariance => Box::new(Covariance),
        Criterion::Correlation => Box::new(Correlation),
        Criterion::Reconstruction => Box::new(Reconstruction),
        Criterion::Speckled => Box::new(Speckled::new()),
        Criterion::Outcome => {
            let absent = Error::invalid(Parameter::Outcome, "given for this criterion", "not");
            let outcome = outcome.ok_or(absent)?;
            outcome.check_complete()?;
            match outcome.as_numbers(job.spec.outcome_type())? {
                Some(numbers) => Box::new(Regression::new(numbers)),
                None => Box::new(Classification::new(&outcome.labels).metric(metric(options))),
            }
        }
    })
}

fn metric(options: &Search) -> criteria::Metric {
    match options.metric {
        None | Some(Metric::Auroc) => criteria::Metric::Auroc,
        Some(Metric::Auprc) => criteria::Metric::Auprc,
        Some(Metric::Misclassification) => criteria::Metric::Misclassification,
    }
}
