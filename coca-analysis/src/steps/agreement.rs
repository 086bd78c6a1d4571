//! The test of agreement, and the count of components.

use coca::{AgreementTest, CountLimit, Result, Scalar, Significance, Views};

use crate::findings::Tested;
use crate::job::Job;
use crate::notice::Notice;
use crate::spec::{Components, LEAST_PERMUTATIONS, LEVEL, Statistic};

/// Enough for a p-value of 0.001.
const DEFAULT_PERMUTATIONS: usize = 999;

/// With fewer different permutations than this, no p-value is below 0.01, and the test loses power.
const FEW_ARRANGEMENTS: f64 = 100.0;

const RUN: &str = "permutation test";

/// Runs the test if it is asked for or must count the components. The count then replaces `auto` in `job.spec`.
pub fn test_and_count<T: Scalar>(job: &mut Job<'_, T>, views: &Views<'_, T>) -> Result<()> {
    let spec = &job.spec;
    let is_asked_for = spec.permutations.is_some() && spec.statistic == Statistic::Agreement;
    if !is_asked_for && !spec.counts_components() {
        return Ok(());
    }
    job.findings.test = Some(test(job, views)?);
    if let Some(agreeing) = job.findings.agreeing {
        let components = agreeing.clamp(1, job.spec.most_components());
        job.spec.components = Some(Components::Given(components));
        if agreeing == 0 {
            job.notify(Notice::NoneAgrees);
        } else if agreeing > components {
            job.notify(Notice::OneComponentOnly { agreeing });
        }
    }
    Ok(())
}

/// The test itself. If it is to count the components, the job's findings get their number.
pub fn test<T: Scalar>(job: &mut Job<'_, T>, views: &Views<'_, T>) -> Result<Tested> {
    // It asks whether the views agree, whatever the outcome.
    let estimator = job.coca().supervise(false);
    let mut test = AgreementTest::new(estimator.components(job.spec.component_count()))
        .permutations(job.spec.permutations.unwrap_or(DEFAULT_PERMUTATIONS))
        .level(LEVEL)
        .seed(job.spec.seed)
        .progress(job.progress("shuffles"));
    if let Some(groups) = job.metadata().group_labels() {
        test = test.groups(groups);
    }
    let agreement = if job.spec.counts_components() {
        test.count_components(views)?
    } else {
        test.run(views)?
    };
    let first = &agreement.tests()[0];
    notify_of_test(job, first);
    if agreement.arrangements() < FEW_ARRANGEMENTS {
        let count = agreement.arrangements() as usize;
        job.notify(Notice::FewArrangements { count }.during(RUN));
    }
    let count = agreement.tests().len();
    if let Some(CountLimit::Cap { components }) = agreement.limit() {
        job.notify(Notice::CountAtCap { count: components }.during(RUN));
    } else if agreement.limit().is_some() || count < job.spec.component_count() {
        job.notify(Notice::FewerTested { count }.during(RUN));
    }
    let tested = Tested {
        is_held_out: false,
        p_values: agreement.p_values(),
        observed: first.observed,
        shuffled: first.shuffled.clone(),
    };
    if job.spec.counts_components() {
        job.findings.agreeing = Some(tested.agreeing());
    }
    Ok(tested)
}

/// Gives the notices that any permutation test can have.
pub fn notify_of_test<T: Scalar>(job: &mut Job<'_, T>, test: &Significance) {
    job.notify_during(RUN, &test.warnings);
    let permutations = test.shuffled.len();
    if permutations < LEAST_PERMUTATIONS {
        job.notify(Notice::FewPermutations { permutations }.during(RUN));
    }
}
