//! Stored numbers, and the checks that they must pass.

use crate::{Error, Result, Scalar};

pub fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::DamagedModel {
        reason: reason.to_string(),
    }
}

pub fn check(holds: bool, reason: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(damaged(reason)) }
}

pub fn store<T: Scalar>(values: &[T]) -> Vec<f64> {
    values.iter().map(|value| value.as_f64()).collect()
}

/// `length` finite numbers.
pub fn load<T: Scalar>(name: &str, values: &[f64], length: usize) -> Result<Vec<T>> {
    check(
        values.len() == length,
        &format!(
            "{name} has {} entries where {length} are needed",
            values.len()
        ),
    )?;
    check(
        values.iter().all(|&value| T::of(value).is_finite()),
        &format!("{name} is not finite"),
    )?;
    Ok(values.iter().map(|&value| T::of(value)).collect())
}

/// A list of each of the `lengths`.
pub fn load_each<T: Scalar>(
    name: &str,
    lists: &[Vec<f64>],
    lengths: &[usize],
) -> Result<Vec<Vec<T>>> {
    check(
        lists.len() == lengths.len(),
        &format!("{name} does not have one list for each view"),
    )?;
    lists
        .iter()
        .zip(lengths)
        .map(|(values, &length)| load(name, values, length))
        .collect()
}
