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
mod trust;

use anyhow::Result;

use coca::lasso::{Admm, CoordinateDescent, Fista};
use coca::{Coca, Estimator, Formulation1, Formulation2, Scalar, Sdp, Sparsity};

use crate::args::{self, Cli, Command, Formulation, Precision, Solver};
use crate::explain::Usage;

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
        Command::Simulate(args) => simulate::run(args, cli.json),
    }
}
