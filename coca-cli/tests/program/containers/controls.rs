//! Types of feature that measure the assay are neither views nor features.

use super::cells::{CELLS, Counts, folder};
use super::formats::{assert_fits_as_text, assert_same_components, names};
use super::writing::{h5ad_of_types, tenx_file_of_types};
use crate::support::*;

const CONTROLS: [&str; 5] = [
    "Negative Control Probe",
    "Negative Control Codeword",
    "Unassigned Codeword",
    "Deprecated Codeword",
    "Genomic Control",
];

/// The genes, and a feature of each type of control.
fn xenium() -> (Counts, Vec<&'static str>) {
    let rna = Counts::rna();
    let types = [&vec!["Gene Expression"; rna.features.len()][..], &CONTROLS].concat();
    (
        rna.beside(&Counts::draw("control", CONTROLS.len(), CELLS)),
        types,
    )
}

#[test]
fn controls_are_no_views_unless_they_are_asked_for() {
    let (folder, (counts, types)) = (folder(), xenium());
    folder.write("a.h5", tenx_file_of_types(&counts, &types));
    let fit = assert_fits_as_text(&folder, "a.h5 prot.csv", "");
    assert_says(&fit["warnings"].to_string(), &CONTROLS);

    let mut command = folder.command("fit a.h5 --view rna --rho 1 --json --out out");
    assert!(
        command
            .args(["--view", CONTROLS[4]])
            .output()
            .unwrap()
            .status
            .success()
    );
    let scored = folder.json("transform out/model.json a.h5");
    assert_eq!(names(&scored), ["Gene Expression", CONTROLS[4]]);
}

#[test]
fn controls_are_no_features_of_a_whole_matrix_unless_they_are_kept() {
    let (folder, (counts, types)) = (folder(), xenium());
    folder.write("a.h5ad", h5ad_of_types(&counts, &types));
    for views in ["a.h5ad prot.csv", "a.h5ad prot.csv --view counts"] {
        let warnings = assert_fits_as_text(&folder, views, "")["warnings"].to_string();
        assert_says(
            &warnings,
            &["left out 5 controls: control0, control1", "--not-drop"],
        );
        assert!(!warnings.contains("passed over"));
    }
    let fit = folder.json("fit a.h5ad prot.csv --rho 0.1 --not-drop control2 --out out");
    assert_eq!(fit["views"][0]["features"][12], "control2");
    let scored = folder.json("transform out/model.json a.h5ad prot.csv");
    assert_same_components(&scored, &fit, &["scores"]);
}
