//! A [`Backend`] with what the solvers need besides: owned results, empty matrices, threads, order and signs.

use std::any::Any;
use std::sync::Arc;

use super::vector;
use crate::support::parallel::map;
use crate::traits::backend::{Backend, Triangle, default_backend};
use crate::{Error, MatMut, MatRef, Matrix, Result, Scalar};

/// Multiply-adds above which an operation is cut into panels for the threads.
const PARALLEL_WORK: usize = 1 << 27;

/// Columns in such a panel.
const PANEL: usize = 256;

/// A backend, with the operations that the solvers call.
#[derive(Clone, Debug)]
pub struct Linalg<T>(pub Arc<dyn Backend<T>>);

/// The least relative Cholesky pivot that is trusted. It leaves two thirds of the digits.
pub(super) fn trusted_pivot<T: Scalar>() -> T {
    T::epsilon().cbrt()
}

fn panel_width(columns: usize, work_per_column: usize) -> usize {
    if columns.saturating_mul(work_per_column) > PARALLEL_WORK {
        PANEL
    } else {
        columns
    }
}

impl<T: Scalar> Linalg<T> {
    /// This backend for `f64`, or the default one if it serves only `f32`.
    pub fn in_double_precision(&self) -> Result<Linalg<f64>> {
        if let Some(same) = (self as &dyn Any).downcast_ref::<Linalg<f64>>() {
            return Ok(same.clone());
        }
        let backend = self.0.in_double_precision().or_else(default_backend);
        backend.map(Linalg).ok_or(Error::NoBackend)
    }

    /// `out += alpha · a · b`.
    pub fn add_product(&self, out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>, b: MatRef<'_, T>) {
        assert!(out.rows() == a.rows() && a.columns() == b.rows() && b.columns() == out.columns());
        if a.rows() * a.columns() > 0 {
            let panels = out.panels(panel_width(b.columns(), a.rows() * a.columns()));
            map(panels, |(columns, out)| {
                self.0.product(out, alpha, a, b.column_range(columns))
            });
        }
    }

    /// `a · b`.
    pub fn product(&self, a: MatRef<'_, T>, b: MatRef<'_, T>) -> Matrix<T> {
        let mut out = Matrix::zeros(a.rows(), b.columns());
        self.add_product(out.view_mut(), T::one(), a, b);
        out
    }

    /// `out += alpha · aᵀa`, on the lower triangle only.
    pub fn add_gram(&self, out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>) {
        let order = a.columns();
        assert!(out.rows() == order && out.columns() == order);
        if a.rows() > 0 {
            map(
                out.panels(panel_width(order, a.rows() * order / 2)),
                |(columns, mut out)| {
                    let (width, below, panel) = (
                        columns.len(),
                        columns.end..order,
                        a.column_range(columns.clone()),
                    );
                    self.0.gram(out.block(columns, 0..width), alpha, panel);
                    if !below.is_empty() {
                        self.0.product(
                            out.block(below.clone(), 0..width),
                            alpha,
                            a.column_range(below).t(),
                            panel,
                        );
                    }
                },
            );
        }
    }

    /// The lower triangle of `aᵀa`.
    pub fn lower_gram(&self, a: MatRef<'_, T>) -> Matrix<T> {
        let mut out = Matrix::zeros(a.columns(), a.columns());
        self.add_gram(out.view_mut(), T::one(), a);
        out
    }

    /// `aᵀa`.
    pub fn gram(&self, a: MatRef<'_, T>) -> Matrix<T> {
        let mut out = self.lower_gram(a);
        out.mirror_lower();
        out
    }

    /// The lower triangular L with LLᵀ = `a`, read from its lower triangle, if `a` is positive definite.
    pub fn cholesky(&self, mut a: Matrix<T>) -> Option<Matrix<T>> {
        (a.rows() == 0 || self.0.cholesky(a.view_mut())).then(|| {
            a.keep_lower();
            a
        })
    }

    /// [`cholesky`](Self::cholesky), if no pivot is below the share `least` of its diagonal entry.
    pub fn cholesky_above(&self, a: Matrix<T>, least: T) -> Option<Matrix<T>> {
        let bounds: Vec<T> = (0..a.rows()).map(|i| a[(i, i)] * least).collect();
        self.cholesky(a).filter(|l| {
            bounds
                .iter()
                .enumerate()
                .all(|(i, &bound)| l[(i, i)].powi(2) >= bound)
        })
    }

    /// Replaces `b` by `t⁻¹b`.
    pub fn solve(&self, t: MatRef<'_, T>, triangle: Triangle, b: MatMut<'_, T>) {
        assert!(t.rows() == t.columns() && t.rows() == b.rows());
        if t.rows() > 0 {
            let width = panel_width(b.columns(), t.rows() * t.rows() / 2);
            map(b.panels(width), |(_, b)| {
                self.0.solve_triangular(t, triangle, b)
            });
        }
    }

    /// The square R of `a` = QR, where `a` has at least as many rows as columns.
    pub fn triangle(&self, a: Matrix<T>) -> Matrix<T> {
        self.factor_qr(a, None)
    }

    /// Q and R of `a` = QR, where `a` has at least as many rows as columns.
    pub fn qr(&self, a: Matrix<T>) -> (Matrix<T>, Matrix<T>) {
        let mut q = Matrix::zeros(a.rows(), a.columns());
        let r = self.factor_qr(a, Some(q.view_mut()));
        (q, r)
    }

    fn factor_qr(&self, mut a: Matrix<T>, q: Option<MatMut<'_, T>>) -> Matrix<T> {
        let order = a.columns();
        assert!(a.rows() >= order);
        if order > 0 {
            self.0.qr(a.view_mut(), q);
        }
        Matrix::from_fn(
            order,
            order,
            |i, j| if i <= j { a[(i, j)] } else { T::zero() },
        )
    }

    /// The lower triangular L with LLᵀ = αI + β aᵀa.
    ///
    /// Cholesky gives it unless the pivots show that squaring `a` lost too many digits; then QR of
    /// [√β a; √α I] does.
    pub fn ridge_root(&self, alpha: T, beta: T, a: MatRef<'_, T>) -> Matrix<T> {
        let mut matrix = Matrix::diagonal(a.columns(), alpha);
        if beta > T::zero() {
            self.add_gram(matrix.view_mut(), beta, a);
        }
        self.cholesky_above(matrix, trusted_pivot())
            .unwrap_or_else(|| self.ridge_root_by_qr(alpha, beta, a))
    }

    /// [`ridge_root`](Self::ridge_root) by its slow and accurate route.
    pub fn ridge_root_by_qr(&self, alpha: T, beta: T, a: MatRef<'_, T>) -> Matrix<T> {
        let top = Matrix::copy_of(a).scaled(beta.sqrt());
        let stacked = Matrix::stack(&[
            top.view(),
            Matrix::diagonal(a.columns(), alpha.sqrt()).view(),
        ]);
        Matrix::copy_of(self.triangle(stacked).t())
    }

    /// The eigenvalues of the symmetric `a` from the largest down, and its eigenvectors, each
    /// oriented by [`vector::orient`].
    pub fn eigen(&self, a: Matrix<T>) -> Result<(Vec<T>, Matrix<T>)> {
        let (order, size) = (a.rows(), vector::max_abs(a.data()));
        let failure = || Error::numerical("an eigendecomposition");
        if !vector::is_finite(a.data()) {
            return Err(failure());
        }
        let mut values = vec![T::zero(); order];
        if size < T::min_positive_value() {
            return Ok((values, Matrix::diagonal(order, T::one())));
        }
        // Backends deflate by an absolute tolerance.
        let mut vectors = a.scaled(size.recip());
        if !self.0.symmetric_eigen(vectors.view_mut(), &mut values)
            || !vector::is_finite(vectors.data())
        {
            return Err(failure());
        }
        let ranking = vector::descending(&values);
        let mut vectors = vectors.select_columns(&ranking);
        (0..order).for_each(|j| vector::orient(vectors.column_mut(j)));
        Ok((ranking.iter().map(|&j| values[j] * size).collect(), vectors))
    }
}
