//! The agreement test with groups and covariates: its level, its power, and the number of components that it finds.

use coca::Error;
use coca_benches::{heading, row};

use crate::cohorts::{Cohort, Effect, Groups, LAYOUTS, Noise, Per, kinds_of_data};
use crate::{mean, repeat};

const NULL_RUNS: u64 = 500;

/// The share of `runs` with p ≤ 0.05.
fn rejections(cohort: Cohort, permutations: usize, runs: u64) -> f64 {
    let rejected = repeat(runs, |run| {
        let found = cohort.test(permutations, run).run(&cohort.sample(run));
        vec![f64::from(found.unwrap().p_value() <= 0.05)]
    });
    mean(&rejected[0])
}

fn label(groups: Groups, per: Per) -> String {
    format!("{groups:?}, per {per:?}").to_lowercase()
}

fn adjusted(groups: Groups, per: Per, effect: Effect) -> Cohort {
    Cohort {
        groups,
        covariates: Some(per),
        effect,
        ..Cohort::UNRELATED
    }
}

/// The share of false positives among the runs that were tested, and the number that were refused.
///
/// The covariates have an effect in every second run. Least squares removes it exactly, so a run has the same p-value
/// with it and without it, which the library's tests check.
fn false_positives(cohort: Cohort) -> (f64, usize) {
    let p_values = repeat(NULL_RUNS, |run| {
        let effect = [Effect::None, Effect::Shift][run as usize % 2];
        let views = Cohort { effect, ..cohort }.sample(run);
        match cohort.test(19, run).run(&views) {
            // Missing values can leave too few groups that are alike.
            Err(Error::InvalidParameter { .. }) if cohort.has_gaps => vec![f64::NAN],
            found => vec![found.unwrap().p_value()],
        }
    });
    let tested = p_values[0].iter().filter(|p| !p.is_nan());
    let rejected: Vec<f64> = tested.map(|&p| f64::from(p <= 0.05)).collect();
    (mean(&rejected), p_values[0].len() - rejected.len())
}

pub fn level() {
    heading(
        "False positives with covariates: the share of runs with p ≤ 0.05, for two / three views",
        &[
            "groups, covariates",
            "Gaussian",
            "with missing values",
            "skewed",
            "with missing values",
            "sparse",
            "with missing values",
            "refused",
        ],
    );
    for (groups, per) in LAYOUTS {
        let kinds = kinds_of_data(Cohort {
            features: 16,
            ..adjusted(groups, per, Effect::None)
        });
        let (shares, refused): (Vec<f64>, Vec<usize>) =
            kinds.into_iter().map(false_positives).unzip();
        let cells = shares
            .chunks(2)
            .map(|pair| format!("{:.3} / {:.3}", pair[0], pair[1]));
        let refused = refused.iter().sum::<usize>().to_string();
        row(&label(groups, per), cells.chain([refused]));
    }
}

pub fn spread() {
    heading(
        "False positives when the covariates also scale the noise",
        &["groups, covariates", "Gaussian", "sparse"],
    );
    for (groups, per) in LAYOUTS {
        let share = |noise| {
            let cohort = Cohort {
                noise,
                features: 60,
                ..adjusted(groups, per, Effect::ShiftAndSpread)
            };
            format!("{:.3}", rejections(cohort, 19, NULL_RUNS))
        };
        row(
            &label(groups, per),
            [Noise::Gaussian, Noise::Sparse].map(share),
        );
    }
}

pub fn power() {
    heading(
        "Power with covariates, by the strength of a shared factor, and that of the same design without them",
        &["groups, covariates", "1", "0.5", "0.5, without"],
    );
    for (groups, per) in LAYOUTS {
        let strong = Cohort {
            subjects: 21,
            shared: 1,
            ..adjusted(groups, per, Effect::Shift)
        };
        let weak = Cohort {
            strength: 0.5,
            ..strong
        };
        let plain = Cohort {
            covariates: None,
            effect: Effect::None,
            ..weak
        };
        let share = |cohort| format!("{:.2}", rejections(cohort, 39, 100));
        row(&label(groups, per), [strong, weak, plain].map(share));
    }
}

pub fn count() {
    heading(
        "Share of runs that count the shared factors rightly",
        &[
            "groups, factors",
            "covariates",
            "private factors",
            "0",
            "1",
            "2",
            "3",
        ],
    );
    for (groups, shared_per) in LAYOUTS {
        for (covariates, private) in [(None, 0), (Some(Per::Subject), 0), (None, 1)] {
            if groups == Groups::None && covariates.is_none() {
                continue;
            }
            let right = repeat(100, |run| {
                let is_right = |shared| {
                    let cohort = Cohort {
                        subjects: 21,
                        features: 40,
                        groups,
                        covariates,
                        shared,
                        shared_per,
                        private,
                        ..Cohort::UNRELATED
                    };
                    let found = cohort.test(19, run).count_components(&cohort.sample(run));
                    f64::from(found.unwrap().components() == shared)
                };
                (0..=3).map(is_right).collect()
            });
            let adjusts = if covariates.is_some() { "yes" } else { "no" };
            let shares = right.iter().map(|runs| format!("{:.2}", mean(runs)));
            row(
                &label(groups, shared_per),
                [adjusts.into(), private.to_string()]
                    .into_iter()
                    .chain(shares),
            );
        }
    }
}
