//! Whether containers' matrices are held in memory, or left in their files.

use std::fmt::{self, Display};

use anyhow::{Result, bail};
use coca::Scalar;
use coca_traits::internal::memory;

use super::part::Part;

#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    Whole,
    /// A matrix that gives rows is left in its file, to be read in blocks.
    InBlocks,
}

impl Holding {
    /// The parts that are to be held, if there is room for them, and those that are left.
    pub(super) fn divide<T: Scalar>(self, parts: Vec<Part>) -> Result<(Vec<Part>, Vec<Part>)> {
        let (left, held): (Vec<Part>, _) = parts
            .into_iter()
            .partition(|part| self == Self::InBlocks && part.matrix.gives_rows());
        let bytes = |part: &Part| part.matrix.bytes::<T>(part.all_rows());
        let room = memory::require("reading the views", held.iter().map(bytes).sum());
        match (
            self,
            held.iter().max_by(|a, b| bytes(a).total_cmp(&bytes(b))),
        ) {
            (Self::InBlocks, Some(largest)) if left.is_empty() || room.is_err() => {
                let view = &largest.cuts[0].name;
                bail!(
                    "{}: {view} cannot be streamed: it {}",
                    largest.path.display(),
                    largest.matrix.why_not_rows()
                )
            }
            _ => room.map_err(TooLarge)?,
        }
        Ok((held, left))
    }
}

/// The refusal of matrices that do not fit in memory.
#[derive(Debug)]
struct TooLarge(coca::Error);

impl Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}; --precision f32 takes less, and fit and transform can stream an HDF5 file",
            self.0
        )
    }
}

impl std::error::Error for TooLarge {}

/// Whether reading in blocks may succeed where this did not.
pub fn is_short_of_memory(error: &anyhow::Error) -> bool {
    error.is::<TooLarge>() || matches!(error.downcast_ref(), Some(coca::Error::OutOfMemory { .. }))
}
