//! The optimality conditions of all columns, without reading most of them.

use coca_traits::internal::{Design, contrasts, map, vector};
use coca_traits::{Matrix, Scalar};

/// For each view the aⱼ = u − Σ_b h_bj z_b that makes Xⱼᵀaⱼ its part of g = Xᵀu − Yᵀz.
pub fn patterns<T: Scalar>(views: usize, u: &[T], z: &[T]) -> Matrix<T> {
    let contrasts = contrasts::<T>(views);
    let mut patterns = Matrix::from_columns(u.len(), vec![u; views]);
    for view in 0..views {
        for (block, &contrast) in z.chunks(u.len()).zip(contrasts.column(view)) {
            T::axpy(patterns.column_mut(view), -contrast, block);
        }
    }
    patterns
}

/// g on all columns at some patterns. At others nearby, it can have moved only a little.
#[derive(Debug)]
pub struct Survey<T> {
    patterns: Matrix<T>,
    pub g: Vec<T>,
}

impl<T: Scalar> Survey<T> {
    /// Reads all the data.
    pub fn new(design: &Design<'_, T>, patterns: Matrix<T>) -> Self {
        Self { g: design.transposed_by_view(&patterns), patterns }
    }

    /// Each column of `view`, with the most that its |g| can be at `pattern`: |xᵀa| ≤ |xᵀa₀| + ‖x‖‖a − a₀‖.
    pub fn bounds(&self, design: &Design<'_, T>, view: usize, pattern: &[T]) -> impl Iterator<Item = (usize, T)> {
        let (moved, span) = (vector::distance(pattern, self.patterns.column(view)), design.span(view));
        let known = self.g[span.clone()].iter().zip(&design.squared_norms()[span.clone()]);
        span.zip(known.map(move |(g, norm)| g.abs() + norm.sqrt() * moved))
    }
}

/// xᵀa for each of `columns`.
pub fn inspect<T: Scalar>(design: &Design<'_, T>, columns: &[usize], pattern: &[T]) -> Vec<T> {
    let tile = |columns: &[usize]| design.gather(columns.iter().copied()).t().times(pattern);
    map(columns.chunks(4096), |share| share.chunks(128).flat_map(tile).collect::<Vec<_>>()).concat()
}
