//! The alternation in n dimensions, for when it selects many more features than there are samples.
//!
//! While the signs s of v stay the same, v = Xᵀu − Yᵀz − ts on the active columns A. So view j's scores are
//! Kⱼaⱼ − bⱼ, with Kⱼ = X_A X_Aᵀ and bⱼ = X_A ts over its own columns and aⱼ as in [`patterns`], and an iteration
//! reads no data. That only gives a guess of u and z, which a real iteration then checks.

use coca_traits::internal::{contrasts, vector};
use coca_traits::{Matrix, Scalar};

use crate::alternation::Search;
use crate::lasso::signs;
use crate::survey::patterns;
use crate::working_set::WorkingSet;

/// How far u may move before the signs are brought up to date.
const REACH: f64 = 0.1;

/// The most updates of the signs in one guess, and the most iterations between two of them.
const LIMITS: (usize, usize) = (20, 200);

/// Kⱼ and bⱼ for the signs of a working set.
pub struct Shortcut<T> {
    signs: Vec<i8>,
    grams: Vec<Matrix<T>>,
    offsets: Matrix<T>,
}

impl<T: Scalar> Shortcut<T> {
    /// With no column active.
    pub fn new(rows: usize, views: usize) -> Self {
        Self { signs: Vec::new(), grams: vec![Matrix::zeros(rows, rows); views], offsets: Matrix::zeros(rows, views) }
    }

    /// Whether `v` has so many features that passes over them cost more than n × n matrices.
    pub fn pays(rows: usize, views: usize, v: &[T]) -> bool {
        v.iter().filter(|&&v| v != T::zero()).count() >= 16 * rows * (views - 1)
    }

    /// The u and z that the alternation on `set` is heading for from these.
    pub fn guess(
        &mut self,
        search: &Search<'_, '_, T>,
        set: &WorkingSet<'_, '_, T>,
        (mut u, mut z): (Vec<T>, Vec<T>),
    ) -> Option<(Vec<T>, Vec<T>)> {
        let settled = T::of(search.controls.tolerance * 0.01).max(T::epsilon() * T::of(8.0));
        let mut arrived = false;
        for _ in 0..LIMITS.0 {
            if !self.update(search, set, signs(&set.adjusted_target(&u, &z), &set.thresholds)) && arrived {
                break;
            }
            let (root, start) = (self.root(search)?, u.clone());
            for _ in 0..LIMITS.1 {
                z = self.dual(search, &root, &u);
                let next = search.orthogonalized(vector::sum(&self.scores(&u, &z))).0;
                arrived = vector::distance(&next, &u) <= settled;
                if arrived || vector::distance(&u, &start) > T::of(REACH) {
                    break;
                }
                u = next;
            }
        }
        (vector::is_finite(&u) && vector::is_finite(&z)).then_some((u, z))
    }

    /// Adds and removes the columns whose signs have changed, and says whether there were any.
    fn update(&mut self, search: &Search<'_, '_, T>, set: &WorkingSet<'_, '_, T>, signs: Vec<i8>) -> bool {
        self.signs.resize(signs.len(), 0);
        let (old, mut tile) = (&self.signs, Matrix::default());
        for run in set.runs() {
            for (sign, from) in [(T::one(), &signs), (-T::one(), old)] {
                let changed: Vec<usize> =
                    run.range.clone().filter(|&k| (from[k] != 0) & (signs[k] != old[k])).collect();
                for part in changed.chunks(256) {
                    tile.reshape(run.x.rows(), 0);
                    part.iter().for_each(|&k| tile.push_column(run.x.column(k - run.range.start)));
                    let weight = |&k: &usize| sign * run.factor * set.thresholds[k] * T::of(from[k].into());
                    let weights: Vec<T> = part.iter().map(weight).collect();
                    tile.view().add_product(&weights, self.offsets.column_mut(run.view));
                    search.design.linalg().add_gram(
                        self.grams[run.view].view_mut(),
                        sign * run.factor.powi(2),
                        tile.t(),
                    );
                }
            }
        }
        self.grams.iter_mut().for_each(Matrix::mirror_lower);
        std::mem::replace(&mut self.signs, signs) != self.signs
    }

    /// L with LLᵀ = I + ρY_A Y_Aᵀ, whose block (b, c) is Σⱼ h_bj h_cj Kⱼ.
    fn root(&self, search: &Search<'_, '_, T>) -> Option<Matrix<T>> {
        let (n, h) = (self.offsets.rows(), contrasts::<T>(self.grams.len()));
        let order = if search.rho > T::zero() { n * h.rows() } else { 0 };
        let mut matrix = Matrix::from_fn(order, order, |i, k| {
            let terms =
                self.grams.iter().enumerate().map(|(j, gram)| h[(i / n, j)] * h[(k / n, j)] * gram[(i % n, k % n)]);
            search.rho * terms.sum()
        });
        matrix.add_to_diagonal(T::one());
        search.design.linalg().cholesky(matrix)
    }

    /// The z = ρYv that goes with `u`.
    fn dual(&self, search: &Search<'_, '_, T>, root: &Matrix<T>, u: &[T]) -> Vec<T> {
        if root.rows() == 0 {
            return Vec::new();
        }
        let mut z = crate::working_set::disagreement(&self.scores(u, &[]));
        vector::scale(&mut z, search.rho);
        vector::solve_cholesky(root, &mut z);
        z
    }

    /// Xⱼvⱼ for each view.
    fn scores(&self, u: &[T], z: &[T]) -> Vec<Vec<T>> {
        let a = patterns(self.grams.len(), u, z);
        let view = |j: usize| vector::difference(&self.grams[j].view().times(a.column(j)), self.offsets.column(j));
        (0..self.grams.len()).map(view).collect()
    }
}
