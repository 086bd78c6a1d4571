//! One task in progress: its checked options, its source, and what it has found so far.

use coca::{Coca, Error, Estimator, Parameter, Result, Scalar, Setting, Table, Views, Warning};
use coca_traits::internal::{Callback, require};

use crate::engine::{Need, Outline};
use crate::findings::Findings;
use crate::front_end::{Dialect, FrontEnd, Progress};
use crate::notice::{Message, Notice, Refusal, Step, Wording};
use crate::source::{Covariate, Data, Metadata, Names, Source};
use crate::spec::Spec;

/// Refuses options that no data of this `outline` could honour. Every task does so itself, but a front end can ask
/// before it reads anything.
pub fn check(spec: &Spec, outline: &Outline, dialect: &dyn Dialect) -> Result<(), Refusal> {
    check_options(spec, outline)
        .map_err(|error| Wording::new(&Names::default(), dialect).refusal(error))
}

fn check_options(spec: &Spec, outline: &Outline) -> Result<()> {
    spec.check(outline.views)?;
    let needs = [Need::of(spec), outline.needs.clone()].concat();
    if let Some(unsupported) = outline.engine.unmet(&needs) {
        return Err(Error::custom(unsupported));
    }
    require(
        !outline.has_grouped_held_out_test(spec),
        Parameter::Criterion.called("the statistic"),
        "agreement for samples in groups, which the held-out test cannot shuffle",
        "held-out",
    )
}

/// What the steps of a task share.
pub struct Job<'a, T> {
    /// Its `keep` is in the order of the views, and its components are a number once they have been counted.
    pub spec: Spec,
    pub source: &'a Source<'a, T>,
    pub findings: Findings,
    front_end: FrontEnd<'a>,
}

impl<'a, T: Scalar> Job<'a, T> {
    pub fn new(
        spec: &Spec,
        source: &'a Source<'a, T>,
        front_end: FrontEnd<'a>,
    ) -> Result<Self, Refusal> {
        let mut job = Self {
            spec: spec.clone(),
            source,
            findings: Findings::begun(source),
            front_end,
        };
        job.check().map_err(|error| job.refusal(error))?;
        Ok(job)
    }

    fn check(&mut self) -> Result<()> {
        self.spec.order_keep(&self.source.names.views)?;
        check_options(&self.spec, &Outline::of(self.source))?;
        let Metadata {
            outcome, groups, ..
        } = self.metadata();
        outcome.iter().try_for_each(|own| own.check_finite())?;
        groups.iter().try_for_each(|own| own.check_complete())
    }

    pub fn metadata(&self) -> &'a Metadata {
        &self.source.metadata
    }

    pub fn view_count(&self) -> usize {
        self.source.names.views.len()
    }

    pub fn tables(&self) -> Result<&'a [&'a dyn Table<T>]> {
        match &self.source.data {
            Data::Tables(tables) => Ok(tables),
            _ => Err(Error::custom("this needs the views in memory")),
        }
    }

    /// The views in memory, with their covariates but without their outcome.
    pub fn views(&self) -> Result<Views<'a, T>> {
        let covariates = Covariate::together(&self.metadata().covariates)?;
        Views::new(self.tables()?)?.adjusted_for(covariates)
    }

    /// The callback that shows steps of this name.
    pub fn progress(&self, steps: &'static str) -> Progress {
        self.front_end.observer.progress(steps)
    }

    /// The callback of a fit that is one step among many, which only looks for a cancellation.
    pub fn cancellation(&self) -> Callback<'static> {
        let cancellation = self.front_end.observer.cancellation();
        cancellation.map(Callback::new).unwrap_or_default()
    }

    /// The estimator for such fits.
    pub fn estimator(&self, setting: &Setting) -> Result<Box<dyn Estimator<T>>> {
        self.spec.estimator(setting.clone(), self.cancellation())
    }

    /// As [`estimator`](Self::estimator), but CoCA whatever the formulation.
    pub fn coca(&self) -> Coca<T> {
        self.spec.coca(self.cancellation())
    }

    /// Words a notice, shows it, and keeps it for the result.
    pub fn notify(&mut self, notice: Notice) {
        let message: Message = self.wording().notice(&notice);
        if !self.findings.notices.contains(&message) {
            let observer = self.front_end.observer;
            observer.notice(message.level.name(), &message.message);
            self.findings.notices.push(message);
        }
    }

    /// Passes on the library's warnings about a `run` of many fits.
    pub fn notify_during<'w>(
        &mut self,
        run: &'static str,
        warnings: impl IntoIterator<Item = &'w Warning>,
    ) {
        for notice in Notice::of_warnings(warnings) {
            self.notify(notice.during(run));
        }
    }

    /// The result of a step that the analysis can do without. Its failure becomes a notice, unless it was cancelled.
    pub fn optional<R>(&mut self, step: Step, result: Result<R>) -> Result<Option<R>> {
        match result {
            Ok(found) => Ok(Some(found)),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            Err(error) => {
                self.notify(Notice::Skipped { step, error });
                Ok(None)
            }
        }
    }

    pub fn refusal(&self, error: Error) -> Refusal {
        let mut refusal = self.wording().refusal(error);
        // The library names the first sample without counts, but unfiltered single cells have thousands.
        if let Error::ZeroSum {
            view,
            normalization,
            ..
        } = &*refusal.cause
            && let Data::Tables(tables) = &self.source.data
            && let rows @ [_, _, ..] = &zero_rows(tables[*view])[..]
        {
            refusal.message = self.wording().zero_sums(*view, rows, normalization);
        }
        refusal
    }

    fn wording(&self) -> Wording<'a> {
        Wording::new(self.source.names, self.front_end.dialect).with_metadata(self.metadata())
    }
}

/// The samples that have only zeros in a view, if it is sparse.
fn zero_rows<T: Scalar>(table: &dyn Table<T>) -> Vec<usize> {
    let Some(matrix) = table.sparse() else {
        return Vec::new();
    };
    let mut is_zero = vec![true; matrix.rows()];
    for (row, _, value) in matrix.entries() {
        is_zero[row] &= value == T::zero();
    }
    (0..matrix.rows()).filter(|&row| is_zero[row]).collect()
}
