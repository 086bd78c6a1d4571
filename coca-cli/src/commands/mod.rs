//! The subcommands.

/// Applies the options that every estimator has.
macro_rules! configured {
    ($estimator:expr, $args:expr) => {{
        let args: &crate::args::Model = $args;
        let estimator = $estimator.components(args.components).center(!args.no_center).scale(!args.no_scale);
        let estimator = estimator.balance(args.balance).allow_missing(true);
        let estimator = match args.screen {
            Some(features) => estimator.screen(features),
            None => estimator,
        };
        match args.backend {
            crate::args::Backend::Faer => estimator.backend(coca::backend::Faer),
            crate::args::Backend::Nalgebra => estimator.backend(coca::backend::Nalgebra),
        }
    }};
}

mod compare;
mod cv;
mod fit;
mod simulate;
mod transform;
mod trust;

use std::path::PathBuf;

use anyhow::Result;

use coca::lasso::{Admm, CoordinateDescent, Fista};
use coca::{Coca, Estimator, Formulation1, Formulation2, Model, Moments, Scalar, Sdp, Sparsity, Views};

use crate::args::{self, Cli, Command, Formulation, Precision, Solver};
use crate::input::{Dataset, Needs};
use crate::output;
use crate::usage::Usage;

fn coca<T: Scalar>(args: &args::Model) -> Coca<T> {
    let coca = configured!(Coca::new(), args);
    match args.solver {
        Solver::Newton => coca,
        Solver::Cd => coca.lasso(CoordinateDescent::new()),
        Solver::Fista => coca.lasso(Fista::new()),
        Solver::Admm => coca.lasso(Admm::new()),
    }
}

/// The estimator of a formulation. Each refuses the kinds of sparsity that it does not have.
fn estimator<T: Scalar>(
    formulation: Formulation,
    args: &args::Model,
    rho: f64,
    sparsity: Sparsity,
) -> Result<Box<dyn Estimator<T>>, Usage> {
    Ok(match (formulation, sparsity) {
        (Formulation::Coca, Sparsity::L1Bound(_)) => return Err(Usage("--bound needs --formulation sdp".into())),
        (Formulation::Coca, sparsity) => Box::new(coca(args).rho(rho).sparsity(sparsity)),
        (Formulation::First, Sparsity::Dense) => Box::new(configured!(Formulation1::new(), args).rho(rho)),
        (Formulation::First, Sparsity::Lambda(lambda)) => {
            Box::new(configured!(Formulation1::new(), args).rho(rho).lambda(lambda))
        }
        (Formulation::Second, Sparsity::Dense | Sparsity::Lambda(0.0)) => {
            Box::new(configured!(Formulation2::new(), args).rho(rho))
        }
        (Formulation::Sdp, Sparsity::Dense) => Box::new(configured!(Sdp::new(), args).rho(rho)),
        (Formulation::Sdp, Sparsity::L1Bound(k)) => Box::new(configured!(Sdp::new(), args).rho(rho).bound(k)),
        _ => {
            return Err(Usage(
                "formulation 1 takes only --lambda, formulation 2 is dense, and the SDP takes only --bound".into(),
            ));
        }
    })
}

/// Reads the files, and says at once what was assumed or left out.
fn read<T: Scalar>(
    views: &[PathBuf],
    input: &args::Input,
    outcome: &args::Outcome,
    needs: Needs<'_>,
) -> Result<Dataset<T>> {
    Dataset::read(views, input, outcome, needs).inspect(|data| output::warn(&data.notes))
}

/// As [`read`], for `--stream`: the names, and the moments of each fold.
fn stream<T: Scalar>(
    views: &[PathBuf],
    input: &args::Input,
    folds: usize,
    seed: u64,
) -> Result<(Dataset<T>, Vec<Moments>)> {
    anyhow::ensure!(folds <= 100, Usage("--stream takes at most 100 folds".into()));
    crate::input::stream::read(views, input, folds, seed).inspect(|(data, _)| output::warn(&data.notes))
}

/// For the report: CoCA's first component from PCA to the CCA end, as sparse as `model` if that is
/// CoCA's own. It is empty if it cannot be had.
fn path<T: Scalar>(
    args: &args::Model,
    formulation: Formulation,
    model: &Model<T>,
    views: &Views<'_, T>,
) -> Vec<Model<T>> {
    let sparse = formulation == Formulation::Coca && model.components()[0].lambdas()[0] > 0.0;
    let coca =
        coca(args).components(1).sparsity(if sparse { model.setting().sparsity.clone() } else { Sparsity::Dense });
    let path = coca.rho_grid(views).and_then(|mut rhos| {
        // A sparse fit has no infinite ρ.
        rhos.push(if sparse { 10.0 * rhos[rhos.len() - 1].max(model.rho()) } else { f64::INFINITY });
        rhos.extend(Some(model.rho()).filter(|_| formulation == Formulation::Coca));
        rhos.sort_by(f64::total_cmp);
        coca.rho_path(views, &rhos)
    });
    path.ok().filter(|path| path.iter().all(|model| !model.components().is_empty())).unwrap_or_default()
}

/// What `--keep` asks for, if it was given.
fn keep(counts: &[usize], views: usize) -> Result<Option<Sparsity>, Usage> {
    match counts {
        [] => Ok(None),
        [total] => Ok(Some(Sparsity::Keep(*total))),
        each if each.len() == views => Ok(Some(Sparsity::KeepPerView(each.to_vec()))),
        _ => Err(Usage(format!("--keep takes one number for the total, or one for each of the {views} views"))),
    }
}

pub fn run(cli: Cli) -> Result<()> {
    if let Some(threads) = cli.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    macro_rules! at_precision {
        ($command:ident, $args:expr) => {
            match $args.model.precision {
                Precision::F32 => $command::run::<f32>($args, cli.json),
                Precision::F64 => $command::run::<f64>($args, cli.json),
            }
        };
    }
    match &cli.command {
        Command::Fit(args) => at_precision!(fit, args),
        Command::Cv(args) => at_precision!(cv, args),
        Command::Compare(args) => at_precision!(compare, args),
        Command::Transform(args) => transform::run(args, cli.json),
        Command::Simulate(args) => simulate::run(args, cli.json),
    }
}
