//! Supervision, and `coca predict`.

use coca::{Coca, Covariates, CrossValidation, Matrix, Normalization, Outcome, Views};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use serde_json::json;

use crate::support::*;

/// A column of one of the nutrimouse files.
fn column(folder: &Folder, file: &str, column: usize) -> Vec<String> {
    folder
        .read(file)
        .lines()
        .skip(1)
        .map(|line| line.split(',').nth(column).unwrap().replace('"', ""))
        .collect()
}

fn write_column(folder: &Folder, file: &str, cells: impl IntoIterator<Item = impl ToString>) {
    let row = |(i, cell): (usize, String)| format!("m{:02},{cell}\n", i + 1);
    let rows: String = cells
        .into_iter()
        .map(|cell| cell.to_string())
        .enumerate()
        .map(row)
        .collect();
    folder.write(
        file,
        format!("sample,{}\n{rows}", file.trim_end_matches(".csv")),
    );
}

fn matrix(folder: &Folder, file: &str, features: usize) -> Matrix<f64> {
    let columns: Vec<Vec<String>> = (1..=features).map(|j| column(folder, file, j)).collect();
    Matrix::from_fn(40, features, |i, j| columns[j][i].parse().unwrap())
}

#[test]
fn a_stored_model_with_everything_predicts_as_the_library_does() {
    let folder = Folder::new();
    let [genotype, diet] = [1, 2].map(|j| column(&folder, "outcomes.csv", j));
    let age: Vec<f64> = (0..40).map(|i| f64::from(i * 7 % 13) + 0.5).collect();
    let is_new = |i: usize| i % 4 == 3;
    let row = |i: usize| format!("m{:02},{},{}\n", i + 1, genotype[i], age[i]);
    folder.write(
        "meta.csv",
        format!(
            "sample,genotype,age\n{}",
            (0..40).map(row).collect::<String>()
        ),
    );
    write_column(
        &folder,
        "diet.csv",
        (0..40).map(|i| if is_new(i) { "NA" } else { &diet[i] }),
    );
    let options = "--normalize none --normalize clr --metadata meta.csv --adjust genotype,age --keep gene=10,lipid=5";
    let fit = folder.json(&format!(
        "fit gene.csv lipid.csv --rho 0.02 --outcome diet.csv --supervise {options} --out fit"
    ));
    assert_eq!(fit["components"].as_array().unwrap().len(), 4);
    assert_eq!(fit["components"][0]["v"].as_array().unwrap().len(), 2);

    let tables = [
        matrix(&folder, "gene.csv", 120),
        matrix(&folder, "lipid.csv", 21),
    ];
    let covariates = Covariates::new()
        .categorical("genotype", &genotype)
        .numeric("age", &age);
    let views = Views::new(&tables)
        .unwrap()
        .adjusted_for(covariates.clone())
        .unwrap();
    let rows: Vec<usize> = (0..40).filter(|&i| !is_new(i)).collect();
    let train = views
        .clone()
        .with_outcome(Outcome::classes(&diet))
        .unwrap()
        .select(&rows)
        .unwrap();
    let coca = Coca::new()
        .rho(0.02)
        .sparsity(coca::Sparsity::KeepPerView(vec![10, 5]))
        .supervise(true);
    let coca = coca.normalize([Normalization::None, Normalization::Clr]);
    let mut model = coca.fit(&train).unwrap();
    CrossValidation::new(coca)
        .calibrate(&mut model, &train)
        .unwrap();

    let from_lipids = model
        .predict_from(
            &model
                .transform_some([(1, &tables[1])], &covariates)
                .unwrap(),
        )
        .unwrap();
    for (files, expected) in [
        ("lipid.csv gene.csv", model.predict(&views).unwrap()),
        ("lipid.csv", from_lipids),
    ] {
        let found = folder.json(&format!(
            "predict fit/model.json {files} --metadata meta.csv"
        ));
        assert_eq!(found["classes"], json!(expected.classes()));
        assert_eq!(found["predicted"], json!(expected.labels()));
        let by_sample: Vec<f64> = (0..40 * 5)
            .map(|at| expected.probabilities()[(at / 5, at % 5)])
            .collect();
        assert_close(&found["probabilities"], &json!(by_sample), 1e-6);
    }
}

#[test]
fn shuffled_outcomes_are_predicted_no_better_than_by_chance() {
    let folder = Folder::new();
    let mut genotype = column(&folder, "outcomes.csv", 1);
    let auroc = |cells: &[String]| {
        write_column(&folder, "y.csv", cells);
        let options = "--rho 0.02 --supervise --outcome y.csv --normalize none,clr --screen 60";
        folder.json(&format!("fit gene.csv lipid.csv {options}"))["held_out"]["auroc"]
            .as_f64()
            .unwrap()
    };
    assert!(auroc(&genotype) > 0.95);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut sum = 0.0;
    for _ in 0..30 {
        genotype.shuffle(&mut rng);
        sum += auroc(&genotype);
    }
    // One shuffle has a deviation of about 0.12, so this is over three standard errors.
    assert!((sum / 30.0 - 0.5).abs() < 0.075, "{}", sum / 30.0);
}

#[test]
fn numbers_are_predicted_and_judged_by_an_unsupervised_model_too() {
    let folder = Folder::new();
    folder.run("simulate --out . --features 8 --samples 200", 0);
    folder.run("simulate --out new --features 8 --samples 200 --seed 1", 0);
    for option in ["", "--supervise"] {
        folder
            .run(&format!("cv a.csv b.csv --lambda 0 --outcome outcomes.csv --outcome-column z {option} --out fit"), 0);
        let found = folder
            .json("predict fit/model.json new/a.csv new/b.csv --outcome new/outcomes.csv --outcome-column z --out new");
        let truth = column(&folder, "new/outcomes.csv", 2);
        let errors = numbers(&found["predicted"])
            .into_iter()
            .zip(truth)
            .map(|(a, b)| a - b.parse::<f64>().unwrap());
        assert_close(
            &found["performance"]["rmse"],
            &json!(norm(errors) / 200f64.sqrt()),
            1e-12,
        );
        assert!(found["performance"]["r_squared"].as_f64().unwrap() > 0.3);
        assert!(
            folder
                .read("new/predictions.csv")
                .starts_with("sample,predicted\ns1,")
        );
    }
}

#[test]
fn an_outcome_that_cannot_be_learnt_stops_only_supervision_and_prediction() {
    let folder = Folder::new();
    write_column(&folder, "ids.csv", (0..40).map(|i| format!("mouse{i}")));
    write_column(
        &folder,
        "tiny.csv",
        (0..40).map(|i| if i == 0 { "rare" } else { ["a", "b"][i % 2] }),
    );
    for command in [
        "fit gene.csv lipid.csv --rho 0.1",
        "cv gene.csv lipid.csv --rho 0.1 --lambda 0 --criterion covariance",
    ] {
        folder.run(&format!("{command} --outcome tiny.csv --out fit"), 0);
        assert_eq!(
            folder.json("predict fit/model.json gene.csv")["classes"],
            json!(["a", "b", "rare"])
        );
        folder.run(&format!("{command} --outcome ids.csv --out fit"), 0);
        folder.refuses(
            "predict fit/model.json gene.csv",
            1,
            &["no outcome", "--outcome"],
        );
        folder.refuses(
            &format!("{command} --outcome ids.csv --supervise"),
            1,
            &["classes of several samples"],
        );
    }
}

#[test]
fn an_absent_feature_may_be_a_zero() {
    let folder = Folder::new();
    folder.run("fit gene.csv lipid.csv --rho 0.1 --keep 9,3 --normalize none,clr --outcome outcomes.csv --outcome-column diet --out fit", 0);
    let zeroed = |line: &str| format!("{},0\n", line.rsplit_once(',').unwrap().0);
    let text = folder.read("lipid.csv");
    let (header, rows) = text.split_once('\n').unwrap();
    folder.write(
        "zero.csv",
        format!("{header}\n{}", rows.lines().map(zeroed).collect::<String>()),
    );
    let without = "predict fit/model.json lipid.csv --drop C22.6n.3";
    folder.refuses(
        without,
        1,
        &["C22.6n.3", "--absent-as-missing", "--absent-as-zero"],
    );
    let found = folder.json(&format!("{without} --absent-as-zero"));
    assert_eq!(
        found["probabilities"],
        folder.json("predict fit/model.json zero.csv")["probabilities"]
    );
}
