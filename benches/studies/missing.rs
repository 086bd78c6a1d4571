//! Missing entries, and samples that lack a view.

use coca::criteria::Speckled;
use coca::{Coca, CrossValidation, Views};
use coca_benches::{heading, nutrimouse, row, shared};
use faer::Mat;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::{Study, mean, repeat, short};

pub fn entries() {
    let ([study, ..], coca) = (Study::all(), Coca::new().scale(false));
    let errors = repeat(100, |run| {
        let (train, search) = (
            study.train(run),
            CrossValidation::new(&coca).lambdas([0.0]).seed(run),
        );
        let tuned = [search.clone().criterion(Speckled::new()), search]
            .map(|search| search.run(&train).unwrap().into_model());
        [coca.fit(&train).unwrap()]
            .iter()
            .chain(&tuned)
            .map(|model| study.error(model))
            .collect()
    });
    heading(
        "Mean estimation error when only ρ is tuned",
        &["study", "PCA", "speckled", "covariance"],
    );
    row(
        "illustrative (100 runs)",
        errors.iter().map(|runs| short(mean(runs))),
    );

    let Some(tables) = shared("tcga", ["mrna", "protein"]) else {
        return;
    };
    heading(
        "A tenth of tcga removed",
        &[
            "components",
            "cosine with the complete fit",
            "RMS error of the fills",
            "of the column's mean",
        ],
    );
    for components in [1, 3, 10] {
        let results = repeat(10, |run| fill(&tables, components, run));
        row(
            &components.to_string(),
            results.iter().map(|runs| format!("{:.3}", mean(runs))),
        );
    }
}

/// The first direction's cosine, and the errors of the fills and of the means in standard deviations.
fn fill(tables: &[Mat<f64>; 2], components: usize, run: u64) -> Vec<f64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(run);
    let punctured = tables.each_ref().map(|x| {
        Mat::from_fn(x.nrows(), x.ncols(), |i, j| {
            if rng.random_bool(0.1) {
                f64::NAN
            } else {
                x[(i, j)]
            }
        })
    });
    let coca = Coca::new()
        .rho(0.001)
        .components(components)
        .allow_missing(true);
    let [complete, model] =
        [tables, &punctured].map(|tables| coca.fit(&Views::new(tables).unwrap()).unwrap());
    let [a, b] = [&complete, &model].map(|model| model.components()[0].direction());
    let (mut fills, mut means) = (Vec::new(), Vec::new());
    for (view, x) in tables.iter().enumerate() {
        let (fitted, preprocessing) = (model.reconstruction(view), model.preprocessing(view));
        for (i, j) in (0..x.nrows())
            .flat_map(|i| (0..x.ncols()).map(move |j| (i, j)))
            .filter(|&gap| punctured[view][gap].is_nan())
        {
            let squared = |guess: f64| ((guess - x[(i, j)]) * preprocessing.factor()[j]).powi(2);
            fills.push(squared(fitted[(i, j)]));
            means.push(squared(preprocessing.shift()[j]));
        }
    }
    vec![
        a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>().abs(),
        mean(&fills).sqrt(),
        mean(&means).sqrt(),
    ]
}

/// The tables with NaN in these `rows` of one `view`.
fn blanked(tables: &[Mat<f64>; 2], view: usize, rows: &[usize]) -> [Mat<f64>; 2] {
    let mut tables = tables.clone();
    rows.iter()
        .for_each(|&row| tables[view].row_mut(row).fill(f64::NAN));
    tables
}

pub fn views() {
    const RHOS: [f64; 5] = [0.0, 0.001, 0.01, 0.1, 1.0];
    heading(
        "Cosine with the complete data's direction when a quarter lack a view: kept / dropped",
        &["data, view lacked", "ρ = 0", "0.001", "0.01", "0.1", "1"],
    );
    let directions = |views: &Views<'_, f64>| -> Vec<Vec<f64>> {
        let path = Coca::new()
            .allow_missing(true)
            .rho_path(views, &RHOS)
            .unwrap();
        path.iter()
            .map(|model| model.components()[0].direction())
            .collect()
    };
    for (data, names) in [
        ("tcga", ["mrna", "protein"]),
        ("crc", ["genera", "metabolites"]),
        ("ibd", ["species", "metabolites"]),
    ] {
        let Some(tables) = shared(data, names) else {
            continue;
        };
        let all = Views::new(&tables).unwrap();
        let complete = directions(&all);
        for (view, name) in names.iter().enumerate() {
            let cosines = repeat(20, |run| {
                let mut rows: Vec<usize> = (0..all.samples()).collect();
                rows.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(run));
                let (lacking, others) = rows.split_at(rows.len() / 4);
                let kept = directions(&Views::new(blanked(&tables, view, lacking)).unwrap());
                let dropped = directions(&all.select(others).unwrap());
                let cosine =
                    |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>().abs();
                (0..RHOS.len())
                    .flat_map(|k| {
                        [
                            cosine(&kept[k], &complete[k]),
                            cosine(&dropped[k], &complete[k]),
                        ]
                    })
                    .collect()
            });
            let cells = cosines
                .chunks(2)
                .map(|pair| format!("{:.3} / {:.3}", mean(&pair[0]), mean(&pair[1])));
            row(&format!("{data}, {name}"), cells);
        }
    }
}

pub fn variance() {
    heading(
        "Variance that nutrimouse's first component explains",
        &["data", "share"],
    );
    let tables = nutrimouse();
    let show = |label: &str, coca: Coca, tables: &[Mat<f64>; 2]| {
        let model = coca
            .allow_missing(true)
            .fit(&Views::new(tables).unwrap())
            .unwrap();
        row(
            label,
            [format!(
                "{:.1}%",
                100.0 * model.components()[0].variance_explained()
            )],
        );
    };
    show("complete, ρ = 0", Coca::new(), &tables);
    show(
        "every fourth mouse without genes",
        Coca::new(),
        &blanked(&tables, 0, &(0..40).step_by(4).collect::<Vec<_>>()),
    );
    show(
        "screened to 5 features a view, ρ = 0.1",
        Coca::new().rho(0.1).screen(5),
        &tables,
    );
}
