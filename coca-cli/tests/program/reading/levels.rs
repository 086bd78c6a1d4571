//! Classes, levels, groups and colours that differ only in spelling, and titles that do.

use super::*;

const FIT: &str = "fit gene.csv lipid.csv --rho 0.1";

/// nutrimouse, with `typed.csv` as its outcomes but for one `wt`, which is spelled as given.
fn with_typo(spelling: &str) -> Folder {
    let folder = Folder::new();
    let outcomes = folder.read("outcomes.csv");
    assert!(outcomes.contains("wt"));
    folder.write("typed.csv", outcomes.replacen("wt", spelling, 1));
    folder
}

#[test]
fn another_spelling_is_the_same_level_in_every_use_of_a_column() {
    for spelling in ["WT", "wt.", "ｗｔ", "w\u{200b}t"] {
        let folder = with_typo(spelling);
        for options in [
            "--metadata FILE --adjust genotype",
            "--metadata FILE --colour genotype",
            "--metadata FILE --group-column genotype",
            "--outcome FILE --outcome-column genotype --supervise",
        ] {
            let line = |file| format!("{FIT} {}", options.replace("FILE", file));
            let warnings = assert_same_fit(&folder, &line("typed.csv"), &line("outcomes.csv"));
            assert_says(
                &warnings,
                &[
                    &format!("\"{spelling}\" (1 sample) as \"wt\""),
                    "--exact-levels",
                ],
            );
        }
        let exact = folder.json(&format!(
            "{FIT} --metadata typed.csv --adjust genotype --exact-levels"
        ));
        assert_eq!(exact["input"]["covariates"][0]["levels"], 3);
    }
}

#[test]
fn new_samples_take_the_models_spelling_of_levels_classes_and_titles() {
    let folder = Folder::new();
    let outcomes = folder.read("outcomes.csv");
    let capitals = by_line(&outcomes, |_, line| {
        let (name, rest) = line.split_once(',').unwrap();
        format!("{name},{}", rest.to_uppercase())
    });
    folder.write("capitals.csv", capitals);
    folder.run(
        &format!("{FIT} --outcome outcomes.csv --outcome-column diet --adjust genotype --out o"),
        0,
    );
    let [found, expected] = ["capitals.csv", "outcomes.csv"].map(|file| {
        folder.json(&format!(
            "predict o/model.json gene.csv lipid.csv --outcome {file} --outcome-column diet"
        ))
    });
    assert_eq!(found["probabilities"], expected["probabilities"]);
    assert_eq!(found["performance"], expected["performance"]);
}

#[test]
fn a_title_is_found_in_another_spelling_only_if_that_leaves_no_choice() {
    let folder = study(wide(&GENES, 0), "");
    let sheet = by_line(&wide(&["x"], 9), |at, line| match at {
        0 => format!("{line}\tDIET\tDiet"),
        _ => format!("{line}\tp\t{}", ["p", "q"][at % 2]),
    });
    folder.write("y.tsv", &sheet);
    folder.write("rows.tsv", turned(&sheet));
    for file in ["y.tsv", "rows.tsv"] {
        let line = format!("{} --outcome {file} --outcome-column", super::FIT);
        folder.run(&format!("{line} X"), 0);
        let exact = folder.json(&format!("{line} Diet"));
        assert_eq!(
            exact["input"]["outcome"]["classes"]
                .as_array()
                .unwrap()
                .len(),
            2
        );
        folder.refuses(&format!("{line} diet"), 2, &["no column diet"]);
    }
}

#[test]
fn a_placeholder_among_the_colours_is_named_with_the_way_back() {
    let folder = with_typo("unknown");
    for options in [
        "--metadata typed.csv --colour genotype",
        "--outcome typed.csv --outcome-column genotype",
    ] {
        let line = format!("{FIT} {options}");
        assert_says(&folder.run(&line, 0).1, &["1 sample", "--not-na unknown"]);
        let (_, warnings) = folder.run(&format!("{line} --not-na unknown --out o"), 0);
        assert!(!warnings.contains("stood for a gap"));
        assert_says(&folder.read("o/report.html"), &["unknown"]);
    }
}

#[test]
fn a_covariates_level_of_one_sample_is_named() {
    let (_, warnings) =
        with_typo("wtt").run(&format!("{FIT} --metadata typed.csv --adjust genotype"), 0);
    assert_says(
        &warnings,
        &["genotype has 1 level with only one sample", "wtt"],
    );
}
