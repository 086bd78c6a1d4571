//! `coca test`.

use std::time::Instant;

use anyhow::Result;
use coca::Scalar;

use super::data::read;
use crate::output::{self, Agreed};
use crate::{args, explain};

pub fn run<T: Scalar>(args: &args::Test, json: bool) -> Result<()> {
    let plan = args.model.test(args.permutations, args.seed);
    plan.check(args.outcome.group_column.is_some())
        .map_err(explain::option)?;
    let fit = args.model.plan();
    let data = read::<T>(&args.views, &args.input, &args.outcome, &fit, false)?;

    let start = Instant::now();
    let explain = |error| explain::error(error, &data);
    let views = data.views().map_err(explain)?;
    let groups = data.groups();
    let test = plan
        .run(
            &fit,
            &views,
            groups.as_deref(),
            output::progress("shuffles"),
        )
        .map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();
    output::emit_test(
        &Agreed {
            data: &data,
            test,
            components: plan.components,
            seconds,
        },
        json,
    )
}
