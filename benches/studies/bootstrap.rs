//! The bootstrap: what it selects, and what its intervals cover.

use coca::{Bootstrap, Coca, CrossValidation, LatentModel, Stability, Views, Warning};
use coca_benches::{heading, row};

use crate::factors::{Factors, repeated};
use crate::{Study, mean, repeat, short};

pub fn selection() {
    let ([_, study, _], coca) = (Study::all(), Coca::new().scale(false));
    let results = repeat(40, |run| {
        let (train, search) = (study.train(run), CrossValidation::new(&coca).seed(run));
        let bootstrap =
            Bootstrap::new(&coca).setting(search.run(&train).unwrap().chosen().setting.clone());
        let stability = bootstrap.seed(run).run(&train).unwrap();
        let [first, second] = [0, 1].map(|view| stability.features(0, view));
        let others = first[1..]
            .iter()
            .chain(&second[1..])
            .map(|feature| feature.frequency)
            .fold(0.0, f64::max);
        let lower = first[0].frequency.min(second[0].frequency);
        vec![lower, others, f64::from(lower > others)]
    });
    heading(
        "Selection frequencies",
        &[
            "study",
            "the rarer true feature",
            "the commonest other",
            "share of runs with the true ones on top",
        ],
    );
    row(
        "panel A (40 runs)",
        results.iter().map(|runs| short(mean(runs))),
    );
}

/// So many samples that their fit stands for the population's.
const POPULATION: usize = 100_000;

/// The weight of agreement for each sample: ρn.
const RELATIVE_RHO: f64 = 0.5;

fn coca(samples: usize) -> Coca {
    Coca::new().rho(RELATIVE_RHO / samples as f64)
}

/// The share of all intervals that cover the population's loading, the same for its largest tenth, their mean width,
/// the mean cosine of the resamples, and whether there was a warning.
fn judged(stability: &Stability<f64>, truth: &[f64]) -> Vec<f64> {
    let own = stability.model().components()[0].direction();
    let sign = own
        .iter()
        .zip(truth)
        .map(|(a, b)| a * b)
        .sum::<f64>()
        .signum();
    let mut features: Vec<_> = (0..2)
        .flat_map(|view| stability.features(0, view))
        .zip(truth)
        .collect();
    features.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let covered: Vec<f64> = features
        .iter()
        .map(|(f, truth)| f64::from((f.lower..=f.upper).contains(&(sign * *truth))))
        .collect();
    let widths: Vec<f64> = features
        .iter()
        .map(|(feature, _)| feature.upper - feature.lower)
        .collect();
    let warned = stability
        .warnings()
        .iter()
        .any(|warning| matches!(warning, Warning::Unstable { .. }));
    vec![
        mean(&covered),
        mean(&covered[..covered.len() / 10]),
        mean(&widths),
        mean(stability.cosines(0)),
        f64::from(warned),
    ]
}

fn population(model: &LatentModel) -> Vec<f64> {
    let views = Views::new(model.sample::<f64>(POPULATION, u64::MAX)).unwrap();
    coca(POPULATION).fit(&views).unwrap().components()[0].direction()
}

pub fn coverage() {
    heading(
        "What 95% intervals cover",
        &[
            "samples × features a view",
            "all loadings",
            "the largest tenth",
            "width",
            "cosine",
            "warned",
        ],
    );
    let show = |label: String, results: Vec<Vec<f64>>| {
        row(
            &label,
            results.iter().map(|runs| format!("{:.2}", mean(runs))),
        )
    };
    let model = |features, strength| {
        Factors {
            features,
            shared: 1,
            strength,
            private: strength / 2.0,
        }
        .model(1)
    };
    for (samples, features, strength) in [
        (500, 10, 0.7),
        (100, 10, 0.7),
        (100, 200, 1.0),
        (100, 200, 0.5),
        (50, 200, 0.5),
        (50, 200, 0.25),
    ] {
        let model = model(features, strength);
        let truth = population(&model);
        let results = repeat(100, |run| {
            let views = Views::new(model.sample(samples, run)).unwrap();
            judged(
                &Bootstrap::new(coca(samples)).seed(run).run(&views).unwrap(),
                &truth,
            )
        });
        show(
            format!("{samples} × {features}, weights of {strength}"),
            results,
        );
    }

    let model = model(10, 0.7);
    let truth = population(&model);
    let subjects: Vec<usize> = (0..400).map(|row| row / 8).collect();
    let plain = Bootstrap::new(coca(400));
    for (name, bootstrap) in [
        ("grouped", plain.clone().groups(subjects)),
        ("not grouped", plain),
    ] {
        let results = repeat(100, |run| {
            let views = Views::new(repeated(&model, 50, 8, run)).unwrap();
            judged(&bootstrap.clone().seed(run).run(&views).unwrap(), &truth)
        });
        show(format!("50 subjects with 8 visits × 10, {name}"), results);
    }
}
