//! Sparse counts like those of single cells, from a Poisson factor model.

use std::ops::Range;

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{map, ranges, require, vector};
use coca_traits::{Matrix, Parameter, Result, Scalar, SparseMatrix};
use rand::RngExt;
use rand_distr::{Distribution, Exp1, StandardNormal};

use crate::random::{Rng, derive, stream};

const SHARED_FACTORS: usize = 5;
const PRIVATE_FACTORS: usize = 3;
const FACTORS: usize = SHARED_FACTORS + PRIVATE_FACTORS;

/// The standard deviations of the first and the last factor's weights.
const FIRST_SPREAD: f64 = 0.5;
const LAST_SPREAD: f64 = 0.2;

/// The share of the features that a factor acts on.
const ACTIVE_SHARE: f64 = 0.3;

const LEVEL_MEAN: f64 = -3.4;
const LEVEL_SPREAD: f64 = 0.8;

/// About what the numbers above give.
const NONZERO_SHARE: f64 = 0.05;

/// The levels and weights have a seed of their own, so that all samples come from one population.
const POPULATION_SEED: u64 = u64::MAX;

const MOST_FEATURES: usize = 10_000_000;

const CELLS_PER_TASK: usize = 64;

/// So many cells are drawn before they join the matrix. Only their entries are ever held twice.
const CELLS_PER_BATCH: usize = 64 * CELLS_PER_TASK;

/// Samples sparse counts, Poisson(exp(level + factors · weights)), of which about 5% are not zero.
///
/// A cell has five standard normal factors that all views share, and three more for each view. A factor acts on 30% of
/// a view's features, with normal weights whose standard deviation falls from 0.5 to 0.2 over the eight. A feature's
/// level is N(−3.4, 0.8²). Levels and weights belong to the model, so another seed gives new cells of the same kind.
///
/// ```
/// use coca_cv::CountModel;
///
/// let truth = CountModel::new(&[2000, 50])?.log1p(true);
/// let tables = truth.sample::<f32>(300, 1)?;
/// assert_eq!((tables.len(), tables[1].view().rows(), tables[1].view().columns()), (2, 300, 50));
/// assert_eq!(truth.latent(300, 1)?.columns(), 5);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CountModel {
    views: Vec<ViewModel>,
    log1p: bool,
}

impl CountModel {
    /// Takes the number of features in each view.
    ///
    /// # Errors
    /// Unless there is a view and each has from 1 to 10⁷ features, or if memory is short.
    pub fn new(features: &[usize]) -> Result<Self> {
        require(
            !features.is_empty(),
            Parameter::Features.called("the number of views"),
            "at least 1",
            0,
        )?;
        for &count in features {
            let is_in_range = (1..=MOST_FEATURES).contains(&count);
            require(
                is_in_range,
                Parameter::Features,
                format_args!("from 1 to {MOST_FEATURES} in a view"),
                count,
            )?;
        }
        let bytes = features
            .iter()
            .map(|&count| bytes_of::<f64>(count, FACTORS + 1))
            .sum();
        memory::require("the weights of simulated counts", bytes)?;
        let draw = |(view, &count)| ViewModel::draw(count, &mut stream(POPULATION_SEED, view));
        Ok(Self {
            views: features.iter().enumerate().map(draw).collect(),
            log1p: false,
        })
    }

    /// Whether the entries are ln(1 + count). By default they are the counts.
    #[must_use]
    pub fn log1p(self, log1p: bool) -> Self {
        Self { log1p, ..self }
    }

    /// One table for each view, with cells in rows and compressed by rows. More cells from the same seed begin with these.
    ///
    /// # Errors
    /// If memory is short.
    pub fn sample<T: Scalar>(&self, cells: usize, seed: u64) -> Result<Vec<SparseMatrix<T>>> {
        let features = self.views.iter().map(|view| view.levels.len()).sum();
        let entry_bytes =
            NONZERO_SHARE * (bytes_of::<T>(cells, features) + bytes_of::<u32>(cells, features));
        memory::require(
            "a sample of counts",
            entry_bytes + bytes_of::<usize>(cells, self.views.len()),
        )?;
        let shared = self.latent(cells, seed)?;
        let table = |(index, view)| self.table(view, &shared, derive(seed, 1 + index));
        self.views.iter().enumerate().map(table).collect()
    }

    /// The shared factors behind [`sample`](Self::sample) with the same arguments: five columns, the strongest first.
    ///
    /// # Errors
    /// If memory is short.
    pub fn latent(&self, cells: usize, seed: u64) -> Result<Matrix<f64>> {
        memory::require(
            "the factors of simulated counts",
            bytes_of::<f64>(cells, SHARED_FACTORS),
        )?;
        let mut rng = stream(seed, 0);
        let mut factors = Matrix::zeros(cells, SHARED_FACTORS);
        for cell in 0..cells {
            for k in 0..SHARED_FACTORS {
                factors[(cell, k)] = normal(&mut rng);
            }
        }
        Ok(factors)
    }

    fn table<T: Scalar>(
        &self,
        view: &ViewModel,
        shared: &Matrix<f64>,
        seed: u64,
    ) -> Result<SparseMatrix<T>> {
        let entry = |count: u32| {
            T::of(if self.log1p {
                f64::from(count).ln_1p()
            } else {
                f64::from(count)
            })
        };
        let mut offsets = vec![0];
        let mut indices = Vec::new();
        let mut values = Vec::new();
        for batch in ranges(0..shared.rows(), CELLS_PER_BATCH) {
            let tasks = map(ranges(batch, CELLS_PER_TASK), |cells| {
                view.rows(cells, shared, seed)
            });
            for row in tasks.iter().flatten() {
                indices.extend(row.iter().map(|&(feature, _)| feature));
                values.extend(row.iter().map(|&(_, count)| entry(count)));
                offsets.push(indices.len());
            }
        }
        indices.shrink_to_fit();
        values.shrink_to_fit();
        SparseMatrix::by_rows(shared.rows(), view.levels.len(), offsets, indices, values)
    }
}

/// The non-zero counts of one cell, as (feature, count).
type Row = Vec<(u32, u32)>;

#[derive(Clone, Debug, PartialEq)]
struct ViewModel {
    levels: Vec<f64>,
    /// Features by factors, the shared ones first.
    weights: Matrix<f64>,
}

impl ViewModel {
    fn draw(features: usize, rng: &mut Rng) -> Self {
        let levels = (0..features)
            .map(|_| LEVEL_MEAN + LEVEL_SPREAD * normal(rng))
            .collect();
        let weights = Matrix::from_fn(features, FACTORS, |_, k| {
            let spread =
                FIRST_SPREAD + (LAST_SPREAD - FIRST_SPREAD) * k as f64 / (FACTORS - 1) as f64;
            if rng.random_bool(ACTIVE_SHARE) {
                spread * normal(rng)
            } else {
                0.0
            }
        });
        Self { levels, weights }
    }

    /// Each cell has a generator of its own, so it does not matter which task draws it.
    fn rows(&self, cells: Range<usize>, shared: &Matrix<f64>, seed: u64) -> Vec<Row> {
        let mut log_rates = self.levels.clone();
        let row = |cell| {
            let mut rng = stream(seed, cell);
            let factor = |k| {
                if k < SHARED_FACTORS {
                    shared[(cell, k)]
                } else {
                    normal(&mut rng)
                }
            };
            let factors: [f64; FACTORS] = std::array::from_fn(factor);
            log_rates.copy_from_slice(&self.levels);
            vector::add_combination(
                &mut log_rates,
                (0..FACTORS).map(|k| (factors[k], self.weights.column(k))),
            );
            poisson_counts(&log_rates, &mut rng)
        };
        cells.map(row).collect()
    }
}

fn normal(rng: &mut Rng) -> f64 {
    StandardNormal.sample(rng)
}

/// Lays the rates end to end, and counts the events of one Poisson process of rate 1 that fall in each. Those counts are
/// independent and Poisson, and a zero costs no random number.
fn poisson_counts(log_rates: &[f64], rng: &mut Rng) -> Row {
    let mut row = Row::new();
    let mut to_next_event: f64 = Exp1.sample(rng);
    for (feature, log_rate) in (0..).zip(log_rates) {
        to_next_event -= log_rate.exp();
        let mut count = 0;
        while to_next_event < 0.0 {
            count += 1;
            to_next_event += Distribution::<f64>::sample(&Exp1, rng);
        }
        if count > 0 {
            row.push((feature, count));
        }
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_have_the_poisson_distribution() {
        let rates = [0.03, 2.0, 0.5];
        let draws = 100_000;
        let mut rng = stream(1, 0);
        let mut seen = [[0.0; 4]; 3];
        for _ in 0..draws {
            for (feature, count) in poisson_counts(&rates.map(f64::ln), &mut rng) {
                if count <= 4 {
                    seen[feature as usize][count as usize - 1] += 1.0;
                }
            }
        }
        for (rate, seen) in rates.into_iter().zip(seen) {
            let mut expected = f64::from(draws) * (-rate).exp();
            for (count, seen) in (1..).zip(seen) {
                expected *= rate / f64::from(count);
                assert!(
                    (seen - expected).abs() < 5.0 * expected.sqrt() + 1.0,
                    "{count} at the rate {rate}: {seen}"
                );
            }
        }
    }

    #[test]
    fn each_feature_has_its_log_normal_mean() {
        let cells = 20_000;
        let model = CountModel::new(&[200]).unwrap();
        let mut totals = [0.0; 200];
        for (_, feature, count) in model.sample::<f64>(cells, 1).unwrap()[0].view().entries() {
            totals[feature] += count;
        }
        let view = &model.views[0];
        for (feature, total) in totals.into_iter().enumerate() {
            let variance: f64 = (0..FACTORS)
                .map(|k| view.weights[(feature, k)].powi(2))
                .sum();
            let mean = (view.levels[feature] + variance / 2.0).exp();
            let standard_error = ((mean + mean * mean * variance.exp_m1()) / cells as f64).sqrt();
            assert!(
                (total / cells as f64 - mean).abs() < 5.0 * standard_error,
                "feature {feature}"
            );
        }
    }
}
