//! Rank-revealing Cholesky and QR. The backends lack them, or pivot by different rules.

use super::{Linalg, vector};
use crate::support::parallel::ranges;
use crate::{Matrix, Scalar};

/// A factor L of a symmetric S = LLᵀ, with as many columns as S has rank.
#[derive(Clone, Debug)]
pub struct Pivoted<T> {
    /// L with its rows in pivot order, which makes it lower trapezoidal.
    pub lower: Matrix<T>,
    /// Row i of `lower` is row `order[i]` of L.
    pub order: Vec<usize>,
}

impl<T: Scalar> Pivoted<T> {
    /// Factors S, given by its lower triangle, until `max_rank` or a pivot of at most `least_pivot`.
    pub fn cholesky(linalg: &Linalg<T>, mut s: Matrix<T>, least_pivot: T, max_rank: usize) -> Self {
        let n = s.rows();
        let mut order: Vec<usize> = (0..n).collect();
        let mut pivots: Vec<T> = (0..n).map(|i| s[(i, i)]).collect();
        let mut rank = 0;
        'panels: for panel in ranges(0..max_rank.min(n), 48) {
            for j in panel.clone() {
                let best = j + vector::argmax(&pivots[j..]);
                if pivots[best] <= least_pivot {
                    break 'panels;
                }
                swap_symmetric(&mut s, j, best);
                order.swap(j, best);
                pivots.swap(j, best);
                // Earlier panels have been subtracted already, but not this one's columns.
                let (done, mut rest) = s.view_mut().split(j);
                let (done, column) = (done.view(), &mut rest.column(0)[j..]);
                vector::add_combination(
                    column,
                    (panel.start..j).map(|k| (-done[(j, k)], &done.column(k)[j..])),
                );
                column[0] = pivots[j];
                vector::scale(column, pivots[j].sqrt().recip());
                pivots[j..]
                    .iter_mut()
                    .zip(&*column)
                    .for_each(|(pivot, &l)| *pivot -= l * l);
                rank += 1;
            }
            let (done, mut rest) = s.view_mut().split(panel.end);
            let below = done.view().block(panel.end..n, panel.clone());
            linalg.add_gram(
                rest.block(panel.end..n, 0..n - panel.end),
                -T::one(),
                below.t(),
            );
        }
        s.reshape(n, rank);
        s.keep_lower();
        Self { lower: s, order }
    }

    /// L with LLᵀ = S, from the lower triangle of a Gram matrix S whose columns have any lengths. It ends where only
    /// rounding is left.
    pub fn of_gram(linalg: &Linalg<T>, s: Matrix<T>) -> Matrix<T> {
        let (lengths, order) = (Self::lengths(&s), s.rows());
        Self::of_gram_against(linalg, s, &lengths, Self::ROUNDINGS, order)
    }

    /// The rounding error of a Gram matrix that is one product.
    pub const ROUNDINGS: f64 = 4.0;

    /// The lengths of the columns whose Gram matrix is `s`.
    pub fn lengths(s: &Matrix<T>) -> Vec<T> {
        (0..s.rows())
            .map(|j| s[(j, j)].max(T::zero()).sqrt())
            .collect()
    }

    /// [`of_gram`](Self::of_gram) up to `max_rank`, where column j has so many `roundings` of `lengths[j]` as its error.
    pub fn of_gram_against(
        linalg: &Linalg<T>,
        mut s: Matrix<T>,
        lengths: &[T],
        roundings: f64,
        max_rank: usize,
    ) -> Matrix<T> {
        let order = s.rows();
        let inverses: Vec<T> = lengths
            .iter()
            .map(|&l| if l > T::zero() { l.recip() } else { l })
            .collect();
        for (column, &own) in s.columns_mut().zip(&inverses) {
            column
                .iter_mut()
                .zip(&inverses)
                .for_each(|(entry, &inverse)| *entry = *entry * inverse * own);
        }
        let rounding = T::epsilon() * T::of(roundings * (order as f64).sqrt());
        let mut root = Self::cholesky(linalg, s, rounding, max_rank).into_unpermuted();
        for column in root.columns_mut() {
            column
                .iter_mut()
                .zip(lengths)
                .for_each(|(entry, &length)| *entry *= length);
        }
        root
    }

    /// Factors S = AᵀA by Householder QR of `a`, until `max_rank` or until no column has more than
    /// `least_norm` left.
    pub fn qr(mut a: Matrix<T>, least_norm: T, max_rank: usize) -> Self {
        let (rows, n) = (a.rows(), a.columns());
        let mut order: Vec<usize> = (0..n).collect();
        let mut rank = 0;
        for j in 0..max_rank.min(n).min(rows) {
            let norms: Vec<T> = (j..n).map(|k| vector::norm(&a.column(k)[j..])).collect();
            let best = vector::argmax(&norms);
            if norms[best] <= least_norm {
                break;
            }
            (0..rows).for_each(|i| a.data_mut().swap(i + j * rows, i + (j + best) * rows));
            order.swap(j, j + best);
            // I − 2wwᵀ sends column j to a multiple of the first axis.
            let mut w = a.column(j)[j..].to_vec();
            let head = w[0];
            w[0] += norms[best].copysign(head);
            vector::normalize(&mut w);
            for k in j..n {
                let column = &mut a.column_mut(k)[j..];
                T::axpy(column, T::of(-2.0) * T::dot(&w, column), &w);
            }
            rank += 1;
        }
        let mut lower = Matrix::copy_of(a.block(0..rank, 0..n).t());
        lower.keep_lower();
        Self { lower, order }
    }

    /// The rank found.
    pub fn rank(&self) -> usize {
        self.lower.columns()
    }

    /// L, with its rows in their original order.
    pub fn unpermuted(&self) -> Matrix<T> {
        let mut l = Matrix::zeros(self.order.len(), self.rank());
        for j in 0..self.rank() {
            let column = l.column_mut(j);
            self.order
                .iter()
                .zip(self.lower.column(j))
                .for_each(|(&i, &value)| column[i] = value);
        }
        l
    }

    /// [`unpermuted`](Self::unpermuted), without a copy.
    pub fn into_unpermuted(mut self) -> Matrix<T> {
        for j in 0..self.rank() {
            let in_pivot_order = self.lower.column(j).to_vec();
            let column = self.lower.column_mut(j);
            self.order
                .iter()
                .zip(in_pivot_order)
                .for_each(|(&i, value)| column[i] = value);
        }
        self.lower
    }

    /// An x with Lᵀx = `w`, which is zero off the pivot rows.
    pub fn solve_transposed(&self, w: &[T]) -> Vec<T> {
        let mut pivot_rows = w.to_vec();
        vector::solve_lower_transposed(&self.lower, &mut pivot_rows);
        let mut x = vec![T::zero(); self.order.len()];
        self.order
            .iter()
            .zip(pivot_rows)
            .for_each(|(&i, value)| x[i] = value);
        x
    }

    /// The w with Lw = `x`, for an x in the range of L.
    pub fn solve(&self, x: &[T]) -> Vec<T> {
        let mut w: Vec<T> = self.order[..self.rank()].iter().map(|&i| x[i]).collect();
        vector::solve_lower(&self.lower, &mut w);
        w
    }
}

/// Exchanges rows and columns `i` ≤ `j` of a symmetric matrix held in its lower triangle.
fn swap_symmetric<T: Scalar>(s: &mut Matrix<T>, i: usize, j: usize) {
    let n = s.rows();
    let data = s.data_mut();
    (0..i).for_each(|k| data.swap(i + k * n, j + k * n));
    (i + 1..j).for_each(|k| data.swap(k + i * n, j + k * n));
    (j + 1..n).for_each(|k| data.swap(k + i * n, k + j * n));
    data.swap(i + i * n, j + j * n);
}
