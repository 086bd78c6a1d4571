//! Results that are valid but could mislead say so.

use crate::support::*;

const FIT: &str = "fit gene.csv lipid.csv --rho 0.1";

#[test]
fn sound_input_gets_no_warning() {
    assert_eq!(Folder::new().run(FIT, 0).1, "");
}

#[test]
fn identical_views_are_pointed_out() {
    let folder = Folder::new();
    folder.write("copy.csv", folder.read("lipid.csv"));
    for options in ["", "--stream"] {
        let line = format!("fit lipid.csv gene.csv copy.csv --rho 0.1 {options}");
        assert_says(
            &folder.run(&line, 0).1,
            &["lipid and copy hold the same numbers"],
        );
    }
}

#[test]
fn views_that_match_both_ways_ask_which_is_meant() {
    let folder = Folder::new();
    folder.write(
        "plasma.csv",
        folder.read("lipid.csv").replace("26.45", "27"),
    );
    let line = "fit lipid.csv plasma.csv --rho 0.1";
    assert_says(&folder.run(line, 0).1, &["both by rows and by columns"]);
    assert_eq!(folder.run(&format!("{line} --samples-in-rows"), 0).1, "");
}

#[test]
fn a_view_without_names_matches_neither_way() {
    let folder = Folder::new();
    let values = |line: &str| format!("{}\n", line.split_once(',').unwrap().1);
    folder.write(
        "lipid.csv",
        folder
            .read("lipid.csv")
            .lines()
            .map(values)
            .collect::<String>(),
    );
    assert_eq!(
        folder.run(FIT, 0).1,
        "warning: lipid has no sample names, so rows were matched by position\n"
    );
}

#[test]
fn row_numbers_are_not_trusted_as_names() {
    let folder = Folder::new();
    for file in ["gene.csv", "lipid.csv"] {
        folder.write(
            file,
            folder.read(file).replace("\nm0", "\n").replace("\nm", "\n"),
        );
    }
    for options in ["", "--stream"] {
        assert_says(
            &folder.run(&format!("{FIT} {options}"), 0).1,
            &["only row numbers"],
        );
    }
}

#[test]
fn a_sample_without_values_is_named() {
    let folder = Folder::new();
    let blank = |line: &str| {
        if line.starts_with("m03") {
            format!("m03{}\n", ",NA".repeat(21))
        } else {
            format!("{line}\n")
        }
    };
    folder.write(
        "lipid.csv",
        folder
            .read("lipid.csv")
            .lines()
            .map(blank)
            .collect::<String>(),
    );
    for line in [
        &format!("{FIT} --out results"),
        "transform results/model.json lipid.csv",
    ] {
        assert_says(
            &folder.run(line, 0).1,
            &["lipid: no value for 1 sample", "m03"],
        );
    }
}

#[test]
fn replacing_the_scores_of_a_fit_is_announced() {
    let folder = Folder::new();
    folder.run(&format!("{FIT} --out results"), 0);
    let warns = |out| {
        folder
            .run(
                &format!("transform results/model.json gene.csv --out {out}"),
                0,
            )
            .1
            .contains("replace")
    };
    assert_eq!(["new", "new", "results"].map(warns), [false, false, true]);
}

#[test]
fn the_summary_claims_no_more_than_was_measured() {
    let folder = Folder::new();
    assert_says(
        &folder.run(&format!("{FIT} --keep 1"), 0).0,
        &["scores: undefined"],
    );
    folder.write("third.csv", folder.read("lipid.csv").replace("26.45", "27"));
    let line = "fit gene.csv lipid.csv third.csv --rho 0.1 --permutations 3 --statistic held-out";
    assert_says(
        &folder.run(line, 0).0,
        &["Agreement of third with the other views"],
    );
}

#[test]
fn an_interval_stands_beside_a_loading_of_its_scale() {
    let folder = Folder::new();
    folder.run(&format!("{FIT} --bootstrap 5 --out results"), 0);
    let table = folder.read("results/loadings.csv");
    assert!(
        table.starts_with("view,feature,component_1,frequency_1,direction_1,lower_1,upper_1\n")
    );
    let column = |j| {
        table
            .lines()
            .skip(1)
            .map(move |line| line.split(',').nth(j).unwrap().parse::<f64>().unwrap())
    };
    let length = norm(column(2));
    assert!(
        norm(
            column(2)
                .zip(column(4))
                .map(|(v, direction)| v / length - direction)
        ) < 1e-14
    );
}
