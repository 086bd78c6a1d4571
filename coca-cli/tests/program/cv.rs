//! `coca cv`, `coca compare` and `coca simulate`.

use crate::support::*;

const CV: &str = "cv gene.csv lipid.csv";
const DIET: &str = "--outcome outcomes.csv --outcome-column diet";

#[test]
fn cv_prints_the_fit_at_its_choice_on_any_thread_count() {
    let folder = Folder::new();
    let out = folder.json(&format!("{CV} --seed 3 --criterion correlation"));
    assert_eq!(
        [&out["rho"], &out["lambda"]],
        [&out["cv"]["best"]["rho"], &out["cv"]["best"]["lambda"]]
    );
    let fit = folder.json(&format!(
        "fit gene.csv lipid.csv --rho {} --lambda {}",
        out["rho"], out["lambda"]
    ));
    assert_eq!(out["components"], fit["components"]);
    assert_eq!(
        out["cv"],
        folder.json(&format!(
            "{CV} --seed 3 --criterion correlation --threads 1"
        ))["cv"]
    );
    assert_says(
        &folder.run(CV, 0).0,
        &["covariance between views", "fitted below", "Component 1"],
    );
}

#[test]
fn grids_criteria_and_rules_come_from_the_options() {
    let folder = Folder::new();
    let cv = |options: &str| folder.json(&format!("{CV} --rho 0,0.1 {options}"));
    let dense = cv("--lambda 0 --folds 4 --repeats 2 --criterion reconstruction");
    assert_eq!([&dense["rho"], &dense["lambda"]], [0.0, 0.0]);
    assert_eq!(
        (
            dense["cv"]["grid"].as_array().unwrap().len(),
            numbers(&dense["cv"]["best"]["values"]).len()
        ),
        (2, 8)
    );
    assert_eq!(
        numbers(&cv("--keep 9")["components"][0]["v"])
            .iter()
            .filter(|&&v| v != 0.0)
            .count(),
        9
    );
    assert_eq!(
        folder.json(&format!("{CV} --rho inf --keep 141"))["rho"],
        "inf",
        "keeping all features is dense"
    );
    let simple = cv("--one-standard-error");
    assert_eq!(
        simple["lambda"],
        simple["cv"]["one_standard_error"]["lambda"]
    );
    assert_eq!(cv(DIET)["cv"]["criterion"], "AUROC");
    assert_eq!(
        cv(&format!("{DIET} --metric misclassification"))["cv"]["higher_is_better"],
        false
    );
    assert_eq!(
        cv("--outcome lipid.csv --outcome-column C16.0")["cv"]["criterion"],
        "mean squared error"
    );
    assert_eq!(
        cv("--outcome outcomes.csv --outcome-column genotype --group-column diet")["cv"]["criterion"],
        "AUROC"
    );
}

#[test]
fn impossible_requests_name_their_cause() {
    let folder = Folder::new();
    folder.refuses(&format!("{CV} --criterion outcome"), 2, &["--outcome"]);
    folder.refuses(&format!("{CV} --folds 1"), 2, &["at least 2"]);
    folder.refuses(&format!("{CV} --folds 41"), 1, &["41 samples"]);
    folder.refuses(
        &format!("{CV} --outcome outcomes.csv"),
        2,
        &["genotype, diet", "--outcome-column"],
    );
    folder.refuses(
        &format!("{CV} {DIET} --folds 10"),
        1,
        &["has 8 samples", "--folds"],
    );
    folder.refuses(&format!("{CV} --lambda 50,60"), 1, &["lambda_max"]);
    folder.refuses(&format!("{CV} --rho 0,inf"), 2, &["--lambda 0"]);
    folder.refuses(
        &format!("{CV} {DIET} --group-column diet"),
        1,
        &["too few groups"],
    );
    folder.refuses(
        &format!("{CV} {DIET} --group-column diet --permutations 9 --statistic held-out"),
        2,
        &["in groups", "held-out"],
    );
    folder.write(
        "dose.csv",
        folder.read("lipid.csv").replace("26.45", "n.d."),
    );
    folder.refuses(
        &format!("{CV} --outcome dose.csv --outcome-column C16.0"),
        1,
        &["not numeric because of n.d."],
    );
    folder.refuses("compare gene.csv lipid.csv", 2, &["--outcome"]);
    folder.refuses(
        &format!("compare gene.csv lipid.csv {DIET} --test-share 0.9"),
        1,
        &["--test-share 0.9"],
    );
    folder.refuses(
        "transform gene.csv lipid.csv",
        1,
        &["gene.csv", "not a model file"],
    );
}

#[test]
fn simulated_data_gives_back_its_component_and_its_classes() {
    let folder = Folder::new();
    folder.run("simulate --out sim --features 8 --samples 300", 0);
    let v = numbers(&folder.json("cv sim/a.csv sim/b.csv --no-scale")["components"][0]["v"]);
    assert!(
        (v[0] + v[8]) / 2f64.sqrt() / norm(v.clone()) > 0.95,
        "{v:?}"
    );
    let line = "compare sim/a.csv sim/b.csv --outcome sim/outcomes.csv --outcome-column class --splits 2 --no-scale";
    let out = folder.json(line);
    let [coca, pca] = [0, 1].map(|method| &out["methods"][method]["auroc"]);
    let number = |value: &serde_json::Value| value.as_f64().unwrap();
    assert!(number(&coca["mean"]) > 0.8);
    assert!(
        (number(&coca["mean"]) - number(&pca["mean"]) - number(&pca["coca_minus_this"]["mean"]))
            .abs()
            < 1e-12
    );
    assert_says(
        &folder.run(line, 0).0,
        &["sparse PCA", "sparse CCA", "AUPRC"],
    );
    assert_says(
        &folder.run(&line.replace("--splits 2", "--splits 1"), 0).0,
        &["(-)"],
    );
}

#[test]
fn gaps_are_filled_and_counted_also_in_speckled_cross_validation() {
    let folder = Folder::new();
    folder.write(
        "lipid.csv",
        std::fs::read_to_string(folder.path("lipid.csv"))
            .unwrap()
            .replace(",26.45,10.22,", ",NA,,"),
    );
    for line in [
        "fit gene.csv lipid.csv --rho 0.1 --lambda 2",
        &format!("{CV} --rho 0,0.01 --lambda 0,2 --criterion speckled"),
    ] {
        assert_says(&folder.run(line, 0).1, &["filled 2 missing values"]);
    }
}

#[test]
fn stability_and_significance_are_reported() {
    let folder = Folder::new();
    for line in [
        "fit gene.csv lipid.csv --rho 0.1 --lambda 3",
        &format!("{CV} --rho 0.01,0.1 --lambda 2,3"),
    ] {
        let line = format!("{line} --bootstrap 20 --permutations 19");
        let out = folder.json(&line);
        assert_eq!(out["permutation_test"]["p_value"], 0.05);
        assert!(
            numbers(&out["bootstrap"][0]["frequency"][1])[1] > 0.5,
            "C16.0 leads the lipids"
        );
        assert_says(
            &folder.run(&line, 0).0,
            &["p = 0.05 from 19 shuffles", "95% interval", "20 resamples"],
        );
    }
}
