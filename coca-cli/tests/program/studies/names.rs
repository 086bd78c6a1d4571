//! Names that are spelt differently from file to file.

use super::*;

#[test]
fn lost_zeros_are_named_as_the_cause() {
    let folder = case("leading-zeros");
    let line = "fit a.csv b.csv --rho 0.01 --row-names yes";
    folder.refuses(line, 1, &["leading zeros", "090 and 90", "--loose-names"]);
    assert_same(&folder, &format!("{line} --loose-names"), TWIN);
}

#[test]
fn a_few_loose_matches_do_not_overrule_many_exact_ones() {
    let folder = case("false-mangling");
    let line = "fit a.tsv b.csv --rho 0.01";
    assert_same(&folder, line, TWIN);
    folder.write("a.tsv", folder.read("a.tsv").replace("GeneID", "id"));
    folder.write("b.csv", folder.read("b.csv").replace("sample", "id"));
    assert_same(&folder, line, TWIN);
}

/// The pattern in the message of a run that must fail.
fn suggested(folder: &Folder, line: &str) -> String {
    let message = folder.run(line, 1).1;
    let (_, pattern) = message.split_once("--name-pattern ").expect(&message);
    pattern.trim().trim_matches('\'').replace(' ', r"\x20")
}

#[test]
fn the_suggested_pattern_works() {
    let folder = case("mz-names");
    for (first, second) in [
        ("aln/#.bam", "#"),
        ("LFQ intensity #", "#"),
        ("/data/#/quant.sf", "#"),
        ("#_S#_L001.sorted.bam", "#"),
        ("TCGA-A2-#-01A-11R-A084-07", "TCGA-A2-#-01"),
        ("TCGA-A2-#-01A-11R", "TCGA-A2-#-01B-21D"),
        ("bams/#.bam", "iBAQ #"),
    ] {
        derive(&folder, "clean_a.csv", "x.csv", |cells| {
            rename_rows(cells, |name| first.replace('#', name));
            transpose(cells);
        });
        derive(&folder, "clean_b.csv", "y.csv", |cells| {
            rename_rows(cells, |name| second.replace('#', name))
        });
        let line = "fit x.csv y.csv --rho 0.01";
        assert_same(
            &folder,
            &format!("{line} --name-pattern {}", suggested(&folder, line)),
            TWIN,
        );
    }
}

#[test]
fn the_pattern_reaches_every_file_but_no_feature() {
    let folder = Folder::new();
    let cv = "cv gene.csv lipid.csv --rho 0.1 --lambda 0 --outcome-column diet --outcome";
    derive(&folder, "outcomes.csv", "long.csv", |cells| {
        rename_rows(cells, |name| format!("{name}.raw"))
    });
    let line = format!("{cv} long.csv");
    let twin = format!("{cv} outcomes.csv");
    assert_same(
        &folder,
        &format!("{line} --name-pattern {}", suggested(&folder, &line)),
        &twin,
    );

    derive(&folder, "lipid.csv", "liver.csv", |cells| {
        rename_rows(cells, |name| format!("{name}-liver"))
    });
    folder.run(
        "fit gene.csv liver.csv --rho 0.1 --name-pattern ^(.{3}) --stream --out out",
        0,
    );
    let scored = folder.json("transform out/model.json gene.csv liver.csv --name-pattern ^(.{3})");
    assert_eq!(scored["samples"][39], "m40");
    let fit = folder.json("fit gene.csv liver.csv --rho 0.1 --name-pattern ^(.{3})");
    assert_eq!(fit["views"][0]["features"][1], "ACAT1");
}

#[test]
fn a_pattern_needs_a_group_and_must_keep_names_apart() {
    let folder = Folder::new();
    let fit = "fit gene.csv lipid.csv --rho 0.1 --name-pattern";
    folder.refuses(&format!("{fit} m.."), 2, &["brackets"]);
    folder.refuses(&format!("{fit} ^(..)"), 1, &["both m01 and m02 into m0"]);
}

#[test]
fn shared_genes_do_not_hide_that_a_pattern_is_needed() {
    let folder = case("shared-genes-transposed");
    folder.write("a.tsv", folder.read("a.tsv").replace("\ts0", "\taln/s0"));
    let line = "fit a.tsv b.tsv --rho 0.01";
    assert_same(
        &folder,
        &format!("{line} --name-pattern {}", suggested(&folder, line)),
        TWIN,
    );
}
