//! The command line, written out again: as it was given, or rewritten to fit one setting of `coca cv`.

use clap::CommandFactory;

use super::commands::Cli;
use crate::wording::for_shell;

/// The options that are replaced, or that ask for more than the fit.
const LEFT_OUT: [&str; 8] = [
    "rho",
    "components",
    "out",
    "json",
    "threads",
    "bootstrap",
    "permutations",
    "statistic",
];

/// The words after the program's name.
pub fn words() -> impl Iterator<Item = String> {
    let words = std::env::args_os().skip(1);
    words.map(|word| word.to_string_lossy().into_owned())
}

/// The whole command, as a shell reads it back.
pub fn command_line() -> String {
    let words = words().map(|word| match word.split_once('=') {
        Some((option, value)) if option.starts_with("--") => {
            format!("{}={}", for_shell(option), for_shell(value))
        }
        _ => for_shell(&word),
    });
    words.fold("coca".into(), |line, word| format!("{line} {word}"))
}

/// The `words` of a `coca cv` command as a `command` for a shell, with the options that this has too, and the `added` ones.
pub fn rewritten(words: impl Iterator<Item = String>, command: &str, added: &str) -> String {
    let mut cli = Cli::command();
    cli.build();
    let option = |command: &str, name: &str| {
        cli.find_subcommand(command)?
            .get_arguments()
            .find(|option| option.get_long() == Some(name))
    };
    let mut words = words.skip_while(|word| word != "cv").skip(1);
    let mut line = vec!["coca".to_owned(), command.to_owned()];
    while let Some(word) = words.next().filter(|word| word != "--") {
        let Some(given) = word.strip_prefix("--") else {
            line.push(for_shell(&word));
            continue;
        };
        let (name, written) = match given.split_once('=') {
            Some((name, value)) => (name, format!("--{name}={}", for_shell(value))),
            None if option("cv", given).is_some_and(takes_next_word) => (
                given,
                format!("--{given} {}", for_shell(&words.next().unwrap_or_default())),
            ),
            None => (given, word.clone()),
        };
        if option(command, name).is_some() && !LEFT_OUT.contains(&name) {
            line.push(written);
        }
    }
    line.push(added.into());
    let files: Vec<String> = words.map(|file| for_shell(&file)).collect();
    if !files.is_empty() {
        line.push(format!("-- {}", files.join(" ")));
    }
    line.join(" ")
}

fn takes_next_word(option: &clap::Arg) -> bool {
    option.get_action().takes_values() && !option.is_require_equals_set()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_and_model_options_are_carried_and_quoted() {
        let words = "coca|--json|cv|my a.csv|--folds|3|--features-in-rows|b.csv|--name-column||--out=x|--na=n/a?|--|-c";
        let line = rewritten(words.split('|').map(String::from), "fit", "--rho 1");
        assert_eq!(
            line,
            "coca fit 'my a.csv' --features-in-rows b.csv --name-column '' --na='n/a?' --rho 1 -- -c"
        );
    }
}
