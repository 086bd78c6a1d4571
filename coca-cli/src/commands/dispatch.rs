//! From the command line to a command.

use anyhow::Result;
use clap::{ArgMatches, FromArgMatches};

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
    macro_rules! at_precision {
        ($module:ident::$command:ident, $args:expr) => {
            match $args.model.precision {
                Precision::F32 => $module::$command::<f32>($args, cli.json),
                Precision::F64 => $module::$command::<f64>($args, cli.json),
            }
        };
    }
    match &cli.command {
        Command::Fit(args) => at_precision!(fit::fit, args),
        Command::Cv(args) => at_precision!(fit::cv, args),
        Command::Test(args) => at_precision!(assess::test, args),
        Command::Compare(args) => at_precision!(assess::compare, args),
        Command::Transform(args) => transform::run(args, cli.json),
        Command::Predict(args) => predict::run(args, cli.json),
        Command::Simulate(args) => simulate::run(args, cli.json),
    }
}
