//! The `coca` program: tables in files go in, and components come out. It holds no mathematics.
//!
//! This library exists only so that the fuzz targets can reach the reader. It is no stable API.
#![doc(hidden)]

mod args;
mod commands;
mod dialect;
pub mod fuzzing;
mod input;
mod output;
mod usage;
mod wording;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::CommandFactory;

/// Runs the program.
pub fn main() -> ExitCode {
    match commands::run(&args::Cli::command().get_matches()) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has seen all that it wanted.
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|e| e.kind() == ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            output::tell("error", format_args!("{error:#}"));
            ExitCode::from(if error.is::<usage::Usage>() { 2 } else { 1 })
        }
    }
}
