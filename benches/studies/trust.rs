//! Missing entries, the permutation test and the bootstrap.

use coca::criteria::Speckled;
use coca::{Bootstrap, Coca, CrossValidation, LatentModel, PermutationTest, Sparsity, Views};
use coca_benches::{heading, row, shared};
use faer::Mat;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{Study, mean, repeat, short};

pub fn missing() {
    let ([study, ..], coca) = (Study::all(), Coca::new().scale(false));
    let errors = repeat(100, |run| {
        let (train, search) = (study.train(run), CrossValidation::new(&coca).lambdas([0.0]).seed(run));
        let tuned =
            [search.clone().criterion(Speckled::new()), search].map(|search| search.run(&train).unwrap().into_model());
        [coca.fit(&train).unwrap()].iter().chain(&tuned).map(|model| study.error(model)).collect()
    });
    heading("Mean estimation error when only ρ is tuned", &["study", "PCA", "speckled", "covariance"]);
    row("illustrative (100 runs)", errors.iter().map(|runs| short(mean(runs))));

    let Some(tables) = shared("tcga", ["mrna", "protein"]) else { return };
    heading(
        "A tenth of tcga removed",
        &["components", "cosine with the complete fit", "RMS error of the fills", "of the column's mean"],
    );
    for components in [1, 3, 10] {
        let results = repeat(10, |run| fill(&tables, components, run));
        row(&components.to_string(), results.iter().map(|runs| format!("{:.3}", mean(runs))));
    }
}

/// The first direction's cosine, and the errors of the fills and of the means in standard deviations.
fn fill(tables: &[Mat<f64>; 2], components: usize, run: u64) -> Vec<f64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(run);
    let punctured = tables
        .each_ref()
        .map(|x| Mat::from_fn(x.nrows(), x.ncols(), |i, j| if rng.random_bool(0.1) { f64::NAN } else { x[(i, j)] }));
    let coca = Coca::new().rho(0.001).components(components).allow_missing(true);
    let [complete, model] = [tables, &punctured].map(|tables| coca.fit(&Views::new(tables).unwrap()).unwrap());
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
    vec![a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>().abs(), mean(&fills).sqrt(), mean(&means).sqrt()]
}

pub fn permutation() {
    heading("Share of runs with p ≤ 0.05", &["model", "samples", "runs", "independent views", "the model's views"]);
    let search = CrossValidation::new(Coca::new().scale(false))
        .rhos([0.0, 0.01, 100.0])
        .sparsities([0.0, 0.4].map(Sparsity::Share));
    for (name, truth, samples, runs) in [
        ("illustrative", LatentModel::illustrative(), 50, 400),
        ("panel A", LatentModel::panel_a(), 20, 400),
        ("panel A", LatentModel::panel_a(), 200, 40),
    ] {
        let rejections = repeat(runs, |run| {
            let [own, other] = [run, !run].map(|seed| truth.sample::<f64>(samples, seed));
            let test = PermutationTest::new(search.clone().seed(run)).permutations(19).seed(run);
            [&other[1], &own[1]]
                .map(|second| f64::from(test.run(&Views::new([&own[0], second]).unwrap()).unwrap().p_value <= 0.05))
                .into()
        });
        row(
            name,
            [samples.to_string(), runs.to_string()]
                .into_iter()
                .chain(rejections.iter().map(|runs| format!("{:.3}", mean(runs)))),
        );
    }
}

pub fn bootstrap() {
    let ([_, study, _], coca) = (Study::all(), Coca::new().scale(false));
    let results = repeat(40, |run| {
        let (train, search) = (study.train(run), CrossValidation::new(&coca).seed(run));
        let bootstrap = Bootstrap::new(&coca).setting(search.run(&train).unwrap().chosen().setting.clone());
        let stability = bootstrap.seed(run).run(&train).unwrap();
        let [first, second] = [0, 1].map(|view| stability.features(0, view));
        let others = first[1..].iter().chain(&second[1..]).map(|feature| feature.frequency).fold(0.0, f64::max);
        let lower = first[0].frequency.min(second[0].frequency);
        vec![lower, others, f64::from(lower > others)]
    });
    heading(
        "Selection frequencies",
        &["study", "the rarer true feature", "the commonest other", "share of runs with the true ones on top"],
    );
    row("panel A (40 runs)", results.iter().map(|runs| short(mean(runs))));
}
