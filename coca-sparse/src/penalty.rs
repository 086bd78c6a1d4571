//! The weight of the L1 term on each column.

use std::ops::RangeInclusive;

use coca_traits::internal::{Design, require};
use coca_traits::{Error, Parameter, Result, Scalar};

/// The weights that are allowed. The product of a view's and a feature's is then well within the range of `f32`.
const ALLOWED: RangeInclusive<f64> = 1e-12..=1e12;

/// The weight of an outcome's columns. Their penalty is below rounding, and a threshold can still be divided by.
const UNPENALIZED: f64 = 1e-16;

/// The caller's multipliers of λ.
#[derive(Clone, Debug, Default)]
pub struct Weights {
    /// One for each view.
    pub views: Option<Vec<f64>>,
    /// One for each feature of all views.
    pub features: Option<Vec<f64>>,
}

impl Weights {
    /// The product of the two for each column of `design`, unless neither is given.
    pub(crate) fn by_column<T: Scalar>(&self, design: &Design<'_, T>) -> Result<Option<Vec<T>>> {
        if self.views.is_none() && self.features.is_none() && design.views() == design.data_views()
        {
            return Ok(None);
        }
        let mut products = vec![1.0; design.data_columns()];
        products.resize(design.columns(), UNPENALIZED);
        if let Some(weights) = &self.views {
            check("view weights", design.data_views(), weights)?;
            for (view, &weight) in weights.iter().enumerate() {
                products[design.span(view)].fill(weight);
            }
        }
        if let Some(weights) = &self.features {
            check("feature weights", design.features().iter().sum(), weights)?;
            for (product, weight) in products.iter_mut().zip(design.restrict(weights)) {
                *product *= weight;
            }
        }
        Ok(Some(products.into_iter().map(T::of).collect()))
    }
}

fn check(what: &'static str, count: usize, weights: &[f64]) -> Result<()> {
    Error::check_count(what, count, weights.len())?;
    for weight in weights {
        require(
            ALLOWED.contains(weight),
            Parameter::Weights,
            "from 1e-12 to 1e12",
            weight,
        )?;
    }
    Ok(())
}

/// λ for each view, times a weight for each column.
#[derive(Clone, Copy)]
pub struct Penalty<'p, T> {
    pub lambdas: &'p [f64],
    pub weights: Option<&'p [T]>,
}

impl<T: Scalar> Penalty<'_, T> {
    /// tⱼ, half the penalty on a column of a view: what |gⱼ| must exceed for it to be selected.
    #[inline]
    pub fn threshold(&self, view: usize, column: usize) -> T {
        let weight = self.weights.map_or(T::one(), |weights| weights[column]);
        T::of(self.lambdas[view] / 2.0) * weight
    }
}

/// 2 maxⱼ ‖xⱼ‖/wⱼ, the least λ at which v = 0 is the solution.
pub fn lambda_max<T: Scalar>(squared_norms: &[T], weights: Option<&[T]>) -> f64 {
    let squared_weight = |j: usize| weights.map_or(1.0, |weights| weights[j].as_f64().powi(2));
    let squared_ratios = squared_norms
        .iter()
        .enumerate()
        .map(|(j, norm)| norm.as_f64() / squared_weight(j));
    2.0 * squared_ratios.fold(0.0, f64::max).sqrt()
}

/// [`lambda_max`] of the data's columns, given the squared norms of all.
///
/// In a supervised fit, agreement with the outcome adds to their adjusted targets by less than a share 1/M.
pub fn data_lambda_max<T: Scalar>(
    design: &Design<'_, T>,
    squared_norms: &[T],
    weights: Option<&[T]>,
) -> f64 {
    let allowance = design.views() as f64 / design.data_views() as f64;
    allowance * lambda_max(&squared_norms[..design.data_columns()], weights)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::design;

    #[test]
    fn a_column_s_weight_is_its_view_s_times_its_own() {
        let weights = Weights {
            views: Some(vec![2.0, 10.0]),
            features: Some(vec![1.0, 3.0, 0.5]),
        };
        assert_eq!(
            weights.by_column(&design(5, &[2, 1])).unwrap(),
            Some(vec![2.0, 6.0, 5.0])
        );
    }

    #[test]
    fn at_lambda_max_one_threshold_is_its_column_s_norm_and_the_others_are_higher() {
        let weights = [1.0, 0.5, 4.0];
        let lambdas = [lambda_max(&[9.0, 4.0, 25.0], Some(&weights))];
        let penalty = Penalty {
            lambdas: &lambdas,
            weights: Some(&weights),
        };
        assert_eq!([0, 1, 2].map(|j| penalty.threshold(0, j)), [4.0, 2.0, 16.0]);
    }
}
