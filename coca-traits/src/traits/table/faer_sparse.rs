//! faer's sparse matrices, borrowed.

use faer::Index;
use faer::sparse::{
    SparseColMat, SparseColMatMut, SparseColMatRef, SparseRowMat, SparseRowMatMut, SparseRowMatRef,
};

use crate::support::error::require;
use crate::{Error, Parameter, Result, Scalar, SparseIndex, SparseRef};

/// Borrows the matrix. It must be compressed, with no spare room between its columns, and their indices must ascend.
impl<'a, I: Index + SparseIndex, T: Scalar> TryFrom<SparseColMatRef<'a, I, T>>
    for SparseRef<'a, T>
{
    type Error = Error;

    fn try_from(matrix: SparseColMatRef<'a, I, T>) -> Result<Self> {
        let pattern = matrix.symbolic();
        let offsets = pattern.col_ptr();
        let has_spare_room = pattern.col_nnz().is_some_and(|counts| {
            let mut columns = offsets.windows(2).zip(counts);
            columns.any(|(ends, &count)| ends[1] - ends[0] != count)
        });
        let subject = Parameter::Sparse.called("a sparse matrix of faer");
        require(
            !has_spare_room,
            subject,
            "compressed",
            "stored with spare room between its rows or columns",
        )?;
        Self::by_columns(
            pattern.nrows(),
            pattern.ncols(),
            offsets,
            pattern.row_idx(),
            matrix.val(),
        )
    }
}

/// Borrows the matrix. It must be compressed, with no spare room between its rows, and their indices must ascend.
impl<'a, I: Index + SparseIndex, T: Scalar> TryFrom<SparseRowMatRef<'a, I, T>>
    for SparseRef<'a, T>
{
    type Error = Error;

    fn try_from(matrix: SparseRowMatRef<'a, I, T>) -> Result<Self> {
        Self::try_from(matrix.transpose()).map(Self::t)
    }
}

/// Converts a reference to each type by way of the view that `rb` gives.
macro_rules! through_views {
    ($($matrix:ty),*) => {$(
        impl<'a, I: Index + SparseIndex, T: Scalar> TryFrom<&'a $matrix> for SparseRef<'a, T> {
            type Error = Error;

            fn try_from(matrix: &'a $matrix) -> Result<Self> {
                Self::try_from(faer::reborrow::Reborrow::rb(matrix))
            }
        }
    )*};
}

through_views!(SparseColMat<I, T>, SparseColMatRef<'_, I, T>, SparseColMatMut<'_, I, T>);
through_views!(SparseRowMat<I, T>, SparseRowMatRef<'_, I, T>, SparseRowMatMut<'_, I, T>);

#[cfg(test)]
mod tests {
    use faer::sparse::{SymbolicSparseColMat, Triplet};

    use super::*;

    #[test]
    fn both_orders_and_their_views_are_borrowed() {
        let entries = [(0, 0, 5.0), (1, 1, 2.0), (0, 2, 1.0)];
        let triplets =
            entries.map(|(row, column, value)| Triplet::new(row as u32, column as u32, value));
        let by_columns = SparseColMat::<u32, f64>::try_new_from_triplets(2, 3, &triplets).unwrap();
        let by_rows = by_columns.to_row_major().unwrap();
        let borrowed = [
            (SparseRef::try_from(&by_columns), by_columns.val()),
            (SparseRef::try_from(by_columns.as_ref()), by_columns.val()),
            (SparseRef::try_from(&by_rows), by_rows.val()),
            (SparseRef::try_from(by_rows.as_ref()), by_rows.val()),
        ];
        for (matrix, values) in borrowed {
            let matrix = matrix.unwrap();
            assert_eq!(
                (matrix.rows(), matrix.columns(), matrix.entries().len()),
                (2, 3, 3)
            );
            assert!(matrix.entries().all(|entry| entries.contains(&entry)));
            assert!(std::ptr::eq(matrix.values, values));
        }
    }

    #[test]
    fn spare_room_and_disorder_are_refused() {
        let refusal = |counts, indices| {
            let pattern = SymbolicSparseColMat::<usize>::new_unsorted_checked(
                3,
                2,
                vec![0, 2, 3],
                counts,
                indices,
            );
            SparseRef::try_from(&SparseColMat::new(pattern, vec![1.0_f32; 3]))
                .err()
                .map(|error| error.to_string())
        };
        assert_eq!(refusal(Some(vec![2, 1]), vec![0, 2, 1]), None);
        assert!(
            refusal(Some(vec![1, 1]), vec![0, 2, 1])
                .unwrap()
                .contains("must be compressed")
        );
        assert!(
            refusal(None, vec![2, 0, 1])
                .unwrap()
                .contains("must be ascending")
        );
    }
}
