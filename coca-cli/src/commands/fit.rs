//! `coca fit`.

use std::time::Instant;

use anyhow::Result;
use coca::Scalar;
use coca::plan::Trust;

use super::data::{read, stream};
use crate::input::Needs;
use crate::output::{self, Fitted};
use crate::{args, explain};

pub fn run<T: Scalar>(args: &args::Fit, json: bool) -> Result<()> {
    let plan = args.model.plan(args.formulation);
    let estimator = |views: usize| {
        let setting = args.selection().setting(args.rho, views).map_err(explain::option)?;
        plan.estimator::<T>(setting).map_err(explain::option)
    };
    if let Some(views) = args.input.view_count(args.views.len()) {
        estimator(views)?;
    }
    let trust = args.trust.plan(args.seed);
    trust.check().map_err(explain::option)?;
    let out = args.out.as_deref().map(output::fit_folder).transpose()?;
    if args.stream {
        let (data, moments) = stream::<T>(&args.views, &args.input, 1, 0, args.model.screen)?;
        let start = Instant::now();
        let model = estimator(data.names.views.len())?
            .fit_moments(&moments[0])
            .map_err(|error| explain::error(error, &data))?;
        let seconds = start.elapsed().as_secs_f64();
        let fitted = Fitted { data: &data, model: &model, tuning: None, trust: Trust::default(), seconds };
        return output::emit(&fitted, out, Vec::new, json);
    }
    let data = read::<T>(&args.views, &args.input, &args.outcome, Needs::default())?;

    let start = Instant::now();
    let explain = |error| explain::error(error, &data);
    let views = data.views().map_err(explain)?;
    trust.check_room(&plan, &views).map_err(explain)?;
    let model = estimator(data.names.views.len())?.fit(&views).map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();

    let trust = trust.run(&plan, None, &model, &views, output::progress).map_err(explain)?;
    let path = || plan.rho_path(&model, &views);
    output::emit(&Fitted { data: &data, model: &model, tuning: None, trust, seconds }, out, path, json)
}
