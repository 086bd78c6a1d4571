//! The paper's three simulations, and the comparison of criteria. No column is scaled.

use coca::criteria::{Correlation, Covariance, Reconstruction};
use coca::{Coca, CrossValidation, Model, Pmd, Spread, Views};
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::figure::{Panel, draw};
use crate::{Study, heading, mean, repeat, row, short};

const RUNS: u64 = 100;

/// Seeds from these on are for validation and test samples.
const VALIDATION: u64 = 1 << 32;
const TEST: u64 = 2 << 32;

fn coca() -> Coca {
    Coca::new().scale(false)
}

/// 0, and 10⁻⁴·⁵ to 100 by half decades.
fn rhos() -> Vec<f64> {
    std::iter::once(0.0)
        .chain((-9..=4).map(|k| 10f64.powf(f64::from(k) / 2.0)))
        .collect()
}

/// The two-sided p-value of a paired t-test.
fn paired_t(first: &[f64], second: &[f64]) -> f64 {
    let difference = Spread::of_differences(first, second);
    2.0 * StudentsT::new(0.0, 1.0, first.len() as f64 - 1.0)
        .unwrap()
        .sf((difference.mean / difference.standard_error).abs())
}

/// The estimation errors of the models, and then their excess reconstruction errors.
fn errors(study: &Study, run: u64, models: &[Model<f64>]) -> Vec<f64> {
    let test = study.truth.sample::<f64>(5000, TEST + run);
    let excess = |model: &Model<f64>| {
        study
            .truth
            .excess_reconstruction_error(model.components()[0].v(), &test)
            .unwrap()
    };
    models
        .iter()
        .map(|model| study.error(model))
        .chain(models.iter().map(excess))
        .collect()
}

fn validated(study: &Study, run: u64, search: CrossValidation<'_>) -> Model<f64> {
    let validation = Views::new(study.truth.sample(200, VALIDATION + run)).unwrap();
    search
        .run_with_validation(&study.train(run), &validation)
        .unwrap()
        .into_model()
}

pub fn studies() {
    let (rhos, [illustrative, panels @ ..]) = (rhos(), Study::all());
    let mut columns = vec!["study, mean estimation error"];
    columns.extend(["ρ = 0", "best ρ", "at that ρ", "ρ = 100"]);
    heading("Error along ρ", &columns);
    curves(&illustrative, "", |run| {
        coca().rho_path(&illustrative.train(run), &rhos).unwrap()
    });
    for study in &panels {
        let tuned = |run, rho| {
            validated(
                study,
                run,
                CrossValidation::new(coca())
                    .rhos([rho])
                    .criterion(Reconstruction),
            )
        };
        curves(study, ", λ tuned", |run| {
            rhos.iter().map(|&rho| tuned(run, rho)).collect()
        });
    }
    heading(
        "Tuned methods",
        &[
            "study",
            "method",
            "estimation error",
            "excess error",
            "p against sparse PCA",
            "p against sparse CCA",
        ],
    );
    Study::all().iter().for_each(methods);
}

fn curves(study: &Study, note: &str, path: impl Fn(u64) -> Vec<Model<f64>> + Sync + Send) {
    let (rhos, means) = (
        rhos(),
        repeat(RUNS, |run| errors(study, run, &path(run)))
            .iter()
            .map(|runs| mean(runs))
            .collect::<Vec<_>>(),
    );
    let (estimation, excess) = means.split_at(rhos.len());
    let best = (0..rhos.len())
        .min_by(|&a, &b| estimation[a].total_cmp(&estimation[b]))
        .unwrap();
    row(
        &format!("{}{note}", study.name),
        [
            estimation[0],
            rhos[best],
            estimation[best],
            estimation[rhos.len() - 1],
        ]
        .map(short),
    );
    let label = format!("{}{note}: mean of {RUNS} runs", study.name);
    let panel = |title, values: &[f64]| Panel {
        title,
        curves: vec![(label.as_str(), values.to_vec())],
    };
    let panels = [
        panel("Estimation error", estimation),
        panel("Excess reconstruction error", excess),
    ];
    draw(&study.name.to_lowercase().replace(' ', "-"), &rhos, &panels).unwrap();
}

/// Each method is tuned on a validation set, and the t-tests are on the test reconstruction error.
fn methods(study: &Study) {
    let methods = [
        (
            "sparse PCA",
            CrossValidation::new(Pmd::pca().scale(false)).criterion(Reconstruction),
        ),
        (
            "sparse CCA",
            CrossValidation::new(Pmd::cca().scale(false)).criterion(Reconstruction),
        ),
        (
            "CoCA",
            CrossValidation::new(coca()).criterion(Reconstruction),
        ),
        (
            "CoCA by covariance",
            CrossValidation::new(coca()).criterion(Covariance),
        ),
    ];
    let results = repeat(RUNS, |run| {
        errors(
            study,
            run,
            &methods
                .clone()
                .map(|method| validated(study, run, method.1)),
        )
    });
    let (estimation, excess) = results.split_at(methods.len());
    for (k, (name, _)) in methods.iter().enumerate() {
        let test = |baseline: usize| {
            if k < 2 {
                String::new()
            } else {
                short(paired_t(&excess[k], &excess[baseline]))
            }
        };
        row(
            study.name,
            [
                name.to_string(),
                short(mean(&estimation[k])),
                short(mean(&excess[k])),
                test(0),
                test(1),
            ],
        );
    }
}

pub fn criteria() {
    heading(
        "Mean estimation error by criterion",
        &[
            "study",
            "PCA",
            "reconstruction",
            "correlation",
            "covariance",
        ],
    );
    for (study, runs) in Study::all().iter().zip([200, 40, 40]) {
        let errors = repeat(runs, |run| {
            let (train, search) = (study.train(run), || CrossValidation::new(coca()).seed(run));
            let searches = [
                search().criterion(Reconstruction),
                search().criterion(Correlation),
                search(),
            ];
            let tuned = searches.map(|search| search.run(&train).unwrap().into_model());
            [coca().fit(&train).unwrap()]
                .iter()
                .chain(&tuned)
                .map(|model| study.error(model))
                .collect()
        });
        row(
            &format!("{} ({runs} runs)", study.name),
            errors.iter().map(|runs| short(mean(runs))),
        );
    }
}
