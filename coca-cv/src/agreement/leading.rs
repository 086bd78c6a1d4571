//! The leading principal components of a view that is too large to factorise.

use coca_traits::internal::Design;
use coca_traits::{Matrix, Result, Scalar};
use rand::RngExt;

use crate::random::stream;

/// Multiplications by G. After two, a factor that stands clear of the noise is all but wholly in the span.
const POWERS: usize = 2;

/// XQ, where the `width` orthonormal columns of Q span about the leading loadings of one view.
///
/// It is Halko, Martinsson and Tropp's (2011) subspace iteration. Its start has a row for each feature, so reordering the
/// samples only reorders the result.
pub fn leading_scores<T: Scalar>(
    design: &Design<'_, T>,
    view: usize,
    width: usize,
) -> Result<Matrix<T>> {
    let own = design.only(view);
    let mut rng = stream(0, view);
    let mut basis = Matrix::from_fn(own.columns(), width, |_, _| {
        T::of(rng.random_range(-1.0..1.0))
    });
    for _ in 0..POWERS {
        let image = own.pass(&[columns(&basis)])?;
        (basis, _) = own.linalg().qr(image);
    }
    Ok(Matrix::from_columns(
        own.rows(),
        own.view_scores(0, &columns(&basis)),
    ))
}

fn columns<T: Scalar>(matrix: &Matrix<T>) -> Vec<&[T]> {
    (0..matrix.columns()).map(|k| matrix.column(k)).collect()
}
