//! The best that a subspace holds (Rayleigh–Ritz), and how far that is from Theorem 1.

use coca_traits::internal::{map, vector};
use coca_traits::{Matrix, Result, Scalar};

use super::slabs::Slabs;
use super::small_problem;
use super::subspace::Subspace;

/// Ritz pairs (λ, Qy): the components for the first ρ, then those for the next, and so on.
pub struct Ritz<T> {
    /// The ρ of each.
    pub rhos: Vec<T>,
    /// λ.
    pub values: Vec<T>,
    /// y.
    pub coordinates: Matrix<T>,
}

/// r = Gv − λ(I + ρYᵀY)v for each Ritz pair.
pub struct Residuals<T> {
    /// The block of r in each view.
    pub blocks: Vec<Slabs<T>>,
    /// The inner products of each view's blocks.
    pub grams: Vec<Matrix<T>>,
}

impl<T: Scalar> Ritz<T> {
    /// Solves CoCA exactly within the subspace.
    pub fn new(subspace: &Subspace<'_, '_, T>, rhos: &[f64], components: usize) -> Result<Self> {
        let mut ritz = Self {
            rhos: Vec::new(),
            values: Vec::new(),
            coordinates: Matrix::zeros(subspace.dimension(), 0),
        };
        for (&rho, pairs) in rhos
            .iter()
            .zip(small_problem::solve(subspace, rhos, components)?)
        {
            for pair in pairs {
                ritz.rhos.push(T::of(rho));
                ritz.values.push(pair.value);
                ritz.coordinates.push_column(&pair.vector);
            }
        }
        Ok(ritz)
    }

    /// Since YᵀY = M · blockdiag(G) − G, block j of r is that of (1 + ρλ)Gv − ρλM·Gvⱼ − λv, where vⱼ is v with zeros in
    /// the other views. It follows from GQ, with no pass.
    ///
    /// Each is divided by ‖QᵀGv‖, which keeps its squares in range.
    pub fn residuals(&self, subspace: &Subspace<'_, '_, T>) -> Residuals<T> {
        let views = subspace.members.len();
        let y = self.per_image(subspace);
        let rho_lambda = |k: usize| self.rhos[k] * self.values[k];
        let lambda_y = Matrix::from_fn(y.rows(), y.columns(), |i, k| self.values[k] * y[(i, k)]);
        let blocks = map(0..views, |view| {
            let mut weights = vec![T::one(); y.rows()];
            subspace.members[view]
                .iter()
                .for_each(|&i| weights[i] -= T::of(views as f64));
            let mixed = Matrix::from_fn(y.rows(), y.columns(), |i, k| {
                (T::one() + rho_lambda(k) * weights[i]) * y[(i, k)]
            });
            subspace.difference(view, &mixed, &lambda_y)
        });
        let grams = map(&blocks, |block| block.inner(subspace.linalg(), block, 0));
        Residuals { blocks, grams }
    }

    /// y/‖QᵀGQy‖.
    fn per_image(&self, subspace: &Subspace<'_, '_, T>) -> Matrix<T> {
        let mut scaled = self.coordinates.clone();
        for y in scaled.columns_mut() {
            vector::normalize(y);
            let length = vector::norm(&subspace.gram.view().times(y));
            vector::scale(y, length.recip());
        }
        scaled
    }

    /// ‖Gv‖/‖QᵀGv‖ for some pairs, which is at least 1.
    pub fn image_ratios(&self, subspace: &Subspace<'_, '_, T>, pairs: &[usize]) -> Vec<f64> {
        if pairs.is_empty() {
            return Vec::new();
        }
        let y = self.per_image(subspace).select_columns(pairs);
        let grams = map(0..subspace.members.len(), |view| {
            let image = subspace.image(view, &y);
            image.inner(subspace.linalg(), &image, 0)
        });
        lengths(&grams)
    }

    /// About what rounding leaves of each relative residual: ε times the terms that cancel in it.
    pub fn rounding(&self, subspace: &Subspace<'_, '_, T>) -> Vec<f64> {
        let y = self.per_image(subspace);
        let terms = T::epsilon() * vector::norm(subspace.gram.data());
        let views = T::of(subspace.members.len() as f64);
        let of_pair = |k: usize| {
            terms * vector::norm(y.column(k)) * (T::one() + self.rhos[k] * self.values[k] * views)
        };
        (0..y.columns()).map(|k| of_pair(k).as_f64()).collect()
    }

    /// The v of some pairs.
    pub fn loadings(&self, subspace: &Subspace<'_, '_, T>, pairs: &[usize]) -> Vec<Vec<T>> {
        let y = self.coordinates.select_columns(pairs);
        let mut loadings = vec![Vec::new(); pairs.len()];
        for view in 0..subspace.members.len() {
            loadings
                .iter_mut()
                .zip(subspace.lift(view, &y).to_columns())
                .for_each(|(v, own)| v.extend(own));
        }
        loadings
    }
}

/// The lengths of vectors whose blocks have these inner products.
pub fn lengths<T: Scalar>(grams: &[Matrix<T>]) -> Vec<f64> {
    (0..grams[0].rows())
        .map(|k| {
            grams
                .iter()
                .map(|gram| gram[(k, k)].as_f64())
                .sum::<f64>()
                .sqrt()
        })
        .collect()
}
