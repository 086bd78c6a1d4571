//! `coca fit`.

use std::time::Instant;

use anyhow::Result;
use coca::Scalar;
use coca::plan::{FitPlan, Trust};

use super::data::{read, stream};
use crate::input::Needs;
use crate::output::{self, Fitted};
use crate::{args, explain};

pub fn run<T: Scalar>(args: &args::Fit, json: bool) -> Result<()> {
    let plan = args.solving.plan(&args.model, args.formulation);
    let estimator = |plan: &FitPlan, views: usize| {
        let setting = args.selection().setting(args.rho, views).map_err(explain::option)?;
        plan.estimator::<T>(setting).map_err(explain::option)
    };
    if let Some(views) = args.input.view_count(args.views.len()) {
        estimator(&plan, views)?;
    }
    let trust = args.trust.plan(&args.model, args.seed);
    trust.check(args.outcome.group_column.is_some()).map_err(explain::option)?;
    let out = args.out.as_deref().map(output::fit_folder).transpose()?;
    if args.stream {
        let settled = &trust.test.settle_streamed(&plan).map_err(explain::option)?;
        let (data, moments) = stream::<T>(&args.views, &args.input, 1, 0, args.model.screen)?;
        let start = Instant::now();
        let model = estimator(&settled.fit, data.names.views.len())?
            .fit_moments(&moments[0])
            .map_err(|error| explain::error(error, &data))?;
        let seconds = start.elapsed().as_secs_f64();
        let fitted = Fitted {
            data: &data,
            settled,
            model: &model,
            tuning: None,
            trust: Trust::default(),
            held_out: None,
            seconds,
        };
        return output::emit(&fitted, out, Vec::new, json);
    }
    let needs = Needs { outcome: false, columns: args.outcome.group_column.as_slice() };
    let data = read::<T>(&args.views, &args.input, &args.outcome, needs)?;

    let explain = |error| explain::error(error, &data);
    let views = data.views().map_err(explain)?;
    let groups = data.groups();
    let settled =
        &trust.test.settle(&plan, &views, groups.as_deref(), output::progress("shuffles")).map_err(explain)?;
    let plan = &settled.fit;
    trust.check_room(plan, &views).map_err(explain)?;

    let start = Instant::now();
    let model = estimator(plan, data.names.views.len())?.fit(&views).map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();

    let trust = trust.run(plan, None, &model, &views, groups.as_deref(), output::progress).map_err(explain)?;
    let path = || plan.rho_path(&model, &views);
    output::emit(
        &Fitted { data: &data, settled, model: &model, tuning: None, trust, held_out: None, seconds },
        out,
        path,
        json,
    )
}
