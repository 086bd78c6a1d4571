//! The operator that separates components when ρ is large.
//!
//! C = I − ρH has the eigenvalues 1/(1 + ρλ), so its inverse spreads out what H crowds together.
//! But the subtraction loses every digit as ρ grows. With τ = 1/(ρM), Zⱼ = UⱼTⱼ and Δ = Σ(I − UⱼUⱼᵀ),
//!
//! ρM²C = Δ/τ + Σ Uⱼ(τI + TⱼTⱼᵀ)⁻¹Uⱼᵀ
//!
//! is a sum of positive terms. Δ is zero on the scores that every view can produce, and in a basis
//! that makes those zeros exact the formula is accurate for every ρ, even ρ = ∞.

use coca_traits::backend::Triangle;
use coca_traits::internal::{Linalg, Pivoted, map, vector};
use coca_traits::{Matrix, Scalar};

/// (ρM²C)⁻¹, whose eigenvalues are (λ + 1/ρ)/M².
pub struct Inverse<T> {
    /// B, if `root` is not in the standard basis.
    basis: Option<Matrix<T>>,
    /// L with LLᵀ = Bᵀ(ρM²C)B.
    root: Matrix<T>,
}

impl<T: Scalar> Inverse<T> {
    /// By the subtraction, for a moderate ρ. H is the sum of the Gram matrices of `halves`.
    pub fn by_subtraction(linalg: &Linalg<T>, halves: &[&Matrix<T>], rho: T) -> Option<Self> {
        let scale = rho * T::of(halves.len() as f64).powi(2);
        let mut c = Matrix::diagonal(halves[0].columns(), scale);
        halves.iter().for_each(|half| linalg.add_gram(c.view_mut(), -scale * rho, half.view()));
        Some(Self { basis: None, root: linalg.cholesky(c)? })
    }

    pub fn apply(&self, x: &[T]) -> Vec<T> {
        let mut y = self.basis.as_ref().map_or_else(|| x.to_vec(), |basis| basis.t().times(x));
        vector::solve_cholesky(&self.root, &mut y);
        match &self.basis {
            Some(basis) => basis.view().times(&y),
            None => y,
        }
    }
}

/// The part of the formula that does not depend on ρ.
pub struct Agreement<T> {
    /// B. Its last columns span the scores on which the views agree perfectly.
    basis: Matrix<T>,
    /// R with RᵀR = BᵀΔB. It is exactly zero on those last columns.
    conflict: Matrix<T>,
    /// UⱼᵀB and Tⱼ.
    views: Vec<(Matrix<T>, Matrix<T>)>,
}

impl<T: Scalar> Agreement<T> {
    pub fn new(linalg: &Linalg<T>, reduced: &[Matrix<T>]) -> Self {
        let (order, count) = (reduced[0].rows(), reduced.len() as f64);
        let factors = map(reduced, |z| linalg.qr(z.clone()));
        let mut delta = Matrix::diagonal(order, T::of(count));
        factors.iter().for_each(|(u, _)| linalg.add_gram(delta.view_mut(), -T::one(), u.t()));
        let rounding = T::epsilon() * T::of(8.0 * count * (order as f64).sqrt());
        let root = Pivoted::cholesky(linalg, delta, rounding, order);

        // In pivot order Δ = LLᵀ with L = [L₁; L₂], and B = [I, −L₁⁻ᵀL₂ᵀ; 0, I] gives LᵀB = [L₁ᵀ, 0].
        let rank = root.rank();
        let top = root.lower.block(0..rank, 0..rank);
        let mut coupling = Matrix::copy_of(root.lower.block(rank..order, 0..rank).t());
        linalg.solve(top.t(), Triangle::Upper, coupling.view_mut());
        let mut basis = Matrix::zeros(order, order);
        for j in 0..order {
            basis[(root.order[j], j)] = T::one();
            if j >= rank {
                (0..rank).for_each(|i| basis[(root.order[i], j)] = -coupling[(i, j - rank)]);
            }
        }
        let mut conflict = Matrix::copy_of(top.t());
        conflict.reshape(rank, order);
        let views = map(factors, |(u, t)| (linalg.product(u.t(), basis.view()), t));
        Self { basis, conflict, views }
    }

    /// The dimension of the scores that every view can produce.
    pub fn perfect(&self) -> usize {
        self.conflict.columns() - self.conflict.rows()
    }

    /// The inverse at ρ > 0. At ρ = ∞ it is zero off the perfectly agreeing scores.
    pub fn inverse(&self, linalg: &Linalg<T>, rho: T) -> Inverse<T> {
        let tau = (rho * T::of(self.views.len() as f64)).recip();
        let order = self.basis.rows();
        let columns = if rho.is_finite() { 0..order } else { self.conflict.rows()..order };
        let mut terms = map(&self.views, |(projected, t)| {
            let mut term = Matrix::copy_of(projected.view().column_range(columns.clone()));
            linalg.solve(linalg.ridge_root(tau, T::one(), t.t()).view(), Triangle::Lower, term.view_mut());
            term
        });
        if rho.is_finite() {
            terms.insert(0, self.conflict.clone().scaled(tau.sqrt().recip()));
        }
        let r = linalg.triangle(Matrix::stack(&terms.iter().map(Matrix::view).collect::<Vec<_>>()));
        Inverse { basis: Some(Matrix::copy_of(self.basis.view().column_range(columns))), root: Matrix::copy_of(r.t()) }
    }
}
