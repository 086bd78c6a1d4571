//! What the values of one supposed sample show, beside those of the others.

use coca::{Scalar, Table};

/// The features that are looked at, from all along the table. More would not change the verdict.
const FEATURES: usize = 2000;

/// With fewer values, being whole, distinct or sorted is no surprise.
const FEWEST_VALUES: usize = 4;

/// The share of identifiers that are distinct. A few repeat, as where two probes have one gene.
const DISTINCT: f64 = 0.9;

/// The share of distinct values under which a sample is one of counts, with their many ties.
const TIED: f64 = 0.6;

/// The ratio of typical magnitudes from which two lines are on different scales.
const SCALE: f64 = 10.0;

/// Samples rise and fall together from feature to feature, at this share of the steps or more, where the features
/// differ in level. An unrelated line does so at one half, and with enough steps stays under the second share.
const RELATED: f64 = 0.75;
const UNRELATED: f64 = 0.6;
const FEWEST_STEPS: usize = 50;

/// The values of one row or column, with NaN for a gap.
pub struct Profile(Vec<f64>);

/// The ways in which a line differs from the samples.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Signs {
    /// Distinct whole numbers, where the samples have fractions.
    pub whole: bool,
    /// Distinct whole numbers, where the samples have many ties.
    pub untied: bool,
    pub sorted: bool,
    /// On another scale, or unrelated to samples that resemble each other.
    pub apart: bool,
}

impl Signs {
    pub fn any(self) -> bool {
        self != Self::default()
    }
}

impl Profile {
    pub fn of<T: Scalar>(table: &impl Table<T>, sample: usize) -> Self {
        let (_, features) = table.shape();
        let looked_at = (0..features).step_by(features.div_ceil(FEATURES));
        Self(
            looked_at
                .map(|feature| table.entry(sample, feature).as_f64())
                .collect(),
        )
    }

    /// How it differs from most of `samples`.
    pub fn signs(&self, samples: &[Self]) -> Signs {
        if self.values().count() < 2 || samples.len() < 2 {
            return Signs::default();
        }
        let most = |is: &dyn Fn(&Self) -> bool| {
            2 * samples.iter().filter(|sample| is(sample)).count() > samples.len()
        };
        let is_distinct =
            self.values().count() >= FEWEST_VALUES && self.distinct_share() >= DISTINCT;
        let could_be_ids =
            is_distinct && self.is_whole() && self.values().all(|value| value >= 0.0);

        let ratio = self.magnitude() / median(samples.iter().map(Self::magnitude).collect());
        let is_off_scale = ratio >= SCALE || ratio <= 1.0 / SCALE;
        let (model, rest) = (&samples[samples.len() / 2], &samples[0]);
        let are_related = rest
            .steps_shared_with(model)
            .is_some_and(|share| share >= RELATED);
        let is_unrelated = are_related
            && self
                .steps_shared_with(model)
                .is_some_and(|share| share <= UNRELATED);
        Signs {
            whole: could_be_ids && most(&|sample| !sample.is_whole()),
            untied: could_be_ids && most(&|sample| sample.distinct_share() < TIED),
            sorted: is_distinct && self.is_sorted() && most(&|sample| !sample.is_sorted()),
            apart: is_off_scale || is_unrelated,
        }
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        self.0.iter().copied().filter(|value| !value.is_nan())
    }

    fn is_whole(&self) -> bool {
        self.values().all(|value| value.fract() == 0.0)
    }

    fn is_sorted(&self) -> bool {
        self.values().is_sorted() || self.values().map(|value| -value).is_sorted()
    }

    fn distinct_share(&self) -> f64 {
        let mut values: Vec<f64> = self.values().collect();
        let count = values.len();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values.len() as f64 / count as f64
    }

    /// The median size of the values that are not zero; NaN if there is none.
    fn magnitude(&self) -> f64 {
        median(
            self.values()
                .filter(|&value| value != 0.0)
                .map(f64::abs)
                .collect(),
        )
    }

    /// Of the steps from one feature to the next at which both change, the share at which they go the same way.
    fn steps_shared_with(&self, other: &Self) -> Option<f64> {
        let products = self
            .0
            .windows(2)
            .zip(other.0.windows(2))
            .map(|(a, b)| (a[1] - a[0]) * (b[1] - b[0]));
        let alike = products.clone().filter(|&product| product > 0.0).count();
        let steps = alike + products.filter(|&product| product < 0.0).count();
        if steps >= FEWEST_STEPS {
            Some(alike as f64 / steps as f64)
        } else {
            None
        }
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.retain(|value| !value.is_nan());
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sign_counts_only_where_the_samples_lack_it() {
        let line = Profile(vec![100.0, 200.0, 300.0, 400.0]);
        let beside =
            |sample: [f64; 4]| line.signs(&[Profile(sample.to_vec()), Profile(sample.to_vec())]);
        assert_eq!(
            beside([0.5, -1.0, 2.0, 1.0]),
            Signs {
                whole: true,
                untied: false,
                sorted: true,
                apart: true
            }
        );
        assert!(!beside([90.0, 250.0, 310.0, 380.0]).any());
    }

    #[test]
    fn a_line_on_the_samples_scale_can_be_unrelated_to_them() {
        let line = |value: fn(u32) -> u32| {
            Profile((0..200).map(|feature| f64::from(value(feature))).collect())
        };
        let samples = [line(|j| 100 + 50 * (j % 2)), line(|j| 110 + 70 * (j % 2))];
        assert!(line(|j| 100 + 30 * (j % 3)).signs(&samples).apart);
        assert!(!line(|j| 100 + 30 * (j % 2)).signs(&samples).apart);
    }
}
