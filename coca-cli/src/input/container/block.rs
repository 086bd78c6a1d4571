//! Some rows of a container's matrix, in memory.

use anyhow::Result;
use coca::Scalar;
use coca_traits::internal::memory::{self, bytes_of};

use super::sparse_rows::SparseRows;
use crate::input::axis::Axis;
use crate::input::numbers::Numbers;

pub enum Block<T> {
    /// One row after another.
    Dense {
        width: usize,
        values: Vec<T>,
    },
    Sparse(SparseRows<T>),
}

impl<T: Scalar> Block<T> {
    pub fn is_sparse(&self) -> bool {
        matches!(self, Self::Sparse(_))
    }

    /// The values that are stored.
    pub fn values_mut(&mut self) -> &mut [T] {
        match self {
            Self::Dense { values, .. } | Self::Sparse(SparseRows { values, .. }) => values,
        }
    }

    /// The row and the column of one of those.
    pub fn position(&self, place: usize) -> (usize, usize) {
        match self {
            Self::Dense { width, .. } => (place / width, place % width),
            Self::Sparse(rows) => (
                rows.offsets.partition_point(|&start| start <= place) - 1,
                rows.indices[place] as usize,
            ),
        }
    }

    /// A copy of some columns, which ascend.
    pub fn select(&self, columns: &[usize]) -> Result<Self> {
        match self {
            Self::Sparse(rows) => rows.select(columns).map(Self::Sparse),
            Self::Dense { width, values } => {
                let height = values.len() / width;
                memory::require("a view of it", bytes_of::<T>(height, columns.len()))?;
                let mut kept = Vec::with_capacity(height * columns.len());
                values
                    .chunks(*width)
                    .for_each(|row| kept.extend(columns.iter().map(|&column| row[column])));
                Ok(Self::Dense {
                    width: columns.len(),
                    values: kept,
                })
            }
        }
    }

    /// As [`select`](Self::select), without a copy.
    pub fn retain(&mut self, columns: &[usize]) {
        match self {
            Self::Sparse(rows) if columns.len() < rows.width => rows.retain(columns),
            Self::Dense { width, values } if columns.len() < *width => {
                let mut is_kept = vec![false; *width];
                columns.iter().for_each(|&column| is_kept[column] = true);
                let mut is_kept = is_kept.iter().cycle();
                values.retain(|_| is_kept.next() == Some(&true));
                *width = columns.len();
            }
            _ => {}
        }
    }

    pub fn into_numbers(self) -> coca::Result<Numbers<T>> {
        match self {
            Self::Dense { width, values } => Ok(Numbers::new(values, width, Axis::Rows)),
            Self::Sparse(rows) => rows.into_matrix().map(Numbers::from),
        }
    }
}
