//! The outcome file and the metadata.

use serde_json::json;

use super::*;

const GRID: &str = "--rho 0,0.1 --lambda 0 --folds 4";

fn cv(arguments: &str) -> String {
    format!("cv {arguments} {GRID}")
}

fn twin() -> String {
    cv("clean_a.csv clean_b.csv --outcome clean_y.csv")
}

#[test]
fn an_outcome_does_not_predict_itself() {
    let folder = case("outcome-left-in-view");
    let files = "a.csv b.csv --outcome b.csv --outcome-column Label";
    assert_same(&folder, &cv(files), &twin());
    assert_says(
        &folder.run(&cv(files), 0).0,
        &["left out 1 column (Label)", "Outcome Label: 0 (10), 1 (10)"],
    );

    let compare = |files: &str| {
        folder.json(&format!("compare {files} --splits 1 --folds 2"))["methods"].clone()
    };
    assert_eq!(
        compare(files),
        compare("clean_a.csv clean_b.csv --outcome clean_y.csv")
    );

    derive(&folder, "b.csv", "rows.csv", transpose);
    assert_same(
        &folder,
        &cv("a.csv rows.csv --outcome rows.csv --outcome-column Label"),
        &twin(),
    );
}

#[test]
fn an_outcome_is_found_recoded_and_under_another_name() {
    let folder = case("outcome-left-in-view");
    derive(&folder, "clean_b.csv", "x.csv", |cells| {
        insert(cells, 3, "arm", |_| "")
    });
    let labels = folder.read("clean_y.csv");
    derive(&folder, "x.csv", "x.csv", |cells| {
        for (row, label) in cells.iter_mut().zip(labels.lines()).skip(1) {
            row[3] = if label.ends_with('0') {
                "2".into()
            } else {
                "1".into()
            };
        }
    });
    let line = cv("a.csv x.csv --outcome clean_y.csv");
    assert_same(&folder, &line, &twin());
    assert_eq!(
        folder.json(&format!("{line} --not-drop arm"))["views"][1]["features"][2],
        "arm"
    );
    // Where the outcome only colours the report, the feature stays.
    let fit = "fit a.csv x.csv --rho 0 --outcome clean_y.csv";
    assert_says(&folder.run(fit, 0).1, &["--drop arm"]);
    assert_same(&folder, fit, "fit a.csv x.csv --rho 0");
}

#[test]
fn a_numeric_outcome_is_left_out_in_other_units_and_pointed_out_on_another_scale() {
    let folder = case("outcome-left-in-view");
    let weight = |row: usize| 50.0 + (7 * row % 20) as f64 * 1.5;
    derive(&folder, "clean_y.csv", "y.csv", |cells| {
        insert(cells, 1, "kg", weight)
    });
    derive(&folder, "clean_b.csv", "x.csv", |cells| {
        insert(cells, 2, "pounds", |row| {
            format!("{:.2}", 2.2046 * weight(row))
        });
        insert(cells, 4, "logged", |row| weight(row).ln());
    });
    let warnings = folder
        .run(&cv("a.csv x.csv --outcome y.csv --outcome-column kg"), 0)
        .1;
    assert_says(&warnings, &["left out pounds, as a copy", "--drop logged"]);
}

#[test]
fn among_mutations_one_that_follows_the_outcome_is_asked_about() {
    let folder = case("outcome-left-in-view");
    derive(&folder, "clean_y.csv", "x.csv", |cells| {
        cells[0][1] = "TP53".into();
        insert(cells, 1, "KRAS", |row| usize::from(row % 3 == 0));
    });
    folder.refuses(
        &cv("a.csv x.csv --outcome clean_y.csv"),
        1,
        &["--drop TP53", "--not-drop TP53"],
    );
}

#[test]
fn placeholders_are_no_classes() {
    let folder = case("placeholder-as-class");
    let line = cv("a.csv b.csv --outcome x.csv");
    for word in [
        "[Not Available]",
        "[Discrepancy]",
        "'--",
        "not reported",
        "Unknown",
        "?",
    ] {
        folder.write(
            "x.csv",
            folder.read("y.csv").replace("[Not Available]", word),
        );
        assert_same(&folder, &line, &twin());
        assert_says(&folder.run(&line, 0).1, &[word, "--not-na"]);
    }
}

#[test]
fn a_class_called_null_is_a_gap_until_the_user_says_otherwise() {
    let folder = Folder::new();
    folder.write("y.csv", folder.read("outcomes.csv").replace("fish", "null"));
    let line = cv("gene.csv lipid.csv --outcome y.csv --outcome-column diet");
    assert_says(
        &folder.run(&line, 0).1,
        &["left out 8 samples", "--not-na null"],
    );
    let outcome = folder.json(&format!("{line} --not-na null"))["input"]["outcome"].clone();
    assert_eq!(outcome["classes"][2], json!({"name": "null", "count": 8}));
}

#[test]
fn the_column_that_matches_the_samples_names_them() {
    let folder = case("outcome-id-not-first");
    assert_same(
        &folder,
        &cv("a.csv b.csv --outcome y.txt --outcome-column cls"),
        &twin(),
    );
    derive(&folder, "clean_y.csv", "x.csv", |cells| {
        cells[1..].reverse();
        cells.iter_mut().for_each(|row| row.reverse());
    });
    assert_same(&folder, &cv("a.csv b.csv --outcome x.csv"), &twin());
    assert_same(
        &folder,
        &cv("a.csv b.csv --outcome x.csv --outcome-column cls"),
        &twin(),
    );
}

#[test]
fn groups_need_no_outcome_and_may_have_a_file_of_their_own() {
    let folder = case("group-only-file");
    let grouped = |files: &str| cv(&format!("a.csv b.csv --group-column patient {files}"));
    let by_covariance = grouped("--outcome clean_y.csv --criterion covariance");
    assert_same(&folder, &grouped("--outcome g.csv"), &by_covariance);
    assert_same(&folder, &grouped("--metadata g.csv"), &by_covariance);
    assert_ne!(
        folder.json(&by_covariance)["cv"],
        folder.json(&cv("a.csv b.csv"))["cv"]
    );

    derive(&folder, "clean_y.csv", "y.csv", |cells| {
        cells.iter_mut().for_each(|row| drop(row.remove(1)))
    });
    assert_same(
        &folder,
        &grouped("--metadata g.csv --outcome y.csv"),
        &grouped("--outcome clean_y.csv"),
    );
    folder.refuses(&grouped(""), 2, &["--metadata"]);
    folder.refuses(
        &grouped("--outcome g.csv --criterion outcome"),
        2,
        &["only the groups"],
    );
}

#[test]
fn an_outcome_with_the_other_decimal_mark_is_still_numeric() {
    let folder = Folder::new();
    derive(&folder, "outcomes.csv", "y.csv", |cells| {
        insert(cells, 1, "dose", |row| row as f64 / 4.0)
    });
    let line = cv("gene.csv lipid.csv --outcome y.csv --outcome-column dose");
    assert_same(&folder, &format!("{line} --decimal comma"), &line);
}
