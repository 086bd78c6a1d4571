//! `coca compare`.

use std::time::Instant;

use anyhow::{Context, Result};
use coca::plan::{ComparisonPlan, Formulation, Selection};
use coca::{Error, Scalar};

use super::data::read;
use crate::args;
use crate::explain;
use crate::output::{self, Compared};
use crate::usage::Usage;

pub fn run<T: Scalar>(args: &args::Compare, json: bool) -> Result<()> {
    let selection = Selection {
        keep: args.keep.clone(),
        ..Selection::default()
    };
    let mut plan = ComparisonPlan {
        selection,
        splits: args.splits,
        test_share: args.test_share,
        folds: args.folds,
        seed: args.seed,
    };
    plan.check().map_err(explain::option)?;
    let fit = args.solving.plan(&args.model, Formulation::Coca);
    fit.check().map_err(explain::option)?;
    let test = args.model.test(args.permutations, args.seed);
    test.check(args.outcome.group_column.is_some())
        .map_err(explain::option)?;
    let out = args
        .out
        .as_deref()
        .map(output::comparison_folder)
        .transpose()?;
    let data = read::<T>(&args.views, &args.input, &args.outcome, &fit, true)?;
    plan.selection = plan
        .selection
        .ordered(&data.names.views)
        .map_err(explain::option)?;
    plan.selection
        .levels(data.names.views.len())
        .map_err(explain::option)?;

    let outcome = data
        .outcome
        .as_ref()
        .context(Usage("compare needs --outcome FILE".into()))?;
    let classes = outcome.classes();
    let explain = |error| explain::error(error, &data);
    let views = data.views().map_err(explain)?;
    let groups = data.groups();
    let settled = &test
        .settle(
            &fit,
            &views,
            groups.as_deref(),
            output::progress("shuffles"),
        )
        .map_err(explain)?;

    let start = Instant::now();
    let methods = plan.run(
        &settled.fit,
        &views,
        &classes.labels,
        groups.as_deref(),
        output::progress("tunings"),
    );
    let methods = methods.map_err(|error| match error {
        Error::ClassTooSmall { .. } => explain(error).context(format!(
            "cannot split the classes of {} at --test-share {}",
            outcome.name, args.test_share
        )),
        _ => explain(error),
    })?;
    let mut notes: Vec<String> = methods
        .confounded
        .iter()
        .map(|own| explain::warning(own, &data.names))
        .collect();
    notes.extend(
        methods
            .unsupervised_because
            .map(|error| format!("supervised CoCA is left out: {}", explain(error))),
    );
    output::emit_comparison(
        &Compared {
            data: &data,
            settled,
            outcome: &outcome.name,
            classes,
            methods: methods.results,
            notes,
            lists_supervised: args.supervise || !args.keep.is_empty(),
            seconds: start.elapsed().as_secs_f64(),
        },
        out,
        json,
    )
}
