//! The view that a supervised fit makes of the outcome, and the check that no covariate is confounded with it.

use crate::data::samples::Coding;
use crate::support::error::require;
use crate::traits::linalg::{Linalg, Principal, vector};
use crate::{Error, Matrix, Outcome, Parameter, Result, Scalar, Warning};

/// A covariate is confounded with the outcome from this squared canonical correlation on: adjusting for it then costs as
/// much as losing that share of the samples.
const CONFOUNDED: f64 = 0.3;

/// With many levels and few samples, the correlation must also be this many times what chance gives, or nearly perfect.
const BEYOND_CHANCE: f64 = 3.0;
const NEARLY_PERFECT: f64 = 0.9;

/// An orthonormal basis of what the covariates `z` leave of the outcome: the view that a supervised fit adds.
pub fn outcome_view<T: Scalar>(
    linalg: &Linalg<T>,
    outcome: Option<&Outcome>,
    z: &Matrix<T>,
) -> Result<Matrix<T>> {
    let Some(outcome) = outcome else {
        return Err(Error::invalid(
            Parameter::Outcome,
            "given with the views of a supervised fit",
            "not",
        ));
    };
    let unknown = z.rows() - outcome.known().len();
    let found = format_args!("unknown for {unknown}");
    require(
        unknown == 0,
        Parameter::Outcome,
        "known for every sample of a supervised fit",
        found,
    )?;
    let mut basis = outcome.basis(linalg)?;
    require(
        basis.columns() > 0,
        Parameter::Outcome,
        "different between samples",
        "the same for all",
    )?;
    if z.columns() == 0 {
        return Ok(basis);
    }

    let covariates = Principal::new(linalg, z.view())?.vectors;
    for column in basis.columns_mut() {
        vector::project_off(column, &covariates);
    }
    let Principal {
        mut vectors,
        values,
    } = Principal::new(linalg, basis.view())?;
    vectors.reshape(
        z.rows(),
        values
            .iter()
            .take_while(|&&value| value > T::epsilon().cbrt())
            .count(),
    );
    require(
        vectors.columns() > 0,
        Parameter::Outcome,
        "more than the covariates tell",
        "wholly confounded with them",
    )?;
    Ok(vectors)
}

/// A warning for each covariate that is confounded with the outcome. `z` has the columns of the `coding`.
pub fn confounded<T: Scalar>(
    linalg: &Linalg<T>,
    outcome: &Outcome,
    coding: &Coding,
    z: &Matrix<T>,
) -> Result<Vec<Warning>> {
    let known = outcome.known();
    if z.columns() == 0 || known.is_empty() {
        return Ok(Vec::new());
    }
    let basis = outcome.basis(linalg)?;
    let mut z = z.select_rows(&known);
    z.columns_mut().for_each(vector::center);
    let mut warnings = Vec::new();
    let mut columns = 0..0;
    for (name, code) in &coding.0 {
        columns = columns.end..columns.end + code.width();
        let own = Principal::new(linalg, z.view().column_range(columns.clone()))?.vectors;
        let cosines = Principal::new(linalg, linalg.product(own.t(), basis.view()).view())?.values;
        let share = vector::max_abs(&cosines).as_f64().powi(2).min(1.0);
        let chance =
            (own.columns() + basis.columns()).saturating_sub(1) as f64 / known.len() as f64;
        if share >= (BEYOND_CHANCE * chance).clamp(CONFOUNDED, NEARLY_PERFECT) {
            warnings.push(Warning::Confounded {
                covariate: name.clone(),
                share,
            });
        }
    }
    Ok(warnings)
}
