//! Where the missing entries are.

use super::design::{Block, Design};
use crate::{Matrix, Scalar};

/// A missing entry, by its row and its column among the kept ones of a view.
pub type Gap = (usize, usize);

impl<T: Scalar> Block<'_, T> {
    /// The gaps, in order of rows.
    pub fn gaps(&self) -> Vec<Gap> {
        let (mut gaps, mut tile) = (Vec::new(), Matrix::default());
        for (chunk, columns) in self.kept.chunks(16).enumerate().filter(|_| self.has_gaps) {
            tile.reshape(self.view.rows(), columns.len());
            self.view.read(0..tile.rows(), columns, &mut tile.view_mut());
            let places = tile.data().iter().enumerate().filter(|(_, x)| x.is_nan()).map(|(place, _)| place);
            gaps.extend(places.map(|place| (place % tile.rows(), 16 * chunk + place / tile.rows())));
        }
        gaps.sort_unstable();
        gaps
    }
}

impl<T: Scalar> Design<'_, T> {
    /// This design with `fills` in the `gaps` of each view, listed one view after another.
    pub(crate) fn filled(&self, gaps: &[Vec<Gap>], fills: &[T]) -> Self {
        let mut fills = fills.iter();
        let view = |(view, gaps): (usize, &Vec<Gap>)| {
            let mut x = self.gather(self.span(view));
            gaps.iter().zip(&mut fills).for_each(|(&gap, &fill)| x[gap] = fill);
            x
        };
        self.stand_in(gaps.iter().enumerate().map(view).collect()).measured()
    }
}
