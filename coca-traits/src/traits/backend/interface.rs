//! What a backend must do.

use std::fmt::Debug;
use std::sync::Arc;

use crate::support::parallel::ranges;
use crate::{MatMut, MatRef, Scalar};

/// The half of a square matrix that holds a triangular one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Triangle {
    /// The diagonal and what lies below it.
    Lower,
    /// The diagonal and what lies above it.
    Upper,
}

/// A dense linear algebra library.
///
/// Each operation runs on the calling thread: the solvers cut up the work and spread it over
/// threads themselves. They pass only finite, non-empty matrices of matching shapes, normalise a
/// matrix before asking for its eigenvalues, and fix orders and signs afterwards.
pub trait Backend<T: Scalar>: Debug + Send + Sync {
    /// `out += alpha · a · b`.
    fn product(&self, out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>, b: MatRef<'_, T>);

    /// `out += alpha · aᵀa` on the lower triangle. The rest of `out` may be overwritten.
    fn gram(&self, mut out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>) {
        let order = a.columns();
        // Panels this wide keep a product efficient, and waste little work above the diagonal.
        let panels = order.div_ceil(96);
        for panel in ranges(0..order, order.div_ceil(panels)) {
            let below = panel.start..order;
            let left = a.column_range(below.clone()).t();
            let right = a.column_range(panel.clone());
            self.product(out.block(below, panel), alpha, left, right);
        }
    }

    /// Replaces the lower triangle of the symmetric `a` by L, where LLᵀ = `a`, and returns whether
    /// `a` is positive definite. The rest of `a` is not read, and may be overwritten.
    fn cholesky(&self, a: MatMut<'_, T>) -> bool;

    /// Replaces `b` by `t⁻¹b`, reading only the given triangle of `t`.
    fn solve_triangular(&self, t: MatRef<'_, T>, triangle: Triangle, b: MatMut<'_, T>);

    /// Factors `a` = QR, without pivoting, where `a` has at least as many rows as columns.
    ///
    /// R replaces the upper triangle of `a`, whose rest may be overwritten. `q`, if given, has the
    /// shape of `a` and receives Q. A nearly dependent column must not be treated as dependent.
    fn qr(&self, a: MatMut<'_, T>, q: Option<MatMut<'_, T>>);

    /// Replaces the symmetric `a` by its eigenvectors, writes the eigenvalues in the same order
    /// (any order will do), and returns whether the iteration converged. Errors of about ε times
    /// the largest entry are good enough.
    fn symmetric_eigen(&self, a: MatMut<'_, T>, values: &mut [T]) -> bool;

    /// The same library for `f64`. [`Moments`](crate::Moments) are kept in `f64`, so an `f32` fit to them factors them
    /// with this, or with the default backend if there is none.
    fn in_double_precision(&self) -> Option<Arc<dyn Backend<f64>>> {
        None
    }
}

/// Lets a backend be borrowed, shared or chosen at run time.
macro_rules! through_pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Scalar, B: Backend<T> + ?Sized> Backend<T> for $pointer {
            fn product(&self, out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>, b: MatRef<'_, T>) {
                B::product(self, out, alpha, a, b)
            }

            fn gram(&self, out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>) {
                B::gram(self, out, alpha, a)
            }

            fn cholesky(&self, a: MatMut<'_, T>) -> bool {
                B::cholesky(self, a)
            }

            fn solve_triangular(&self, t: MatRef<'_, T>, triangle: Triangle, b: MatMut<'_, T>) {
                B::solve_triangular(self, t, triangle, b)
            }

            fn qr(&self, a: MatMut<'_, T>, q: Option<MatMut<'_, T>>) {
                B::qr(self, a, q)
            }

            fn symmetric_eigen(&self, a: MatMut<'_, T>, values: &mut [T]) -> bool {
                B::symmetric_eigen(self, a, values)
            }

            fn in_double_precision(&self) -> Option<Arc<dyn Backend<f64>>> {
                B::in_double_precision(self)
            }
        }
    )*};
}

through_pointers!(&B, Box<B>, Arc<B>);
