//! nalgebra's sparse matrices, borrowed.

use nalgebra_sparse::{CscMatrix, CsrMatrix};

use crate::{Error, Result, Scalar, SparseRef};

impl<'a, T: Scalar> TryFrom<&'a CsrMatrix<T>> for SparseRef<'a, T> {
    type Error = Error;

    fn try_from(matrix: &'a CsrMatrix<T>) -> Result<Self> {
        Self::by_rows(
            matrix.nrows(),
            matrix.ncols(),
            matrix.row_offsets(),
            matrix.col_indices(),
            matrix.values(),
        )
    }
}

impl<'a, T: Scalar> TryFrom<&'a CscMatrix<T>> for SparseRef<'a, T> {
    type Error = Error;

    fn try_from(matrix: &'a CscMatrix<T>) -> Result<Self> {
        Self::by_columns(
            matrix.nrows(),
            matrix.ncols(),
            matrix.col_offsets(),
            matrix.row_indices(),
            matrix.values(),
        )
    }
}

#[cfg(test)]
mod tests {
    use nalgebra_sparse::CooMatrix;

    use super::*;

    #[test]
    fn both_orders_are_borrowed() {
        let triplets =
            CooMatrix::try_from_triplets(2, 3, vec![1, 0, 0], vec![1, 2, 0], vec![2.0, 1.0, 5.0])
                .unwrap();

        let by_rows = CsrMatrix::from(&triplets);
        let borrowed = SparseRef::try_from(&by_rows).unwrap();
        assert_eq!((borrowed.rows(), borrowed.columns()), (2, 3));
        assert_eq!(
            Vec::from_iter(borrowed.entries()),
            [(0, 0, 5.0), (0, 2, 1.0), (1, 1, 2.0)]
        );
        assert!(std::ptr::eq(borrowed.values, by_rows.values()));

        let by_columns = CscMatrix::from(&triplets);
        let borrowed = SparseRef::try_from(&by_columns).unwrap();
        assert_eq!((borrowed.rows(), borrowed.columns()), (2, 3));
        assert_eq!(
            Vec::from_iter(borrowed.entries()),
            [(0, 0, 5.0), (1, 1, 2.0), (0, 2, 1.0)]
        );
    }
}
