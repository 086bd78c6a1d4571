//! The alternation in n dimensions, for when it selects many more features than there are samples.
//!
//! While the signs s of v stay the same, v = Xᵀu − Yᵀz − ts on the active columns A. So view j's scores are
//! Kⱼaⱼ − bⱼ, with Kⱼ = X_A X_Aᵀ and bⱼ = X_A ts over its own columns and aⱼ as in [`adjusted_u`], and an iteration
//! reads no data. That only gives a guess of u and z, which a real iteration then checks.

use coca_traits::internal::{Design, contrasts, vector};
use coca_traits::{Matrix, Scalar};

use crate::disagreement::{adjusted_u, disagreement};
use crate::lasso::{count_nonzero, signs};
use crate::search::Search;
use crate::working_set::WorkingSet;

/// The active columns for each row of Y from which this method is used. Its iterations are then that many times
/// cheaper than real ones, which repays forming and factoring the matrices.
const COLUMNS_PER_ROW: usize = 16;

/// How far the unit vector u may move, about 6°, before the signs are taken to be out of date.
const TRUST_RADIUS: f64 = 0.1;

/// The most updates of the signs in one guess: enough for u to cross the sphere, a trust radius at a time.
const MAX_SIGN_UPDATES: usize = 20;

/// The most iterations between two of them. It only bounds the cost: an unfinished guess is still a guess.
const MAX_ITERATIONS: usize = 200;

/// u has converged when it moves by this share of the fit's tolerance, as a slow iteration has many such steps to go.
const SHARE_OF_TOLERANCE: f64 = 0.01;

/// It has also converged when it moves by this many roundings, which is as still as a unit vector gets.
const ROUNDINGS: f64 = 8.0;

/// Columns in one update of Kⱼ: enough for a fast matrix product, in a small copy.
const TILE: usize = 256;

/// A u, and the dual point that goes with it.
pub struct Guess<T> {
    pub u: Vec<T>,
    pub z: Vec<T>,
}

/// Kⱼ and bⱼ for the signs of a working set.
///
/// Holding the signs, so that the Lasso is a linear system, is the active-set method of Osborne, Presnell and Turlach
/// (2000), *A new approach to variable selection in least squares problems*. Here u moves too.
pub struct ActiveSet<T> {
    signs: Vec<i8>,
    /// Kⱼ for each view.
    grams: Vec<Matrix<T>>,
    /// bⱼ in column j.
    offsets: Matrix<T>,
}

impl<T: Scalar> ActiveSet<T> {
    /// With no column active.
    pub fn new(design: &Design<'_, T>) -> Self {
        let n = design.rows();
        let grams = vec![Matrix::zeros(n, n); design.views()];
        Self {
            signs: Vec::new(),
            grams,
            offsets: Matrix::zeros(n, design.views()),
        }
    }

    /// Whether `v` has so many features that passes over them cost more than n × n matrices.
    pub fn pays(design: &Design<'_, T>, v: &[T]) -> bool {
        count_nonzero(v) >= COLUMNS_PER_ROW * design.rows() * (design.views() - 1)
    }

    /// Where the alternation on `set` is heading from `start`, unless the arithmetic breaks down.
    pub fn guess(
        &mut self,
        search: &Search<'_, '_, T>,
        set: &WorkingSet<'_, '_, T>,
        start: Guess<T>,
    ) -> Option<Guess<T>> {
        let Guess { mut u, mut z } = start;
        let least_move = T::of(search.controls.tolerance * SHARE_OF_TOLERANCE)
            .max(T::epsilon() * T::of(ROUNDINGS));
        let mut has_converged = false;
        for _ in 0..MAX_SIGN_UPDATES {
            let signs = signs(&set.adjusted_target(&u, &z), set.thresholds());
            let signs_changed = self.update(search.design, set, signs);
            if has_converged && !signs_changed {
                break;
            }
            let root = self.root(search)?;
            let centre = u.clone();
            for _ in 0..MAX_ITERATIONS {
                z = self.dual(search.rho, &root, &u);
                let xv = vector::sum(&self.scores(&u, &z));
                let next = search.orthonormalized(xv).vector;
                has_converged = vector::distance(&next, &u) <= least_move;
                if has_converged || vector::distance(&u, &centre) > T::of(TRUST_RADIUS) {
                    break;
                }
                u = next;
            }
        }
        if vector::is_finite(&u) && vector::is_finite(&z) {
            Some(Guess { u, z })
        } else {
            None
        }
    }

    /// Adds and removes the columns whose signs have changed, and says whether there were any.
    fn update(
        &mut self,
        design: &Design<'_, T>,
        set: &WorkingSet<'_, '_, T>,
        signs: Vec<i8>,
    ) -> bool {
        self.signs.resize(signs.len(), 0);
        let old = &self.signs;
        let mut tile = Matrix::default();
        for run in set.runs() {
            // A column whose sign has changed is added with its new sign, and subtracted with its old one.
            for (direction, side) in [(T::one(), &signs), (-T::one(), old)] {
                let is_changed = |&k: &usize| (side[k] != 0) & (signs[k] != old[k]);
                let changed: Vec<usize> = run.range.clone().filter(is_changed).collect();
                for part in changed.chunks(TILE) {
                    tile.reshape(run.x.rows(), 0);
                    for &k in part {
                        tile.push_column(run.x.column(k - run.range.start));
                    }
                    let weight = |&k: &usize| {
                        direction * run.factor * set.thresholds()[k] * T::of(side[k].into())
                    };
                    let weights: Vec<T> = part.iter().map(weight).collect();
                    tile.view()
                        .add_product(&weights, self.offsets.column_mut(run.view));
                    let gram = self.grams[run.view].view_mut();
                    design
                        .linalg()
                        .add_gram(gram, direction * run.factor.powi(2), tile.t());
                }
            }
        }
        self.grams.iter_mut().for_each(Matrix::mirror_lower);
        let has_changed = signs != self.signs;
        self.signs = signs;
        has_changed
    }

    /// L with LLᵀ = I + ρY_A Y_Aᵀ, where block (b, c) of Y_A Y_Aᵀ is Σⱼ h_bj h_cj Kⱼ. It is empty at ρ = 0.
    fn root(&self, search: &Search<'_, '_, T>) -> Option<Matrix<T>> {
        let n = self.offsets.rows();
        let h = contrasts::<T>(self.grams.len());
        let order = if search.rho > T::zero() {
            n * h.rows()
        } else {
            0
        };
        let mut matrix = Matrix::from_fn(order, order, |i, k| {
            let term = |(j, gram): (usize, &Matrix<T>)| {
                h[(i / n, j)] * h[(k / n, j)] * gram[(i % n, k % n)]
            };
            search.rho * self.grams.iter().enumerate().map(term).sum()
        });
        matrix.add_to_diagonal(T::one());
        search.design.linalg().cholesky(matrix)
    }

    /// The z = ρYv that goes with `u`.
    fn dual(&self, rho: T, root: &Matrix<T>, u: &[T]) -> Vec<T> {
        if root.rows() == 0 {
            return Vec::new();
        }
        let mut z = disagreement(&self.scores(u, &[]));
        vector::scale(&mut z, rho);
        vector::solve_cholesky(root, &mut z);
        z
    }

    /// Xⱼvⱼ for each view.
    fn scores(&self, u: &[T], z: &[T]) -> Vec<Vec<T>> {
        let a = adjusted_u(self.grams.len(), u, z);
        let view = |j: usize| {
            vector::difference(
                &self.grams[j].view().times(a.column(j)),
                self.offsets.column(j),
            )
        };
        (0..self.grams.len()).map(view).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::controls::Controls;
    use crate::lasso::soft_threshold;
    use crate::search::Point;
    use crate::testing::{assert_close, design, noise};

    #[test]
    fn the_scores_are_those_of_the_thresholded_v_after_each_change_of_signs() {
        let design = design(6, &[9, 7, 8]);
        let controls = Controls::default();
        let search = Search {
            design: &design,
            controls: &controls,
            weights: None,
            rho: 0.5,
            earlier: &noise(6, 0, 0),
        };
        let set = WorkingSet::new(&search, &[1.5; 3], &Point::at(Vec::new()));
        let mut active_set = ActiveSet::new(&design);
        for seed in 10..14 {
            let u = noise(6, 1, seed);
            let z = noise(12, 1, !seed);
            let g = set.adjusted_target(u.data(), z.data());
            assert!(active_set.update(&design, &set, signs(&g, set.thresholds())));
            let v: Vec<f64> = g.iter().map(|&g| soft_threshold(g, 0.75)).collect();
            assert_close(
                &active_set.scores(u.data(), z.data()).concat(),
                &design.scores(&[&v])[0].concat(),
            );
        }
    }
}
