//! Products with Y and Yᵀ, taken through each view's scores so that Y need not be formed.
//!
//! Row block b of Y is [h_b1 X₁ … h_bM X_M], where h holds the [`contrasts`]. For two views that is [X₁ −X₂].

use coca_traits::internal::contrasts;
use coca_traits::{Matrix, Scalar};

/// Yv, from each view's scores Xⱼvⱼ.
pub fn disagreement<T: Scalar>(scores: &[Vec<T>]) -> Vec<T> {
    let rows = scores[0].len();
    let contrasts = contrasts::<T>(scores.len());
    let mut yv = vec![T::zero(); rows * contrasts.rows()];
    for (view, score) in scores.iter().enumerate() {
        for (block, &contrast) in yv.chunks_mut(rows).zip(contrasts.column(view)) {
            T::axpy(block, contrast, score);
        }
    }
    yv
}

/// In column j, the aⱼ = u − Σ_b h_bj z_b that makes Xⱼᵀaⱼ view j's part of g = Xᵀu − Yᵀz. An empty `z` counts as zero.
pub fn adjusted_u<T: Scalar>(views: usize, u: &[T], z: &[T]) -> Matrix<T> {
    let contrasts = contrasts::<T>(views);
    let mut a = Matrix::from_columns(u.len(), vec![u; views]);
    for view in 0..views {
        for (block, &contrast) in z.chunks(u.len()).zip(contrasts.column(view)) {
            T::axpy(a.column_mut(view), -contrast, block);
        }
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, dot, noise};

    #[test]
    fn its_square_is_the_sum_over_pairs_of_views() {
        // The pairs differ by 1, 3 and 2 in the first sample, and by 2, 2 and 0 in the second.
        let yv = disagreement(&[vec![1.0, 0.0], vec![2.0, 2.0], vec![4.0, 2.0]]);
        assert_close(&[dot(&yv, &yv)], &[14.0 + 8.0]);
    }

    #[test]
    fn adjusting_u_is_the_transposed_product() {
        let scores = noise(5, 3, 1);
        let by_view: Vec<Vec<f64>> = (0..3).map(|view| scores.column(view).to_vec()).collect();
        let u = noise(5, 1, 2);
        let z = noise(10, 1, 3);
        // vᵀg = uᵀXv − zᵀYv.
        let u_xv: f64 = by_view.iter().map(|score| dot(u.data(), score)).sum();
        let expected = u_xv - dot(z.data(), &disagreement(&by_view));
        assert_close(
            &[dot(adjusted_u(3, u.data(), z.data()).data(), scores.data())],
            &[expected],
        );
    }
}
