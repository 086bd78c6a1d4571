//! Normalising, covariates, the short list and the supervised comparison.

use serde_json::{Value, json};

use crate::support::*;

const FIT: &str = "fit gene.csv lipid.csv --rho 0.1";
const DIET: &str = "--outcome outcomes.csv --outcome-column diet";

/// A table of the forty mice.
fn table(header: &str, row: impl Fn(usize) -> String) -> String {
    (0..40).fold(format!("sample,{header}\n"), |text, i| {
        format!("{text}m{:02},{}\n", i + 1, row(i))
    })
}

fn kept(fit: &Value) -> Vec<usize> {
    let views = fit["components"][0]["v"].as_array().unwrap();
    views
        .iter()
        .map(|view| numbers(view).iter().filter(|&&v| v != 0.0).count())
        .collect()
}

#[test]
fn counts_get_a_hint_and_are_normalised_as_by_hand() {
    let folder = Folder::new();
    let counts = |i: usize| [3 + i * i % 17, 5 * i % 31, 100 + 7 * i].map(|count| count as f64);
    let write = |file, f: fn(f64, f64) -> f64| {
        let row = |i| {
            counts(i)
                .map(|x| f(x, counts(i).iter().sum()).to_string())
                .join(",")
        };
        folder.write(file, table("a,b,c", row));
    };
    write("counts.csv", |x, _| x);
    write("logs.csv", |x, sum| (1.0 + 1e6 * x / sum).log2());
    let raw = "fit counts.csv gene.csv --rho 0.1";
    assert_says(
        &folder.run(raw, 0).1,
        &["hint: counts looks like raw counts", "--normalize"],
    );
    assert_eq!(folder.json(raw)["warnings"], json!([]));
    assert_eq!(folder.run(&format!("{raw} --normalize none"), 0).1, "");
    assert_eq!(folder.run(FIT, 0).1, "");

    let own = folder.json(&format!("{raw} --normalize log-cpm --normalize none"));
    let by_hand = folder.json("fit logs.csv gene.csv --rho 0.1");
    assert_close(
        &own["components"][0]["v"],
        &by_hand["components"][0]["v"],
        1e-9,
    );
}

#[test]
fn features_that_are_always_zero_are_constant_under_clr() {
    let folder = Folder::new();
    folder.write(
        "taxa.csv",
        table("a,never,b,nor,c", |i| {
            format!("{},0,{},0,{}", 3 + i * i % 17, 5 * i % 31, i / 39)
        }),
    );
    let fit = "fit taxa.csv gene.csv --rho 0.1 --normalize clr,none";
    assert_says(&folder.run(fit, 0).1, &["2 constant columns", "never, nor"]);
}

#[test]
fn what_cannot_be_normalised_is_named() {
    let folder = Folder::new();
    folder.refuses(
        &format!("{FIT} --normalize clr"),
        1,
        &["gene: sample m01", "-0.42 for X36b4", "clr"],
    );
    folder.refuses(
        &format!("{FIT} --normalize none,clr,clr"),
        2,
        &["once for each of the 2"],
    );
    folder.refuses(
        &format!("{FIT} --normalize log1p --stream"),
        2,
        &["needs the views in memory"],
    );
}

#[test]
fn scores_keep_nothing_of_a_covariate_and_doubts_are_named() {
    let folder = Folder::new();
    folder.write(
        "meta.csv",
        table("batch,line", |i| format!("{},{}", i % 3 + 1, i / 20)),
    );
    let adjusted = format!("{FIT} --metadata meta.csv --adjust batch");
    assert_says(
        &folder.run(&adjusted, 0).1,
        &["batch was read as a number", "--categorical batch"],
    );
    let fit = folder.json(&format!("{adjusted} --categorical batch --out fit"));
    assert_eq!(fit["warnings"], json!([]));
    let scores = numbers(&fit["components"][0]["scores"][0]);
    for batch in 0..3 {
        assert!(
            scores.iter().skip(batch).step_by(3).sum::<f64>().abs() < 1e-9 * norm(scores.clone())
        );
    }

    let transform = "transform fit/model.json gene.csv";
    folder.refuses(transform, 2, &["adjusts for batch", "--metadata"]);
    let again = folder.json(&format!("{transform} --metadata meta.csv"));
    assert_close(&again["components"][0]["scores"][0], &json!(scores), 1e-12);
    folder.write("new.csv", table("batch", |i| (i % 4 + 1).to_string()));
    assert_says(
        &folder.run(&format!("{transform} --metadata new.csv"), 0).1,
        &["level 4 of batch"],
    );

    let confounded =
        "--outcome outcomes.csv --outcome-column genotype --metadata meta.csv --adjust line";
    for command in [
        FIT,
        "compare gene.csv lipid.csv --splits 1 --folds 2 --screen 3",
    ] {
        assert_says(
            &folder.run(&format!("{command} {confounded}"), 0).1,
            &["line is confounded"],
        );
    }
    folder.refuses(
        &format!("{FIT} {DIET} --adjust diet"),
        2,
        &["names the outcome diet"],
    );
}

#[test]
fn a_covariate_among_the_features_is_named() {
    let folder = Folder::new();
    folder.write("meta.csv", table("mass", |i| format!("{}.5", i * 7 % 23)));
    for title in ["mass", "grams"] {
        let row = |i| format!("{}.1,{}.5,{}.3", i % 7, i * 7 % 23, i % 11);
        folder.write("own.csv", table(&format!("a,{title},b"), row));
        let (_, said) = folder.run(
            "fit own.csv gene.csv --rho 0.1 --metadata meta.csv --adjust mass",
            0,
        );
        assert_says(&said, &["left out", title]);
    }
}

#[test]
fn counts_of_features_go_by_name_or_are_tuned() {
    let folder = Folder::new();
    assert_eq!(
        kept(&folder.json(&format!("{FIT} --keep lipid=5,gene=10"))),
        [10, 5]
    );
    folder.refuses(
        &format!("{FIT} --keep lipid=5"),
        2,
        &["each of gene, lipid"],
    );
    let tuned = folder.json("cv gene.csv lipid.csv --rho 0.01 --try-keep 6,12");
    assert_eq!(
        [0, 1].map(|i| tuned["cv"]["grid"][i]["keep"][0].clone()),
        [6, 12]
    );
    assert_eq!(tuned["short_list"], json!([]));
}

#[test]
fn the_short_list_has_commands_that_keep_so_many() {
    let folder = Folder::new();
    for options in [
        "--normalize none --normalize=clr --balance".into(),
        format!("{DIET} --supervise --components 2"),
    ] {
        let cv = format!("cv gene.csv lipid.csv --folds 3 {options}");
        let list = folder.json(&format!("{cv} --rho 0.02"))["short_list"].clone();
        for (index, keep) in [10, 30, 100].into_iter().enumerate() {
            let command = list[index]["command"].as_str().unwrap();
            assert!(command.starts_with("coca fit "), "{command}");
            let fit = folder.json(&command["coca ".len()..]);
            assert_eq!(kept(&fit).iter().sum::<usize>(), keep, "{command}");
            let alone = folder.json(&format!("{cv} --rho 0.02 --keep {keep}"));
            assert_close(
                &fit["components"][0]["v"],
                &alone["components"][0]["v"],
                1e-6,
            );
            assert_close(&list[index]["mean"], &alone["cv"]["best"]["mean"], 1e-6);
        }
    }
}

#[test]
fn the_supervised_fits_follow_the_papers_three() {
    let folder = Folder::new();
    let compare = format!("compare gene.csv lipid.csv {DIET} --splits 1 --folds 2 --screen 8");
    let plain = folder.json(&compare);
    let all = folder.json(&format!("{compare} --keep 6"))["methods"].clone();
    assert_eq!(
        plain["methods"].as_array().unwrap()[..],
        all.as_array().unwrap()[..3]
    );
    assert_eq!(plain["supervised_methods"], json!([all[3]]));
    assert_eq!(
        [&all[3]["name"], &all[4]["name"]],
        ["supervised CoCA", "sparse supervised CoCA"]
    );
    assert_eq!(all[4]["chosen"][0]["keep"], json!([6]));
}
