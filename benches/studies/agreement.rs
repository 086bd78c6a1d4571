//! The agreement test: its power, its false positives, and the number of components that it finds.

use coca::{AgreementTest, Coca, LatentModel, Matrix, Views};
use coca_benches::{heading, nutrimouse, row, shared};
use faer::Mat;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::factors::{Factors, repeated};
use crate::{mean, repeat};

const UNRELATED: Factors = Factors {
    features: 30,
    shared: 0,
    strength: 0.0,
    private: 0.5,
};

fn shuffles(run: u64) -> AgreementTest<'static> {
    AgreementTest::new(Coca::new().allow_missing(true))
        .permutations(99)
        .seed(run)
}

/// Prints the share of runs in which `test` of `data` gives p ≤ 0.05.
fn rejections<'d>(
    label: &str,
    runs: u64,
    test: impl Fn(u64) -> AgreementTest<'static> + Sync + Send,
    data: impl Fn(u64) -> Views<'d, f64> + Sync + Send,
) {
    let rejected = repeat(runs, |run| {
        vec![f64::from(
            test(run).run(&data(run)).unwrap().p_value() <= 0.05,
        )]
    });
    row(
        label,
        [runs.to_string(), format!("{:.3}", mean(&rejected[0]))],
    );
}

fn some_rows(tables: &[Mat<f64>; 2], count: usize, run: u64) -> Views<'_, f64> {
    let mut rows: Vec<usize> = (0..tables[0].nrows()).collect();
    rows.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(run));
    Views::new(tables).unwrap().select(&rows[..count]).unwrap()
}

/// Unrelated views of 50 samples, in which an entry is missing with the `chance` of its row and column.
fn with_gaps(run: u64, chance: impl Fn(usize, usize) -> f64) -> Views<'static, f64> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(!run);
    let puncture = |x: Matrix<f64>| {
        Matrix::from_fn(x.rows(), x.columns(), |i, j| {
            if rng.random_bool(chance(i, j)) {
                f64::NAN
            } else {
                x[(i, j)]
            }
        })
    };
    Views::new(UNRELATED.sample(50, run).into_iter().map(puncture)).unwrap()
}

pub fn test() {
    heading(
        "Power: the share of runs with p ≤ 0.05",
        &["data", "runs", "share"],
    );
    let mice = nutrimouse();
    rejections("20 of nutrimouse's mice", 400, shuffles, |run| {
        some_rows(&mice, 20, run)
    });
    if let Some(crc) = shared("crc", ["genera", "metabolites"]) {
        rejections("40 of crc's samples", 400, shuffles, |run| {
            some_rows(&crc, 40, run)
        });
    }
    for (name, model) in [
        ("illustrative, n = 50", LatentModel::illustrative()),
        ("panel A, n = 50", LatentModel::panel_a()),
    ] {
        rejections(name, 1000, shuffles, |run| {
            Views::new(model.sample(50, run)).unwrap()
        });
    }

    heading(
        "False positives: the share of runs with p ≤ 0.05",
        &["independent views", "runs", "share"],
    );
    rejections("complete", 2000, shuffles, |run| with_gaps(run, |_, _| 0.0));
    rejections("three views", 2000, shuffles, |run| {
        Views::new(
            UNRELATED
                .sample(50, run)
                .into_iter()
                .chain(UNRELATED.sample(50, !run))
                .take(3),
        )
        .unwrap()
    });
    rejections(
        "the same 15 samples lack 70% of each view",
        2000,
        shuffles,
        |run| with_gaps(run, |i, _| if i < 15 { 0.7 } else { 0.02 }),
    );
    rejections(
        "from no gaps to 80%, alike in both views",
        2000,
        shuffles,
        |run| with_gaps(run, |i, _| 0.8 * i as f64 / 49.0),
    );
    rejections(
        "two batches lack different halves of each view",
        2000,
        shuffles,
        |run| with_gaps(run, |i, j| f64::from(i % 2 == j % 2)),
    );
    let visits = |run| Views::new(repeated(&UNRELATED.model(run), 20, 3, run)).unwrap();
    let subjects: Vec<usize> = (0..60).map(|row| row / 3).collect();
    rejections(
        "20 subjects with 3 visits, grouped",
        2000,
        |run| shuffles(run).groups(&subjects),
        visits,
    );
    rejections("the same, not grouped", 200, shuffles, visits);
}

pub fn components() {
    heading(
        "Share of runs that count the shared factors rightly",
        &[
            "samples × features a view",
            "shared, private weights",
            "0",
            "1",
            "2",
            "3",
            "4",
        ],
    );
    for (samples, features, strength, private) in [
        (60, 100, 0.5, 1.0),
        (60, 100, 1.0, 1.5),
        (60, 100, 0.3, 0.6),
        (200, 30, 0.5, 1.0),
        (200, 10, 0.8, 1.2),
    ] {
        let right = repeat(200, |run| {
            let is_right = |shared| {
                let views = Views::new(
                    Factors {
                        features,
                        shared,
                        strength,
                        private,
                    }
                    .sample(samples, run),
                )
                .unwrap();
                f64::from(shuffles(run).count_components(&views).unwrap().components() == shared)
            };
            (0..=4).map(is_right).collect()
        });
        let shares = right.iter().map(|runs| format!("{:.2}", mean(runs)));
        row(
            &format!("{samples} × {features}"),
            [format!("{strength}, {private}")].into_iter().chain(shares),
        );
    }
}
