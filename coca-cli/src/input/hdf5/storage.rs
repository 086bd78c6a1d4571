//! Holds the size that an array states against what the file has stored of it.

use std::collections::HashSet;

use anyhow::{Context, Result, bail, ensure};
use coca_traits::internal::memory;
use hdf5_pure::{Dataset, Layout};

use super::disk::Disk;
use crate::input::limits;

/// The identifiers of gzip, shuffle, Fletcher's checksum, scale-offset and LZF.
const READABLE_FILTERS: [u16; 5] = [1, 2, 3, 6, 32000];

/// Other filters that single-cell files are written with.
const OTHER_FILTERS: [(u16, &str); 6] = [
    (4, "szip"),
    (307, "bzip2"),
    (32001, "Blosc"),
    (32004, "LZ4"),
    (32015, "Zstandard"),
    (32026, "Blosc2"),
];

/// How an array is cut up in the file.
#[derive(Clone, Copy)]
pub struct Storage {
    /// The rows of a chunk. Reading some of them costs as much as reading all.
    pub chunk_rows: usize,
    pub chunk_bytes: usize,
}

impl Storage {
    /// Refuses an array of `shape`, with elements of `size` bytes, that the file cannot be holding.
    pub fn check(disk: &Disk, dataset: &Dataset, shape: &[u64], size: u64) -> Result<Self> {
        let unchunked = Self {
            chunk_rows: 1,
            chunk_bytes: 0,
        };
        let false_size = || {
            format!(
                "the file is damaged: it is too small to hold {} entries",
                product_text(shape)
            )
        };
        let bytes = product(shape, size).with_context(false_size)?;
        if bytes == 0 {
            return Ok(unchunked);
        }
        let chunk = match disk.guard(|| dataset.layout())? {
            Layout::Chunked { chunk_shape, .. } => chunk_shape,
            Layout::Contiguous { address: None, .. } => bail!("its values were never written"),
            Layout::Contiguous { size, .. } | Layout::Compact { size } => {
                ensure!(bytes <= size && size <= disk.size(), false_size());
                return Ok(unchunked);
            }
            _ => bail!("its values are in other files; write it again as one file"),
        };
        check_filters(disk, dataset)?;

        let largest = limits::unpacked(disk.size());
        let chunk_bytes = product(&chunk, size).filter(|bytes| (1..=largest).contains(bytes));
        let chunk_bytes =
            chunk_bytes.context("the file is damaged: the size of its chunks is false")?;
        ensure!(
            chunk.len() == shape.len() && !shape.is_empty(),
            "the file is damaged: its chunks have another shape"
        );
        check_chunks(disk, dataset, shape, &chunk)?;
        ensure!(
            bytes <= largest,
            "its {} entries unpack to more than the limit of {} MiB for a file of its size; if it is sound, write it without compression",
            product_text(shape),
            largest >> 20
        );
        Ok(Self {
            chunk_rows: usize::try_from(chunk[0])?,
            chunk_bytes: usize::try_from(chunk_bytes)?,
        })
    }
}

/// `hdf5-pure` makes room for a chunk before it looks whether the file has it, and reads a misplaced one as zeros.
fn check_chunks(disk: &Disk, dataset: &Dataset, shape: &[u64], chunk_shape: &[u64]) -> Result<()> {
    let chunks = disk.guard(|| dataset.chunks())?;
    let mut places = HashSet::new();
    for chunk in &chunks {
        let is_in_file = chunk.address.saturating_add(chunk.storage_size) <= disk.size();
        ensure!(
            is_in_file,
            "the file is damaged: a chunk is said to reach beyond its end"
        );
        memory::require("a chunk of it", chunk.storage_size as f64)?;
        let mut dimensions = chunk.offset.iter().zip(chunk_shape).zip(shape);
        let is_on_grid =
            dimensions.all(|((start, step), length)| start % step == 0 && start < length);
        ensure!(
            is_on_grid && places.insert(&chunk.offset),
            "the file is damaged: a chunk is out of place"
        );
    }
    // A dense matrix may leave out chunks that hold only zeros, but a list has no such use for them.
    if let [length] = shape {
        let (written, needed) = (chunks.len() as u64, length.div_ceil(chunk_shape[0]));
        ensure!(
            written == needed,
            "the file is damaged: it has {written} of the {needed} chunks of {length} entries"
        );
    }
    Ok(())
}

fn check_filters(disk: &Disk, dataset: &Dataset) -> Result<()> {
    let filters = disk.guard(|| Ok(dataset.filters()))?;
    let Some(filter) = filters
        .into_iter()
        .find(|filter| !READABLE_FILTERS.contains(filter))
    else {
        return Ok(());
    };
    let name = match OTHER_FILTERS.iter().find(|&&(id, _)| id == filter) {
        Some((_, name)) => name.to_string(),
        None => format!("the HDF5 filter {filter}"),
    };
    bail!(
        "it is compressed with {name}, which cannot be read; write it again with gzip, LZF or no compression"
    )
}

fn product(shape: &[u64], size: u64) -> Option<u64> {
    shape
        .iter()
        .try_fold(size, |product, &length| product.checked_mul(length))
}

fn product_text(shape: &[u64]) -> String {
    shape
        .iter()
        .map(u64::to_string)
        .collect::<Vec<_>>()
        .join(" × ")
}
