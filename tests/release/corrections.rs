//! The results of the release that were wrong, and what is right in their place. Their fields and types are still held.

#[path = "expected.rs"]
mod released;

use serde_json::Value;

pub use released::{COARSE, DIRECT, ITERATIVE, SPARSE_SINGLE};

/// As the release's own `hold`, but for the corrected cases.
#[track_caller]
pub fn hold(case: &str, found: &Value, tolerance: f64, free: &[&str]) {
    let mut free = free.to_vec();
    // Asked for 4 and 2 features, the release gave 4 and 1, with a warning that it had fallen short.
    match case {
        "keep per view" => {
            let (gene, lipid) = found[0]["v"].as_array().unwrap().split_at(12);
            assert_eq!([gene, lipid].map(selected), [4, 2]);
            free.extend(found[0].as_object().unwrap().keys().map(String::as_str));
        }
        "coca fit gene.csv lipid.csv --rho 0.05 --keep 4,2" => {
            let v = &found["components"][0]["v"];
            assert_eq!([0, 1].map(|view| selected(v[view].as_array().unwrap())), [4, 2]);
            free.extend(["lambda", "components"]);
        }
        _ => {}
    }
    released::hold(case, found, tolerance, &free);
}

fn selected(loadings: &[Value]) -> usize {
    loadings.iter().filter(|&loading| loading != 0.0).count()
}
