//! How a view stood in its file, for the summary.

use coca::Scalar;

use crate::input::aside::Reason;
use crate::input::axis::Axis;
use crate::input::table::Table;

pub struct Source {
    pub sample_axis: Axis,
    /// Whether the file names its samples.
    pub has_names: bool,
    /// The samples in the file, whether or not the other files have them.
    pub samples: usize,
    /// The samples in use that the file does not have, under `--union`.
    pub lacking: usize,
    /// The names of the rows, and of the columns, that are not data.
    pub rows_left_out: Vec<String>,
    pub columns_left_out: Vec<String>,
}

impl Source {
    /// `positions` are those of the samples in use.
    pub fn of<T: Scalar>(table: &Table<T>, positions: &[usize]) -> Self {
        let samples = table.numbers.count(table.sample_axis()) - table.numbers.added_samples;
        let left_out = |axis: Axis| {
            let asides = table
                .asides
                .iter()
                .filter(|aside| aside.axis == axis && aside.reason != Reason::AboveHeader);
            asides.map(|aside| aside.name.clone()).collect()
        };
        Self {
            sample_axis: table.sample_axis(),
            has_names: table.samples().is_some(),
            samples,
            lacking: positions
                .iter()
                .filter(|&&position| position >= samples)
                .count(),
            rows_left_out: left_out(Axis::Rows),
            columns_left_out: left_out(Axis::Columns),
        }
    }
}
