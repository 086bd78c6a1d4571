//! One view's ridge regression, and its term ZⱼAⱼ⁻¹Zⱼᵀ of the operator H of `spectrum.rs`.

use coca_traits::backend::Triangle;
use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{Linalg, vector};
use coca_traits::{Matrix, Result, Scalar};

/// The factors of Zⱼ's regression.
pub struct Ridge<T> {
    /// L with LLᵀ = Aⱼ. At ρ = ∞ it is the limit of Aⱼ/ρ, which makes H the limit of ρH.
    root: Matrix<T>,
    /// L⁻¹Zⱼᵀ, whose Gram matrix is the term.
    pub half: Matrix<T>,
}

impl<T: Scalar> Ridge<T> {
    /// The memory of the factors, for a Zⱼ of this shape.
    pub fn bytes((rows, columns): (usize, usize)) -> f64 {
        bytes_of::<T>(rows + columns, columns)
    }

    /// The term for Aⱼ = αI + βZⱼᵀZⱼ.
    pub fn new(linalg: &Linalg<T>, z: &Matrix<T>, alpha: T, beta: T) -> Result<Self> {
        let bytes = Self::bytes((z.rows(), z.columns()));
        memory::require("an exact fit", bytes)?;
        let root = linalg.ridge_root(alpha, beta, z.view());
        if is_ill_conditioned(&root) {
            drop(root);
            // The two blocks, their stack, Q, and the factors themselves.
            memory::require("an exact fit to nearly dependent data", 4.0 * bytes)?;
            return Ok(Self::by_qr(linalg, z, alpha, beta));
        }
        let mut half = Matrix::copy_of(z.t());
        // At ρ = 0, L is I.
        if beta > T::zero() {
            linalg.solve(root.view(), Triangle::Lower, half.view_mut());
        }
        Ok(Self { root, half })
    }

    /// Takes L⁻¹Zⱼᵀ from Q of [√β Zⱼ; √α I] = QLᵀ. Solving for it would cost the regression the square
    /// of Zⱼ's condition number, as in the seminormal equations.
    fn by_qr(linalg: &Linalg<T>, z: &Matrix<T>, alpha: T, beta: T) -> Self {
        let top = z.clone().scaled(beta.sqrt());
        let bottom = Matrix::diagonal(z.columns(), alpha.sqrt());
        let (q, r) = linalg.qr(Matrix::stack(&[top.view(), bottom.view()]));
        let half =
            Matrix::copy_of(q.block(0..z.rows(), 0..z.columns()).t()).scaled(beta.sqrt().recip());
        Self {
            root: Matrix::copy_of(r.t()),
            half,
        }
    }

    /// `factor` · Aⱼ⁻¹Zⱼᵀu.
    pub fn regress(&self, u: &[T], factor: T) -> Vec<T> {
        let mut w = self.half.view().times(u);
        vector::solve_lower_transposed(&self.root, &mut w);
        vector::scale(&mut w, factor);
        w
    }
}

/// Whether a pivot of LLᵀ has lost half of the digits of its diagonal entry.
fn is_ill_conditioned<T: Scalar>(root: &Matrix<T>) -> bool {
    (0..root.rows()).any(|i| {
        let diagonal: T = (0..=i).map(|j| root[(i, j)].powi(2)).sum();
        root[(i, i)].powi(2) < T::epsilon().sqrt() * diagonal
    })
}
