//! `coca fit`.

use std::time::Instant;

use anyhow::Result;
use coca::{CrossValidation, Scalar, Sparsity};

use crate::input::Dataset;
use crate::output::{self, Fitted};
use crate::{args, explain};

pub fn run<T: Scalar>(args: &args::Fit, json: bool) -> Result<()> {
    let sparsity = super::keep(&args.keep, args.input.views.len())?
        .or(args.lambda.map(Sparsity::Lambda))
        .or(args.bound.map(Sparsity::L1Bound));
    let estimator = super::estimator(args.formulation, &args.model, args.rho, sparsity.unwrap_or_default())?;
    let data = Dataset::<T>::read(&args.input, &args.outcome)?;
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
    output::emit(&Fitted { data: &data, model: &model, tuning: None, trust, seconds }, json)
}
