//! Summaries among the samples go, and samples or features that only resemble one stay.

use super::*;

/// The mice, and below them a row for each name. `statistic` gets the name and a gene's values, in ascending order.
fn with_summaries(names: &[&str], statistic: fn(&str, &[f64]) -> f64) -> Grid {
    let mice = Grid::mice();
    let sorted = |column: usize| {
        let mut values: Vec<f64> = mice.0[1..]
            .iter()
            .map(|row| row[column].parse().unwrap())
            .collect();
        values.sort_by(f64::total_cmp);
        values
    };
    let add = |grid: Grid, name: &&str| {
        grid.with_row(END, name, |column| {
            format!("{:.5}", statistic(name, &sorted(column)))
        })
    };
    names.iter().fold(mice.clone(), add)
}

fn statistic(name: &str, sorted: &[f64]) -> f64 {
    let sum: f64 = sorted.iter().sum();
    match name {
        "" => sum,
        "count" => 40.0,
        "mean" => sum / 40.0,
        "std" | "Hajonta" => (sorted
            .iter()
            .map(|value| (value - sum / 40.0).powi(2))
            .sum::<f64>()
            / 39.0)
            .sqrt(),
        "min" => sorted[0],
        "25%" => sorted[10],
        "50%" | "Median" => sorted[20],
        "75%" => sorted[30],
        _ => sorted[39],
    }
}

/// The samples of a fit in which the table is both views, so that matching leaves nothing out.
fn sample_count(grid: &Grid, options: &str) -> usize {
    let out = folder_with(&grid.text()).json(&format!("fit a.txt a.txt --rho 1 {options}"));
    out["samples"].as_array().unwrap().len()
}

#[test]
fn blocks_of_statistics_are_no_samples() {
    let describe = ["count", "mean", "std", "min", "25%", "50%", "75%", "max"];
    for names in [
        &describe[..],
        &["min", "max"],
        &["Median"],
        &["mean", "Hajonta"],
        &[""],
    ] {
        let grid = with_summaries(names, statistic);
        assert_eq!(sample_count(&grid, ""), 40, "{names:?}");
        assert_eq!(
            sample_count(&grid.turned(), "--features-in-rows"),
            40,
            "{names:?}"
        );
    }
}

#[test]
fn a_row_without_a_name_must_be_a_total() {
    is_read(
        &with_summaries(&[""], statistic).text(),
        "",
        &["summing up the others: line 42"],
    );
    is_refused(
        &Grid::mice().with_cell(40, 0, "").text(),
        "",
        &["line 41", "has no name"],
    );
}

#[test]
fn a_sample_is_kept_whatever_it_is_called() {
    let genes = Grid::of(&Folder::new().read("gene.csv"), 120);
    for name in ["Total", "Mean", "Start", "RT", "Max"] {
        let grid = genes.clone().with_cell(40, 0, name);
        assert_eq!(sample_count(&grid, ""), 40, "{name}");
        assert_eq!(
            sample_count(&grid.turned(), "--features-in-rows"),
            40,
            "{name}"
        );
    }
}

#[test]
fn a_copy_of_a_huge_feature_is_no_total() {
    let energy = |row: usize| 1_000_000 * code(row);
    let radiomics =
        Grid::mice()
            .with_column(4, "Energy", energy)
            .with_column(END, "TotalEnergy", energy);
    assert_eq!(feature_count(&radiomics.text(), ""), 10);
}
