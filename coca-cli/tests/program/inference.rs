//! `coca test`, `--components auto`, groups, `--union`, and fits that do not converge.

use serde_json::Value;

use crate::support::*;

const TEST: &str = "test gene.csv lipid.csv";
const FIT: &str = "fit gene.csv lipid.csv --rho 0.1";
const GENOTYPE: &str = "--outcome outcomes.csv --outcome-column genotype";

fn count(list: &Value) -> usize {
    list.as_array().unwrap().len()
}

/// Writes `to` with the header of `from`, and the rows that `rows` makes of each of its rows and their index.
fn rewrite(folder: &Folder, from: &str, to: &str, rows: impl Fn(usize, &str) -> Vec<String>) {
    let text = folder.read(from);
    let mut lines = vec![text.lines().next().unwrap().to_string()];
    lines.extend(
        text.lines()
            .skip(1)
            .enumerate()
            .flat_map(|(index, line)| rows(index, line)),
    );
    folder.write(to, lines.join("\n"));
}

fn keep_rows(folder: &Folder, from: &str, to: &str, keeps: impl Fn(usize) -> bool) {
    rewrite(folder, from, to, |index, line| {
        if keeps(index) {
            vec![line.into()]
        } else {
            Vec::new()
        }
    });
}

fn blank(line: &str) -> String {
    line.split(',').next().unwrap().to_string() + &",NA".repeat(line.matches(',').count())
}

#[test]
fn the_test_alone_is_the_test_of_a_fit() {
    let folder = Folder::new();
    let summary = folder.run(TEST, 0).0;
    assert_says(
        &summary,
        &[
            "p = 0.001 from 999 shuffles",
            "The views agree more than chance",
            "the least",
        ],
    );
    let options = "--permutations 39 --components 2 --seed 4 --screen 10";
    let alone = folder.json(&format!("{TEST} {options}"));
    let fit = folder.json(&format!("{FIT} {options} --out out"));
    for field in ["p_value", "p_values", "observed", "shuffled"] {
        assert_eq!(alone[field], fit["permutation_test"][field]);
    }
    assert_eq!(
        [count(&alone["p_values"]), count(&alone["shuffled"])],
        [2, 39]
    );
    assert_says(
        &folder.read("out/report.html"),
        &["p = 0.025 from 39 shuffles", "Component 2, beyond"],
    );

    let held_out = folder.json(&format!("{FIT} {options} --statistic held-out"));
    assert_ne!(held_out["permutation_test"]["observed"], alone["observed"]);
    assert_eq!(count(&held_out["permutation_test"]["p_values"]), 1);
}

#[test]
fn a_test_that_cannot_succeed_says_so() {
    let folder = Folder::new();
    assert_says(
        &folder.run(&format!("{TEST} --permutations 18"), 0).1,
        &["cannot reach 0.05"],
    );
    assert_eq!(folder.run(&format!("{TEST} --permutations 19"), 0).1, "");
    let grouped =
        format!("{TEST} --metadata outcomes.csv --group-column genotype --permutations 99");
    assert_says(
        &folder.run(&grouped, 0).1,
        &["only 2 different arrangements", "genotype"],
    );
    folder.refuses(
        &format!("{FIT} --components auto --permutations 18"),
        2,
        &["at least 19"],
    );
    folder.refuses(
        &format!("{FIT} --components auto --stream"),
        2,
        &["--components auto needs the views in memory"],
    );
    folder.refuses(
        &format!("{FIT} --components 0"),
        2,
        &["at least 1, or auto"],
    );
}

#[test]
fn auto_fits_as_many_components_as_agree() {
    let folder = Folder::new();
    let auto = "--components auto --permutations 39 --screen 8";
    let p_values = numbers(&folder.json(&format!("{TEST} {auto}"))["p_values"]);
    let agreeing = p_values.iter().filter(|&&p| p <= 0.05).count();
    assert!(agreeing > 1, "genotype and diet both show in both views");
    for command in [FIT, "cv gene.csv lipid.csv --rho 0.1 --lambda 0"] {
        let out = folder.json(&format!("{command} {auto}"));
        assert_eq!(count(&out["components"]), agreeing);
        assert_eq!(numbers(&out["permutation_test"]["p_values"]), p_values);
    }
    let compare = format!("compare gene.csv lipid.csv {GENOTYPE} --splits 1 --folds 2 {auto}");
    assert_eq!(folder.json(&compare)["agreeing_components"], agreeing);
    assert_says(
        &folder.run(&format!("{FIT} {auto} --formulation 1"), 0).1,
        &["gives only one"],
    );
}

#[test]
fn auto_fits_one_component_to_views_that_are_uncorrelated() {
    let folder = Folder::new();
    // The bits of the row numbers are exactly orthogonal.
    let table = |first: usize| {
        let row = |i: usize| format!("s{i},{}.5,{}.5\n", (i >> first) & 1, (i >> (first + 1)) & 1);
        format!("id,x,y\n{}", (0..32).map(row).collect::<String>())
    };
    folder.write("a.csv", table(0));
    folder.write("b.csv", table(2));
    let out = folder.json("fit a.csv b.csv --rho 0.1 --components auto");
    assert_eq!(count(&out["components"]), 1);
    assert_says(&out["warnings"].to_string(), &["no component agrees"]);
    assert_says(&folder.run("test a.csv b.csv", 0).0, &["did not show"]);
}

#[test]
fn copies_of_a_sample_add_no_certainty_once_they_are_grouped() {
    let folder = Folder::new();
    let visits = |_, line: &str| {
        (0..9)
            .map(|visit| format!("v{visit}{}", line.replace('"', "")))
            .collect()
    };
    rewrite(&folder, "gene.csv", "a.csv", visits);
    rewrite(&folder, "lipid.csv", "b.csv", visits);
    rewrite(&folder, "outcomes.csv", "o.csv", |mouse, line| {
        visits(mouse, line)
            .iter()
            .map(|row: &String| format!("{row},mouse{mouse}"))
            .collect()
    });
    folder.write("o.csv", folder.read("o.csv").replacen('\n', ",mouse\n", 1));
    let width = |files: &str| {
        let out = folder.json(&format!("fit {files} --rho 0 --screen 5 --bootstrap 200"));
        let sum = |field: &str| numbers(&out["bootstrap"][0][field]).iter().sum::<f64>();
        sum("upper") - sum("lower")
    };
    let of_mice = width("gene.csv lipid.csv");
    let grouped = width("a.csv b.csv --metadata o.csv --group-column mouse");
    assert!(
        (grouped / of_mice - 1.0).abs() < 0.25,
        "{grouped} against {of_mice}"
    );
    assert!(width("a.csv b.csv") < 0.6 * of_mice);

    let known = "--outcome o.csv --outcome-column genotype --screen 2";
    let cv = format!(
        "cv a.csv b.csv {known} --group-column mouse --rho 0.1 --lambda 0 --permutations 19"
    );
    assert_says(
        &folder.run(&cv, 0).0,
        &["19 shuffles of whole groups by mouse"],
    );
    let compare = format!("compare a.csv b.csv {known} --splits 1 --folds 2");
    assert_ne!(
        folder.json(&compare)["methods"],
        folder.json(&format!("{compare} --group-column mouse"))["methods"]
    );
}

#[test]
fn a_union_is_the_same_as_blank_rows() {
    let folder = Folder::new();
    keep_rows(&folder, "gene.csv", "a.csv", |mouse| mouse < 36);
    keep_rows(&folder, "lipid.csv", "b.csv", |mouse| mouse >= 3);
    rewrite(&folder, "gene.csv", "c.csv", |mouse, line| {
        vec![if mouse < 36 { line.into() } else { blank(line) }]
    });
    rewrite(&folder, "lipid.csv", "d.csv", |mouse, line| {
        vec![if mouse >= 3 { line.into() } else { blank(line) }]
    });
    let fit = "fit a.csv b.csv --rho 0.001";
    assert_says(&folder.run(fit, 0).1, &["left out 3 samples", "--union"]);
    let (summary, warnings) = folder.run(&format!("{fit} --union --out out"), 0);
    assert_says(
        &summary,
        &[
            "CoCA of 40 samples",
            "a: 36 samples in rows",
            "lacks 4 samples",
        ],
    );
    assert_says(
        &warnings,
        &["a: no value for 4 samples", "lacking for 7 samples"],
    );

    let blanks = folder.json("fit c.csv d.csv --rho 0.001");
    let expected = &blanks["components"][0];
    assert_close(
        &folder.json(&format!("{fit} --union"))["components"][0]["v"],
        &expected["v"],
        1e-12,
    );
    let scored = folder.json("transform out/model.json a.csv b.csv --union");
    assert_eq!(scored["samples"], blanks["samples"]);
    assert_close(
        &scored["components"][0]["scores"],
        &expected["scores"],
        1e-12,
    );

    folder.write("upper.csv", folder.read("b.csv").replace("m10", "M10"));
    folder.refuses("fit a.csv upper.csv --rho 0 --union", 1, &["--loose-names"]);
    assert_eq!(
        count(&folder.json("fit a.csv upper.csv --rho 0 --union --loose-names")["samples"]),
        40
    );
}

#[test]
fn a_fit_that_does_not_converge_gives_advice_that_works() {
    let folder = Folder::new();
    let sparse = format!("{FIT} --lambda 2");
    let (summary, warnings) = folder.run(&format!("{sparse} --max-iterations 2"), 0);
    assert_says(&summary, &["Not converged"]);
    assert_says(
        &warnings,
        &[
            "component 1 did not converge",
            "after 2 iterations",
            "residual",
            "--max-iterations",
        ],
    );
    assert_eq!(
        folder.run(&format!("{sparse} --max-iterations 500"), 0).1,
        ""
    );
    assert_eq!(
        folder
            .run(&format!("{sparse} --max-iterations 2 --tolerance 0.9"), 0)
            .1,
        ""
    );

    let hard = "fit gene.csv lipid.csv --rho 1e4 --lambda 2 --max-iterations 50";
    assert_says(
        &folder.run(&format!("{hard} --solver cd"), 0).1,
        &["cannot be used", "newton, or a smaller --rho"],
    );
    folder.refuses(&format!("{sparse} --tolerance 2"), 2, &["between 0 and 1"]);
    folder.refuses(
        &format!("{FIT} --formulation 2 --tolerance 0.1"),
        2,
        &["formulations 1 and 2"],
    );
}

#[test]
fn an_unstable_component_is_counted_from_one() {
    let warnings = Folder::new()
        .run(&format!("{FIT} --keep 6 --bootstrap 20"), 0)
        .1;
    assert_says(&warnings, &["bootstrap: component 1 has a mean cosine"]);
}

#[test]
fn neither_screening_nor_gaps_inflate_the_variance_explained() {
    let folder = Folder::new();
    assert_says(
        &folder.run(&format!("{FIT} --screen 5"), 0).0,
        &["1.9% of all the data"],
    );
    rewrite(&folder, "gene.csv", "a.csv", |mouse, line| {
        vec![if mouse % 4 == 0 {
            blank(line)
        } else {
            line.into()
        }]
    });
    let share = |genes| {
        numbers(
            &folder.json(&format!("fit {genes} lipid.csv --rho 0"))["components"][0]["variance_explained"],
        )[0]
    };
    assert!((share("a.csv") - share("gene.csv")).abs() < 0.05);
}

#[test]
fn a_count_that_reaches_its_cap_says_so() {
    let folder = Folder::new();
    let row = |i: usize| {
        let values = (1..=40).map(|j| format!(",{:.3}", ((i * i * j + i * j * j) as f64).sin()));
        format!("s{i}{}\n", values.collect::<String>())
    };
    let header: String = (1..=40).map(|j| format!(",x{j}")).collect();
    let table = format!("id{header}\n{}", (1..=200).map(row).collect::<String>());
    folder.write("a.csv", &table);
    folder.write("b.csv", table.replace('x', "y"));
    let out = folder.json("test a.csv b.csv --components auto --permutations 19");
    assert_eq!(out["agreeing_components"], 30);
    assert_says(&out["warnings"].to_string(), &["its cap of 30 components"]);
}
