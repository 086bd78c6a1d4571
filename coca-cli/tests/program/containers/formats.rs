//! Every container gives the fit that the same numbers give as text.

use serde_json::{Value, json};

use super::cells::{CELLS, Counts, folder};
use super::writing::{self, Layout, group, h5ad, h5mu, matrix};
use crate::support::*;

const FIT: &str = "--rho 0.01 --components 2 --normalize log-cp10k,log1p";

pub fn names(fit: &Value) -> Vec<&str> {
    fit["views"]
        .as_array()
        .unwrap()
        .iter()
        .map(|view| view["name"].as_str().unwrap())
        .collect()
}

#[track_caller]
pub fn assert_same_components(found: &Value, expected: &Value, fields: &[&str]) {
    assert_eq!(
        found["components"].as_array().unwrap().len(),
        expected["components"].as_array().unwrap().len()
    );
    for (found, expected) in found["components"]
        .as_array()
        .unwrap()
        .iter()
        .zip(expected["components"].as_array().unwrap())
    {
        fields
            .iter()
            .for_each(|field| assert_close(&found[field], &expected[field], 1e-9));
    }
}

/// Returns the fit of `views`.
#[track_caller]
pub fn assert_fits_as_text(folder: &Folder, views: &str, options: &str) -> Value {
    let found = folder.json(&format!("fit {views} {FIT} {options}"));
    assert_same_components(
        &found,
        &folder.json(&format!("fit rna.csv prot.csv {FIT} {options}")),
        &["v", "scores"],
    );
    found
}

#[test]
fn an_h5mu_file_gives_its_modalities_in_order_however_they_are_stored() {
    let folder = folder();
    for layout in [Layout::Dense, Layout::Csr, Layout::Csc] {
        let bytes = h5mu(&Counts::rna(), &Counts::prot(), layout);
        folder.write("cells.h5mu", &bytes);
        let fit = assert_fits_as_text(&folder, "cells.h5mu", "");
        assert_eq!(names(&fit), ["rna", "prot"]);
        assert_eq!(fit["samples"], json!(Counts::rna().cells));
        assert_eq!(fit["views"][1]["features"], json!(Counts::prot().features));
        assert_eq!(std::fs::read(folder.path("cells.h5mu")).unwrap(), bytes);
    }
    assert_eq!(
        names(&folder.json("fit cells.h5mu --view prot --view rna:X --rho 1")),
        ["prot", "rna"]
    );
    folder.refuses(
        "fit cells.h5mu --view adt --rho 1",
        2,
        &["no view adt", "--view can take rna, prot"],
    );
    folder.refuses(
        "fit rna.csv prot.csv --view rna --rho 1",
        2,
        &["no VIEW is one"],
    );
}

#[test]
fn an_h5ad_file_gives_its_layers_its_raw_matrix_and_its_embeddings() {
    let (folder, rna) = (folder(), Counts::rna());
    let more = [
        group("layers", |layers| {
            matrix(layers, "counts", &rna, Layout::Csc)
        }),
        group("obsm", |obsm| {
            matrix(obsm, "adt", &Counts::prot(), Layout::Dense)
        }),
        group("raw", |raw| {
            matrix(raw, "X", &Counts::prot(), Layout::Csr);
            raw.add_group(writing::index("var", &Counts::prot().features));
        }),
    ];
    let other = Counts {
        rows: rna.rows.iter().rev().cloned().collect(),
        ..rna.clone()
    };
    folder.write("a.h5ad", h5ad(&other, more));
    let fit = assert_fits_as_text(&folder, "a.h5ad --view counts --view adt", "");
    assert_eq!(names(&fit), ["counts", "adt"]);
    assert_eq!(fit["views"][1]["features"][4], "adt_5");
    assert_fits_as_text(&folder, "a.h5ad a.h5ad --view layers/counts --view raw", "");
    assert_eq!(
        names(&assert_fits_as_text(
            &folder,
            "a.h5ad prot.csv --view counts",
            ""
        )),
        ["a/counts", "prot"]
    );
    assert_eq!(
        names(&folder.json("fit a.h5ad prot.csv --rho 1")),
        ["a", "prot"]
    );
    folder.refuses(
        "fit a.h5ad --rho 1",
        2,
        &["only one view", "X, raw, counts, adt"],
    );
}

#[test]
fn the_types_of_feature_in_10x_files_are_views() {
    let (folder, rna, prot) = (folder(), Counts::rna(), Counts::prot());
    folder.write("matrix.h5", writing::tenx_file(&rna, &prot));
    writing::tenx_files(&folder, "outs/filtered/", &rna, &prot);
    writing::tenx_files(&folder, "geo/GSM1_", &rna, &prot);
    writing::tenx_files(&folder, "geo/GSM2_", &prot, &rna);
    for views in [
        "matrix.h5",
        "outs/filtered",
        "geo/GSM1_matrix.mtx.gz",
        "matrix.h5 outs/filtered --view rna --view prot",
    ] {
        assert_eq!(
            names(&assert_fits_as_text(&folder, views, "")),
            ["Gene Expression", "Antibody Capture"]
        );
    }
    folder.refuses("fit outs --rho 1", 1, &["without a matrix.mtx", "filtered"]);
    folder.refuses(
        "fit geo --rho 1",
        1,
        &["several matrices", "GSM2_matrix.mtx.gz"],
    );
    folder.refuses(
        "fit matrix.h5 --rho 1 --metadata matrix.h5 --adjust x",
        1,
        &["no table about the samples"],
    );
    folder.write(
        "geo/GSM1_barcodes.tsv",
        format!("barcode\n{}", rna.cells.join("\n")),
    );
    folder.refuses(
        "fit geo/GSM1_matrix.mtx.gz --rho 1",
        1,
        &["60 samples", "names for 61", "no header"],
    );
    folder.write(
        "geo/GSM1_features.tsv",
        folder.read("geo/GSM1_features.tsv").replace('\t', ","),
    );
    folder.refuses(
        "fit geo/GSM1_matrix.mtx.gz --rho 1",
        1,
        &["GSM1_features.tsv", "separated by tabs"],
    );
}

#[test]
fn a_lone_matrix_is_matched_by_position() {
    let folder = folder();
    folder.write("a.mtx", Counts::rna().market());
    folder.write("b.mtx", Counts::prot().transposed().market());
    assert_eq!(
        names(&assert_fits_as_text(
            &folder,
            "a.mtx b.mtx --features-in-rows=b",
            ""
        )),
        ["a", "b"]
    );
    folder.refuses(
        "fit a.mtx b.mtx --rho 1",
        1,
        &["no sample names", "--features-in-rows"],
    );
}

#[test]
fn cells_are_matched_by_name_and_left_out_as_in_text() {
    let folder = folder();
    let rna = Counts::rna().of_cells(3..CELLS);
    let prot = Counts::prot().of_cells((0..CELLS - 2).rev());
    folder.write("rna.csv", rna.csv());
    folder.write("prot.csv", prot.csv());
    folder.write("rna.h5ad", h5ad(&rna, []));
    folder.write("cells.h5mu", h5mu(&rna, &prot, Layout::Csr));
    for options in [
        "",
        "--drop cell7,g3,p1",
        "--columns [0-5]$ --columns .",
        "--union",
        "--na 8",
    ] {
        assert_fits_as_text(&folder, "cells.h5mu", options);
        assert_fits_as_text(&folder, "rna.h5ad prot.csv", options);
    }
    folder.refuses("fit cells.h5mu --rho 1 --na 0", 2, &["--na 0", "sparse"]);
    folder.refuses(
        "fit cells.h5mu --rho 1 --columns ^g",
        1,
        &["none of the features of prot"],
    );
}

#[test]
fn nothing_in_a_container_is_taken_for_annotation_but_twins_are_noticed() {
    let (folder, mut rna) = (folder(), Counts::rna());
    rna.features.push("Total".into());
    rna.rows
        .iter_mut()
        .for_each(|row| row.push(row.iter().sum()));
    folder.write("cells.h5mu", h5mu(&rna, &rna, Layout::Csr));
    let fit = folder.json("fit cells.h5mu --rho 0.01");
    assert_eq!(fit["views"][0]["features"][12], "Total");
    assert_says(
        &fit["warnings"].to_string(),
        &["rna and prot hold the same numbers"],
    );
}

#[test]
fn cells_without_counts_are_named_together() {
    let (folder, mut prot) = (folder(), Counts::prot());
    prot.rows[4..7].iter_mut().for_each(|row| row.fill(0.0));
    folder.write("cells.h5mu", h5mu(&Counts::rna(), &prot, Layout::Csr));
    let fit = "fit cells.h5mu --rho 0.01 --normalize log-cp10k";
    folder.refuses(
        fit,
        1,
        &["prot: 3 samples have only zeros", "cell4, cell5, cell6"],
    );
    folder.run(&format!("{fit} --drop cell4,cell5,cell6"), 0);
}

#[test]
fn simulated_cells_are_a_10x_folder_with_types_that_can_be_predicted() {
    let folder = Folder::new();
    folder.run(
        "simulate --preset cells --samples 400 --features 600 --out cells",
        0,
    );
    let fit = folder.json(
        "fit cells --rho 0.001 --outcome cells/cells.csv --outcome-column cell_type --supervise",
    );
    assert_eq!(names(&fit), ["Gene Expression", "Peaks"]);
    assert_eq!(
        [&fit["samples"][399], &fit["views"][1]["features"][599]],
        ["cell400", "peak600"]
    );
    assert!(
        fit["held_out"]["auroc"].as_f64().unwrap() > 0.7,
        "{}",
        fit["held_out"]
    );
}
