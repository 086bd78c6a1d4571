//! `coca compare`.

use std::time::Instant;

use anyhow::{Context, Result};
use coca::{Comparison, CrossValidation, Error, Pmd, Scalar};

use crate::args;
use crate::explain;
use crate::input::Needs;
use crate::output::{self, Compared, Folder};
use crate::usage::Usage;

pub fn run<T: Scalar>(args: &args::Compare, json: bool) -> Result<()> {
    let data = super::read::<T>(&args.views, &args.input, &args.outcome, Needs { outcome: true, group_column: None })?;
    let out = args.out.as_deref().map(Folder::new).transpose()?;

    let outcome = data.outcome.as_ref().context(Usage("compare needs --outcome FILE".into()))?;
    let (start, classes) = (Instant::now(), outcome.classes());
    let methods = [
        CrossValidation::new(super::coca(&args.model)),
        CrossValidation::new(configured!(Pmd::pca(), &args.model)),
        CrossValidation::new(configured!(Pmd::cca(), &args.model)),
    ];
    let comparison = Comparison::new(&classes.labels)
        .splits(args.splits)
        .test_share(args.test_share)
        .folds(args.folds)
        .seed(args.seed)
        .progress(output::progress("tunings"));
    let results = data.views().and_then(|views| comparison.run(&views, &methods)).map_err(|error| match error {
        Error::ClassTooSmall { .. } => explain::error(error, &data)
            .context(format!("cannot split the classes of {} at --test-share {}", outcome.name, args.test_share)),
        _ => explain::error(error, &data),
    })?;
    let methods = ["CoCA", "sparse PCA", "sparse CCA"].into_iter().zip(results).collect();
    output::emit_comparison(
        &Compared { data: &data, outcome: &outcome.name, classes, methods, seconds: start.elapsed().as_secs_f64() },
        out,
        json,
    )
}
