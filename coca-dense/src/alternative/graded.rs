//! The leading eigenpairs of A = G − diag(c), where the costs c may dwarf G by any factor.
//!
//! A backend finds eigenvalues only to within ε times the largest, so it would lose G beside the
//! costs. It is given (σI − A)⁻¹ instead (shift and invert), whose largest eigenvalues belong to those
//! of A just below σ. One σ cannot serve eigenvalues that are far apart. But with 0 ⪯ G ⪯ tI the k-th
//! lies in [−cₖ, t − cₖ] (Weyl's inequality), so the gaps in c cut the spectrum into bands that are
//! known beforehand, and each band gets its own σ.

use coca_traits::backend::Triangle;
use coca_traits::internal::Linalg;
use coca_traits::{Error, Matrix, Result, Scalar};

/// σ = `SHIFT` · t − cₖ for a band that starts at k, which is at least t above its eigenvalues.
const SHIFT: f64 = 2.0;

/// A gap in the costs of more than this many t starts a band. It leaves σ as far from the band above.
const BAND_GAP: f64 = 2.0 * SHIFT;

/// A = G − diag(c).
pub struct Graded<'g, T> {
    pub linalg: &'g Linalg<T>,
    /// G, which is positive semidefinite.
    pub gram: &'g Matrix<T>,
    /// t, which is at least ‖G‖₂.
    pub bound: T,
    /// c, from the least up.
    pub costs: &'g [T],
}

/// An eigenpair of A.
pub struct GradedPair<T> {
    pub value: T,
    pub vector: Vec<T>,
    /// How far the next eigenvalue lies below, even where `value` is too large to show it.
    pub gap: T,
    /// The least gap that rounding errors could not have made.
    pub resolution: T,
}

impl<T: Scalar> Graded<'_, T> {
    /// The first `count` eigenpairs, from the largest eigenvalue down.
    pub fn leading(&self, count: usize) -> Result<Vec<GradedPair<T>>> {
        let mut pairs = Vec::with_capacity(count);
        while pairs.len() < count {
            let start = pairs.len();
            let end = self.band_end(start);
            let shift = T::of(SHIFT) * self.bound - self.costs[start];
            let (inverted, vectors) = self.linalg.eigen(self.shifted_inverse(start)?)?;
            // σ − λ for the k-th eigenvalue λ. Those of the bands above are negative, and come last.
            let depth = |k: usize| inverted[k - start].max(T::min_positive_value()).recip();
            for k in start..end.min(count) {
                let gap = if k + 1 < end {
                    depth(k + 1) - depth(k)
                } else {
                    self.cost_gap(k)
                };
                let vector = vectors.column(k - start).to_vec();
                pairs.push(GradedPair {
                    value: shift - depth(k),
                    vector,
                    gap,
                    resolution: self.resolution(depth(k)),
                });
            }
        }
        Ok(pairs)
    }

    /// cₖ₊₁ − cₖ, which is infinite after the last.
    fn cost_gap(&self, k: usize) -> T {
        self.costs
            .get(k + 1)
            .map_or(T::infinity(), |&next| next - self.costs[k])
    }

    /// The index after the last of the band that begins at `start`.
    fn band_end(&self, start: usize) -> usize {
        let mut last = start;
        while self.cost_gap(last) <= T::of(BAND_GAP) * self.bound {
            last += 1;
        }
        last + 1
    }

    /// The inverse's eigenvalues are at most 1/t, and right to a few ε of that. Inverting one of them
    /// multiplies its error by `depth`².
    fn resolution(&self, depth: T) -> T {
        /// Covers the errors of two eigenvalues, each from a factorisation and a decomposition.
        const ROUNDINGS: f64 = 8.0;
        let relative_depth = (depth / self.bound).max(T::of(SHIFT));
        T::of(ROUNDINGS) * T::epsilon() * self.bound * relative_depth.powi(2)
    }

    /// σI − A for the band that begins at `start`. Only differences of costs enter, so G is not lost.
    fn shifted(&self, start: usize) -> Matrix<T> {
        // A greater difference moves no eigenvector by even ε², and could overflow.
        let limit = self.bound / T::epsilon().powi(2);
        let mut shifted = self.gram.clone().scaled(-T::one());
        for (i, &cost) in self.costs.iter().enumerate() {
            let difference = (cost - self.costs[start]).max(-limit).min(limit);
            shifted[(i, i)] += T::of(SHIFT) * self.bound + difference;
        }
        shifted
    }

    /// (σI − A)⁻¹ = L⁻ᵀDL⁻¹, with L and D as in [`signed_cholesky`].
    fn shifted_inverse(&self, start: usize) -> Result<Matrix<T>> {
        let order = self.costs.len();
        let root = signed_cholesky(self.linalg, self.shifted(start), start)
            .ok_or(Error::numerical("formulation 2"))?;
        let mut root_inverse = Matrix::diagonal(order, T::one());
        self.linalg
            .solve(root.view(), Triangle::Lower, root_inverse.view_mut());
        let mut inverse = self
            .linalg
            .lower_gram(root_inverse.block(start..order, 0..order));
        if start > 0 {
            self.linalg.add_gram(
                inverse.view_mut(),
                -T::one(),
                root_inverse.block(0..start, 0..order),
            );
        }
        inverse.mirror_lower();
        Ok(inverse)
    }
}

/// The lower triangular L with LDLᵀ = S, where D = diag(−I, I) begins with `negative` entries of −1.
///
/// S must be quasi-definite: its leading block of that order negative definite, and its trailing
/// block positive definite. It then needs no pivoting.
fn signed_cholesky<T: Scalar>(
    linalg: &Linalg<T>,
    s: Matrix<T>,
    negative: usize,
) -> Option<Matrix<T>> {
    if negative == 0 {
        return linalg.cholesky(s);
    }
    let top = 0..negative;
    let bottom = negative..s.rows();

    // L₁₁L₁₁ᵀ = −S₁₁.
    let first =
        linalg.cholesky(Matrix::copy_of(s.block(top.clone(), top.clone())).scaled(-T::one()))?;
    // L₂₁ᵀ = −L₁₁⁻¹S₁₂.
    let mut side = Matrix::copy_of(s.block(top.clone(), bottom.clone())).scaled(-T::one());
    linalg.solve(first.view(), Triangle::Lower, side.view_mut());
    // L₂₂L₂₂ᵀ = S₂₂ + L₂₁L₂₁ᵀ.
    let mut complement = Matrix::copy_of(s.block(bottom.clone(), bottom.clone()));
    linalg.add_gram(complement.view_mut(), T::one(), side.view());
    let second = linalg.cholesky(complement)?;

    let mut root = Matrix::zeros(s.rows(), s.rows());
    root.view_mut()
        .block(top.clone(), top.clone())
        .copy_from(first.view());
    root.view_mut()
        .block(bottom.clone(), top)
        .copy_from(side.t());
    root.view_mut()
        .block(bottom.clone(), bottom)
        .copy_from(second.view());
    Some(root)
}

#[cfg(test)]
mod tests {
    use coca_traits::internal::{Options, vector};

    use super::*;

    /// G has 2 on its diagonal and 1 elsewhere, so each 2 × 2 block has the eigenvalues 3 and 1.
    fn solve(costs: &[f64]) -> (Matrix<f64>, Vec<GradedPair<f64>>) {
        let linalg = Options::default().linalg().unwrap();
        let order = costs.len();
        let gram = Matrix::from_fn(order, order, |i, j| if i == j { 2.0 } else { 1.0 });
        let pairs = Graded {
            linalg: &linalg,
            gram: &gram,
            bound: order as f64 + 1.0,
            costs,
        }
        .leading(order)
        .unwrap();
        (gram, pairs)
    }

    #[test]
    fn every_band_satisfies_the_eigenvalue_equation() {
        let costs = [0.0, 1.0, 40.0, 45.0, 300.0];
        let (gram, pairs) = solve(&costs);
        for pair in &pairs {
            let image = gram.view().times(&pair.vector);
            let residual: Vec<f64> = (0..5)
                .map(|i| image[i] - (costs[i] + pair.value) * pair.vector[i])
                .collect();
            assert!(vector::norm(&residual) < 1e-12, "{residual:?}");
        }
        assert!(
            pairs
                .windows(2)
                .all(|pair| pair[0].value > pair[1].value + 1.0)
        );
    }

    #[test]
    fn equal_costs_of_any_size_leave_the_choice_to_the_gram_matrix() {
        for cost in [1e20, 1e300] {
            let (_, pairs) = solve(&[0.0, cost, cost, 3.0 * cost]);
            let half = 0.5f64.sqrt();
            assert!(vector::distance(&pairs[1].vector, &[0.0, half, half, 0.0]) < 1e-14);
            assert!(vector::distance(&pairs[2].vector, &[0.0, half, -half, 0.0]) < 1e-14);
            assert!((pairs[1].gap - 2.0).abs() < pairs[1].resolution);
        }
    }
}
