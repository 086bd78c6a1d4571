//! `coca cv`.

use std::time::Instant;

use anyhow::{Result, bail, ensure};
use coca::criteria::{Classification, Correlation, Metric, Reconstruction, Regression, Speckled};
use coca::{CrossValidation, Rule, Scalar, Sparsity, Splits};

use crate::args::{self, Criterion, OutcomeType};
use crate::explain;
use crate::input::{Needs, Outcome};
use crate::output::{self, Fitted, Folder};
use crate::usage::Usage;

pub fn run<T: Scalar>(args: &args::Cv, json: bool) -> Result<()> {
    let keep = super::keep(&args.keep, args.views.len())?;
    let criterion = args.criterion.unwrap_or(if args.outcome.outcome.is_some() {
        Criterion::Outcome
    } else {
        Criterion::Covariance
    });
    let estimator = super::estimator(args.formulation, &args.model, 0.0, Sparsity::Dense)?;
    let needs = Needs { outcome: matches!(criterion, Criterion::Outcome), group_column: args.group_column.as_deref() };
    ensure!(
        !args.stream || !matches!(criterion, Criterion::Speckled),
        Usage("speckled cross-validation needs the entries, which --stream does not keep".into())
    );
    let (data, folds) = match args.stream {
        true => super::stream::<T>(&args.views, &args.input, args.folds, args.seed)?,
        false => (super::read::<T>(&args.views, &args.input, &args.outcome, needs)?, Vec::new()),
    };
    let out = args.out.as_deref().map(Folder::new).transpose()?;

    let start = Instant::now();

    let mut splits = Splits::k_fold(args.folds).repeats(args.repeats);
    if let Some(groups) = &data.groups {
        splits = splits.grouped(groups.classes().labels);
    }
    let rule = if args.one_standard_error { Rule::OneStandardError } else { Rule::Best };
    let mut search = CrossValidation::new(&estimator).splits(splits).seed(args.seed).rule(rule);
    if !args.rho.is_empty() {
        search = search.rhos(&args.rho);
    }
    if let Some(keep) = keep {
        search = search.sparsities([keep]);
    } else if !args.bound.is_empty() {
        search = search.sparsities(args.bound.iter().map(|&k| Sparsity::L1Bound(k)).collect::<Vec<_>>());
    } else if !args.lambda.is_empty() {
        search = search.lambdas(&args.lambda);
    }
    let search = match (criterion, &data.outcome) {
        (Criterion::Covariance, _) => search,
        (Criterion::Correlation, _) => search.criterion(Correlation),
        (Criterion::Reconstruction, _) => search.criterion(Reconstruction),
        (Criterion::Speckled, _) => search.criterion(Speckled::new()),
        (Criterion::Outcome, Some(outcome)) => supervised(search, outcome, args)?,
        (Criterion::Outcome, None) => bail!(Usage("--criterion outcome needs --outcome FILE".into())),
    };

    let explain = |error| explain::error(error, &data);
    if args.stream {
        let tuning = search.progress(output::progress("fits")).run_on_moments(&folds).map_err(explain)?;
        let (trust, seconds) = (Default::default(), start.elapsed().as_secs_f64());
        return output::emit(
            &Fitted { data: &data, model: tuning.model(), tuning: Some(&tuning), trust, seconds },
            out,
            Vec::new,
            json,
        );
    }
    let views = data.views().map_err(explain)?;
    let tuning = search.clone().progress(output::progress("fits")).run(&views).map_err(explain)?;
    let seconds = start.elapsed().as_secs_f64();

    let trust =
        super::trust::assess(&args.trust, args.seed, &estimator, search, tuning.model(), &views).map_err(explain)?;
    let path = || super::path(&args.model, args.formulation, tuning.model(), &views);
    output::emit(&Fitted { data: &data, model: tuning.model(), tuning: Some(&tuning), trust, seconds }, out, path, json)
}

/// Least squares for an outcome with more than two different numbers, and else a classifier.
fn supervised<'a, T: Scalar>(
    search: CrossValidation<'a, T>,
    outcome: &Outcome,
    args: &args::Cv,
) -> Result<CrossValidation<'a, T>> {
    let classes = outcome.classes();
    let metric = match args.metric {
        None | Some(args::Metric::Auroc) => Metric::Auroc,
        Some(args::Metric::Auprc) => Metric::Auprc,
        Some(args::Metric::Misclassification) => Metric::Misclassification,
    };
    Ok(match (args.outcome_type, outcome.numbers()) {
        (Some(OutcomeType::Numeric), None) => bail!("the outcome {} has values that are not numbers", outcome.name),
        (Some(OutcomeType::Numeric), Some(values)) => search.criterion(Regression::new(values)),
        (None, Some(values)) if classes.names.len() > 2 && args.metric.is_none() => {
            search.criterion(Regression::new(values))
        }
        _ => search.criterion(Classification::new(classes.labels).metric(metric)),
    })
}
