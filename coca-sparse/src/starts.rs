//! Where the alternation starts, and other starts for when the first falls to zero or the caller asks for more.

use coca_traits::internal::{Direction, vector};
use coca_traits::{Result, Scalar};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use crate::alternation::alternate;
use crate::penalty::Penalty;
use crate::search::{Point, Search, Unit};

/// Columns of each view that are tried when the alternation falls to zero. Each costs a fit, and a second gives
/// another chance where the first leads to a poor stationary point.
const RESTARTS_PER_VIEW: usize = 2;

/// By what share a column's margin over its threshold must beat the others' to earn a restart. With scaled columns the
/// margins differ only by rounding, which must not decide.
const CLEARLY_WIDER: f64 = 0.01;

/// The length left of a unit vector when half of its square has been projected out.
const HALF_LEFT: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// The first of the dense solution's `us` that the earlier components have left mostly unexplained, or else the one
/// that they explain least.
pub fn from_dense_fit<T: Scalar>(search: &Search<'_, '_, T>, us: &[Vec<T>]) -> Point<T> {
    let mut left: Vec<Unit<T>> = us
        .iter()
        .map(|u| search.orthonormalized(u.clone()))
        .collect();
    let lengths: Vec<T> = left.iter().map(|unit| unit.length).collect();
    let mostly_left = lengths.iter().position(|&length| length > T::of(HALF_LEFT));
    let choice = mostly_left.unwrap_or_else(|| vector::descending(&lengths)[0]);
    Point::at(left.swap_remove(choice).vector)
}

/// A start at some loadings. Those of an earlier fit, which have a λ, are a warm start for v too.
pub fn from_loadings<T: Scalar>(search: &Search<'_, '_, T>, loadings: &Direction<T>) -> Point<T> {
    let xv = search.design.times(&loadings.v);
    let mut point = Point::at(search.orthonormalized(xv).vector);
    if !loadings.lambdas.is_empty() {
        (point.support, point.values) = loadings
            .v
            .iter()
            .enumerate()
            .filter(|&(_, &v)| v != T::zero())
            .unzip();
        point.lambdas.clone_from(&loadings.lambdas);
        point.is_fixed_point = loadings.is_fixed_point;
    }
    point
}

/// `point` as a warm start, unless the earlier components have since moved into its place.
pub fn from_last_fit<T: Scalar>(search: &Search<'_, '_, T>, point: Point<T>) -> Option<Point<T>> {
    let left = search.orthonormalized(point.u);
    if left.length > T::of(HALF_LEFT) {
        Some(Point {
            u: left.vector,
            ..point
        })
    } else {
        None
    }
}

/// A start at u ∝ xⱼ.
pub fn from_column<T: Scalar>(search: &Search<'_, '_, T>, column: usize) -> Point<T> {
    let x = search.design.gather([column]).data().to_vec();
    Point::at(search.orthonormalized(x).vector)
}

/// The best stationary point found from `start` and from `restarts` random columns. It is empty only if zero is the
/// solution.
///
/// Below λ_max zero is not even a local minimum, since u = xⱼ/‖xⱼ‖ selects column j. So when
/// the alternation falls to zero, it starts again from the columns that came closest.
pub fn multistart<T: Scalar>(
    search: &Search<'_, '_, T>,
    lambdas: &[f64],
    start: &Point<T>,
    restarts: usize,
) -> Result<Point<T>> {
    let mut best = alternate(search, lambdas, start)?;
    let fell_to_zero = best.support.is_empty();
    if !fell_to_zero && restarts == 0 {
        return Ok(best);
    }
    let eligible = Eligible::new(search, lambdas);
    let mut columns = eligible.random(restarts);
    if fell_to_zero {
        columns.extend(eligible.closest_to_selection(&start.u));
        columns.extend(eligible.clearly_wider_than(&columns));
    }
    // The objectives are negative, so this asks for one that is lower by more than two runs to the same point differ.
    let clearly = T::one() + T::epsilon().sqrt();
    for column in columns {
        let point = alternate(search, lambdas, &from_column(search, column))?;
        if point.objective() < best.objective() * clearly {
            best = point;
        }
    }
    Ok(best)
}

/// The columns with ‖xⱼ‖ > tⱼ, each of which is selected from a start at itself.
struct Eligible<'e, 'a, T> {
    search: &'e Search<'e, 'a, T>,
    penalty: Penalty<'e, T>,
    /// For all columns of the design, without the earlier components.
    squared_norms: Vec<T>,
    columns: Vec<usize>,
}

impl<'e, 'a, T: Scalar> Eligible<'e, 'a, T> {
    fn new(search: &'e Search<'e, 'a, T>, lambdas: &'e [f64]) -> Self {
        let design = search.design;
        let penalty = search.penalty(lambdas);
        let squared_norms = search.remaining_norms();
        let is_eligible =
            |&j: &usize| squared_norms[j].sqrt() > penalty.threshold(design.view_of(j), j);
        let columns = (0..design.columns()).filter(is_eligible).collect();
        Self {
            search,
            penalty,
            squared_norms,
            columns,
        }
    }

    fn threshold(&self, column: usize) -> T {
        self.penalty
            .threshold(self.search.design.view_of(column), column)
    }

    /// Up to `count` of them, without repeats.
    fn random(&self, count: usize) -> Vec<usize> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.search.controls.seed);
        self.columns
            .sample(&mut rng, count.min(self.columns.len()))
            .copied()
            .collect()
    }

    /// Those of each view with the largest |xⱼᵀu|/tⱼ.
    fn closest_to_selection(&self, u: &[T]) -> Vec<usize> {
        let design = self.search.design;
        let xt_u = design.transposed(u);
        let closest_in = |view: usize| {
            let own = self
                .columns
                .iter()
                .copied()
                .filter(|j| design.span(view).contains(j));
            vector::highest(
                own,
                |j| xt_u[j].abs() / self.threshold(j),
                RESTARTS_PER_VIEW,
            )
        };
        (0..design.views()).flat_map(closest_in).collect()
    }

    /// The one with the largest ‖xⱼ‖/tⱼ, if it clearly beats all those `chosen` already.
    fn clearly_wider_than(&self, chosen: &[usize]) -> Option<usize> {
        let ratio = |j: usize| self.squared_norms[j].sqrt() / self.threshold(j);
        let widest = *vector::highest(self.columns.iter().copied(), ratio, 1).first()?;
        let to_beat = chosen.iter().map(|&j| ratio(j)).fold(T::one(), T::max);
        let margin = to_beat - T::one();
        if ratio(widest) - to_beat > margin * T::of(CLEARLY_WIDER) {
            Some(widest)
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use coca_traits::Matrix;

    use super::*;
    use crate::controls::Controls;
    use crate::testing::{assert_close, design};

    #[test]
    fn a_start_that_an_earlier_component_explains_is_passed_over() {
        let design = design(3, &[2, 2]);
        let controls = Controls::default();
        let earlier = Matrix::from_columns(3, [[1.0, 0.0, 0.0]]);
        let search = Search {
            design: &design,
            controls: &controls,
            weights: None,
            rho: 0.0,
            earlier: &earlier,
        };
        let explained = vec![0.8, 0.6, 0.0];
        let left = vec![0.6, 0.0, 0.8];
        assert_close(
            &from_dense_fit(&search, &[explained.clone(), left.clone()]).u,
            &[0.0, 0.0, 1.0],
        );
        assert_close(
            &from_dense_fit(&search, &[vec![0.96, 0.0, 0.28], explained.clone()]).u,
            &[0.0, 1.0, 0.0],
        );
        assert!(from_last_fit(&search, Point::at(explained)).is_none());
        assert_close(
            &from_last_fit(&search, Point::at(left)).unwrap().u,
            &[0.0, 0.0, 1.0],
        );
    }
}
