//! The program's words for the options of an analysis.

use coca_analysis::{Dialect, Refusal};

use crate::usage::Usage;
use crate::wording::{with_names, with_value};

/// Options as the command line has them.
pub struct Flags;

impl Dialect for Flags {
    fn option(&self, field: &str) -> String {
        let name = match field {
            "rhos" => "rho",
            "lambdas" => "lambda",
            "bounds" => "bound",
            "center" => "no-center",
            "scale" => "no-scale",
            "resamples" => "bootstrap",
            "covariates" => "adjust",
            "groups" => "group-column",
            "search" => return "coca cv".into(),
            other => other,
        };
        format!("--{}", name.replace('_', "-"))
    }

    fn setting(&self, field: &str, value: &str) -> String {
        with_value(&self.option(field), value)
    }

    fn leave_out(&self, name: &str) -> String {
        format!("give {}", with_names("--drop", [name]))
    }

    fn as_levels(&self, covariate: &str) -> String {
        format!("give {}", self.setting("categorical", covariate))
    }
}

/// A refusal as the program's error, whose type decides the exit status and whether a stream is tried.
pub fn failure(refusal: Refusal) -> anyhow::Error {
    if refusal.blames_options {
        Usage(refusal.message).into()
    } else if matches!(*refusal.cause, coca::Error::OutOfMemory { .. }) {
        (*refusal.cause).into()
    } else {
        refusal.into()
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;
    use coca_analysis::{Engine, Spec};

    use super::*;
    use crate::args::Cli;

    #[test]
    fn every_field_of_the_spec_has_an_option() {
        let cli = Cli::command();
        let arguments = cli
            .get_subcommands()
            .flat_map(|command| command.get_arguments());
        let options: Vec<&str> = arguments.filter_map(|own| own.get_long()).collect();
        // `cv` always makes the short list.
        for path in Spec::fields()
            .iter()
            .filter(|&path| path != "search.short_list")
        {
            let option = Flags.option(path.rsplit('.').next().unwrap());
            assert!(options.contains(&&option[2..]), "{path} has no {option}");
        }
    }

    #[test]
    fn the_manual_has_the_table_of_engines() {
        let table = Engine::table(|field, value| match value {
            Some(value) => Flags.setting(field, value),
            None => Flags.option(field),
        });
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/large.md");
        let manual = std::fs::read_to_string(path).unwrap();
        assert!(manual.contains(&table), "docs/large.md must have\n{table}");
    }
}
