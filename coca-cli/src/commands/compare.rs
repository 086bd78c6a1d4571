//! `coca compare`.

use std::time::Instant;

use anyhow::{Context, Result};
use coca::plan::{ComparisonPlan, Formulation};
use coca::{Error, Scalar};

use super::data::read;
use crate::args;
use crate::explain;
use crate::input::Needs;
use crate::output::{self, Compared};
use crate::usage::Usage;

pub fn run<T: Scalar>(args: &args::Compare, json: bool) -> Result<()> {
    let plan = ComparisonPlan { splits: args.splits, test_share: args.test_share, folds: args.folds, seed: args.seed };
    plan.check().map_err(explain::option)?;
    let out = args.out.as_deref().map(output::comparison_folder).transpose()?;
    let data = read::<T>(&args.views, &args.input, &args.outcome, Needs { outcome: true, columns: &[] })?;

    let outcome = data.outcome.as_ref().context(Usage("compare needs --outcome FILE".into()))?;
    let classes = outcome.classes();
    let start = Instant::now();
    let fit = args.model.plan(Formulation::Coca);
    let compare = |views| plan.run(&fit, &views, &classes.labels, output::progress("tunings"));
    let methods = data.views().and_then(compare).map_err(|error| match error {
        Error::ClassTooSmall { .. } => explain::error(error, &data)
            .context(format!("cannot split the classes of {} at --test-share {}", outcome.name, args.test_share)),
        _ => explain::error(error, &data),
    })?;
    output::emit_comparison(
        &Compared { data: &data, outcome: &outcome.name, classes, methods, seconds: start.elapsed().as_secs_f64() },
        out,
        json,
    )
}
