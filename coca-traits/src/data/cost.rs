//! What the two routes cost, in multiply-adds of a dense product. Two cores do about 3·10¹⁰ of those in a second.

use super::design::Design;
use super::mode::Mode;
use crate::support::error::require;
use crate::support::memory::{self, bytes_of};
use crate::{Parameter, Result, Scalar};

/// What a pass spends on reading an entry, and then on each component.
const PER_ENTRY: [f64; 2] = [30.0, 8.0];

/// What the iterative solver spends on a feature between passes, and then on each pair of components.
const PER_FEATURE: [f64; 2] = [1000.0, 150.0];

/// The exact route factors matrices of order m = min(n, p). That costs this multiple of m³.
const CUBES: f64 = 1.0;

/// The number of m × m matrices that it usually holds.
const SQUARES: f64 = 4.0;

/// Exact work on sparse data is refused beyond this, which is some minutes.
const MOST_EXACT_WORK: f64 = 5e12;

impl<T: Scalar> Design<'_, T> {
    /// Whether some view is sparse or the data is streamed, so that a dense copy would take memory that the data does not.
    pub fn is_sparse(&self) -> bool {
        self.is_streamed() || self.blocks.iter().any(|block| block.view.is_sparse())
    }

    /// The number of rows that a pass reads.
    pub fn data_rows(&self) -> usize {
        match &self.mode {
            Mode::Streamed(source) => source.samples(),
            _ => self.rows(),
        }
    }

    /// The work of an exact fit.
    pub fn exact_work(&self) -> f64 {
        let rows = self.data_rows() as f64;
        let columns = self.columns() as f64;
        // Passes can give only the Gram matrix of the columns.
        let order = if self.is_streamed() {
            columns
        } else {
            rows.min(columns)
        };
        rows * columns * order / 2.0 + CUBES * order.powi(3)
    }

    /// The work of one iteration of the iterative solver.
    pub fn pass_work(&self) -> f64 {
        let entries = match &self.mode {
            Mode::Streamed(source) => source.entries(),
            _ => self
                .blocks
                .iter()
                .map(|block| block.view.entries_read())
                .sum(),
        };
        let components = self.components as f64;
        let reading = entries * (PER_ENTRY[0] + PER_ENTRY[1] * components);
        reading
            + self.columns() as f64 * (PER_FEATURE[0] + PER_FEATURE[1] * components * components)
    }

    fn has_time_for_exact_fit(&self) -> bool {
        !self.is_sparse() || self.exact_work() <= MOST_EXACT_WORK
    }

    /// Whether there is the time and the memory for an exact fit.
    pub fn affords_exact_fit(&self) -> bool {
        let order = self.data_rows().min(self.columns());
        self.has_time_for_exact_fit() && memory::fits(SQUARES * bytes_of::<T>(order, order))
    }

    /// Refuses an exact fit to sparse data that would take too long.
    pub fn check_exact_work(&self) -> Result<()> {
        let requirement = format_args!(
            "iterative for sparse data of {} samples and {} features, whose dense factor would take {:.0e} operations \
             (only CoCA at a finite rho has that route; screening to fewer features also helps)",
            self.data_rows(),
            self.columns(),
            self.exact_work()
        );
        require(
            self.has_time_for_exact_fit(),
            Parameter::Route,
            requirement,
            "exact",
        )
    }
}
