//! Runs the program among the fixtures.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// Timings, the solver's path and the wording of messages are no part of the release.
pub const NEVER_HELD: [&str; 5] = ["seconds", "iterations", "residual", "warnings", "criterion"];

/// The standard output of a command that must end with `status`. The word OUT stands for `out`.
#[track_caller]
pub fn run_into(out: &Path, line: &str, status: i32) -> String {
    let arguments = line.split_whitespace().map(|word| word.replace("OUT", out.to_str().unwrap()));
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/release");
    let output = Command::new(env!("CARGO_BIN_EXE_coca")).args(arguments).current_dir(fixtures).output().unwrap();
    assert_eq!(output.status.code(), Some(status), "coca {line}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn run(line: &str, status: i32) -> String {
    run_into(tempfile::tempdir().unwrap().path(), line, status)
}

#[track_caller]
pub fn json(line: &str) -> Value {
    serde_json::from_str(&run(&format!("{line} --json"), 0)).unwrap()
}
