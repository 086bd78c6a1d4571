//! The JSON of every command and option.

use crate::expected::{COARSE, DIRECT, ITERATIVE, SPARSE_SINGLE, hold};
use crate::support::{NEVER_HELD, json, run};

/// Holds the JSON of `line` to what the release printed for `case`, but for the figures in `due`.
#[track_caller]
fn hold_as(case: &str, line: &str, tolerance: f64, due: &[&str]) {
    // The choice within one standard error is due for correction, and is in the JSON of every `cv`.
    let free = [&NEVER_HELD[..], &["one_standard_error"], due].concat();
    hold(&format!("coca {case}"), &json(line), tolerance, &free);
}

#[track_caller]
fn hold_line(line: &str, tolerance: f64, due: &[&str]) {
    hold_as(line, line, tolerance, due);
}

const DENSE: &str = "fit gene.csv lipid.csv --rho 0.1 --components 2";
const SPARSE: &str = "fit gene.csv lipid.csv --rho 0.05 --lambda 3";
const CV: &str = "cv gene.csv lipid.csv --rho 0,0.1 --lambda 0,3 --folds 3 --seed 7";
const COMPARE: &str = "compare gene.csv lipid.csv --outcome outcomes.csv --outcome-column diet --splits 2 --folds 2";

/// The options of `fit`, `cv` and `compare` that change the model.
const MODEL: &str = "--components 2 --no-center --no-scale --balance --screen 5";
/// Their options that do not.
const ENGINE: &str = "--solver newton --backend nalgebra --precision f64 --threads 1";
/// The reading options of all commands, at the values that would be guessed.
const READING: &str = "--samples-in-rows --loose-names --row-names yes --header yes --skip 0 --delimiter , \
    --decimal point --encoding utf-8";

#[test]
fn fit() {
    hold_line(DENSE, DIRECT, &[]);
    hold_line(SPARSE, ITERATIVE, &[]);
    for (options, tolerance) in [
        ("--rho inf", DIRECT),
        ("--rho 0.1 --no-center", DIRECT),
        ("--rho 0.1 --no-scale --balance", DIRECT),
        ("--rho 0.05 --keep 7", ITERATIVE),
        ("--rho 0.05 --keep 4,2", ITERATIVE),
        ("--rho 0.1 --stream", DIRECT),
        ("--rho 0.5 --formulation 1 --lambda 8", ITERATIVE),
        ("--rho 20 --formulation 2", DIRECT),
        ("--rho 0.05 --lambda 3 --bootstrap 8 --seed 2", ITERATIVE),
    ] {
        hold_line(&format!("fit gene.csv lipid.csv {options}"), tolerance, &[]);
    }
    hold_line("fit gene.csv lipid.csv --rho 0.1 --screen 4", DIRECT, &["variance_explained"]);
    hold_line(
        "fit gene.csv lipid.csv --rho 20 --formulation sdp --bound 0.2 --screen 4",
        COARSE,
        &["variance_explained"],
    );
}

#[test]
fn solvers_backends_and_precisions() {
    hold_as(DENSE, &format!("{DENSE} {ENGINE} --formulation coca"), DIRECT, &[]);
    hold_as(DENSE, &format!("{DENSE} --outcome outcomes.csv --outcome-column diet"), DIRECT, &[]);
    hold_as(DENSE, &format!("{DENSE} --precision f32"), COARSE, &[]);
    hold_as(SPARSE, &format!("{SPARSE} --precision f32"), SPARSE_SINGLE, &[]);
    for solver in ["newton", "cd", "fista", "admm"] {
        hold_as(SPARSE, &format!("{SPARSE} --solver {solver} --backend faer"), ITERATIVE, &[]);
    }
}

#[test]
fn reading() {
    hold_as(DENSE, &format!("{DENSE} {READING}"), DIRECT, &[]);
    for files in [
        "gene.csv forms/turned.csv",
        "gene.csv forms/turned.csv --features-in-rows=turned",
        "gene.csv forms/upper.csv --loose-names",
        "gene.csv forms/bare.csv --header yes --header no --row-names yes --row-names no",
        "gene.csv forms/packed.tsv.gz --delimiter , --delimiter tab",
        "gene.csv forms/continental.txt --skip 0 --skip 1 --decimal point --decimal comma --encoding windows-1252",
        "forms/book.xlsx forms/book.xlsx --sheet gene --sheet lipid",
    ] {
        // A view is named after its file.
        hold_as(DENSE, &format!("fit {files} --rho 0.1 --components 2"), DIRECT, &["views"]);
    }
    for (command, options) in [
        ("cv", "--rho 0.1 --lambda 0"),
        ("compare", "--outcome outcomes.csv --outcome-column genotype --splits 1 --folds 2 --screen 2"),
    ] {
        run(&format!("{command} gene.csv forms/turned.csv --features-in-rows=turned {options}"), 0);
    }
    run("cv forms/book.xlsx forms/book.xlsx --sheet gene --sheet lipid --rho 0.1 --lambda 0", 0);
}

#[test]
fn cv() {
    hold_line(CV, ITERATIVE, &[]);
    hold_as(CV, &format!("{CV} {ENGINE} {READING} --criterion covariance --formulation coca"), ITERATIVE, &[]);
    for options in [
        "--criterion correlation --repeats 2",
        "--criterion reconstruction",
        "--stream",
        "--bootstrap 4",
        "--outcome outcomes.csv --outcome-column diet --metric auroc --outcome-type classes",
        "--outcome outcomes.csv --outcome-column diet --metric auprc --criterion outcome",
        "--outcome outcomes.csv --outcome-column diet --metric misclassification",
        "--outcome outcomes.csv --outcome-column linoleic --outcome-type numeric --group-column cage",
    ] {
        hold_line(&format!("{CV} {options}"), ITERATIVE, &[]);
    }
    hold_line(&format!("{CV} {MODEL}"), ITERATIVE, &["variance_explained"]);
    hold_line("cv gene.csv lipid.csv --keep 4,2 --folds 2", ITERATIVE, &[]);
    hold_line("cv gene.csv lipid.csv --formulation 2 --rho 1,20", DIRECT, &[]);
    let sdp = "cv gene.csv lipid.csv --formulation sdp --rho 20 --bound 0.2,0.3 --folds 2 --screen 3";
    hold_line(sdp, COARSE, &["variance_explained"]);
}

#[test]
fn figures_that_are_due_for_correction_keep_their_fields() {
    let all_figures = ["components", "rho", "lambda", "cv", "bootstrap"];
    for command in [SPARSE, CV] {
        let line = format!("{command} --permutations 4");
        hold_line(&line, ITERATIVE, &["permutation_test"]);
        hold_as(&line, &format!("{line} --statistic held-out"), ITERATIVE, &[]);
    }
    hold_line(&format!("{CV} --one-standard-error"), ITERATIVE, &["components", "rho", "lambda"]);
    hold_line("fit gaps/gene.csv gaps/lipid.csv --rho 0.1", ITERATIVE, &["components"]);
    // Masked entries are gaps.
    hold_line(&format!("{CV} --criterion speckled"), ITERATIVE, &all_figures);
    let grouped = "--outcome outcomes.csv --outcome-column linoleic --group-column cage --bootstrap 4";
    hold_line(&format!("{CV} {grouped}"), ITERATIVE, &["bootstrap"]);
}

#[test]
fn compare() {
    hold_line(&format!("{COMPARE} --test-share 0.3 --seed 1 {ENGINE} {READING}"), ITERATIVE, &[]);
    hold_line(&format!("{COMPARE} {MODEL}"), ITERATIVE, &[]);
}

#[test]
fn transform_with_stored_models() {
    for (model, tolerance) in [("sparse-f64", DIRECT), ("gaps-f64", DIRECT), ("dense-f32", COARSE)] {
        for views in ["new/lipid.csv new/gene.csv", "new-gaps/gene.csv new-gaps/lipid.csv", "new-gaps/lipid.csv"] {
            hold_line(&format!("transform models/{model}.json {views}"), tolerance, &[]);
        }
    }
    let lipids = "transform models/dense-f64.json lipid.csv";
    hold_line(lipids, DIRECT, &[]);
    for view in [
        &format!("lipid.csv {READING} --threads 2"),
        "forms/turned.csv --features-in-rows",
        "forms/book.xlsx --sheet lipid",
    ] {
        hold_as(lipids, &format!("transform models/dense-f64.json {view}"), DIRECT, &[]);
    }
}

#[test]
fn simulate() {
    for options in ["", "--preset illustrative", "--preset panel-a --seed 1 --threads 1", "--preset panel-b"] {
        hold_line(format!("simulate --out OUT {options}").trim(), DIRECT, &["files"]);
    }
}
