//! Annotation is no sample, and an outlier is no annotation.

use super::*;

const FIT: &str = "fit x.csv y.csv --rho 0.01";

/// Writes the twins as `x.csv` and `y.csv`, changed in the same way.
fn derive_both(folder: &Folder, change: impl Fn(&mut Cells)) {
    derive(folder, "clean_a.csv", "x.csv", &change);
    derive(folder, "clean_b.csv", "y.csv", &change);
}

#[test]
fn identifiers_are_left_out_under_any_title() {
    let folder = case("annotation-column-as-sample");
    assert_same(&folder, "fit a.txt b.txt --rho 0.01", TWIN);
    for title in ["Kennung", "hg19"] {
        for file in ["a.txt", "b.txt"] {
            folder.write(
                &format!("new_{file}"),
                folder.read(file).replace("Entrez_Gene_Id", title),
            );
        }
        let line = "fit new_a.txt new_b.txt --rho 0.01";
        assert_same(&folder, line, TWIN);
        assert_says(
            &folder.run(line, 0).0,
            &[
                "20 samples in columns",
                &format!("left out 1 column ({title})"),
            ],
        );
        assert_eq!(
            folder.json(line)["input"]["views"][1]["columns_left_out"][0],
            title
        );
    }
}

#[test]
fn annotation_may_be_at_either_edge_and_along_either_axis() {
    let folder = case("mz-names");
    let ids = |row: usize| [7105, 64102, 8813, 57147, 2268, 3075][row];
    for is_turned_back in [false, true] {
        derive_both(&folder, |cells| {
            transpose(cells);
            rename_rows(cells, |name| format!("f{name}"));
            insert(cells, 21, "Nummer", ids);
            insert(cells, 1, "Masse", |row| 100.5 + 71.31 * row as f64);
            if is_turned_back {
                transpose(cells);
            }
        });
        assert_same(&folder, FIT, TWIN);
    }
}

#[test]
fn masses_name_the_features() {
    let folder = case("mz-names");
    for file in ["a.csv", "b.csv"] {
        folder.write(file, folder.read(file).replace("mz", "Masse"));
    }
    let line = "fit a.csv b.csv --rho 0.01 --features-in-rows";
    assert_same(&folder, line, TWIN);
    assert_eq!(folder.json(line)["views"][0]["features"][0], "100.123");
    assert_same(&folder, "fit a.csv clean_b.csv --rho 0.01", TWIN);
}

#[test]
fn a_leading_column_that_is_only_on_another_scale_is_asked_about() {
    let folder = case("mz-names");
    derive_both(&folder, |cells| {
        transpose(cells);
        rename_rows(cells, |name| format!("f{name}"));
        insert(cells, 1, "Zeit", |row| {
            [310.5, 122.25, 840.75, 95.5, 401.5, 77.25][row]
        });
    });
    folder.refuses(FIT, 1, &["--drop Zeit", "--not-drop Zeit"]);
    let kept = folder.json(&format!("{FIT} --not-drop Zeit"));
    assert_eq!(kept["components"][0]["dominant_sample"]["name"], "Zeit");
}

#[test]
fn an_outlier_stays_and_is_named_everywhere() {
    let folder = case("mz-names");
    derive_both(&folder, |cells| {
        for cell in &mut cells[1][1..] {
            *cell = (1000.0 * cell.parse::<f64>().unwrap())
                .abs()
                .round()
                .to_string();
        }
    });
    let json = folder.json(FIT);
    assert_eq!(json["samples"].as_array().unwrap().len(), 20);
    // A lone value among n, once centred, has (n − 1)/n of the sum of squares.
    assert_close(
        &json["components"][0]["dominant_sample"]["share"],
        &0.95.into(),
        1e-3,
    );
    let terminal = folder.run(&format!("{FIT} --out out"), 0).1;
    for text in [
        terminal,
        json["warnings"].to_string(),
        folder.read("out/report.html"),
    ] {
        assert_says(&text, &["the one sample s01 makes 95%"]);
    }
}

#[test]
fn among_a_few_samples_a_large_share_is_no_surprise() {
    let folder = Folder::new();
    // The last sample has 62% of the sum of squares.
    folder.write("x.csv", "id,a\ns1,1\ns2,2\ns3,3\ns4,6\n");
    folder.write("y.csv", "id,b\ns1,1\ns2,3\ns3,2\ns4,6\n");
    assert_eq!(folder.run(FIT, 0).1, "");
}

#[test]
fn shared_genes_are_not_taken_for_samples() {
    let folder = case("shared-genes-transposed");
    let line = "fit a.tsv b.tsv --rho 0.01";
    assert_same(&folder, line, TWIN);
    for file in ["a.tsv", "b.tsv"] {
        folder.write(file, folder.read(file).replace("gene", "name"));
    }
    folder.refuses(line, 1, &["better by columns", "--features-in-rows"]);
    assert_same(&folder, &format!("{line} --features-in-rows"), TWIN);
}
