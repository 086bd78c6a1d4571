//! Many statistics, made into one test.

use coca_traits::internal::vector;

use super::sketch::TRUNCATED;
use crate::{Significance, Spread};

/// The ridges see a signal together, and so do the statistics of features. A weak factor among strong private ones is seen
/// by the truncation alone, which therefore weighs more.
const TRUNCATED_WEIGHT: f64 = 1.5;

/// The statistics of one permutation, and those of the data that they are compared with.
pub struct Contrast {
    pub data: Vec<f64>,
    pub permuted: Vec<f64>,
}

/// Each statistic in standard deviations from its mean, over the data and the permutations together.
pub struct Standardized {
    /// The data's statistics. Under an augmented regression they vary with the permutation, and this is their mean.
    pub observed: Vec<f64>,
    contrasts: Vec<Contrast>,
    /// How far two equal statistics may differ by rounding.
    rounding: f64,
}

impl Standardized {
    /// Takes statistics that were computed with a precision of `epsilon`.
    pub fn new(mut contrasts: Vec<Contrast>, epsilon: f64) -> Self {
        let rounding = epsilon.sqrt();
        let mut observed = Vec::new();
        for kind in 0..contrasts[0].data.len() {
            let of_data = exact_mean(contrasts.iter().map(|own| own.data[kind]));
            let mut all = vec![of_data];
            all.extend(contrasts.iter().map(|own| own.permuted[kind]));
            let Spread {
                mean, deviation, ..
            } = Spread::of(&all);
            // A statistic that no permutation changes says nothing.
            let varies = deviation > rounding * mean.abs();
            let standardize = |value: f64| {
                if varies {
                    (value - mean) / deviation
                } else {
                    0.0
                }
            };
            observed.push(standardize(of_data));
            for contrast in &mut contrasts {
                contrast.data[kind] = standardize(contrast.data[kind]);
                contrast.permuted[kind] = standardize(contrast.permuted[kind]);
            }
        }
        Self {
            observed,
            contrasts,
            rounding,
        }
    }

    /// The test by the statistics that are `used`: the length of their positive parts. Where only one statistic sees the
    /// signal that is nearly their maximum, and where several do it has more power.
    ///
    /// Each permutation is reported as far from the one observed value as it is from the data in its own contrast.
    pub fn significance(&self, used: impl Fn(usize) -> bool) -> Significance {
        let weight = |kind: usize| {
            if kind == TRUNCATED {
                TRUNCATED_WEIGHT
            } else {
                1.0
            }
        };
        let length = |row: &[f64]| {
            (0..row.len())
                .filter(|&kind| used(kind))
                .map(|kind| (weight(kind) * row[kind].max(0.0)).powi(2))
                .sum::<f64>()
                .sqrt()
        };
        let observed = length(&self.observed);
        let aligned = |own: &Contrast| length(&own.permuted) + (observed - length(&own.data));
        let shuffled: Vec<f64> = self.contrasts.iter().map(aligned).collect();
        let reached = shuffled
            .iter()
            .filter(|&&statistic| statistic >= observed - self.rounding)
            .count();
        Significance {
            observed,
            p_value: (1 + reached) as f64 / (1 + shuffled.len()) as f64,
            shuffled,
            warnings: Vec::new(),
        }
    }
}

/// The mean of some `values`, which is free of rounding if they are all the same.
fn exact_mean(values: impl Iterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.collect();
    let offsets: Vec<f64> = values.iter().map(|value| value - values[0]).collect();
    values[0] + vector::mean(&offsets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_do_not_matter_and_ties_count_against_the_data() {
        // The data leads in the small statistic, one shuffle ties with it, and the last statistic is constant.
        let rows = [
            [0.003, 10.0],
            [0.0, 30.0],
            [0.0, 10.0],
            [0.0, 30.0],
            [0.0, 20.0],
        ];
        let contrast = |[small, large]: [f64; 2]| Contrast {
            data: vec![0.003, 20.0, 7.0],
            permuted: vec![small, large, 7.0],
        };
        let table = Standardized::new(rows.map(contrast).into(), f64::EPSILON);
        assert_eq!(table.significance(|_| true).p_value, 2.0 / 6.0);
        assert_eq!(table.significance(|kind| kind == 2).p_value, 1.0);
    }

    #[test]
    fn each_permutation_is_compared_with_its_own_value_of_the_data() {
        // The first permutation exceeds the data's mean, but not the value that it is paired with.
        let pairs = [(12.0, 11.0), (8.0, 1.0), (8.0, 2.0), (8.0, 0.0)];
        let contrast = |(data, permuted)| Contrast {
            data: vec![data],
            permuted: vec![permuted],
        };
        let table = Standardized::new(pairs.map(contrast).into(), f64::EPSILON);
        assert_eq!(table.significance(|_| true).p_value, 1.0 / 5.0);
    }
}
