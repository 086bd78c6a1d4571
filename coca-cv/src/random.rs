//! Seeded random numbers.
//!
//! Splits, shuffles and resamples are the same on every platform. Normal draws go through the platform's `exp` and
//! `ln`, so they may differ in the last digits, and rarely altogether.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng as _, SeedableRng};

pub type Rng = Xoshiro256PlusPlus;

/// A seed for one of many tasks, so that none depends on the order in which they run.
pub fn derive(seed: u64, task: usize) -> u64 {
    Rng::seed_from_u64(seed)
        .next_u64()
        .wrapping_add(task as u64)
}

/// The generator of one task.
pub fn stream(seed: u64, task: usize) -> Rng {
    Rng::seed_from_u64(derive(seed, task))
}
