//! A container's `obs` as the metadata and as the outcome file.

use serde_json::json;

use super::cells::{CELLS, Counts, folder};
use super::formats::assert_same_components;
use super::writing::{Layout, h5ad, h5mu};
use crate::support::*;

fn with_containers() -> Folder {
    let folder = folder();
    // The modality that has the columns lists its cells in another order than the file does.
    let rna = Counts::rna().of_cells((0..CELLS).rev());
    folder.write("rna.csv", rna.csv());
    folder.write("cells.h5mu", h5mu(&rna, &Counts::prot(), Layout::Csr));
    folder.write("rna.h5ad", h5ad(&rna, []));
    folder
}

#[test]
fn obs_is_used_unasked_and_its_categories_are_never_numbers() {
    let folder = with_containers();
    let expected =
        folder.json("fit rna.csv prot.csv --rho 0.01 --metadata obs.csv --adjust batch,depth --categorical batch");
    for views in [
        "cells.h5mu",
        "rna.h5ad prot.csv",
        "rna.csv prot.csv --metadata cells.h5mu",
    ] {
        let found = folder.json(&format!(
            "fit {views} --rho 0.01 --adjust batch,depth --colour type --out out"
        ));
        assert_same_components(&found, &expected, &["v", "scores"]);
        assert_eq!(
            found["input"]["covariates"],
            expected["input"]["covariates"]
        );
        assert_says(&folder.read("out/report.html"), &["NK"]);
    }
    let fit =
        |options: &str| folder.json(&format!("fit cells.h5mu --rho 0.01 --supervise {options}"));
    assert!(fit("--outcome-column rna:batch")["held_out"]["auroc"].is_number());
    assert!(fit("--outcome-column batch --outcome-type numeric")["held_out"]["rmse"].is_number());
    assert_says(
        &fit("--outcome-column age")["warnings"].to_string(),
        &["left out 1 sample without an outcome: cell0"],
    );
}

#[test]
fn a_column_that_is_not_there_is_refused_with_those_that_are() {
    let folder = with_containers();
    folder.refuses(
        "fit cells.h5mu --rho 1 --colour kind",
        2,
        &["no column kind", "rna:type, rna:batch"],
    );
    folder.refuses(
        "fit rna.csv prot.csv --rho 1 --outcome rna.h5ad",
        2,
        &["type, batch, depth, age", "--outcome-column"],
    );
    folder.refuses(
        "fit rna.csv prot.csv --rho 1 --outcome-column type",
        2,
        &["needs --outcome FILE"],
    );
    folder.refuses("compare cells.h5mu", 2, &["--outcome"]);
}

#[test]
fn every_command_gives_what_it_does_from_text() {
    let folder = with_containers();
    for (command, field) in [
        ("cv --rho 0,0.01 --lambda 0", "/cv/best/mean"),
        ("test --permutations 19 --group-column depth", "/observed"),
        ("compare --splits 1 --folds 2", "/methods/0/auroc/values"),
    ] {
        let found = folder.json(&format!("{command} cells.h5mu --outcome-column type"));
        let expected = folder.json(&format!(
            "{command} rna.csv prot.csv --outcome obs.csv --outcome-column type"
        ));
        assert_close(
            found.pointer(field).unwrap(),
            expected.pointer(field).unwrap(),
            1e-9,
        );
    }
}

#[test]
fn an_outcome_among_sparse_features_is_left_out() {
    let (folder, mut rna) = (folder(), Counts::rna());
    rna.features.push("is_nk".into());
    rna.rows
        .iter_mut()
        .enumerate()
        .for_each(|(cell, row)| row.push(f64::from(cell % 3 == 1)));
    folder.write("cells.h5mu", h5mu(&rna, &Counts::prot(), Layout::Csr));
    let found = folder.json("fit cells.h5mu --rho 0.01 --outcome-column type --supervise");
    assert_eq!(
        found["input"]["views"][0]["columns_left_out"],
        json!(["is_nk"])
    );
    let expected = folder.json(
        "fit rna.csv prot.csv --rho 0.01 --outcome obs.csv --outcome-column type --supervise",
    );
    assert_same_components(&found, &expected, &["v"]);
}
