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
        agreement::test(&mut job, &views)
    });
    Ok(Agreed {
        names: source.names,
        test: test.map_err(|error| job.refusal(error))?,
        findings: job.findings,
        seconds: start.elapsed().as_secs_f64(),
    })
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use coca::{Error, LatentModel, Matrix};

    use super::*;
    use crate::front_end::{Observer, Progress};
    use crate::source::{Names, column};
    use crate::spec::Search;

    /// Counts every call of a callback, and cancels from one of them on.
    struct CancelsAt {
        call: usize,
        calls: Arc<AtomicUsize>,
    }

    impl Observer for CancelsAt {
        fn progress(&self, _: &'static str) -> Progress {
            let (call, calls) = (self.call, self.calls.clone());
            Box::new(move |_, _| match calls.fetch_add(1, Ordering::Relaxed) {
                made if made >= call => ControlFlow::Break(()),
                _ => ControlFlow::Continue(()),
            })
        }

        fn cancellation(&self) -> Option<Progress> {
            Some(self.progress(""))
        }
    }

    fn source<'a>(
        names: &'a Names,
        tables: &'a [Matrix<f64>],
        classes: &[&str],
    ) -> Source<'a, f64> {
        let mut source = Source::new(names, Data::Tables(vec![&tables[0], &tables[1]]));
        source.metadata.outcome = Some(column(classes));
        source
    }

    #[test]
    fn no_step_swallows_a_cancellation() {
        let names = Names::of_views(["a", "b"]);
        let tables = LatentModel::panel_a().sample(24, 1);
        let source = source(&names, &tables, &["p", "q"].repeat(12));
        let spec = Spec {
            rhos: vec![0.1],
            screen: Some(6),
            search: Some(Search {
                folds: 2,
                short_list: true,
                ..Search::default()
            }),
            resamples: Some(2),
            ..Spec::default()
        };
        let attempt = |call| {
            let observer = CancelsAt {
                call,
                calls: Arc::default(),
            };
            let front_end = FrontEnd {
                observer: &observer,
                ..FrontEnd::PLAIN
            };
            let result = run(&spec, &source, Purpose::Report, front_end);
            (
                result
                    .map(|own| own.findings.short_list.len())
                    .map_err(|own| *own.cause),
                observer.calls.load(Ordering::Relaxed),
            )
        };
        let (whole, calls) = attempt(usize::MAX);
        assert_eq!(whole, Ok(1));
        for call in (0..calls).step_by(calls.div_ceil(40)) {
            assert_eq!(attempt(call).0, Err(Error::Cancelled), "{call} of {calls}");
        }
    }

    #[test]
    fn a_failed_calibration_is_a_notice_and_the_model_keeps_its_outcome() {
        let names = Names::of_views(["a", "b"]);
        let tables = LatentModel::illustrative().sample(20, 1);
        let mut source = source(&names, &tables, &[["p"; 10], ["q"; 10]].concat());
        source.metadata.groups = Some(column(&[["1"; 10], ["2"; 10]].concat()));
        let search = Search {
            criterion: Some(crate::spec::Criterion::Covariance),
            folds: 2,
            ..Search::default()
        };
        let spec = Spec {
            lambdas: vec![0.0],
            search: Some(search),
            ..Spec::default()
        };
        let analysis = run(&spec, &source, Purpose::Model, FrontEnd::PLAIN).unwrap();
        assert!(analysis.model.has_outcome() && analysis.findings.held_out.is_none());
        let kinds = analysis.findings.notices.iter().map(|notice| &notice.kind);
        assert_eq!(kinds.filter(|&kind| kind == "not_calibrated").count(), 1);
    }
}
