//! Features at nested ranks get a warning, and `--rank` takes one.

use super::*;

/// A kingdom, two genera and their four species under these names, with `change` applied to each value.
fn taxa(names: [&str; 7], change: fn(f64) -> f64) -> String {
    let members = [0..4, 0..2, 2..4, 0..1, 1..2, 2..3, 3..4];
    let mut text = format!("sample\t{}\n", names.join("\t"));
    for sample in 0..SAMPLES {
        text += &format!("s{sample}");
        for species in members.clone() {
            let sum: f64 = species.map(|one| count(sample, one) as f64 + 0.5).sum();
            text += &format!("\t{}", change(sum));
        }
        text += "\n";
    }
    text
}

const LINEAGES: [&str; 7] = [
    "k__B",
    "k__B|g__P",
    "k__B|g__Q",
    "k__B|g__P|s__a",
    "k__B|g__P|s__b",
    "k__B|g__Q|s__c",
    "k__B|g__Q|s__d",
];

#[test]
fn the_warning_has_the_option_that_takes_one_rank() {
    let lineages = taxa(LINEAGES, |sum| sum);
    let plain = taxa(
        ["B", "B;P", "B;Q", "B;P;a", "B;P;b", "B;Q;c", "B;Q;d"],
        |sum| sum,
    );
    let names = turned(&taxa(["B", "P", "Q", "a", "b", "c", "d"], |sum| sum));
    let ranks = [
        "rank", "kingdom", "genus", "genus", "species", "species", "species", "species",
    ];
    for (view, option) in [
        (turned(&lineages), "--rank s"),
        (lineages.replace('|', "; "), "--rank s"),
        (lineages.replace('|', "."), "--rank s"),
        (plain, "--rank 3"),
        (
            by_line(&names, |at, line| format!("{line}\t{}", ranks[at])),
            "--rank s",
        ),
    ] {
        assert_advice_works(&study(view, &wide(&GENES, 0)), FIT, option, CLEAN_FIT);
    }
}

#[test]
fn each_view_may_have_its_own_rank() {
    let folder = study(taxa(LINEAGES, f64::ln), "");
    folder.write("b.tsv", taxa(LINEAGES, |sum| sum));
    assert_says(
        &folder.run(FIT, 0).1,
        &["nested ranks", "--rank 'a=s'", "--rank 'b=s'"],
    );
    let fit = folder.json(&format!("{FIT} --rank species --rank b=g"));
    let features = |view: usize| fit["views"][view]["features"].as_array().unwrap().len();
    assert_eq!([features(0), features(1)], [4, 2]);
    assert!(
        !folder
            .run(&format!("{FIT} --rank all"), 0)
            .1
            .contains("nested")
    );
    folder.refuses(&format!("{FIT} --rank family"), 2, &["4 at rank s"]);
}

#[test]
fn names_that_only_look_nested_get_no_warning() {
    for names in [LINEAGES, ["P1", "P1;P2", "P3", "P3;P4", "P5", "P6", "P7"]] {
        let folder = study(wide(&names, 0), "");
        assert!(!folder.run(FIT, 0).1.contains("nested"));
    }
}
