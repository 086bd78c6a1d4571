//! How one file writes its cells.

use coca::Scalar;

use crate::input::gaps::Gaps;
use crate::input::notation::Notation;

pub struct Cells {
    pub notation: Notation,
    pub gaps: Gaps,
    /// Whether most rows start as comments do, as with samples called `#1` and `#2`, and so none is commented out.
    pub names_start_as_comments: bool,
}

impl Cells {
    /// A finite number, or NaN for a gap.
    #[inline]
    pub fn value<T: Scalar>(&self, cell: &[u8]) -> Option<T> {
        match self.notation.parse(cell) {
            Some(value) if self.gaps.has_code(value) => Some(T::nan()),
            Some(value) if T::of(value).is_finite() => Some(T::of(value)),
            _ if self.gaps.has(cell) => Some(T::nan()),
            _ => None,
        }
    }
}
