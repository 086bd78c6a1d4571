//! The order of an analysis.

use std::time::Instant;

use coca::{Result, Scalar};

use crate::analysis::{Agreed, Analysis};
use crate::front_end::FrontEnd;
use crate::job::Job;
use crate::notice::Refusal;
use crate::source::{Data, Source};
use crate::spec::Spec;
use crate::steps::{agreement, figures, fit, inspection, outcome, resampling, short_list};

/// What a result is wanted for. Each takes more work than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To be read. The model is calibrated only if the outcome had a part in it.
    Summary,
    /// To be kept, so a model that has an outcome is always calibrated.
    Model,
    /// Also to be drawn, which takes fits along ρ.
    Report,
}

/// Checks, tests, tunes, fits, calibrates and resamples, as far as `spec` asks.
pub fn run<'a, T: Scalar>(
    spec: &Spec,
    source: &'a Source<'a, T>,
    purpose: Purpose,
    front_end: FrontEnd<'a>,
) -> Result<Analysis<'a, T>, Refusal> {
    let mut job = Job::new(spec, source, front_end)?;
    let analysis = match source.data {
        Data::Tables(_) => in_memory(&mut job, purpose),
        Data::Moments(folds) => fit::to_moments(&mut job, folds),
        Data::Passes(passes) => fit::by_passes(&mut job, passes),
    };
    let mut analysis = analysis.map_err(|error| job.refusal(error))?;
    analysis.findings = job.findings;
    Ok(analysis)
}

/// Each step adds what it finds, and its notices, to the job.
fn in_memory<'a, T: Scalar>(job: &mut Job<'a, T>, purpose: Purpose) -> Result<Analysis<'a, T>> {
    let views = job.views()?;
    inspection::inspect(job)?;
    let views = outcome::attach(job, views)?;
    agreement::test_and_count(job, &views)?;
    resampling::check_room(job, &views)?;

    let mut analysis = fit::to_views(job, &views)?;

    if purpose != Purpose::Summary || job.spec.supervise || job.spec.search.is_some() {
        analysis.held_out = outcome::calibrate(job, &mut analysis.model, &views)?;
    }
    short_list::find(job, &analysis.model, &views)?;
    resampling::held_out_test(job, &analysis.model, &views)?;
    analysis.stability = resampling::bootstrap(job, &analysis.model, &views)?;
    if purpose == Purpose::Report {
        analysis.figures = figures::for_report(job, &analysis.model, &views)?;
    }
    Ok(analysis)
}

/// Tests whether the views agree, and fits nothing.
pub fn test<'a, T: Scalar>(
    spec: &Spec,
    source: &'a Source<'a, T>,
    front_end: FrontEnd<'a>,
) -> Result<Agreed<'a>, Refusal> {
    let mut job = Job::new(spec, source, front_end)?;
    let start = Instant::now();
    let test = job.views().and_then(|views| {
        inspection::inspect(&mut job)?;
        agreement::test_alone(&mut job, &views)
    });
    Ok(Agreed {
        names: source.names,
        test: test.map_err(|error| job.refusal(error))?,
        findings: job.findings,
        seconds: start.elapsed().as_secs_f64(),
    })
}
