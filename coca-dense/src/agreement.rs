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

/// The rounding error of Δ's pivots, in units of Mε√n: each view adds that of a QR and of a product.
const PIVOT_ROUNDING: f64 = 8.0;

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
        for half in halves {
            linalg.add_gram(c.view_mut(), -scale * rho, half.view());
        }
        Some(Self {
            basis: None,
            root: linalg.cholesky(c)?,
        })
    }

    /// B(LLᵀ)⁻¹Bᵀx.
    pub fn apply(&self, x: &[T]) -> Vec<T> {
        let Some(basis) = &self.basis else {
            let mut y = x.to_vec();
            vector::solve_cholesky(&self.root, &mut y);
            return y;
        };
        let mut y = basis.t().times(x);
        vector::solve_cholesky(&self.root, &mut y);
        basis.view().times(&y)
    }
}

/// One view's part of the formula.
struct ViewTerm<T> {
    /// UⱼᵀB.
    projected: Matrix<T>,
    /// Tⱼ.
    triangle: Matrix<T>,
}

/// The part of the formula that does not depend on ρ.
pub struct Agreement<T> {
    /// B. Its last columns span the scores on which the views agree perfectly.
    basis: Matrix<T>,
    /// R with RᵀR = BᵀΔB. It is exactly zero on those last columns.
    conflict: Matrix<T>,
    views: Vec<ViewTerm<T>>,
}

impl<T: Scalar> Agreement<T> {
    pub fn new(linalg: &Linalg<T>, reduced: &[Matrix<T>]) -> Self {
        let order = reduced[0].rows();
        let count = reduced.len() as f64;
        let factors = map(reduced, |z| linalg.qr(z.clone()));

        let mut delta = Matrix::diagonal(order, T::of(count));
        for (u, _) in &factors {
            linalg.add_gram(delta.view_mut(), -T::one(), u.t());
        }
        let rounding = T::epsilon() * T::of(PIVOT_ROUNDING * count * (order as f64).sqrt());
        let root = Pivoted::cholesky(linalg, delta, rounding, order);

        let basis = separating_basis(linalg, &root);
        // LᵀB = [L₁ᵀ, 0].
        let rank = root.rank();
        let mut conflict = Matrix::copy_of(root.lower.block(0..rank, 0..rank).t());
        conflict.reshape(rank, order);
        let views = map(factors, |(u, triangle)| ViewTerm {
            projected: linalg.product(u.t(), basis.view()),
            triangle,
        });
        Self {
            basis,
            conflict,
            views,
        }
    }

    /// The dimension of the scores that every view can produce.
    pub fn perfect(&self) -> usize {
        self.conflict.columns() - self.conflict.rows()
    }

    /// The inverse at ρ > 0. At ρ = ∞ it is zero off the perfectly agreeing scores.
    pub fn inverse(&self, linalg: &Linalg<T>, rho: T) -> Inverse<T> {
        let tau = (rho * T::of(self.views.len() as f64)).recip();
        let order = self.basis.rows();
        let columns = if rho.is_finite() {
            0..order
        } else {
            self.conflict.rows()..order
        };

        // The sum is never formed: QR of its terms' stacked square roots gives its factor.
        let mut roots = map(&self.views, |view| {
            let ridge = linalg.ridge_root(tau, T::one(), view.triangle.t());
            let mut root = Matrix::copy_of(view.projected.view().column_range(columns.clone()));
            linalg.solve(ridge.view(), Triangle::Lower, root.view_mut());
            root
        });
        if rho.is_finite() {
            roots.insert(0, self.conflict.clone().scaled(tau.sqrt().recip()));
        }
        let r = linalg.triangle(Matrix::stack(
            &roots.iter().map(Matrix::view).collect::<Vec<_>>(),
        ));
        Inverse {
            basis: Some(Matrix::copy_of(self.basis.view().column_range(columns))),
            root: Matrix::copy_of(r.t()),
        }
    }
}

/// A basis whose last columns span the null space of Δ = LLᵀ. In pivot order L = [L₁; L₂], and the
/// basis is B = [I, −L₁⁻ᵀL₂ᵀ; 0, I].
fn separating_basis<T: Scalar>(linalg: &Linalg<T>, root: &Pivoted<T>) -> Matrix<T> {
    let order = root.lower.rows();
    let rank = root.rank();
    let mut coupling = Matrix::copy_of(root.lower.block(rank..order, 0..rank).t());
    linalg.solve(
        root.lower.block(0..rank, 0..rank).t(),
        Triangle::Upper,
        coupling.view_mut(),
    );

    let mut basis = Matrix::zeros(order, order);
    for j in 0..order {
        basis[(root.order[j], j)] = T::one();
    }
    for j in rank..order {
        for i in 0..rank {
            basis[(root.order[i], j)] = -coupling[(i, j - rank)];
        }
    }
    basis
}

#[cfg(test)]
mod tests {
    use coca_traits::internal::Options;

    use super::*;

    #[test]
    fn at_an_infinite_rho_only_the_shared_score_remains() {
        let linalg = Options::default().linalg().unwrap();
        let views = [
            [[2.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
            [[1.0, 0.0, 0.0], [0.0, 0.0, 3.0]],
        ];
        let agreement = Agreement::new(
            &linalg,
            &views.map(|columns| Matrix::from_fn(3, 2, |i, j| columns[j][i])),
        );
        assert_eq!(agreement.perfect(), 1);
        // On the first axis the sum is 1/2² + 1/1².
        let image = agreement
            .inverse(&linalg, f64::INFINITY)
            .apply(&[1.0, 1.0, 1.0]);
        assert!(
            vector::distance(&image, &[0.8, 0.0, 0.0]) < 1e-15,
            "{image:?}"
        );
    }
}
