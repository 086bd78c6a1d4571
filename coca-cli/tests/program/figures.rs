//! What the report shows. `.ci/browser.py` checks how a browser takes it.

use crate::support::*;

fn report(folder: &Folder, command: &str) -> String {
    folder.run(&format!("{command} --out out"), 0);
    let report = folder.read("out/report.html");
    assert!(!report.contains("NaN"), "{command}");
    report
}

#[test]
fn two_components_give_samples_a_circle_and_a_heatmap() {
    let folder = Folder::new();
    let fit = "fit gene.csv lipid.csv --rho 0.1";
    let two = report(
        &folder,
        &format!("{fit} --components 2 --keep 5,5 --permutations 99 --precision f32"),
    );
    assert_says(
        &two,
        &[
            "components 1 and 2",
            "correlation with component 2",
            "Clustered heatmap",
            "component 2, p =",
        ],
    );
    assert_says(
        &report(&folder, fit),
        &[
            "It takes two components",
            "The 60 strongest of the 141",
            "all views",
        ],
    );
    assert_says(
        &report(&folder, &format!("{fit} --stream")),
        &["A stream keeps no samples", "Top loadings"],
    );
}

#[test]
fn stability_shows_selection_only_where_it_varies() {
    let folder = Folder::new();
    let fit = "fit gene.csv lipid.csv --rho 0.1 --bootstrap 10";
    let dense = report(&folder, fit);
    assert!(dense.contains("with 95% interval") && !dense.contains("selected (%)"));
    assert_says(
        &report(&folder, &format!("{fit} --keep 5,5")),
        &["selected (%)", "cosine with the fit"],
    );
}

#[test]
fn a_colour_changes_no_fit_and_loses_no_sample() {
    let folder = Folder::new();
    let rows: String = (1..=30)
        .map(|mouse| format!("m{mouse:02},{mouse},cage{mouse}\n"))
        .collect();
    folder.write("about.csv", format!("sample,weight,cage\n{rows}"));
    let fit = "fit gene.csv lipid.csv --rho 0.1";
    let by = |column: &str| format!("{fit} --metadata about.csv --colour {column}");
    assert_eq!(
        folder.json(&by("weight"))["components"],
        folder.json(fit)["components"]
    );
    assert_says(
        &report(&folder, &by("weight")),
        &["coloured by weight", "no value"],
    );
    assert_says(&report(&folder, &by("cage")), &["cage10", "18 more"]);
    folder.refuses(
        &by("age"),
        2,
        &["there is no column age, only weight, cage"],
    );
    folder.refuses(&format!("{fit} --colour age"), 2, &["give --metadata FILE"]);
}

#[test]
fn the_only_column_of_the_outcome_file_stays_the_outcome_when_it_colours() {
    let folder = Folder::new();
    let rows: String = (1..=40)
        .map(|mouse| format!("m{mouse:02},{}\n", ["a", "b"][mouse % 2]))
        .collect();
    folder.write("y.csv", format!("sample,y\n{rows}"));
    folder.run(
        "cv gene.csv lipid.csv --rho 0,1 --lambda 0 --criterion outcome --outcome y.csv --colour y",
        0,
    );
}

#[test]
fn many_samples_are_thinned() {
    let folder = Folder::new();
    folder.run("simulate --out . --samples 20000 --features 30", 0);
    let report = report(&folder, "fit a.csv b.csv --rho 0.1 --components 2");
    assert_says(
        &report,
        &["3000 of the 20000 samples", "250 of the 20000 samples"],
    );
    assert!(report.len() < 3_000_000, "{}", report.len());
}

#[test]
fn held_out_classes_get_curves_and_numbers_a_scatter() {
    let folder = Folder::new();
    let fit = "fit gene.csv lipid.csv --rho 0.1 --components 2";
    let diets = report(
        &folder,
        &format!("{fit} --outcome outcomes.csv --outcome-column diet --adjust genotype"),
    );
    assert_says(
        &diets,
        &[
            "Held-out ROC",
            "fish (",
            "predicted class",
            "Clustered heatmap",
        ],
    );
    let rows: String = (1..=30)
        .map(|mouse| format!("m{mouse:02},{mouse}\n"))
        .collect();
    folder.write("age.csv", format!("sample,age\n{rows}"));
    assert_says(
        &report(&folder, &format!("{fit} --outcome age.csv")),
        &["Predicted against true (R² ="],
    );
}
