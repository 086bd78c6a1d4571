//! New cells in a container.

use serde_json::json;

use super::cells::{Counts, folder};
use super::formats::{assert_same_components, names};
use super::writing::{Layout, group, h5ad, h5mu, matrix, tenx_file};
use crate::support::*;

#[test]
fn a_model_takes_the_views_and_the_covariates_that_it_was_fitted_to() {
    let folder = folder();
    let more = [group("obsm", |obsm| {
        matrix(obsm, "adt", &Counts::prot(), Layout::Csr)
    })];
    folder.write("a.h5ad", h5ad(&Counts::rna(), more));
    let fit = folder.json(
        "fit a.h5ad --view X --view adt --rho 0.01 --components 2 --adjust batch --outcome-column type --out out",
    );
    let scored = folder.json("transform out/model.json a.h5ad");
    assert_eq!(names(&scored), ["X", "adt"]);
    assert_same_components(&scored, &fit, &["scores"]);
    assert_eq!(
        names(&folder.json("transform out/model.json a.h5ad --view adt")),
        ["adt"]
    );
    let predicted = folder.json("predict out/model.json a.h5ad --outcome-column type");
    assert!(predicted["performance"]["accuracy"].as_f64().unwrap() > 0.8);
}

#[test]
fn repeated_symbols_get_the_names_that_scanpy_gives_them() {
    let (folder, mut rna, mut prot) = (folder(), Counts::rna(), Counts::prot());
    for name in [&mut prot.features[1]]
        .into_iter()
        .chain(&mut rna.features[2..4])
    {
        *name = "CD4".into();
    }
    folder.write("matrix.h5", tenx_file(&rna, &prot));
    let fit = folder.json("fit matrix.h5 --rho 0.01 --out out");
    let features = |view: usize| fit["views"][view]["features"].as_array().unwrap();
    assert_eq!(
        json!([features(0)[2], features(0)[3], features(1)[1]]),
        json!(["CD4", "CD4-1", "CD4"])
    );
    assert_says(&fit["warnings"].to_string(), &["as scanpy does: CD4"]);

    rna.features[3] = "CD4-1".into();
    folder.write("cells.h5mu", h5mu(&rna, &prot, Layout::Csr));
    for file in ["matrix.h5", "cells.h5mu"] {
        assert_same_components(
            &folder.json(&format!("transform out/model.json {file}")),
            &fit,
            &["scores"],
        );
    }
}

#[test]
fn features_are_found_by_name_and_absent_ones_filled_as_in_text() {
    let folder = folder();
    folder.run("fit rna.csv prot.csv --rho 0.01 --out out", 0);
    let rna = Counts::rna()
        .transposed()
        .of_cells((1..12).rev())
        .transposed();
    folder.write("rna.csv", rna.csv());
    folder.write("cells.h5mu", h5mu(&rna, &Counts::prot(), Layout::Csr));
    folder.refuses(
        "transform out/model.json cells.h5mu",
        1,
        &["lacks 1 feature", "g0"],
    );
    for option in ["--absent-as-zero", "--absent-as-missing"] {
        let [found, expected] = ["cells.h5mu", "rna.csv prot.csv"]
            .map(|views| folder.json(&format!("transform out/model.json {views} {option}")));
        assert_same_components(&found, &expected, &["scores"]);
        assert_eq!(found["warnings"], expected["warnings"]);
    }
}
