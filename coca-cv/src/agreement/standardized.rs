//! Many statistics, made into one test.

use super::sketch::TRUNCATED;
use crate::{Significance, Spread};

/// The ridges see a signal together, and so do the statistics of features. A weak factor among strong private ones is seen
/// by the truncation alone, which therefore weighs more.
const TRUNCATED_WEIGHT: f64 = 1.5;

/// Each statistic in standard deviations from its mean, over the data and the shuffles together.
pub struct Standardized {
    /// The data's first, and then each shuffle's.
    pub rows: Vec<Vec<f64>>,
    /// How far two equal statistics may differ by rounding.
    rounding: f64,
}

impl Standardized {
    /// Takes statistics that were computed with a precision of `epsilon`.
    pub fn new(mut rows: Vec<Vec<f64>>, epsilon: f64) -> Self {
        let rounding = epsilon.sqrt();
        for kind in 0..rows[0].len() {
            let Spread {
                mean, deviation, ..
            } = Spread::of(&rows.iter().map(|row| row[kind]).collect::<Vec<_>>());
            // A statistic that no shuffle changes says nothing.
            let varies = deviation > rounding * mean.abs();
            rows.iter_mut().for_each(|row| {
                row[kind] = if varies {
                    (row[kind] - mean) / deviation
                } else {
                    0.0
                }
            });
        }
        Self { rows, rounding }
    }

    /// The test by the statistics that are `used`: the length of their positive parts. Where only one statistic sees the
    /// signal that is nearly their maximum, and where several do it has more power.
    pub fn significance(&self, used: impl Fn(usize) -> bool) -> Significance {
        let weight = |kind: usize| {
            if kind == TRUNCATED {
                TRUNCATED_WEIGHT
            } else {
                1.0
            }
        };
        let length = |row: &Vec<f64>| {
            (0..row.len())
                .filter(|&kind| used(kind))
                .map(|kind| (weight(kind) * row[kind].max(0.0)).powi(2))
                .sum::<f64>()
                .sqrt()
        };
        let observed = length(&self.rows[0]);
        let shuffled: Vec<f64> = self.rows[1..].iter().map(length).collect();
        let reached = shuffled
            .iter()
            .filter(|&&statistic| statistic >= observed - self.rounding)
            .count();
        Significance {
            observed,
            p_value: (1 + reached) as f64 / self.rows.len() as f64,
            shuffled,
            warnings: Vec::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_do_not_matter_and_ties_count_against_the_data() {
        // The data leads in the small statistic, one shuffle ties with it, and the last statistic is constant.
        let rows = [
            [0.003, 20.0],
            [0.003, 10.0],
            [0.0, 30.0],
            [0.0, 10.0],
            [0.0, 30.0],
            [0.0, 20.0],
        ];
        let table = Standardized::new(
            rows.iter().map(|row| vec![row[0], row[1], 7.0]).collect(),
            f64::EPSILON,
        );
        assert_eq!(table.significance(|_| true).p_value, 2.0 / 6.0);
        assert_eq!(table.significance(|kind| kind == 2).p_value, 1.0);
    }
}
