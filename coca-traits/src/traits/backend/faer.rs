//! The faer backend. It makes only low-level calls, as the others read a global thread setting.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt;
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::{evd, householder, triangular_solve};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::traits::RealField;
use faer::{Accum, Conj, Par};

use super::{Backend, Triangle};
use crate::support::parallel::ranges;
use crate::{MatMut, MatRef, Scalar};

/// The [faer](https://docs.rs/faer) backend, and the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Faer;

#[derive(Debug)]
struct Native;

forward!(Faer => Native);

fn read<T: Scalar>(a: MatRef<'_, T>) -> faer::MatRef<'_, T> {
    if !a.is_column_major() {
        return read(a.t()).transpose();
    }
    faer::MatRef::from_column_major_slice_with_stride(
        a.data(),
        a.rows(),
        a.columns(),
        a.strides().1,
    )
}

fn write<'a, T: Scalar>(a: &'a mut MatMut<'_, T>) -> faer::MatMut<'a, T> {
    let (rows, columns, stride) = (a.rows(), a.columns(), a.stride());
    faer::MatMut::from_column_major_slice_with_stride_mut(a.data(), rows, columns, stride)
}

impl<T: Scalar + RealField> Backend<T> for Native {
    fn product(&self, mut out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>, b: MatRef<'_, T>) {
        matmul(
            write(&mut out),
            Accum::Add,
            read(a),
            read(b),
            alpha,
            Par::Seq,
        );
    }

    fn gram(&self, mut out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>) {
        let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        triangular::matmul(
            write(&mut out),
            lower,
            Accum::Add,
            read(a.t()),
            full,
            read(a),
            full,
            alpha,
            Par::Seq,
        );
    }

    fn cholesky(&self, mut a: MatMut<'_, T>) -> bool {
        let scratch =
            llt::factor::cholesky_in_place_scratch::<T>(a.rows(), Par::Seq, Default::default());
        let mut buffer = MemBuffer::new(scratch);
        let stack = MemStack::new(&mut buffer);
        llt::factor::cholesky_in_place(
            write(&mut a),
            Default::default(),
            Par::Seq,
            stack,
            Default::default(),
        )
        .is_ok()
    }

    fn solve_triangular(&self, t: MatRef<'_, T>, triangle: Triangle, mut b: MatMut<'_, T>) {
        let solve = match triangle {
            Triangle::Lower => triangular_solve::solve_lower_triangular_in_place_with_conj,
            Triangle::Upper => triangular_solve::solve_upper_triangular_in_place_with_conj,
        };
        solve(read(t), Conj::No, write(&mut b), Par::Seq);
    }

    /// Built from faer's reflections, because its own QR drops a column that is independent by less
    /// than 16 · rows · ε of its norm.
    fn qr(&self, mut a: MatMut<'_, T>, q: Option<MatMut<'_, T>>) {
        let (rows, columns) = (a.rows(), a.columns());
        let width = columns.min(24);
        let mut factors = faer::Mat::<T>::zeros(width, columns);
        let mut buffer = MemBuffer::new(faer::linalg::temp_mat_scratch::<T>(width, columns));
        let stack = MemStack::new(&mut buffer);
        for panel in ranges(0..columns, width) {
            let (start, size) = (panel.start, panel.len());
            let mut factor = factors.get_mut(..size, panel.clone());
            reflect_panel(a.block(start..rows, panel), factor.rb_mut());
            let (basis, rest) = write(&mut a)
                .get_mut(start.., start..)
                .split_at_col_mut(size);
            householder::upgrade_householder_factor(factor.rb_mut(), basis.rb(), size, 1, Par::Seq);
            householder::apply_block_householder_transpose_on_the_left_in_place_with_conj(
                basis.rb(),
                factor.rb(),
                Conj::Yes,
                rest,
                Par::Seq,
                stack,
            );
        }
        if let Some(mut q) = q {
            let mut q = write(&mut q);
            q.fill(T::of(0.0));
            q.rb_mut().diagonal_mut().fill(T::of(1.0));
            householder::apply_block_householder_sequence_on_the_left_in_place_with_conj(
                read(a.view()),
                factors.as_ref(),
                Conj::No,
                q,
                Par::Seq,
                stack,
            );
        }
    }

    fn symmetric_eigen(&self, mut a: MatMut<'_, T>, values: &mut [T]) -> bool {
        let input = read(a.view()).to_owned();
        let vectors = evd::ComputeEigenvectors::Yes;
        let scratch =
            evd::self_adjoint_evd_scratch::<T>(a.rows(), vectors, Par::Seq, Default::default());
        let mut buffer = MemBuffer::new(scratch);
        let stack = MemStack::new(&mut buffer);
        let values = faer::ColMut::from_slice_mut(values).as_diagonal_mut();
        evd::self_adjoint_evd(
            input.as_ref(),
            values,
            Some(write(&mut a)),
            Par::Seq,
            stack,
            Default::default(),
        )
        .is_ok()
    }
}

/// Unblocked QR of a narrow panel. Reflection j is I − wwᵀ/τ with w = (1, tail of column j), and τ
/// goes on the diagonal of `factor`.
fn reflect_panel<T: Scalar + RealField>(mut panel: MatMut<'_, T>, mut factor: faer::MatMut<'_, T>) {
    let (rows, columns) = (panel.rows(), panel.columns());
    for j in 0..columns {
        let (mut first, mut rest) = panel.block(j..rows, j..columns).split(1);
        let (head, tail) = first.column(0).split_at_mut(1);
        let tau = householder::make_householder_in_place(
            &mut head[0],
            faer::ColMut::from_slice_mut(tail),
        )
        .tau;
        factor[(j, j)] = tau;
        for k in 0..rest.columns() {
            let column = rest.column(k);
            let weight = -(column[0] + T::dot(tail, &column[1..])) / tau;
            column[0] += weight;
            T::axpy(&mut column[1..], weight, tail);
        }
    }
}
