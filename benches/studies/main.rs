//! Regenerates the simulation studies: figures go to `docs/figures`, and tables to standard output.
//!
//! Name some studies as arguments to run only those.

mod adjusted;
mod agreement;
mod bootstrap;
mod cohorts;
mod factors;
mod figure;
mod missing;
mod paper;
mod prediction;

use coca::{LatentModel, Model, Spread};
use coca_benches::{heading, row};
use rayon::prelude::*;

/// A model of the paper, with its number of training samples.
struct Study {
    name: &'static str,
    truth: LatentModel,
    samples: usize,
}

impl Study {
    fn all() -> [Self; 3] {
        [
            ("illustrative", LatentModel::illustrative(), 200),
            ("panel A", LatentModel::panel_a(), 200),
            ("panel B", LatentModel::panel_b(), 50),
        ]
        .map(|(name, truth, samples)| Self {
            name,
            truth,
            samples,
        })
    }

    /// The training samples of one run.
    fn train(&self, run: u64) -> coca::Views<'static, f64> {
        coca::Views::new(self.truth.sample(self.samples, run)).unwrap()
    }

    fn error(&self, model: &Model<f64>) -> f64 {
        self.truth
            .estimation_error(
                model
                    .components()
                    .first()
                    .map_or(&vec![0.0; self.truth.beta().len()], |c| c.v()),
            )
            .unwrap()
    }
}

/// Repeats `run` in parallel, and gathers each of its values over the runs.
fn repeat(runs: u64, run: impl Fn(u64) -> Vec<f64> + Sync + Send) -> Vec<Vec<f64>> {
    let rows: Vec<_> = (0..runs).into_par_iter().map(run).collect();
    (0..rows[0].len())
        .map(|k| rows.iter().map(|row| row[k]).collect())
        .collect()
}

fn mean(values: &[f64]) -> f64 {
    Spread::of(values).mean
}

/// Two significant digits.
fn short(x: f64) -> String {
    if x == 0.0 || x.abs() < 1e-4 {
        format!("{x:.1e}")
    } else {
        format!("{x:.*}", (1.0 - x.abs().log10().floor()).max(2.0) as usize)
    }
}

fn main() {
    coca_benches::run_sections(&[
        ("paper", paper::studies),
        ("criteria", paper::criteria),
        ("missing", missing::entries),
        ("incomplete", missing::views),
        ("test", agreement::test),
        ("components", agreement::components),
        ("adjusted/level", adjusted::level),
        ("adjusted/spread", adjusted::spread),
        ("adjusted/power", adjusted::power),
        ("adjusted/count", adjusted::count),
        ("bootstrap", bootstrap::selection),
        ("coverage", bootstrap::coverage),
        ("prediction", prediction::against_ridge),
        ("corrections", missing::variance),
    ]);
}
