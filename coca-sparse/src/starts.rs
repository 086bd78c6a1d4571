//! Other starts for the alternation, for when the first falls to zero or the caller asks for more.

use coca_traits::Scalar;
use coca_traits::internal::{Direction, vector};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use crate::alternation::{Point, Search};

/// Columns of each view that are tried when the alternation falls to zero.
const RESCUES: usize = 2;

/// The length left of a unit vector when half of its square has been projected out.
const MOSTLY: f64 = std::f64::consts::FRAC_1_SQRT_2;

impl<T: Scalar> Search<'_, '_, T> {
    /// The best stationary point found from `start`. It is empty only if zero is the solution.
    ///
    /// Below λ_max zero is not even a local minimum, since u = xⱼ/‖xⱼ‖ selects column j. So when
    /// the alternation falls to zero, it starts again from the columns that came closest.
    pub fn descend(&self, lambdas: &[f64], start: &Point<T>, restarts: usize) -> Point<T> {
        let first = self.alternate(lambdas, start);
        let fell = first.support.is_empty();
        if !fell && restarts == 0 {
            return first;
        }
        let (design, penalty, norms) = (self.design, self.penalty(lambdas), self.remaining_norms());
        let threshold = |j: usize| penalty.threshold(design.view_of(j), j);
        let eligible: Vec<usize> = (0..design.columns()).filter(|&j| norms[j].sqrt() > threshold(j)).collect();
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.controls.seed);
        let mut columns: Vec<usize> = eligible.sample(&mut rng, restarts.min(eligible.len())).copied().collect();
        if fell {
            let c = design.transposed(&start.u);
            for view in 0..design.views() {
                let own: Vec<usize> = eligible.iter().copied().filter(|j| design.span(view).contains(j)).collect();
                columns.extend(best(&own, RESCUES, |j| c[j].abs() / threshold(j)));
            }
            // With scaled columns these margins differ only by rounding, which must not decide.
            let margin = |j: usize| norms[j].sqrt() / threshold(j);
            let widest = best(&eligible, 1, margin);
            let known = columns.iter().map(|&j| margin(j)).fold(T::one(), T::max);
            columns.extend(widest.into_iter().filter(|&j| margin(j) - known > (known - T::one()) * T::of(0.01)));
        }
        let from_column =
            |j: usize| self.alternate(lambdas, &Point::at(self.orthogonalized(design.gather([j]).data().to_vec()).0));
        let better = |a: &Point<T>, b: &Point<T>| a.objective() < b.objective() * (T::one() + T::epsilon().sqrt());
        columns.into_iter().map(from_column).fold(first, |best, point| if better(&point, &best) { point } else { best })
    }

    /// ‖xⱼ‖² once the earlier components are projected out. What is left of a column that they
    /// span is rounding error, and counts as zero.
    pub fn remaining_norms(&self) -> Vec<T> {
        let whole = self.design.squared_norms();
        let mut norms = whole.to_vec();
        for k in 0..self.earlier.columns() {
            norms.iter_mut().zip(self.design.transposed(self.earlier.column(k))).for_each(|(norm, c)| *norm -= c * c);
        }
        let noise = T::epsilon() * T::of(64.0);
        norms.iter().zip(whole).map(|(&norm, &whole)| if norm > noise * whole { norm } else { T::zero() }).collect()
    }

    /// A start at some loadings. Those of an earlier fit, which have a λ, are a warm start for v too.
    pub fn start_at(&self, start: &Direction<T>) -> Point<T> {
        let mut point = Point::at(self.orthogonalized(self.design.times(&start.v)).0);
        if !start.lambdas.is_empty() {
            (point.support, point.values) = start.v.iter().enumerate().filter(|&(_, &v)| v != T::zero()).unzip();
            point.lambdas.clone_from(&start.lambdas);
        }
        point
    }

    /// `point` as a warm start, unless the earlier components have since moved into its place.
    pub fn resumed(&self, mut point: Point<T>) -> Option<Point<T>> {
        let length;
        (point.u, length) = self.orthogonalized(point.u);
        (length > T::of(MOSTLY)).then_some(point)
    }

    /// The first of the dense solution's `patterns` that the earlier components have left mostly
    /// unexplained, or else the one that they explain least.
    pub fn dense_start(&self, patterns: &[Vec<T>]) -> Point<T> {
        let (mut left, lengths): (Vec<_>, Vec<_>) = patterns.iter().map(|u| self.orthogonalized(u.clone())).unzip();
        let choice = lengths.iter().position(|&length| length > T::of(MOSTLY));
        Point::at(left.swap_remove(choice.unwrap_or_else(|| vector::descending(&lengths)[0])))
    }
}

/// The `count` columns with the highest scores.
fn best<T: Scalar>(columns: &[usize], count: usize, score: impl Fn(usize) -> T) -> Vec<usize> {
    let scores: Vec<T> = columns.iter().map(|&j| score(j)).collect();
    vector::descending(&scores).into_iter().take(count).map(|k| columns[k]).collect()
}
