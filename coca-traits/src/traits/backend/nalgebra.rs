//! The nalgebra backend.
//!
//! Only nalgebra's `gemm` has a fast kernel, so Cholesky and the triangular solve recurse on it and
//! leave just small blocks to nalgebra's own.

use nalgebra::{Cholesky, DMatrixView, DMatrixViewMut, Dyn, RealField, SymmetricEigen, U1};

use super::{Backend, Triangle};
use crate::{MatMut, MatRef, Scalar};

/// The [nalgebra](https://docs.rs/nalgebra) backend.
#[derive(Clone, Copy, Debug, Default)]
pub struct Nalgebra;

#[derive(Debug)]
struct Native;

forward!(Nalgebra => Native);

/// The order below which recursion stops.
const LEAF: usize = 16;

type Strided<'a, T> = DMatrixView<'a, T, Dyn, Dyn>;

fn read<T: Scalar>(a: MatRef<'_, T>) -> Strided<'_, T> {
    let (down, right) = a.strides();
    Strided::from_slice_with_strides(a.data(), a.rows(), a.columns(), down, right)
}

fn write<'a, T: Scalar>(a: &'a mut MatMut<'_, T>) -> DMatrixViewMut<'a, T> {
    let (rows, columns, stride) = (Dyn(a.rows()), Dyn(a.columns()), Dyn(a.stride()));
    DMatrixViewMut::from_slice_with_strides_generic(a.data(), rows, columns, U1, stride)
}

fn gemm<T: Scalar + RealField>(
    mut out: DMatrixViewMut<'_, T>,
    alpha: T,
    a: Strided<'_, T>,
    b: Strided<'_, T>,
) {
    if out.nrows().min(out.ncols()).min(a.ncols()) > 5 {
        out.gemm(alpha, &a, &b, T::of(1.0));
    } else {
        // Small products take a loop that overruns a view whose row stride is not 1.
        out.gemm(alpha, &a.clone_owned(), &b.clone_owned(), T::of(1.0));
    }
}

fn solve<T: Scalar + RealField>(
    t: Strided<'_, T>,
    triangle: Triangle,
    mut b: DMatrixViewMut<'_, T>,
) {
    let order = t.nrows();
    if order <= LEAF {
        return match triangle {
            Triangle::Lower => t.clone_owned().solve_lower_triangular_unchecked_mut(&mut b),
            Triangle::Upper => t.clone_owned().solve_upper_triangular_unchecked_mut(&mut b),
        };
    }
    let (first, second) = match triangle {
        Triangle::Lower => (0..order / 2, order / 2..order),
        Triangle::Upper => (order / 2..order, 0..order / 2),
    };
    let (mut known, mut rest) = b.rows_range_pair_mut(first.clone(), second.clone());
    solve(
        t.view_range(first.clone(), first.clone()),
        triangle,
        known.as_view_mut(),
    );
    gemm(
        rest.as_view_mut(),
        T::of(-1.0),
        t.view_range(second.clone(), first),
        known.as_view(),
    );
    solve(
        t.view_range(second.clone(), second),
        triangle,
        rest.as_view_mut(),
    );
}

impl<T: Scalar + RealField> Backend<T> for Native {
    fn product(&self, mut out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>, b: MatRef<'_, T>) {
        gemm(write(&mut out), alpha, read(a), read(b));
    }

    fn cholesky(&self, mut a: MatMut<'_, T>) -> bool {
        let order = a.rows();
        if order <= LEAF {
            let factor = Cholesky::new(read(a.view()).clone_owned());
            return factor
                .map(|factor| write(&mut a).copy_from(factor.l_dirty()))
                .is_some();
        }
        let (top, bottom) = (0..order / 2, order / 2..order);
        if !self.cholesky(a.block(top.clone(), top.clone())) {
            return false;
        }
        // L₂₁ᵀ = L₁₁⁻¹A₂₁ᵀ, and L₂₂ is the factor of A₂₂ − L₂₁L₂₁ᵀ.
        let mut side = crate::Matrix::copy_of(a.view().block(bottom.clone(), top.clone()).t());
        self.solve_triangular(
            a.view().block(top.clone(), top.clone()),
            Triangle::Lower,
            side.view_mut(),
        );
        a.block(bottom.clone(), top).copy_from(side.t());
        self.gram(
            a.block(bottom.clone(), bottom.clone()),
            T::of(-1.0),
            side.view(),
        );
        self.cholesky(a.block(bottom.clone(), bottom))
    }

    fn solve_triangular(&self, t: MatRef<'_, T>, triangle: Triangle, mut b: MatMut<'_, T>) {
        solve(read(t), triangle, write(&mut b));
    }

    fn qr(&self, mut a: MatMut<'_, T>, q: Option<MatMut<'_, T>>) {
        let qr = read(a.view()).clone_owned().qr();
        if let Some(mut q) = q {
            write(&mut q).copy_from(&qr.q());
        }
        let columns = a.columns();
        write(&mut a).rows_mut(0, columns).copy_from(&qr.unpack_r());
    }

    fn symmetric_eigen(&self, mut a: MatMut<'_, T>, values: &mut [T]) -> bool {
        /// Keeps tiny eigenvalues from underflowing to NaN in the rotations. It is of the size of the
        /// largest entry, 1, so the eigenvalues stay right to ε of the largest, which is all that solvers
        /// may rely on. It is not 1 itself, as −1 is a common eigenvalue.
        const SHIFT: f64 = 1.25;
        /// An eigenvalue takes two or three steps, but without a limit the iteration may never end.
        const STEPS_PER_EIGENVALUE: usize = 100;

        let order = a.rows();
        let shifted =
            read(a.view()) + nalgebra::DMatrix::from_diagonal_element(order, order, T::of(SHIFT));
        let tolerance = <T as num_traits::Float>::epsilon();
        let Some(eigen) = SymmetricEigen::try_new(shifted, tolerance, STEPS_PER_EIGENVALUE * order)
        else {
            return false;
        };
        write(&mut a).copy_from(&eigen.eigenvectors);
        values.copy_from_slice(eigen.eigenvalues.add_scalar(T::of(-SHIFT)).as_slice());
        true
    }
}
