//! The fit itself, at the given setting or at the one that a search chooses, on each engine.

use std::time::Instant;

use coca::{
    Component, CrossValidation, Error, Estimator, Model, Moments, Result, Scalar, Setting, Tuning,
    Views, Warning,
};
use coca_cv::Rows;
use coca_traits::internal::Callback;

use super::search::cross_validation;
use crate::analysis::Analysis;
use crate::findings::Surface;
use crate::job::Job;
use crate::notice::{Notice, remedies};
use crate::source::Passes;

pub fn to_views<'a, T: Scalar>(
    job: &mut Job<'a, T>,
    views: &Views<'_, T>,
) -> Result<Analysis<'a, T>> {
    fit_or_tune(
        job,
        |job, setting| shown_estimator(job, setting)?.fit(views),
        |search| search.tune(views),
    )
}

pub fn to_moments<'a, T: Scalar>(
    job: &mut Job<'a, T>,
    folds: &[Moments],
) -> Result<Analysis<'a, T>> {
    fit_or_tune(
        job,
        |job, setting| {
            Error::check_count("sets of moments for a single fit", 1, folds.len())?;
            shown_estimator(job, setting)?.fit_moments(&folds[0])
        },
        |search| search.run_on_moments(folds),
    )
}

pub fn by_passes<'a, T: Scalar>(
    job: &mut Job<'a, T>,
    passes: &dyn Passes<T>,
) -> Result<Analysis<'a, T>> {
    let folds = job.spec.folds();
    let mut analysis = fit_or_tune(
        job,
        |job, setting| {
            let coca = job.spec.coca(Callback::new(job.progress("steps")));
            coca.setting(setting)
                .fit_passes(|pass| passes.compute(pass, Rows::All))
        },
        |search| search.run_by_passes(folds, |pass, rows| passes.compute(pass, rows)),
    )?;
    analysis.streamed_scores = passes.scores(&analysis.model)?;
    Ok(analysis)
}

fn shown_estimator<T: Scalar>(job: &Job<'_, T>, setting: Setting) -> Result<Box<dyn Estimator<T>>> {
    let progress = Callback::new(job.progress("steps"));
    job.spec.estimator(setting, progress)
}

/// Does `fit` or `tune`, whichever the options ask for, and gives their notices.
fn fit_or_tune<'a, T: Scalar>(
    job: &mut Job<'a, T>,
    fit: impl FnOnce(&Job<'a, T>, Setting) -> Result<Model<T>>,
    tune: impl FnOnce(CrossValidation<'static, T>) -> Result<Tuning<T>>,
) -> Result<Analysis<'a, T>> {
    let start = Instant::now();
    let model = if let Some(options) = &job.spec.search {
        let tuning = tune(cross_validation(job, options)?.progress(job.progress("fits")))?;
        notify_of_model(job, tuning.model());
        notify_of_unconverged(job, tuning.model(), tuning.unconverged());
        job.notify_during("cross-validation", tuning.warnings());
        job.findings.surface = Some(Surface::of(&tuning));
        tuning.into_model()
    } else {
        let model = fit(job, job.spec.setting(job.view_count())?)?;
        if job.spec.rhos.is_empty() && !job.spec.supervise {
            job.notify(Notice::NoRho);
        }
        notify_of_model(job, &model);
        model
    };
    Ok(Analysis {
        seconds: start.elapsed().as_secs_f64(),
        ..Analysis::of_model(job.source.names, model)
    })
}

/// Gives the model's warnings, with what only the whole model can add to them.
fn notify_of_model<T: Scalar>(job: &mut Job<'_, T>, model: &Model<T>) {
    let mut warnings = model.warnings().iter();
    let lacks_views = warnings.any(|own| matches!(own, Warning::IncompleteSamples { .. }));
    for notice in Notice::of_warnings(model.warnings()) {
        job.notify(match notice {
            Notice::Library(Warning::Filled { count }) if lacks_views => {
                Notice::FilledWithViews { count }
            }
            Notice::Library(Warning::NotConverged { component })
                if component < model.components().len() =>
            {
                let status = model.components()[component].status();
                Notice::NotConverged {
                    component,
                    status,
                    remedies: remedies(&job.spec, model, Some(status)),
                }
            }
            other => other,
        });
    }
    let components = model.components().iter().enumerate();
    let dominant: Vec<_> = components.filter_map(dominant_sample).collect();
    if !dominant.is_empty() {
        job.notify(Notice::DominantSamples(dominant));
    }
}

/// An outlier takes a component for itself, and so does a row of totals or of annotation that reading has missed.
fn dominant_sample<T: Scalar>(
    (index, component): (usize, &Component<T>),
) -> Option<(usize, usize, f64)> {
    let (row, share) = component.dominant_sample()?;
    Some((index, row, share.as_f64()))
}

/// Says so if any of the refits of `model`, to folds or to resamples, did not converge.
pub fn notify_of_unconverged<T: Scalar>(job: &mut Job<'_, T>, model: &Model<T>, count: usize) {
    if count > 0 {
        let remedies = remedies(&job.spec, model, None);
        job.notify(Notice::UnconvergedRefits { count, remedies });
    }
}
