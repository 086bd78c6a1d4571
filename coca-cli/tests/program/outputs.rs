//! The files that the program writes, and `coca transform`.

use std::process::Stdio;

use crate::support::*;

const FIT: &str = "fit gene.csv lipid.csv --rho 0.1 --keep 10,5 --components 2 --out out";

fn without_column(text: &str, title: &str) -> String {
    let place = text
        .lines()
        .next()
        .unwrap()
        .split(',')
        .position(|cell| cell == title)
        .unwrap();
    let line = |line: &str| {
        line.split(',')
            .enumerate()
            .filter(|cell| cell.0 != place)
            .map(|cell| cell.1)
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    text.lines().map(line).collect()
}

#[test]
fn a_stored_model_gives_the_training_scores_bit_for_bit() {
    let folder = Folder::new();
    for precision in ["f32", "f64"] {
        let fit = folder.json(&format!("{FIT} --precision {precision}"));
        let new = folder.json("transform out/model.json lipid.csv gene.csv");
        assert_eq!(
            [
                &new["samples"],
                &new["views"],
                &new["components"][1]["scores"]
            ],
            [
                &fit["samples"],
                &fit["views"],
                &fit["components"][1]["scores"]
            ]
        );
        assert_eq!(
            folder
                .run("transform out/model.json gene.csv lipid.csv", 0)
                .0,
            folder.read("out/scores.csv")
        );
        let second_lipid = folder
            .read("out/loadings.csv")
            .lines()
            .nth(122)
            .unwrap()
            .to_string();
        assert_eq!(
            second_lipid,
            format!(
                "lipid,C16.0,{:?},{:?}",
                numbers(&fit["components"][0]["v"][1])[1],
                numbers(&fit["components"][1]["v"][1])[1]
            )
        );
    }
}

#[test]
fn transform_matches_views_and_features_by_name() {
    let folder = Folder::new();
    let fit = folder.json(FIT);
    // Another file name, one sample, the columns reversed, and an unused feature gone.
    let reversed = |line: &str| {
        line.split(',')
            .take(1)
            .chain(line.rsplit(',').take(119))
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    folder.write(
        "new.csv",
        folder
            .read("gene.csv")
            .lines()
            .take(2)
            .map(reversed)
            .collect::<String>(),
    );
    let new = folder.json("transform out/model.json new.csv");
    assert_eq!(
        (
            &new["views"][0]["name"],
            &new["components"][0]["scores"][0][0]
        ),
        (&"gene".into(), &fit["components"][0]["scores"][0][0])
    );
    folder.write(
        "lipid.csv",
        without_column(&folder.read("lipid.csv"), "C16.0"),
    );
    folder.refuses(
        "transform out/model.json lipid.csv",
        1,
        &["lacks 1 feature", "C16.0"],
    );
    folder.write("other.csv", "sample,p,q\na,1,2\n");
    folder.refuses(
        "transform out/model.json other.csv",
        1,
        &["other", "gene, lipid"],
    );
    folder.refuses(
        "transform out/model.json gene.csv new.csv",
        1,
        &["two files"],
    );
}

#[test]
fn a_bad_model_file_is_refused() {
    let folder = Folder::new();
    folder.run(FIT, 0);
    let model = folder.read("out/model.json");
    for (text, words) in [
        (&model[..900], "damaged"),
        (
            &model.replace("\"version\":2", "\"version\":7"),
            "version 7",
        ),
        (
            &model.replace("\"samples\":40", "\"samples\":39"),
            "40 entries",
        ),
    ] {
        folder.write("bad.json", text);
        folder.refuses("transform bad.json gene.csv", 1, &["bad.json", words]);
    }
}

#[test]
fn reports_have_every_figure_and_need_no_network() {
    let (folder, outcome) = (
        Folder::new(),
        "--outcome outcomes.csv --outcome-column genotype",
    );
    folder.run(
        &format!("cv gene.csv lipid.csv {outcome} --bootstrap 5 --out out"),
        0,
    );
    let report = folder.read("out/report.html");
    assert_says(
        &report,
        &[
            "PCA (r =",
            "CCA end (r =",
            "ppar",
            "Top loadings",
            "chosen",
            "variance explained (%)",
            "cosine with the fit",
            "coca cv gene.csv lipid.csv --outcome",
        ],
    );
    assert!(
        !report
            .replace("http://www.w3.org/2000/svg", "")
            .contains("http")
            && report.matches("<script").count() == 1
    );
    folder.run(
        &format!("compare gene.csv lipid.csv {outcome} --splits 2 --screen 10 --out compared"),
        0,
    );
    assert_says(
        &folder.read("compared/report.html"),
        &["false positive rate", "precision", "sparse CCA"],
    );
    assert_eq!(folder.read("compared/comparison.csv").lines().count(), 7);
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    folder.write(
        "lipid.csv",
        folder
            .read("lipid.csv")
            .replace("C16.0", "</text><b>&")
            .replace("C18.0", "=1+1")
            .replace("m01", "@m")
            .replace("C14.0", "\u{1b}[2J"),
    );
    folder.write("gene.csv", folder.read("gene.csv").replace("m01", "@m"));
    folder.write(
        "outcomes.csv",
        folder.read("outcomes.csv").replace("ppar", "<img src=x>"),
    );
    let (stdout, _) =
        folder.run("fit gene.csv lipid.csv --rho 0.1 --out out --outcome outcomes.csv --outcome-column genotype", 0);
    let report = folder.read("out/report.html");
    assert_says(
        &report,
        &["&lt;/text&gt;&lt;b&gt;&amp;", "&lt;img src=x&gt;"],
    );
    assert!(
        !report.contains("<b>&")
            && !report.contains("<img")
            && !(stdout + &report).contains('\u{1b}')
    );
    assert_says(
        &(folder.read("out/loadings.csv") + &folder.read("out/scores.csv")),
        &["lipid,'=1+1,", "\n'@m,"],
    );
}

#[test]
fn a_failed_run_leaves_earlier_results_whole() {
    let folder = Folder::new();
    folder.run(FIT, 0);
    let before = folder.read("out/model.json");
    folder.run("fit gene.csv lipid.csv --rho 1 --lambda 99 --out out", 1);
    // The last file cannot be written, so none of the others may be replaced.
    std::fs::remove_file(folder.path("out/report.html")).unwrap();
    std::fs::create_dir(folder.path("out/report.html")).unwrap();
    folder.refuses(
        "fit gene.csv lipid.csv --rho 1 --out out",
        1,
        &["report.html"],
    );
    assert_eq!(
        (
            folder.read("out/model.json"),
            std::fs::read_dir(folder.path("out")).unwrap().count()
        ),
        (before, 4)
    );
}

#[test]
fn a_closed_pipe_is_no_failure_and_no_progress_bar_leaves_a_terminal() {
    let folder = Folder::new();
    folder.run(FIT, 0);
    for line in [
        "cv gene.csv lipid.csv --permutations 19",
        "transform out/model.json gene.csv",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder
            .command(line)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(
            (
                output.status.code(),
                String::from_utf8_lossy(&output.stderr).as_ref()
            ),
            (Some(0), "")
        );
    }
    for command in ["", "fit", "cv", "test", "transform", "compare", "simulate"] {
        assert_says(&folder.run(&format!("{command} --help"), 0).0, &["Example"]);
    }
}
