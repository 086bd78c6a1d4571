//! `coca fit`.

use std::time::Instant;

use anyhow::Result;
use coca::{Scalar, Sparsity};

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
    let model = data.views().and_then(|views| estimator.fit(&views)).map_err(|error| explain::error(error, &data))?;
    output::emit(&Fitted { data: &data, model: &model, tuning: None, seconds: start.elapsed().as_secs_f64() }, json)
}
