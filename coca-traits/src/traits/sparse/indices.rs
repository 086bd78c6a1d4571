//! The integer types that a sparse matrix can be indexed by.

use pulp::bytemuck::{Pod, cast_slice};

use crate::traits::scalar::Indices;

/// `i32`, `u32`, `i64`, `u64` or `usize`. The trait is sealed.
pub trait SparseIndex: Sealed {}

/// No other crate can name this trait.
pub trait Sealed: Pod + Send + Sync {
    /// The index, or for a negative one a number beyond every matrix.
    fn position(self) -> usize;
}

macro_rules! index_types {
    ($($integer:ty),*) => {$(
        impl SparseIndex for $integer {}

        impl Sealed for $integer {
            #[inline(always)]
            fn position(self) -> usize {
                usize::try_from(self).unwrap_or(usize::MAX)
            }
        }
    )*};
}

index_types!(i32, u32, i64, u64, usize);

/// Indices that are known not to be negative, so that only their width matters.
pub fn unsigned<I: SparseIndex>(indices: &[I]) -> Indices<'_> {
    if size_of::<I>() == 4 {
        Indices::Narrow(cast_slice(indices))
    } else {
        Indices::Wide(cast_slice(indices))
    }
}
