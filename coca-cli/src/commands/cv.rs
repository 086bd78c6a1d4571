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
    let fit = args.model.plan(args.formulation);
    let tune = args.plan();
    if let Some(views) = args.input.view_count(args.views.len()) {
        tune.check(views).map_err(explain::option)?;
    }
    let trust = args.trust.plan(args.seed);
    trust.check().map_err(explain::option)?;
    let has_outcome = args.outcome.outcome.is_some();
    let criterion = tune.criterion(has_outcome);
    ensure!(has_outcome || criterion != Criterion::Outcome, Usage("--criterion outcome needs --outcome FILE".into()));
    ensure!(
        !args.stream || criterion != Criterion::Speckled,
        Usage("speckled cross-validation needs the entries, which --stream does not keep".into())
    );
    let out = args.out.as_deref().map(output::fit_folder).transpose()?;

    let needs = Needs { outcome: criterion == Criterion::Outcome, columns: args.group_column.as_slice() };
    let (data, folds) = if args.stream {
        stream::<T>(&args.views, &args.input, args.folds, args.seed, args.model.screen)?
    } else {
        (read::<T>(&args.views, &args.input, &args.outcome, needs)?, Vec::new())
    };

    ensure!(
        data.outcome.is_some() || args.criterion != Some(Criterion::Outcome),
        Usage("--criterion outcome needs an outcome, but the outcome file has only the groups".into())
    );

    let start = Instant::now();
    let explain = |error| explain::error(error, &data);
    let outcome = data
        .outcome
        .as_ref()
        .map(|column| plan::Outcome { labels: column.classes().labels, numbers: column.numbers() });
    let groups = args.group_column.as_ref().and_then(|title| data.column(title)).map(|column| column.classes().labels);
    tune.check(data.names.views.len()).map_err(explain::option)?;
    let search = tune.search(&fit, data.names.views.len(), outcome.as_ref(), groups.as_deref()).map_err(explain)?;
    let watched = search.clone().progress(output::progress("fits"));
    if args.stream {
        let tuning = watched.run_on_moments(&folds).map_err(explain)?;
        let seconds = start.elapsed().as_secs_f64();
        let fitted =
            Fitted { data: &data, model: tuning.model(), tuning: Some(&tuning), trust: Trust::default(), seconds };
        return output::emit(&fitted, out, Vec::new, json);
    }
    let views = data.views().map_err(explain)?;
    trust.check_room(&fit, &views).map_err(explain)?;
    let tuning = watched.run(&views).map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();

    let model = tuning.model();
    let trust = trust.run(&fit, Some(search), model, &views, output::progress).map_err(explain)?;
    let path = || fit.rho_path(model, &views);
    output::emit(&Fitted { data: &data, model, tuning: Some(&tuning), trust, seconds }, out, path, json)
}
