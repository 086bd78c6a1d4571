//! Commands and stored files of the release ba9979a, which must keep working and keep their results.
//!
//! If one fails, mend the product and not this: see tests/release/README.md at the root.

use std::path::{Path, PathBuf};
use std::process::Command;

use coca::{Model, Tuning};
use serde_json::{Value, json};

/// Iterative fits stop at a residual near 10⁻⁹, and the error in v is larger by the condition number.
const TOLERANCE: f64 = 1e-6;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/release/ba9979a")
}

fn text(file: &str) -> String {
    std::fs::read_to_string(folder().join(file)).unwrap()
}

/// Runs `line` among the first release's tables. HERE stands for this release's folder.
fn json_of(line: &str) -> Value {
    let here = folder();
    let words = line.split_whitespace();
    let output = Command::new(env!("CARGO_BIN_EXE_coca"))
        .args(words.map(|word| word.replace("HERE", here.to_str().unwrap())))
        .arg("--json")
        .current_dir(here.join("../../fixtures/release"))
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "coca {line}\n{errors}");
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Checks that `found` has all of `expected`. The texts `<number>`, `<integer>`, `<text>` and `<flag>` stand for any
/// value of that type, and a list that starts with `<each>` for any list of what follows.
fn hold(place: &str, expected: &Value, found: &Value) {
    let is_held = match (expected, found) {
        (Value::Object(fields), Value::Object(own)) => {
            for (name, expected) in fields {
                assert!(own.contains_key(name), "{place}/{name} has gone");
                hold(&format!("{place}/{name}"), expected, &own[name]);
            }
            true
        }
        (Value::Array(items), Value::Array(own)) if items.first() == Some(&json!("<each>")) => {
            if let (Some(expected), Some(found)) = (items.get(1), own.first()) {
                hold(&format!("{place}/0"), expected, found);
            }
            items.len() == 1 || !own.is_empty()
        }
        (Value::Array(items), Value::Array(own)) => {
            for (index, (expected, found)) in items.iter().zip(own).enumerate() {
                hold(&format!("{place}/{index}"), expected, found);
            }
            items.len() == own.len()
        }
        (Value::Number(number), Value::Number(own)) if number.is_f64() && own.is_f64() => {
            let (number, own) = (number.as_f64().unwrap(), own.as_f64().unwrap());
            (number - own).abs() <= TOLERANCE * number.abs().max(1.0)
        }
        _ if expected == "<number>" => found.is_f64(),
        _ if expected == "<integer>" => found.is_u64(),
        _ if expected == "<text>" => found.is_string(),
        _ if expected == "<flag>" => found.is_boolean(),
        _ => expected == found,
    };
    assert!(is_held, "{place} was {expected}, and is {found}");
}

#[test]
fn commands_keep_their_fields_and_figures() {
    let commands: Value = serde_json::from_str(&text("commands.json")).unwrap();
    for (line, expected) in commands.as_object().unwrap() {
        hold(&format!("coca {line}: "), expected, &json_of(line));
    }
}

#[test]
fn models_of_version_2_open_and_are_written_again() {
    for entry in std::fs::read_dir(folder().join("models")).unwrap() {
        let stored = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        assert_eq!(
            serde_json::from_str::<Value>(&stored).unwrap()["version"],
            2
        );
        let model = Model::<f64>::from_json(&stored).unwrap();
        assert_eq!(Model::from_json(&model.to_json()).unwrap(), model);
    }
}

#[test]
fn a_stored_tuning_opens() {
    let stored: Value = serde_json::from_str(&text("tuning.json")).unwrap();
    let tuning: Tuning<f64> = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(tuning.rhos(), [0.0, 0.1]);
    assert_eq!(tuning.sparsities().len(), 2);
    assert!(tuning.higher_is_better());
    for (index, candidate) in tuning.candidates().iter().enumerate() {
        let expected = &stored["candidates"][index];
        assert_eq!(json!(candidate.values), expected["values"]);
        assert_eq!(json!(candidate.spread.mean), expected["mean"]);
    }
    let best = &tuning.candidates()[stored["best"].as_u64().unwrap() as usize];
    assert_eq!(tuning.best(), best);
    assert_eq!(tuning.chosen().setting, *tuning.model().setting());
    let loadings = tuning.model().components()[0].loadings(1);
    assert_eq!(json!(loadings), stored["model"]["components"][0]["v"][1]);

    let again = serde_json::to_string(&tuning).unwrap();
    assert_eq!(serde_json::from_str::<Tuning<f64>>(&again).unwrap(), tuning);
}

#[test]
fn the_comparison_allows_additions_and_nothing_else() {
    let expected = json!({"v": [2.0, 0.0], "count": 3, "p": ["<each>", "<number>"]});
    let holds_with = |name: &str, value: Value| {
        let mut found = json!({"v": [2.0, 0.0], "count": 3, "p": [0.5, 0.1]});
        found[name] = value;
        std::panic::catch_unwind(|| hold("", &expected, &found)).is_ok()
    };
    assert!(holds_with("new", json!(1)));
    assert!(holds_with("p", json!([0.9])));
    assert!(!holds_with("v", json!([2.0, 1e-5])));
    assert!(!holds_with("v", json!([2.0])));
    assert!(!holds_with("count", json!(3.0)));
    assert!(!holds_with("p", json!(["0.5"])));
    assert!(!holds_with("p", json!([])));
}
