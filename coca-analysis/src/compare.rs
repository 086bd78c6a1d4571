//! The paper's comparison of methods, by how well their scores predict classes.

use std::time::Instant;

use coca::{
    Comparison, CrossValidation, Error, Model, Outcome, Parameter, Performance, Pmd, Result,
    Scalar, Views, Warning,
};

use crate::analysis::Compared;
use crate::front_end::FrontEnd;
use crate::job::Job;
use crate::notice::{Notice, Refusal, Step};
use crate::source::Source;
use crate::spec::Spec;
use crate::steps::{agreement, inspection};

type Methods = Vec<(&'static str, Performance)>;

/// Compares CoCA with sparse PCA, sparse CCA and supervised CoCA. A sparsity in `spec` adds a sparse supervised fit.
pub fn compare<'a, T: Scalar>(
    spec: &Spec,
    source: &'a Source<'a, T>,
    front_end: FrontEnd<'a>,
) -> Result<Compared<'a>, Refusal> {
    let mut job = Job::new(spec, source, front_end)?;
    compare_in(&mut job).map_err(|error| {
        let mut refusal = job.refusal(error);
        if let (Error::ClassTooSmall { .. }, Some(outcome)) =
            (&*refusal.cause, &job.findings.outcome)
        {
            let share = spec.comparison.test_share.to_string();
            let option = front_end.dialect.setting("test_share", &share);
            let name = &outcome.name;
            refusal.message = format!("cannot split the classes of {name} at {option}: {refusal}");
        }
        refusal
    })
}

fn compare_in<'a, T: Scalar>(job: &mut Job<'a, T>) -> Result<Compared<'a>> {
    let absent = Error::invalid(Parameter::Outcome, "given for a comparison", "not");
    let outcome = job.metadata().outcome.as_ref().ok_or(absent)?;
    outcome.check_complete()?;
    if outcome.numbers.is_some() && 2 * outcome.levels() > outcome.labels.len() {
        return Err(Error::custom(format!(
            "a comparison needs classes, but the outcome {} has {} different numbers",
            outcome.name,
            outcome.levels()
        )));
    }
    job.spec.supervise = false;
    let views = job.views()?;
    inspection::inspect(job)?;
    agreement::test_and_count(job, &views)?;

    let start = Instant::now();
    let options = &job.spec.comparison;
    let mut comparison = Comparison::new(&outcome.labels)
        .splits(options.splits)
        .test_share(options.test_share)
        .folds(options.folds)
        .seed(job.spec.seed)
        .progress(job.progress("tunings"));
    if let Some(groups) = job.metadata().group_labels() {
        comparison = comparison.groups(groups);
    }
    let mut methods = papers_methods(job, &comparison, &views)?;
    // The seed gives these the same splits. They run apart, so that the paper's three stand if they cannot be fitted.
    let supervised = supervised_methods(job, &comparison, &views);
    if job.spec.has_sparsity() {
        methods.extend(supervised?);
    } else {
        methods.extend(
            job.optional(Step::SupervisedComparison, supervised)?
                .unwrap_or_default(),
        );
    }

    notify_of_confounding(job, &views, &outcome.labels)?;
    for (name, performance) in &methods {
        let count = performance.unconverged.iter().sum();
        if count > 0 {
            let remedies = Vec::new();
            job.notify(Notice::UnconvergedRefits { count, remedies }.during(name));
        }
        job.notify_during(name, performance.warnings.iter().flatten());
    }
    Ok(Compared {
        names: job.source.names,
        outcome: outcome.name.clone(),
        classes: outcome.values.clone(),
        samples: views.samples(),
        methods,
        findings: std::mem::take(&mut job.findings),
        seconds: start.elapsed().as_secs_f64(),
    })
}

fn papers_methods<T: Scalar>(
    job: &Job<'_, T>,
    comparison: &Comparison<'_>,
    views: &Views<'_, T>,
) -> Result<Methods> {
    let options = job.spec.options(job.cancellation());
    let searches = [
        CrossValidation::new(job.coca()),
        CrossValidation::new(Pmd::pca().with_options(options.clone())),
        CrossValidation::new(Pmd::cca().with_options(options)),
    ];
    let names = ["CoCA", "sparse PCA", "sparse CCA"].into_iter();
    Ok(names.zip(comparison.run(views, &searches)?).collect())
}

fn supervised_methods<T: Scalar>(
    job: &Job<'_, T>,
    comparison: &Comparison<'_>,
    views: &Views<'_, T>,
) -> Result<Methods> {
    let dense = CrossValidation::new(job.coca().supervise(true));
    let mut searches = vec![dense.clone()];
    if job.spec.has_sparsity() {
        searches.push(dense.sparsities(job.spec.sparsities(views.count())?));
    }
    let names = ["supervised CoCA", "sparse supervised CoCA"].into_iter();
    Ok(names.zip(comparison.run(views, &searches)?).collect())
}

/// Names the covariates that are confounded with the classes. Only a model says so, and a comparison gives none.
fn notify_of_confounding<T: Scalar>(
    job: &mut Job<'_, T>,
    views: &Views<'_, T>,
    labels: &[usize],
) -> Result<()> {
    if job.metadata().covariates.is_empty() {
        return Ok(());
    }
    let views = views.clone().with_outcome(Outcome::classes(labels))?;
    let model = job.optional(Step::Confounding, job.coca().components(1).fit(&views))?;
    for warning in model.iter().flat_map(Model::warnings) {
        if matches!(warning, Warning::Confounded { .. }) {
            job.notify(Notice::Library(warning.clone()));
        }
    }
    Ok(())
}
