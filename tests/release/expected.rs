//! Compares results with what the release gave. The program's release tests share this file.

use std::sync::LazyLock;

use serde_json::{Value, json};

/// For direct methods in `f64`, whose results differ between processors only by rounding.
pub const DIRECT: f64 = 1e-9;
/// For sparse fits and formulation 1, which stop at a residual near 10⁻⁹. The error in v is larger by
/// the problem's condition number.
pub const ITERATIVE: f64 = 1e-6;
/// For the SDP, which stops at a residual of 10⁻⁶, and for dense fits and scores in `f32`.
pub const COARSE: f64 = 1e-4;
/// For sparse fits in `f32`, which stop at a residual of 3·10⁻⁴.
pub const SPARSE_SINGLE: f64 = 3e-3;

/// A number below this is no more exact than the numbers near 1 that it was computed from.
const LEAST_SCALE: f64 = 0.1;

static EXPECTED: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_str(include_str!("../fixtures/release/expected.json")).unwrap());

/// Checks that `found` has all that the release gave for `case`. It may have further fields.
///
/// Numbers must agree to `tolerance`, relative to the largest in their list. Under a field named in
/// `free`, only the fields and their types are held.
#[track_caller]
pub fn hold(case: &str, found: &Value, tolerance: f64, free: &[&str]) {
    let expected = EXPECTED.get(case).unwrap_or_else(|| panic!("the release has no case {case:?}"));
    if let Err(difference) = same_values(expected, found, tolerance, free) {
        panic!("{case:?} differs from the release: {difference}");
    }
}

fn same_values(expected: &Value, found: &Value, tolerance: f64, free: &[&str]) -> Result<(), String> {
    match (expected, found) {
        (Value::Object(fields), Value::Object(_)) => fields.iter().try_for_each(|(name, expected)| {
            let found = field(found, name)?;
            let outcome = if free.contains(&name.as_str()) {
                same_types(expected, found)
            } else {
                same_values(expected, found, tolerance, free)
            };
            outcome.map_err(|difference| format!("/{name}{difference}"))
        }),
        (Value::Array(expected), Value::Array(found)) if expected.len() == found.len() => {
            let largest = expected.iter().filter_map(Value::as_f64).map(f64::abs).fold(0.0, f64::max);
            expected.iter().zip(found).enumerate().try_for_each(|(i, (expected, found))| {
                let outcome = if expected.is_f64() {
                    same_number(expected, found, tolerance, largest)
                } else {
                    same_values(expected, found, tolerance, free)
                };
                outcome.map_err(|difference| format!("/{i}{difference}"))
            })
        }
        _ if expected.is_f64() => same_number(expected, found, tolerance, expected.as_f64().unwrap().abs()),
        _ if expected == found => Ok(()),
        _ => Err(change(expected, found)),
    }
}

fn same_number(expected: &Value, found: &Value, tolerance: f64, scale: f64) -> Result<(), String> {
    same_types(expected, found)?;
    let error = (found.as_f64().unwrap() - expected.as_f64().unwrap()).abs();
    if error <= tolerance * scale.max(LEAST_SCALE) { Ok(()) } else { Err(change(expected, found)) }
}

fn same_types(expected: &Value, found: &Value) -> Result<(), String> {
    match (expected, found) {
        (Value::Object(fields), Value::Object(_)) => fields.iter().try_for_each(|(name, expected)| {
            same_types(expected, field(found, name)?).map_err(|difference| format!("/{name}{difference}"))
        }),
        (Value::Array(expected), Value::Array(found)) => {
            expected.iter().zip(found).try_for_each(|(expected, found)| same_types(expected, found))
        }
        (Value::Number(_), Value::Number(_)) if expected.is_f64() == found.is_f64() => Ok(()),
        (Value::Null, Value::Null) | (Value::Bool(_), Value::Bool(_)) | (Value::String(_), Value::String(_)) => Ok(()),
        _ => Err(change(expected, found)),
    }
}

fn field<'a>(object: &'a Value, name: &str) -> Result<&'a Value, String> {
    object.get(name).ok_or_else(|| format!("/{name} has gone"))
}

fn change(expected: &Value, found: &Value) -> String {
    format!(" was {expected}, and is {found}")
}

#[test]
fn the_comparison_allows_additions_and_nothing_else() {
    let expected = json!({"v": [[2.0, 0.0]], "rho": 1.0, "count": 3, "cv": null, "seconds": {"fit": 0.5}});
    let with = |name: &str, value: Value| {
        let mut found = expected.clone();
        found[name] = value;
        same_values(&expected, &found, DIRECT, &["seconds"])
    };
    assert_eq!(with("new", json!(1)), Ok(()));
    assert_eq!(with("v", json!([[2.0, 1e-10]])), Ok(()));
    assert_eq!(with("seconds", json!({"fit": 9.0, "read": 1.0})), Ok(()));
    assert_eq!(with("v", json!([[2.0, 0.1]])), Err("/v/0/1 was 0.0, and is 0.1".into()));
    for (name, value) in [
        ("v", json!([[2.0, 1e-8]])),
        ("v", json!([[-2.0, 0.0]])),
        ("v", json!([[2.0]])),
        ("v", json!([[2.0, f64::NAN]])),
        ("rho", json!(1.00000001)),
        ("rho", json!("1.0")),
        ("count", json!(4)),
        ("count", json!(3.0)),
        ("cv", json!({})),
        ("seconds", json!({})),
        ("seconds", json!({"fit": "0.5"})),
    ] {
        assert!(with(name, value.clone()).is_err(), "{name} = {value}");
    }
}
