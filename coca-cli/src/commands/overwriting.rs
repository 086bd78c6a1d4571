//! Refuses a command whose results would replace one of its own inputs.

use std::path::{Component, Path, PathBuf};

use clap::ArgMatches;

use crate::args::Command;
use crate::input::container;
use crate::output;
use crate::usage::Usage;
use crate::wording::for_shell;

/// `matches` is the command line that `command` was made from.
pub fn check(command: &Command, matches: &ArgMatches) -> Result<(), Usage> {
    let Some((out, names)) = results(command) else {
        return Ok(());
    };
    let folder = once_created(out);
    for input in inputs(matches) {
        for name in names {
            if is_same_file(&input, &folder.join(name)) {
                return Err(Usage(format!(
                    "--out {} would write {name} over the input {}; choose another folder",
                    for_shell(&out.to_string_lossy()),
                    input.display()
                )));
            }
        }
    }
    Ok(())
}

/// The folder of `--out`, and the files that the command writes there. A simulation reads nothing.
fn results(command: &Command) -> Option<(&PathBuf, &'static [&'static str])> {
    let (out, names) = match command {
        Command::Fit(args) => (&args.out, output::FIT_FILES),
        Command::Cv(args) => (&args.out, output::FIT_FILES),
        Command::Compare(args) => (&args.out, output::COMPARISON_FILES),
        Command::Transform(args) => (&args.out, output::SCORE_FILES),
        Command::Predict(args) => (&args.new.out, output::PREDICTION_FILES),
        Command::Test(_) | Command::Simulate(_) => return None,
    };
    Some((out.as_ref()?, names))
}

/// Every path on the command line but `--out`, so that a new option is covered too, and the files that go with each.
fn inputs(matches: &ArgMatches) -> Vec<PathBuf> {
    let Some((_, arguments)) = matches.subcommand() else {
        return Vec::new();
    };
    let mut inputs = Vec::new();
    for id in arguments.ids().filter(|&id| id != "out") {
        // Asking for the paths of an argument of another type is an error.
        if let Ok(Some(paths)) = arguments.try_get_many::<PathBuf>(id.as_str()) {
            for path in paths {
                inputs.push(path.clone());
                inputs.extend(container::files(path));
            }
        }
    }
    inputs
}

/// Where `folder` leads when its missing parts have been created: `new/..` leads nowhere until then.
fn once_created(folder: &Path) -> PathBuf {
    let mut path = PathBuf::from(".");
    for part in folder.components() {
        if part == Component::ParentDir && !path.exists() {
            path.pop();
        } else {
            path.push(part);
        }
    }
    path
}

/// Whether both exist and are one file, by whatever links.
fn is_same_file(first: &Path, second: &Path) -> bool {
    identity(first).is_some_and(|own| identity(second) == Some(own))
}

#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;

    let file = path.metadata().ok()?;
    Some((file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}
