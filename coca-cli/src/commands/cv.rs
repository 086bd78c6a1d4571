//! `coca cv`.

use std::time::Instant;

use anyhow::{Result, ensure};
use coca::Scalar;
use coca::plan::{self, Criterion, Trust};

use super::data::{read, stream};
use crate::input::Needs;
use crate::output::{self, Fitted};
use crate::usage::Usage;
use crate::{args, explain};

pub fn run<T: Scalar>(args: &args::Cv, json: bool) -> Result<()> {
    let fit = args.solving.plan(&args.model, args.formulation);
    fit.check().map_err(explain::option)?;
    let tune = args.plan();
    if let Some(views) = args.input.view_count(args.views.len()) {
        tune.check(views).map_err(explain::option)?;
    }
    let trust = args.trust.plan(&args.model, args.seed);
    trust.check(args.outcome.group_column.is_some()).map_err(explain::option)?;
    let has_outcome = args.outcome.outcome.is_some();
    let criterion = tune.criterion(has_outcome);
    ensure!(has_outcome || criterion != Criterion::Outcome, Usage("--criterion outcome needs --outcome FILE".into()));
    ensure!(
        !args.stream || criterion != Criterion::Speckled,
        Usage("speckled cross-validation needs the entries, which --stream does not keep".into())
    );
    let streamed = if args.stream { Some(trust.test.settle_streamed(&fit).map_err(explain::option)?) } else { None };
    let out = args.out.as_deref().map(output::fit_folder).transpose()?;

    let needs = Needs { outcome: criterion == Criterion::Outcome, columns: args.outcome.group_column.as_slice() };
    let (data, folds) = if args.stream {
        stream::<T>(&args.views, &args.input, args.folds, args.seed, args.model.screen)?
    } else {
        (read::<T>(&args.views, &args.input, &args.outcome, needs)?, Vec::new())
    };

    ensure!(
        data.outcome.is_some() || args.criterion != Some(Criterion::Outcome),
        Usage("--criterion outcome needs an outcome, but the outcome file has only the groups".into())
    );

    let explain = |error| explain::error(error, &data);
    let outcome = data
        .outcome
        .as_ref()
        .map(|column| plan::Outcome { labels: column.classes().labels, numbers: column.numbers() });
    let groups = data.groups();
    let groups = groups.as_deref();
    tune.check(data.names.views.len()).map_err(explain::option)?;
    let search = |fit| tune.search(fit, data.names.views.len(), outcome.as_ref(), groups).map_err(explain);
    if let Some(settled) = &streamed {
        let start = Instant::now();
        let tuning =
            search(&settled.fit)?.progress(output::progress("fits")).run_on_moments(&folds).map_err(explain)?;
        let seconds = start.elapsed().as_secs_f64();
        let model = tuning.model();
        let fitted = Fitted {
            data: &data,
            settled,
            model,
            tuning: Some(&tuning),
            trust: Trust::default(),
            held_out: None,
            seconds,
        };
        return output::emit(&fitted, out, Vec::new, json);
    }
    let views = data.views().map_err(explain)?;
    let settled = &trust.test.settle(&fit, &views, groups, output::progress("shuffles")).map_err(explain)?;
    let fit = &settled.fit;
    trust.check_room(fit, &views).map_err(explain)?;

    let start = Instant::now();
    let search = search(fit)?;
    let tuning = search.clone().progress(output::progress("fits")).run(&views).map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();

    let model = tuning.model();
    let trust = trust.run(fit, Some(search), model, &views, groups, output::progress).map_err(explain)?;
    let path = || fit.rho_path(model, &views);
    output::emit(
        &Fitted { data: &data, settled, model, tuning: Some(&tuning), trust, held_out: None, seconds },
        out,
        path,
        json,
    )
}
