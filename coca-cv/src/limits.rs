//! What can be refused before any fit: counts that are out of range, and results that memory could not hold.

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::require;
use coca_traits::{Parameter, Result};

const MOST_SETTINGS: usize = 10_000;
const MOST_RESAMPLES: usize = 100_000;
const MOST_PERMUTATIONS: usize = 1_000_000;
const MOST_TEST_SPLITS: usize = 100_000;

/// Folds times repeats.
const MOST_SPLITS: usize = 1_000_000;

pub fn check_grid(rhos: usize, levels: usize) -> Result<()> {
    let size = rhos.saturating_mul(levels);
    require(
        (1..=MOST_SETTINGS).contains(&size),
        Parameter::Grid,
        format_args!("from 1 to {MOST_SETTINGS}"),
        size,
    )
}

pub fn check_folds(folds: usize, repeats: usize) -> Result<()> {
    require(folds >= 2, Parameter::Folds, "at least 2", folds)?;
    require(
        folds <= MOST_SPLITS,
        Parameter::Folds,
        format_args!("at most {MOST_SPLITS}"),
        folds,
    )?;
    let most_repeats = MOST_SPLITS / folds;
    require(
        repeats <= most_repeats,
        Parameter::Repeats,
        format_args!("at most {most_repeats}"),
        repeats,
    )
}

pub fn check_resamples(count: usize) -> Result<()> {
    let is_in_range = (2..=MOST_RESAMPLES).contains(&count);
    require(
        is_in_range,
        Parameter::Resamples,
        format_args!("from 2 to {MOST_RESAMPLES}"),
        count,
    )
}

/// A bootstrap keeps every resample's loadings until the end.
pub fn check_loadings<T>(resamples: usize, components: usize, features: usize) -> Result<()> {
    memory::require(
        "keeping the loadings of every resample",
        resamples as f64 * bytes_of::<T>(components, features),
    )
}

pub fn check_permutations(count: usize) -> Result<()> {
    let is_in_range = (1..=MOST_PERMUTATIONS).contains(&count);
    require(
        is_in_range,
        Parameter::Permutations,
        format_args!("from 1 to {MOST_PERMUTATIONS}"),
        count,
    )
}

pub fn check_test_splits(count: usize, test_share: f64) -> Result<()> {
    let is_in_range = (1..=MOST_TEST_SPLITS).contains(&count);
    require(
        is_in_range,
        Parameter::Splits,
        format_args!("from 1 to {MOST_TEST_SPLITS}"),
        count,
    )?;
    require(
        test_share > 0.0 && test_share < 1.0,
        Parameter::TestShare,
        "between 0 and 1",
        test_share,
    )
}
