//! `coca cv`.

use std::time::Instant;

use anyhow::{Result, ensure};
use coca::Scalar;
use coca::plan::{Criterion, FitPlan, ShortFit, TuningPlan};

use super::data::{check_streamed, heed_outcome_type, read, stream, with_outcome};
use crate::input::{Dataset, Outcome};
use crate::output::{self, Fitted, Shortlisted};
use crate::usage::Usage;
use crate::{args, explain, input};

pub fn run<T: Scalar>(args: &args::Cv, json: bool) -> Result<()> {
    let fit = FitPlan {
        supervise: args.supervise,
        ..args.solving.plan(&args.model, args.formulation)
    };
    fit.check().map_err(explain::option)?;
    let mut tune = args.plan();
    if let Some(views) = input::view_count(&args.views, &args.input) {
        tune.check(views).map_err(explain::option)?;
    }
    let trust = args.trust.plan(&args.model, args.seed);
    trust
        .check(args.outcome.group_column.is_some())
        .map_err(explain::option)?;
    let has_outcome = args.outcome.outcome.is_some();
    let criterion = tune.criterion(has_outcome);
    ensure!(
        has_outcome || criterion != Criterion::Outcome,
        Usage("--criterion outcome needs --outcome FILE".into())
    );
    ensure!(
        !args.stream || criterion != Criterion::Speckled,
        Usage("speckled cross-validation needs the entries, which --stream does not keep".into())
    );
    if args.stream {
        check_streamed(&fit, &args.outcome)?;
    }
    let streamed = if args.stream {
        Some(trust.test.settle_streamed(&fit).map_err(explain::option)?)
    } else {
        None
    };
    let out = args.out.as_deref().map(output::fit_folder).transpose()?;

    let uses_outcome = criterion == Criterion::Outcome || args.supervise;
    let (mut data, folds) = if args.stream {
        stream::<T>(
            &args.views,
            &args.input,
            args.folds,
            args.seed,
            args.model.screen,
        )?
    } else {
        (
            read::<T>(&args.views, &args.input, &args.outcome, &fit, uses_outcome)?,
            Vec::new(),
        )
    };
    heed_outcome_type(&mut data, args.outcome_type);

    ensure!(
        data.outcome.is_some() || args.criterion != Some(Criterion::Outcome),
        Usage(
            "--criterion outcome needs an outcome, but the outcome file has only the groups".into()
        )
    );

    let explain = |error| explain::error(error, &data);
    let outcome = data.outcome.as_ref().map(Outcome::plain);
    let groups = data.groups();
    let groups = groups.as_deref();
    tune.selection = tune
        .selection
        .ordered(&data.names.views)
        .map_err(explain::option)?;
    tune.check(data.names.views.len())
        .map_err(explain::option)?;
    let search = |fit| {
        tune.search(fit, data.names.views.len(), outcome.as_ref(), groups)
            .map_err(explain)
    };
    if let Some(settled) = &streamed {
        let start = Instant::now();
        let tuning = search(&settled.fit)?
            .progress(output::progress("fits"))
            .run_on_moments(&folds)
            .map_err(explain)?;
        let seconds = start.elapsed().as_secs_f64();
        let fitted = Fitted {
            tuning: Some(&tuning),
            ..Fitted::plain(&data, settled, tuning.model(), seconds)
        };
        return output::emit(&fitted, out, Vec::new, json);
    }
    let plain = data.views().map_err(explain)?;
    let views = with_outcome(&plain, &data, &fit, tune.outcome_type())?;
    let settled = &trust
        .test
        .settle(&fit, &views, groups, output::progress("shuffles"))
        .map_err(explain)?;
    let fit = &settled.fit;
    trust.check_room(fit, &views).map_err(explain)?;

    let start = Instant::now();
    let search = search(fit)?;
    let tuning = TuningPlan::run(
        fit,
        &search.clone().progress(output::progress("fits")),
        &views,
        &plain,
    )
    .map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();

    let model = tuning.model();
    let held_out = search.calibrate(&mut model.clone(), &views).ok();
    let short_list = tune.short_list(
        fit,
        search.clone().progress(output::progress("short fits")),
        &tuning,
        &views,
    );
    let with_command = |short: ShortFit| {
        let command = command(args, &data, fit, uses_outcome, &short);
        Shortlisted {
            fit: short,
            command,
        }
    };
    let short_list = short_list.into_iter().map(with_command).collect();
    let trust = trust
        .run(fit, Some(search), model, &views, groups, output::progress)
        .map_err(explain)?;
    let path = || fit.rho_path(model, &views);
    let fitted = Fitted::plain(&data, settled, model, seconds);
    output::emit(
        &Fitted {
            tuning: Some(&tuning),
            trust,
            held_out,
            short_list,
            ..fitted
        },
        out,
        path,
        json,
    )
}

/// The command that fits an entry of the short list to the same data.
fn command<T>(
    args: &args::Cv,
    data: &Dataset<T>,
    fit: &FitPlan,
    uses_outcome: bool,
    short: &ShortFit,
) -> String {
    let mut added = format!(
        "--rho {} --keep {}",
        short.candidate.setting.rho, short.keep
    );
    if !fit.default_components {
        added += &format!(" --components {}", fit.components);
    }
    if args.metric.is_some() && args.outcome_type.is_none() {
        added += " --outcome-type classes";
    }
    // An unsupervised `fit` would keep the samples without an outcome, and any copy of it, of which the notes tell.
    let reads_otherwise = uses_outcome && !args.supervise && !data.notes.is_empty();
    let words = std::env::args_os()
        .skip(1)
        .map(|word| word.to_string_lossy().into_owned());
    args::rewritten(words, if reads_otherwise { "cv" } else { "fit" }, &added)
}
