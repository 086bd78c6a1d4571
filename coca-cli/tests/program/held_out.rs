//! Figures that have no value: of samples that no fold can predict, and of a view without selected features.

use serde_json::Value;

use crate::support::*;

const FIT: &str = "fit gene.csv lipid.csv --rho 0.01 --supervise --outcome known.csv --outcome-column status --group-column cage";

/// Ten cages of four mice. Those of the first cage have the class `rare`, and the others one of `common`.
fn caged(common: &[&str]) -> Folder {
    let row = |mouse: usize| {
        let status = if mouse < 4 {
            "rare"
        } else {
            common[mouse % common.len()]
        };
        format!("m{:02},{status},c{}\n", mouse + 1, mouse / 4)
    };
    let folder = Folder::new();
    let rows: String = (0..40).map(row).collect();
    folder.write("known.csv", format!("sample,status,cage\n{rows}"));
    folder
}

#[test]
fn a_class_in_one_group_gives_no_figure_or_one_of_the_other_classes() {
    let folder = caged(&["control"]);
    assert_eq!(folder.json(FIT)["held_out"], Value::Null);
    assert_says(
        &folder.run(FIT, 0).1,
        &["no fold can hold out the class rare"],
    );

    let folder = caged(&["a", "b"]);
    let fit = folder.json(&format!("{FIT} --out fit"));
    assert_eq!(fit["held_out"]["samples"], 36);
    assert_says(
        &fit["warnings"].to_string(),
        &["hold out rare", "leave out 4"],
    );
    let report = folder.read("fit/report.html");
    assert_says(&report, &["could predict 4 samples"]);
    assert!(!report.contains("NaN"));
}

#[test]
fn a_view_without_selected_features_has_no_correlation() {
    let folder = Folder::new();
    let fit = folder.json("fit gene.csv lipid.csv --rho 0 --keep 3 --out fit");
    assert_says(&fit["warnings"].to_string(), &["selects no feature of"]);
    assert_eq!(fit["components"][0]["correlation"], 0.0);
    let report = folder.read("fit/report.html");
    assert!(report.contains("(r = undefined)") && !report.contains("r = 0.00"));
}
