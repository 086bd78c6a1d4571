//! `coca fit`.

use serde_json::json;

use crate::support::*;

const FIT: &str = "fit gene.csv lipid.csv";

#[test]
fn json_follows_the_contract_on_every_backend_and_precision() {
    let folder = Folder::new();
    for (options, tolerance) in [
        ("", 1e-10),
        ("--backend nalgebra --threads 1", 1e-10),
        ("--precision f32", 1e-4),
    ] {
        let out = folder.json(&format!("{FIT} --rho 1 --components 2 {options}"));
        assert_eq!(
            [
                &out["samples"][0],
                &out["views"][1]["name"],
                &out["views"][0]["features"][1]
            ],
            ["m01", "lipid", "ACAT1"]
        );
        assert_eq!([&out["rho"], &out["lambda"]], [1.0, 0.0]);
        assert!(out["seconds"]["read"].is_f64() && out["seconds"]["fit"].is_f64());
        // The eigenvalues of the authors' R code, which ‖Xv‖ must equal.
        for (k, eigenvalue) in [338.41574704535134, 252.9142158036844]
            .into_iter()
            .enumerate()
        {
            let component = &out["components"][k];
            let [gene, lipid] = [0, 1].map(|view| numbers(&component["scores"][view]));
            assert_close(
                &json!(norm(gene.iter().zip(lipid).map(|(a, b)| a + b))),
                &json!(eigenvalue),
                tolerance,
            );
            assert_eq!(
                (numbers(&component["v"][1]).len(), &component["converged"]),
                (21, &json!(true))
            );
        }
    }
}

#[test]
fn the_summary_names_features_and_warnings_go_to_standard_error() {
    let folder = Folder::new();
    let (stdout, stderr) = folder.run(&format!("{FIT} --rho inf"), 0);
    assert_says(
        &stdout,
        &[
            "40 samples",
            "Variance explained",
            "gene and lipid scores: 1.000",
            "C16.0",
        ],
    );
    assert_says(&stderr, &["warning", "agree perfectly"]);
    assert_eq!(folder.json(&format!("{FIT} --rho inf"))["rho"], "inf");
}

#[test]
fn preprocessing_can_be_turned_off() {
    let folder = Folder::new();
    folder.write("a.csv", "x\n3\n0\n");
    folder.write("b.csv", "y\n4\n0\n");
    for (options, v) in [
        ("--no-center --no-scale", [3.0, 4.0]),
        ("--no-scale", [4.5f64.sqrt(), 8f64.sqrt()]),
        ("", [1.0, 1.0]),
    ] {
        assert_close(
            &folder.json(&format!("fit a.csv b.csv --rho 0 {options}"))["components"][0]["v"],
            &json!(v),
            1e-12,
        );
    }
}

#[test]
fn bad_usage_is_status_two_and_bad_data_status_one() {
    let folder = Folder::new();
    for options in [
        "",
        "--rho -1",
        "--rho nan",
        "--rho 1 --components 0",
        "--rho 1 --backend blas",
        "--rho 1e300",
    ] {
        folder.refuses(&format!("{FIT} {options}"), 2, &["error"]);
    }
    folder.refuses("fit gene.csv --rho 1", 2, &["VIEW"]);
    folder.refuses("fit gene.csv absent.csv --rho 1", 1, &["absent.csv"]);
    folder.refuses(&format!("{FIT} --rho 1 --components 40"), 1, &["rank 39"]);
    folder.write("a.csv", "x,y\n1,2\n3,five\n");
    folder.refuses(
        "fit a.csv a.csv --rho 1",
        1,
        &["a.csv", "line 3", "column 2", "five"],
    );
}

#[test]
fn every_solver_gives_the_same_sparse_fit() {
    let folder = Folder::new();
    let fit = |solver| {
        folder.json(&format!(
            "{FIT} --rho 0.01 --lambda 3.747 --solver {solver}"
        ))
    };
    let newton = fit("newton");
    assert_eq!(newton["lambda"], 3.747);
    assert_eq!(
        numbers(&newton["components"][0]["v"])
            .iter()
            .filter(|&&v| v != 0.0)
            .count(),
        48
    );
    for solver in ["cd", "fista", "admm"] {
        assert_close(
            &fit(solver)["components"][0]["v"],
            &newton["components"][0]["v"],
            1e-7,
        );
    }
}

#[test]
fn keep_counts_features_in_all_or_in_each_view() {
    let folder = Folder::new();
    let counts = |keep| {
        let out = folder.json(&format!("{FIT} --rho 0.1 --keep {keep}"));
        [0, 1].map(|view| {
            numbers(&out["components"][0]["v"][view])
                .iter()
                .filter(|&&v| v != 0.0)
                .count()
        })
    };
    assert_eq!(counts("12").iter().sum::<usize>(), 12);
    assert_eq!(counts("10,5"), [10, 5]);
    for options in [
        "--rho 1 --keep 1,2,3",
        "--rho 1 --keep 0",
        "--rho 1 --keep 3 --lambda 1",
        "--rho inf --lambda 1",
    ] {
        folder.refuses(&format!("{FIT} {options}"), 2, &["error"]);
    }
    folder.refuses(
        &format!("{FIT} --rho 1 --lambda 13"),
        1,
        &["lambda_max = 12.48"],
    );
}

#[test]
fn the_appendix_s_formulations_fit_and_cross_validate() {
    let folder = Folder::new();
    let component = |options: &str| {
        folder.json(&format!("{FIT} --screen 8 {options}"))["components"][0].clone()
    };
    let (first, second) = (
        component("--formulation 1 --rho 1 --lambda 2"),
        component("--formulation 2 --rho 40"),
    );
    assert_close(&json!(norm(numbers(&first["v"]))), &json!(1.0), 1e-12);
    assert_close(
        &component("--formulation sdp --rho 40")["v"],
        &second["v"],
        1e-9,
    );
    let bounded = numbers(&component("--formulation sdp --rho 40 --bound 0.17")["v"]);
    assert!(
        bounded.iter().map(|v| v.abs()).sum::<f64>() < 0.1701
            && bounded.iter().filter(|&&v| v != 0.0).count() < 16
    );
    for formulation in ["1", "2", "sdp"] {
        assert!(
            folder.json(&format!(
                "cv gene.csv lipid.csv --screen 5 --formulation {formulation}"
            ))["cv"]["best"]["mean"]
                .as_f64()
                > Some(0.0)
        );
    }
    assert_eq!(
        folder.json(&format!(
            "{FIT} --rho 40 --formulation sdp --bound 0.17 --screen 8"
        ))["bound"],
        0.17
    );
    folder.refuses(
        &format!("{FIT} --rho 1 --formulation sdp --bound 0.1"),
        1,
        &["at least 0.160"],
    );
    for options in [
        "--bound 1",
        "--formulation 2 --lambda 1",
        "--formulation 1 --keep 3",
        "--formulation 1 --components 2",
    ] {
        folder.refuses(&format!("{FIT} --rho 1 {options}"), 2, &["formulation"]);
    }
}

#[test]
fn the_route_can_be_forced_and_both_give_the_same_fit() {
    let folder = Folder::new();
    let [exact, iterative] = ["exact", "iterative"].map(|route| {
        folder.json(&format!(
            "fit gene.csv lipid.csv --rho 0.01 --route {route}"
        ))["components"][0]
            .clone()
    });
    assert_eq!(exact["iterations"], 0);
    assert!(
        iterative["iterations"].as_u64().unwrap() > 0
            && iterative["residual"].as_f64().unwrap() <= 1e-6
    );
    assert_close(&iterative["v"], &exact["v"], 1e-5);
    folder.refuses(
        "fit gene.csv lipid.csv --rho inf --route iterative",
        2,
        &["rho"],
    );
    folder.refuses(
        "fit gene.csv lipid.csv --rho 1 --route iterative --formulation 2",
        2,
        &["the route"],
    );
}
