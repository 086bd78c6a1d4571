//! A second cohort, whose files differ from the first's.

use super::*;

fn scores(folder: &Folder, arguments: &str) -> Value {
    folder.json(&format!("transform out/model.json {arguments}"))["components"].clone()
}

#[test]
fn an_absent_feature_can_be_a_gap() {
    let folder = Folder::new();
    folder.run("fit gene.csv lipid.csv --rho 0.1 --out out", 0);
    derive(&folder, "lipid.csv", "fewer.csv", |cells| {
        cells.iter_mut().for_each(|row| row.truncate(21))
    });
    derive(&folder, "lipid.csv", "gaps.csv", |cells| {
        cells[1..].iter_mut().for_each(|row| row[21].clear())
    });
    folder.refuses(
        "transform out/model.json fewer.csv",
        1,
        &["C22.6n.3", "--absent-as-missing"],
    );
    assert_eq!(
        scores(&folder, "fewer.csv --absent-as-missing"),
        scores(&folder, "gaps.csv")
    );

    derive(&folder, "lipid.csv", "lipid.csv", |cells| {
        cells[0][2..].iter_mut().for_each(|title| title.push('x'))
    });
    folder.refuses(
        "transform out/model.json lipid.csv --absent-as-missing",
        1,
        &["1 of the 21", "too few"],
    );
}

#[test]
fn features_without_names_do_not_shift() {
    let folder = Folder::new();
    for file in ["gene.csv", "lipid.csv"] {
        derive(&folder, file, file, |cells| drop(cells.remove(0)));
    }
    folder.run(
        "fit gene.csv lipid.csv --header no --rho 0.1 --keep 5,3 --out out",
        0,
    );
    let expected = scores(&folder, "lipid.csv --header no");
    let remove_first_column =
        |cells: &mut Cells| cells.iter_mut().for_each(|row| drop(row.remove(0)));
    derive(&folder, "lipid.csv", "lipid.csv", remove_first_column);
    assert_eq!(scores(&folder, "lipid.csv --header no"), expected);
    derive(&folder, "lipid.csv", "lipid.csv", remove_first_column);
    folder.refuses(
        "transform out/model.json lipid.csv --header no",
        1,
        &["the model's 21", "has 20"],
    );
}
