//! The matched samples of all the views, a block of rows at a time, and as often as is needed.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Result, ensure};
use coca::Scalar;

use super::part::Part;
use crate::input::numbers::{Fill, Numbers};
use crate::input::table::{OnDisk, Table};

/// The memory of a block. It is enough to outweigh what a pass costs for each block, which grows with the features.
const BLOCK_BYTES: f64 = (32 << 20) as f64;

/// What is wanted of a table.
pub struct Wanted<T> {
    pub table: Table<T>,
    /// The positions of the samples, in order.
    pub samples: Vec<usize>,
    /// Its features as a model has them, or nothing for its own.
    pub fills: Option<Vec<Fill<T>>>,
}

pub struct Blocks<T> {
    /// The samples of each block.
    pub ranges: Vec<Range<usize>>,
    parts: Vec<Part>,
    feeds: Vec<Feed<T>>,
}

/// Where one view's blocks come from.
enum Feed<T> {
    Memory(Vec<Arc<Numbers<T>>>),
    File(FileFeed<T>),
}

struct FileFeed<T> {
    place: OnDisk,
    /// Each sample's row in the file. They ascend.
    rows: Vec<usize>,
    fills: Option<Vec<Fill<T>>>,
}

impl<T> FileFeed<T> {
    /// The rows of the file from the first of some samples to the last.
    fn span(&self, samples: &Range<usize>) -> Range<usize> {
        self.rows[samples.start]..self.rows[samples.end - 1] + 1
    }
}

impl<T: Scalar> Blocks<T> {
    /// `parts` are those that tables were left in. If there is none, all the samples are one block.
    pub fn new(parts: Vec<Part>, views: Vec<Wanted<T>>) -> Result<Self> {
        let count = views[0].samples.len();
        let files = views.iter().map(file_feed).collect::<Result<Vec<_>>>()?;
        let ranges = ranges(count, &parts, &files.iter().flatten().collect::<Vec<_>>());
        let feed = |(view, file): (Wanted<T>, Option<FileFeed<T>>)| match file {
            Some(file) => Ok(Feed::File(file)),
            None => {
                let numbers = ready(view.table.numbers, view.samples, view.fills.as_deref())?;
                Ok(Feed::Memory(
                    numbers.split(&ranges)?.into_iter().map(Arc::new).collect(),
                ))
            }
        };
        let feeds = views
            .into_iter()
            .zip(files)
            .map(feed)
            .collect::<Result<_>>()?;
        Ok(Self {
            ranges,
            parts,
            feeds,
        })
    }

    /// One block of each view.
    pub fn read(&self, block: usize) -> Result<Vec<Arc<Numbers<T>>>> {
        let samples = &self.ranges[block];
        // The views of one matrix are read together.
        let mut unused: Vec<Vec<Option<Numbers<T>>>> =
            self.parts.iter().map(|_| Vec::new()).collect();
        let mut of_feed = |feed: &Feed<T>| match feed {
            Feed::Memory(blocks) => Ok(blocks[block].clone()),
            Feed::File(file) => {
                let span = file.span(samples);
                let OnDisk { part, cut } = file.place;
                if unused[part].is_empty() {
                    unused[part] = self.parts[part]
                        .read(span.clone())?
                        .into_iter()
                        .map(Some)
                        .collect();
                }
                let numbers = unused[part][cut]
                    .take()
                    .expect("each view has a cut of its own");
                let rows = file.rows[samples.clone()]
                    .iter()
                    .map(|row| row - span.start)
                    .collect();
                Ok(Arc::new(ready(numbers, rows, file.fills.as_deref())?))
            }
        };
        self.feeds.iter().map(&mut of_feed).collect()
    }
}

fn file_feed<T: Scalar>(view: &Wanted<T>) -> Result<Option<FileFeed<T>>> {
    let (Some(place), Some(outline)) = (view.table.on_disk, view.table.numbers.stored()) else {
        return Ok(None);
    };
    let name = &view.table.name;
    ensure!(
        view.table.numbers.added_samples == 0,
        "{name} lacks samples, and --union cannot be streamed"
    );
    let rows = outline.rows_in_matrix(&view.samples);
    ensure!(
        rows.is_sorted(),
        "{name} has its samples in another order than the first view, so it cannot be streamed"
    );
    Ok(Some(FileFeed {
        place,
        rows,
        fills: view.fills.clone().or_else(|| outline.chosen_columns()),
    }))
}

fn ready<T: Scalar>(
    numbers: Numbers<T>,
    samples: Vec<usize>,
    fills: Option<&[Fill<T>]>,
) -> coca::Result<Numbers<T>> {
    match fills {
        Some(fills) => numbers.arranged(samples, fills),
        None => numbers.finished(samples),
    }
}

/// Blocks of about the same memory, in whole chunks of a dense matrix. They depend on the files alone, and so do the results.
fn ranges<T: Scalar>(count: usize, parts: &[Part], files: &[&FileFeed<T>]) -> Vec<Range<usize>> {
    let step = parts
        .iter()
        .map(|part| part.matrix.chunk_rows())
        .max()
        .unwrap_or(count);
    let bytes = |samples: &Range<usize>| -> f64 {
        files
            .iter()
            .map(|file| parts[file.place.part].matrix.bytes::<T>(file.span(samples)))
            .sum()
    };
    let mut ranges = Vec::new();
    let mut block = 0..0;
    while block.end < count {
        block.end = count.min(block.end + step);
        if block.end == count || bytes(&block) >= BLOCK_BYTES {
            ranges.push(block.clone());
            block.start = block.end;
        }
    }
    ranges
}
