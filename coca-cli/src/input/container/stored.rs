//! A container's matrix before it is read, with samples in rows.

use std::ops::Range;

use anyhow::{Result, ensure};
use coca::Scalar;
use coca_traits::internal::memory::{self, bytes_of};

use super::block::Block;
use super::compressed::Compressed;
use super::market::Market;
use super::sparse_rows::SparseRows;
use crate::input::axis::Axis;
use crate::input::hdf5::Array;
use crate::input::limits;

pub enum Stored {
    Dense(Array),
    Compressed(Box<Compressed>),
    Market(Market),
    /// Those of a data frame, of which there is at least one.
    Columns(Vec<Vec<f64>>),
}

impl Stored {
    /// A list is a matrix of one column.
    pub fn dense(array: Array) -> Result<Self> {
        let dimensions = array.shape.len();
        ensure!(
            matches!(dimensions, 1 | 2),
            "{} has {dimensions} dimensions, and a matrix has 2",
            array.path
        );
        Ok(Self::Dense(array))
    }

    /// The numbers of samples and of features.
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dense(array) => (array.rows(), array.shape.get(1).copied().unwrap_or(1)),
            Self::Compressed(matrix) => matrix.shape,
            Self::Market(matrix) => matrix.shape(),
            Self::Columns(columns) => (columns[0].len(), columns.len()),
        }
    }

    /// Names for features that have none: `prefix`, and a number from 1.
    pub fn numbered_features(&self, prefix: &str) -> Result<Vec<String>> {
        let (_, features) = self.shape();
        ensure!(
            features <= limits::CELLS,
            "it has {features} features without names, which is beyond the limit"
        );
        memory::require(
            "its features",
            features as f64 * (limits::BYTES_PER_COLUMN + prefix.len() as u64) as f64,
        )?;
        Ok((1..=features)
            .map(|number| format!("{prefix}{number}"))
            .collect())
    }

    /// Whether some rows can be read without the others.
    pub fn gives_rows(&self) -> bool {
        match self {
            Self::Dense(_) | Self::Columns(_) => true,
            Self::Compressed(matrix) => matrix.compressed == Axis::Rows,
            Self::Market(_) => false,
        }
    }

    /// Why it does not, and what would mend that.
    pub fn why_not_rows(&self) -> &'static str {
        match self {
            Self::Market(_) => {
                "is Matrix Market text, which can only be read whole; write it as h5ad"
            }
            _ => {
                "is compressed by columns, and so can only be read whole; write it again after X = X.tocsr()"
            }
        }
    }

    /// The rows that are stored together, and so are best read together.
    pub fn chunk_rows(&self) -> usize {
        if let Self::Dense(array) = self {
            array.chunk_rows()
        } else {
            1
        }
    }

    /// The memory that some rows take. Unless it [gives rows](Self::gives_rows), that is the whole.
    pub fn bytes<T: Scalar>(&self, rows: Range<usize>) -> f64 {
        match self {
            Self::Dense(_) | Self::Columns(_) => bytes_of::<T>(rows.len(), self.shape().1),
            Self::Compressed(matrix) if self.gives_rows() => SparseRows::<T>::bytes(
                matrix.entries_before(rows.end) - matrix.entries_before(rows.start),
            ),
            // It is held by columns and by rows at once.
            Self::Compressed(matrix) => 2.0 * SparseRows::<T>::bytes(matrix.entries()),
            Self::Market(matrix) => SparseRows::<T>::bytes(matrix.most_entries()),
        }
    }

    /// Unless it [gives rows](Self::gives_rows), `rows` must be all.
    pub fn read<T: Scalar>(&self, rows: Range<usize>) -> Result<Block<T>> {
        let (height, width) = self.shape();
        assert!(
            self.gives_rows() || rows == (0..height),
            "only the whole matrix can be read"
        );
        Ok(match self {
            Self::Dense(array) => Block::Dense {
                width,
                values: array.numbers(rows, T::of)?,
            },
            Self::Compressed(matrix) if self.gives_rows() => Block::Sparse(matrix.lines(rows)?),
            Self::Compressed(matrix) => Block::Sparse(matrix.lines(0..width)?.transposed()?),
            Self::Market(matrix) => Block::Sparse(matrix.read()?),
            Self::Columns(columns) => {
                let row = |row: usize| columns.iter().map(move |column| T::of(column[row]));
                Block::Dense {
                    width,
                    values: rows.flat_map(row).collect(),
                }
            }
        })
    }
}
