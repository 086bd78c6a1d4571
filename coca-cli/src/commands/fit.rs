//! `coca fit`.

use std::time::Instant;

use anyhow::Result;
use coca::plan::{Components, FitPlan, Formulation, Selection, TrustPlan};
use coca::{Estimator, Scalar, Setting, ViewNames};

use super::data::{check_streamed, heed_outcome_type, read, read_in_blocks, stream, with_outcome};
use super::passes;
use crate::output::{self, Fitted};
use crate::{args, explain, input};

pub fn run<T: Scalar>(args: &args::Fit, json: bool) -> Result<()> {
    let plan = FitPlan {
        supervise: args.supervise,
        ..args.solving.plan(&args.model, args.formulation)
    };
    if let Some(views) = input::view_count(&args.views, &args.input) {
        plan.estimator::<T>(setting(args, &args.selection(), views)?)
            .map_err(explain::option)?;
    }
    let trust = args.trust.plan(&args.model, args.seed);
    trust
        .check(args.outcome.group_column.is_some())
        .map_err(explain::option)?;

    let has_passes = args.formulation == Formulation::Coca && input::has_hdf5(&args.views);
    if args.stream {
        return if has_passes {
            by_passes::<T>(args, &plan, &trust, json)
        } else {
            by_moments::<T>(args, &plan, &trust, json)
        };
    }
    match in_memory::<T>(args, &plan, &trust, json) {
        Err(error) if has_passes && input::is_short_of_memory(&error) => {
            match needs_whole_data(args) {
                Some(option) => Err(error.context(format!(
                    "{option} cannot be streamed, and the views do not fit in memory"
                ))),
                None => {
                    output::tell(
                        "note",
                        "the views do not fit in memory, so they are read in passes, as with --stream",
                    );
                    by_passes::<T>(args, &plan, &trust, json)
                }
            }
        }
        result => result,
    }
}

/// The first option that rules out a stream.
fn needs_whole_data(args: &args::Fit) -> Option<&'static str> {
    let options = [
        ("an outcome", args.outcome.outcome.is_some()),
        ("--adjust", !args.outcome.adjust.is_empty()),
        ("--group-column", args.outcome.group_column.is_some()),
        ("--bootstrap", args.trust.bootstrap.is_some()),
        ("--permutations", args.trust.permutations.is_some()),
        (
            "--components auto",
            args.model.components == Some(Components::Auto),
        ),
        ("--union", args.input.union),
    ];
    options
        .into_iter()
        .find(|&(_, is_given)| is_given)
        .map(|(option, _)| option)
}

fn setting(args: &args::Fit, selection: &Selection, views: usize) -> Result<Setting> {
    selection.setting(args.rho, views).map_err(explain::option)
}

/// The setting, once `--keep` can be held against the views' names.
fn named_setting(args: &args::Fit, views: &[ViewNames]) -> Result<Setting> {
    setting(
        args,
        &args.selection().ordered(views).map_err(explain::option)?,
        views.len(),
    )
}

fn estimator<T: Scalar>(
    args: &args::Fit,
    plan: &FitPlan,
    views: &[ViewNames],
) -> Result<Box<dyn Estimator<T>>> {
    plan.watched(output::progress("steps"))
        .estimator(named_setting(args, views)?)
        .map_err(explain::option)
}

/// Reads the files once, into the products of all pairs of features.
fn by_moments<T: Scalar>(
    args: &args::Fit,
    plan: &FitPlan,
    trust: &TrustPlan,
    json: bool,
) -> Result<()> {
    let out = args.out.as_deref().map(output::fit_folder).transpose()?;
    check_streamed(plan, &args.outcome)?;
    let settled = &trust.test.settle_streamed(plan).map_err(explain::option)?;
    let (data, moments) = stream::<T>(&args.views, &args.input, 1, 0, args.model.screen)?;

    let start = Instant::now();
    let estimator = estimator(args, &settled.fit, &data.names.views)?;
    let model = estimator
        .fit_moments(&moments[0])
        .map_err(|error| explain::error(error, &data))?;
    output::emit(
        &Fitted::plain(&data, settled, &model, start.elapsed().as_secs_f64()),
        out,
        Vec::new,
        json,
    )
}

/// Reads the files once for each step of the solver.
fn by_passes<T: Scalar>(
    args: &args::Fit,
    plan: &FitPlan,
    trust: &TrustPlan,
    json: bool,
) -> Result<()> {
    let out = args.out.as_deref().map(output::fit_folder).transpose()?;
    let settled = &trust.test.settle_streamed(plan).map_err(explain::option)?;
    let (data, blocks) = read_in_blocks::<T>(&args.views, &args.input, &args.outcome, plan)?;

    let start = Instant::now();
    let (model, scores) = passes::fit(
        &settled.fit,
        named_setting(args, &data.names.views)?,
        &data,
        &blocks,
    )?;
    let fitted = Fitted::plain(&data, settled, &model, start.elapsed().as_secs_f64());
    output::emit(
        &Fitted {
            streamed_scores: Some(scores),
            ..fitted
        },
        out,
        Vec::new,
        json,
    )
}

fn in_memory<T: Scalar>(
    args: &args::Fit,
    plan: &FitPlan,
    trust: &TrustPlan,
    json: bool,
) -> Result<()> {
    let out = args.out.as_deref().map(output::fit_folder).transpose()?;
    let mut data = read::<T>(
        &args.views,
        &args.input,
        &args.outcome,
        plan,
        args.supervise,
    )?;
    heed_outcome_type(&mut data, args.outcome_type);

    let explain = |error| explain::error(error, &data);
    let views = data.views().map_err(explain)?;
    let views = with_outcome(&views, &data, plan, args.outcome_type)?;
    let groups = data.groups();
    let settled = &trust
        .test
        .settle(
            plan,
            &views,
            groups.as_deref(),
            output::progress("shuffles"),
        )
        .map_err(explain)?;
    let plan = &settled.fit;
    trust.check_room(plan, &views).map_err(explain)?;

    let start = Instant::now();
    let mut model = estimator(args, plan, &data.names.views)?
        .fit(&views)
        .map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();

    // Calibration takes more fits, so it waits until the model is stored or the outcome is its aim.
    let mut held_out = None;
    if model.has_outcome() && (out.is_some() || args.supervise) {
        match plan.calibrate(&mut model, &views, groups.as_deref(), args.seed) {
            Ok(prediction) => held_out = Some(prediction),
            Err(error) => output::tell(
                "hint",
                format_args!("the predictions are not calibrated: {}", explain(error)),
            ),
        }
    }
    let trust = trust
        .run(
            plan,
            None,
            &model,
            &views,
            groups.as_deref(),
            output::progress,
        )
        .map_err(explain)?;
    let path = || plan.rho_path(&model, &views);
    output::emit(
        &Fitted {
            trust,
            held_out,
            ..Fitted::plain(&data, settled, &model, seconds)
        },
        out,
        path,
        json,
    )
}
