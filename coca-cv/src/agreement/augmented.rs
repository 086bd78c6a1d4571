//! Permutation-augmented regression (Guan 2024), for views from which covariates or components have been regressed out.
//!
//! The residuals of two views on Z lie in one subspace, and a permutation π takes one of them out of it. So the data would
//! seem to agree more than its permutations. Here each permutation is compared with the data after both Z and its permuted
//! copy Z_π have been regressed out of both, which leaves the two in the same subspace.
//!
//! The views' principal components are found once, and then projected and rescaled. Finding them anew for each
//! permutation would cost a factorisation each.

use coca_traits::internal::{Linalg, vector};
use coca_traits::{Matrix, Scalar};

use super::exchange::Exchange;
use super::statistics::{Pair, Pairing};
use crate::random::stream;

/// With fewer degrees of freedom than this, any two features are perfectly correlated.
const LEAST_FREEDOM: f64 = 2.0;

/// The permutations that are drawn to see how many degrees of freedom the regression leaves.
const TRIALS: usize = 5;

/// An orthonormal basis of Z, the directions that have been regressed out of every view.
pub struct Regressors<T> {
    /// The constant, and the covariates that no permutation changes.
    fixed: Matrix<T>,
    /// The other directions.
    moving: Matrix<T>,
}

impl<T: Scalar> Regressors<T> {
    /// The span of the `covariates`, for views that are permuted by these `exchanges`.
    pub fn new(covariates: &Matrix<T>, exchanges: &[Exchange]) -> Self {
        let rows = covariates.rows();
        let (unchanged, changed): (Vec<&[T]>, Vec<&[T]>) = (0..covariates.columns())
            .map(|k| covariates.column(k))
            .partition(|column| exchanges.iter().all(|exchange| exchange.preserves(column)));
        let mut basis = Matrix::zeros(rows, 0);
        extend(&mut basis, vec![T::one(); rows]);
        for column in unchanged {
            extend(&mut basis, column.to_vec());
        }
        let fixed = basis.clone();
        for column in changed {
            extend(&mut basis, column.to_vec());
        }
        let moving = Matrix::copy_of(basis.view().column_range(fixed.columns()..basis.columns()));
        Self { fixed, moving }
    }

    /// The whole basis.
    pub fn basis(&self) -> Matrix<T> {
        let mut basis = self.fixed.clone();
        (0..self.moving.columns()).for_each(|k| basis.push_column(self.moving.column(k)));
        basis
    }

    /// Adds a component's scores.
    pub fn add(&mut self, mut scores: Vec<T>) {
        vector::project_off(&mut scores, &self.fixed);
        extend(&mut self.moving, scores);
    }

    /// Regresses the components and covariates out of a `column` that is already adjusted for the covariates.
    pub fn regress_out(&self, column: &mut [T]) {
        vector::project_off(column, &self.moving);
    }

    /// Whether Z_π spans the same as Z for every permutation, so that the plain test is exact.
    pub fn are_fixed(&self) -> bool {
        self.moving.columns() == 0
    }

    /// Whether Z and Z_π leave enough degrees of freedom to test, both among the samples and among the means of the
    /// `units`. Covariates that leave none among those means, such as the subject itself, ask for a test within the units.
    pub fn leave_freedom(&self, units: &[Vec<usize>], exchange: &Exchange) -> bool {
        let among_samples = (self.fixed.rows() - self.fixed.columns()) as f64;
        let among_units = units.len() as f64 - dimensions_among(units, &self.fixed);
        let before = among_units - dimensions_among(units, &self.moving);
        let least_among_units = LEAST_FREEDOM.min(before - 0.5);
        let leaves_enough = |&trial: &usize| {
            let both = self.augmented(&exchange.draw(&mut stream(0, trial)));
            among_samples - both.columns() as f64 >= LEAST_FREEDOM
                && among_units - dimensions_among(units, &both) >= least_among_units - 0.01
        };
        2 * (0..TRIALS).filter(leaves_enough).count() > TRIALS
    }

    /// The `data` and its permutation by `orders`, each after the augmented regression.
    ///
    /// Each pair of views has a regression of its own, so that more views cost no more degrees of freedom.
    pub fn compare<'b>(
        &self,
        linalg: &Linalg<T>,
        data: &Pairing<'b, T>,
        orders: &[Option<Vec<usize>>],
    ) -> [Pairing<'b, T>; 2] {
        let bases = data.bases;
        let compare_pair = |pair: &Pair<T>| {
            let order = relative_order(self.moving.rows(), orders, pair);
            let z = self.augmented(&order);
            let compare_columns = |x: &Matrix<T>, y: &Matrix<T>, cosines: &Matrix<T>| {
                let permuted = y.select_rows(&order);
                let permuted_cosines = linalg.product(x.t(), permuted.view());
                let [zx, zy, z_permuted] =
                    [x, y, &permuted].map(|columns| linalg.product(z.t(), columns.view()));
                [
                    partial_correlations(linalg, cosines.clone(), &zx, &zy),
                    partial_correlations(linalg, permuted_cosines, &zx, &z_permuted),
                ]
            };
            let (x, y) = (&bases[pair.first], &bases[pair.second]);
            let components = compare_columns(&x.components, &y.components, &pair.components);
            let features = compare_columns(&x.features, &y.features, &pair.features);
            let [data_components, permuted_components] = components;
            let [data_features, permuted_features] = features;
            let with = |components, features| Pair {
                components,
                features,
                ..*pair
            };
            (
                with(data_components, data_features),
                with(permuted_components, permuted_features),
            )
        };
        let (unpermuted, permuted) = data.pairs.iter().map(compare_pair).unzip();
        [unpermuted, permuted].map(|pairs| Pairing { bases, pairs })
    }

    /// An orthonormal basis of the moving directions and their copies in this `order`.
    fn augmented(&self, order: &[usize]) -> Matrix<T> {
        let mut both = self.moving.clone();
        for column in self.moving.select_rows(order).columns_mut() {
            extend(&mut both, column.to_vec());
        }
        both
    }
}

/// Adds a `direction` to an orthonormal `basis`, unless it lies in the span already.
pub fn extend<T: Scalar>(basis: &mut Matrix<T>, mut direction: Vec<T>) {
    vector::normalize(&mut direction);
    vector::project_off(&mut direction, basis);
    if vector::normalize(&mut direction) > T::epsilon().cbrt() {
        basis.push_column(&direction);
    }
}

/// How many of the dimensions of an orthonormal `basis` lie among the means of the `units`. It need not be whole.
fn dimensions_among<T: Scalar>(units: &[Vec<usize>], basis: &Matrix<T>) -> f64 {
    let mut dimensions = 0.0;
    for column in (0..basis.columns()).map(|k| basis.column(k)) {
        for unit in units {
            let sum: f64 = unit.iter().map(|&row| column[row].as_f64()).sum();
            dimensions += sum * sum / unit.len() as f64;
        }
    }
    dimensions
}

/// For each row of the `pair`'s first view, the row of its second that the `orders` put beside it.
fn relative_order<T>(rows: usize, orders: &[Option<Vec<usize>>], pair: &Pair<T>) -> Vec<usize> {
    let row_at = |view: usize, place: usize| orders[view].as_ref().map_or(place, |own| own[place]);
    let mut order = vec![0; rows];
    for place in 0..rows {
        order[row_at(pair.first, place)] = row_at(pair.second, place);
    }
    order
}

/// From the `cosines` XᵀY between unit columns to those between their residuals on an orthonormal Z, given ZᵀX and ZᵀY.
/// A column that Z explains wholly has cosines of zero.
fn partial_correlations<T: Scalar>(
    linalg: &Linalg<T>,
    mut cosines: Matrix<T>,
    zx: &Matrix<T>,
    zy: &Matrix<T>,
) -> Matrix<T> {
    linalg.add_product(cosines.view_mut(), -T::one(), zx.t(), zy.view());
    let row_factors = inverse_residual_lengths(zx);
    for (column, column_factor) in cosines.columns_mut().zip(inverse_residual_lengths(zy)) {
        for (cosine, &row_factor) in column.iter_mut().zip(&row_factors) {
            *cosine = *cosine * row_factor * column_factor;
        }
    }
    cosines
}

fn inverse_residual_lengths<T: Scalar>(coordinates: &Matrix<T>) -> Vec<T> {
    let inverse_length = |j: usize| {
        let square = T::one() - vector::norm_squared(coordinates.column(j));
        if square > T::epsilon().cbrt() {
            square.sqrt().recip()
        } else {
            T::zero()
        }
    };
    (0..coordinates.columns()).map(inverse_length).collect()
}

#[cfg(test)]
mod tests {
    use coca_traits::internal::Options;

    use super::super::sketch::Basis;
    use super::*;

    /// The correlation of `x` and `y` given two `others`, by the textbook's recursion.
    fn partial(x: &[f64], y: &[f64], others: &[&[f64]]) -> f64 {
        let Some((z, rest)) = others.split_first() else {
            return vector::correlation(x, y);
        };
        let [xy, xz, yz] = [(x, y), (x, *z), (y, *z)].map(|(a, b)| partial(a, b, rest));
        (xy - xz * yz) / ((1.0 - xz * xz) * (1.0 - yz * yz)).sqrt()
    }

    #[test]
    fn two_permuted_views_get_their_partial_correlation_given_both_copies_of_z() {
        let column =
            |k: usize| Matrix::from_fn(7, 1, |i, _| ((k * (i + 1) * (i + 2)) as f64).sin());
        let units: Vec<Vec<usize>> = (0..7).map(|row| vec![row]).collect();
        let z = column(1);
        let regressors = Regressors::new(&z, &[Exchange::new(&units, &[0; 7])]);
        let bases = [2, 3].map(|k| {
            let mut x = column(k);
            vector::center(x.column_mut(0));
            regressors.regress_out(x.column_mut(0));
            vector::normalize(x.column_mut(0));
            Basis {
                components: x.clone(),
                weights: Vec::new(),
                features: x,
            }
        });
        let (first, second) = ([1, 2, 3, 4, 5, 6, 0], [3, 0, 6, 1, 5, 2, 4]);
        let linalg = Options::default().linalg().unwrap();
        let orders = [Some(first.to_vec()), Some(second.to_vec())];
        let found = regressors.compare(&linalg, &Pairing::observed(&linalg, &bases), &orders);

        let (x, z_first) = (column(2).select_rows(&first), z.select_rows(&first));
        let z_second = z.select_rows(&second);
        for (pairing, order) in found.iter().zip([first, second]) {
            let y = column(3).select_rows(&order);
            let expected = partial(x.data(), y.data(), &[z_first.data(), z_second.data()]);
            assert!((pairing.pairs[0].features[(0, 0)] - expected).abs() < 1e-12);
        }
    }
}
