//! `coca fit`.

use std::time::Instant;

use anyhow::Result;
use coca::{CrossValidation, Scalar, Sparsity};

use crate::input::Needs;
use crate::output::{self, Fitted, Folder};
use crate::{args, explain};

pub fn run<T: Scalar>(args: &args::Fit, json: bool) -> Result<()> {
    let sparsity = super::keep(&args.keep, args.views.len())?
        .or(args.lambda.map(Sparsity::Lambda))
        .or(args.bound.map(Sparsity::L1Bound));
    let estimator = super::estimator(args.formulation, &args.model, args.rho, sparsity.unwrap_or_default())?;
    if args.stream {
        let (data, moments) = super::stream::<T>(&args.views, &args.input, 1, 0)?;
        let start = Instant::now();
        let model = estimator.fit_moments(&moments[0]).map_err(|error| explain::error(error, &data))?;
        let fitted = Fitted {
            data: &data,
            model: &model,
            tuning: None,
            trust: Default::default(),
            seconds: start.elapsed().as_secs_f64(),
        };
        return output::emit(&fitted, args.out.as_deref().map(Folder::new).transpose()?, Vec::new, json);
    }
    let data = super::read::<T>(&args.views, &args.input, &args.outcome, Needs::default())?;
    let out = args.out.as_deref().map(Folder::new).transpose()?;

    let start = Instant::now();
    let explain = |error| explain::error(error, &data);
    let views = data.views().map_err(explain)?;
    let model = estimator.fit(&views).map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();

    let fixed = CrossValidation::new(&estimator)
        .rhos([args.rho])
        .sparsities([model.setting().sparsity.clone()])
        .seed(args.seed);
    let trust = super::trust::assess(&args.trust, args.seed, &estimator, fixed, &model, &views).map_err(explain)?;
    let path = || super::path(&args.model, args.formulation, &model, &views);
    output::emit(&Fitted { data: &data, model: &model, tuning: None, trust, seconds }, out, path, json)
}
