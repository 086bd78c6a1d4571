//! Samples are matched by name, and none is dropped silently.

use serde_json::{Value, json};

use crate::support::*;

const FIT: &str = "fit gene.csv lipid.csv --rho 0.1";

fn edit(folder: &Folder, file: &str, change: impl Fn(String) -> String) {
    folder.write(file, change(folder.read(file)));
}

fn upside_down(text: String) -> String {
    text.lines()
        .take(1)
        .chain(text.lines().rev().take(40))
        .map(|line| format!("{line}\n"))
        .collect()
}

fn loadings(folder: &Folder, line: &str) -> Value {
    folder.json(line)["components"][0]["v"].clone()
}

#[test]
fn order_does_not_matter_in_views_or_outcomes() {
    let (folder, cv) = (
        Folder::new(),
        "cv gene.csv lipid.csv --rho 0,1 --lambda 0 --outcome outcomes.csv --outcome-column diet",
    );
    let expected = (loadings(&folder, FIT), folder.json(cv)["cv"].clone());
    edit(&folder, "lipid.csv", upside_down);
    edit(&folder, "outcomes.csv", |text| {
        upside_down(text).replace(',', ";")
    });
    assert_eq!(
        (loadings(&folder, FIT), folder.json(cv)["cv"].clone()),
        expected
    );
}

#[test]
fn numeric_names_are_never_a_feature() {
    let expected = loadings(&Folder::new(), FIT);
    for title in ["sample", "", "Patient ID", "tag"] {
        let folder = Folder::new();
        edit(&folder, "gene.csv", |text| {
            text.replacen("sample", title, 1).replace("\nm", "\n1")
        });
        edit(&folder, "lipid.csv", |text| {
            upside_down(text)
                .replacen("sample", title, 1)
                .replace("\nm", "\n1")
        });
        assert_eq!(loadings(&folder, FIT), expected, "{title}");
    }
    let folder = Folder::new();
    edit(&folder, "gene.csv", |text| {
        text.replacen("sample", "tag", 1).replace("\nm", "\n1")
    });
    folder.refuses(FIT, 1, &["gene", "tag", "--row-names"]);
    folder.refuses(
        &format!("{FIT} --row-names yes"),
        1,
        &["no sample name is in every file", "101", "m01"],
    );
}

#[test]
fn without_names_rows_match_by_position() {
    let folder = Folder::new();
    let expected = loadings(&folder, FIT);
    edit(&folder, "lipid.csv", |text| {
        text.lines()
            .map(|line| format!("{}\n", line.split_once(',').unwrap().1))
            .collect()
    });
    assert_eq!(loadings(&folder, FIT), expected);
    assert_says(&folder.run(FIT, 0).1, &["lipid", "by position"]);
    edit(&folder, "lipid.csv", |text| {
        text.lines()
            .take(39)
            .map(|line| format!("{line}\n"))
            .collect()
    });
    folder.refuses(FIT, 1, &["38 rows", "40"]);
}

#[test]
fn unmatched_samples_are_counted_and_named() {
    let folder = Folder::new();
    edit(&folder, "lipid.csv", |text| {
        text.replace("m07", "z1").replace("m08", "z2")
    });
    edit(&folder, "outcomes.csv", |text| {
        text.replace("m01,wt", "m01,NA").replace("m02", "q")
    });
    assert_says(
        &folder.run(FIT, 0).1,
        &[
            "gene: left out 2 samples",
            "m07, m08",
            "lipid: left out 2 samples",
            "z1, z2",
        ],
    );
    let (stdout, stderr) = folder.run(
        "cv gene.csv lipid.csv --rho 0 --lambda 0 --outcome outcomes.csv --outcome-column genotype",
        0,
    );
    assert_says(
        &(stdout + &stderr),
        &[
            "36 samples",
            "left out 2 samples without an outcome: m01, m02",
            "views lack: q, m07, m08",
        ],
    );
    assert_says(
        &folder
            .run(
                &format!("{FIT} --outcome outcomes.csv --outcome-column genotype"),
                0,
            )
            .0,
        &["38 samples"],
    );
}

#[test]
fn case_and_r_s_mangling_are_pointed_out() {
    for (ours, theirs, cause) in [
        ("\nm", "\nM", "only by case"),
        ("\nm-", "\nm.", "R's mangling"),
        ("\n7-", "\nX7.", "R's mangling"),
    ] {
        let folder = Folder::new();
        let expected = loadings(&folder, FIT);
        edit(&folder, "gene.csv", |text| text.replace("\nm", ours));
        edit(&folder, "lipid.csv", |text| text.replace("\nm", theirs));
        folder.refuses(FIT, 1, &["40 sample names", cause, "--loose-names"]);
        assert_eq!(loadings(&folder, &format!("{FIT} --loose-names")), expected);
    }
}

#[test]
fn duplicate_names() {
    let folder = Folder::new();
    edit(&folder, "gene.csv", |text| text.replace("ACAT2", "ACAT1"));
    assert_eq!(
        folder.json(FIT)["views"][0]["features"].as_array().unwrap()[1..3],
        ["ACAT1", "ACAT1#2"]
    );
    assert_says(&folder.run(FIT, 0).1, &["duplicate feature names", "ACAT1"]);
    for (from, to) in [("gene.csv", "x"), ("lipid.csv", "y")] {
        std::fs::create_dir(folder.path(to)).unwrap();
        folder.write(&format!("{to}/data.csv"), folder.read(from));
    }
    let views = folder.json("fit x/data.csv y/data.csv y/data.csv --rho 0")["views"].clone();
    assert_eq!(
        json!([views[0]["name"], views[1]["name"], views[2]["name"]]),
        json!(["x/data", "y/data", "y/data#2"])
    );
    edit(&folder, "lipid.csv", |text| {
        text.replace("m07", "m01").replace("m08", "m02")
    });
    folder.refuses(FIT, 1, &["lipid", "duplicate sample names: m01, m02"]);
}
