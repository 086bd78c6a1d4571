//! `--out` never replaces an input.

use crate::support::*;

const OUTCOME: &str = "--outcome outcomes.csv --outcome-column genotype";

/// Runs `line` while `input` has the contents of `original`, and checks that it is refused and changes nothing.
#[track_caller]
fn assert_spares(folder: &Folder, original: &str, input: &str, line: &str) {
    let contents = folder.read(original);
    folder.write(input, &contents);
    folder.refuses(line, 2, &["over the input", "choose another folder"]);
    assert_eq!(folder.read(input), contents);
}

#[test]
fn no_command_writes_over_a_view_an_outcome_the_metadata_or_a_model() {
    let folder = Folder::new();
    folder.run(
        &format!("fit gene.csv lipid.csv --rho 0.1 {OUTCOME} --out out"),
        0,
    );
    let compare = format!("compare gene.csv comparison.csv {OUTCOME}");
    for (original, input, line) in [
        (
            "lipid.csv",
            "scores.csv",
            "fit gene.csv scores.csv --rho 0.1",
        ),
        ("lipid.csv", "loadings.csv", "cv loadings.csv gene.csv"),
        ("lipid.csv", "comparison.csv", &compare),
        (
            "lipid.csv",
            "scores.csv",
            "transform out/model.json scores.csv",
        ),
        (
            "out/model.json",
            "scores.csv",
            "transform scores.csv gene.csv",
        ),
        (
            "outcomes.csv",
            "predictions.csv",
            "predict out/model.json gene.csv --outcome predictions.csv",
        ),
        (
            "outcomes.csv",
            "scores.csv",
            "fit gene.csv lipid.csv --rho 1 --metadata scores.csv --adjust diet",
        ),
    ] {
        assert_spares(&folder, original, input, &format!("{line} --out ."));
    }
    assert!(!folder.path("model.json").exists());
}

#[test]
fn results_may_stand_beside_the_inputs_and_replace_earlier_ones() {
    let folder = Folder::new();
    folder.run("fit gene.csv lipid.csv --rho 0.1 --out .", 0);
    let first = folder.read("scores.csv");
    folder.run("transform model.json gene.csv --out .", 0);
    assert_ne!(folder.read("scores.csv"), first);
}

#[cfg(unix)]
#[test]
fn an_input_is_known_by_any_path_that_leads_to_it() {
    use std::os::unix::fs::symlink;

    let folder = Folder::new();
    std::fs::create_dir(folder.path("out")).unwrap();
    folder.write("out/scores.csv", "");
    symlink("out/scores.csv", folder.path("soft.csv")).unwrap();
    symlink("out", folder.path("linked")).unwrap();
    std::fs::hard_link(folder.path("out/scores.csv"), folder.path("hard.csv")).unwrap();
    for (view, out) in [
        ("soft.csv", "out"),
        ("hard.csv", "out"),
        ("out/scores.csv", "linked"),
        ("linked/scores.csv", "linked/../out/"),
        ("out/scores.csv", "new/deeper/../../out"),
    ] {
        let line = format!("fit gene.csv {view} --rho 0.1 --out {out}");
        assert_spares(&folder, "lipid.csv", "out/scores.csv", &line);
    }
    assert!(!folder.path("new").exists());

    // No argument names a matrix's lists.
    folder.write(
        "a.mtx",
        "%%MatrixMarket matrix array real general\n2 1\n1\n2\n",
    );
    folder.write("names.txt", "m01\nm02\n");
    symlink("out/scores.csv", folder.path("a.barcodes.txt")).unwrap();
    assert_spares(
        &folder,
        "names.txt",
        "out/scores.csv",
        "fit a.mtx gene.csv --rho 1 --out out",
    );
}
