//! From the command line to a command.

use anyhow::Result;
use clap::{ArgMatches, FromArgMatches};

use super::request::Request;
use super::{assess, fit, overwriting, predict, simulate, threads, transform};
use crate::args::{Cli, Command, Compare, Cv, Fit, Precision, Test};
use crate::input;

pub fn run(matches: &ArgMatches) -> Result<()> {
    let mut cli = Cli::from_arg_matches(matches)?;
    threads::start(cli.threads)?;
    overwriting::check(&cli.command, matches)?;
    if let Command::Fit(Fit { views, outcome, .. })
    | Command::Cv(Cv { views, outcome, .. })
    | Command::Test(Test { views, outcome, .. })
    | Command::Compare(Compare { views, outcome, .. }) = &mut cli.command
    {
        outcome.look_in_views(false, || input::annotated(views))?;
    }
    // These commands have the same fields for their data, and each has its own `spec`.
    macro_rules! analyse {
        ($module:ident::$command:ident, $args:expr) => {{
            let request = Request {
                spec: $args.spec(),
                views: &$args.views,
                input: &$args.input,
                known: &$args.outcome,
            };
            match $args.model.precision {
                Precision::F32 => $module::$command::<f32>(&request, $args, cli.json),
                Precision::F64 => $module::$command::<f64>(&request, $args, cli.json),
            }
        }};
    }
    match &cli.command {
        Command::Fit(args) => analyse!(fit::fit, args),
        Command::Cv(args) => analyse!(fit::cv, args),
        Command::Test(args) => analyse!(assess::test, args),
        Command::Compare(args) => analyse!(assess::compare, args),
        Command::Transform(args) => transform::run(args, cli.json),
        Command::Predict(args) => predict::run(args, cli.json),
        Command::Simulate(args) => simulate::run(args, cli.json),
    }
}
