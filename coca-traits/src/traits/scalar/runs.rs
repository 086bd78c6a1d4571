//! What the sparse loops run over.

use std::ops::Range;

/// Borrowed indices of either width.
#[derive(Clone, Copy, Debug)]
pub enum Indices<'a> {
    Narrow(&'a [u32]),
    Wide(&'a [u64]),
}

impl Indices<'_> {
    #[inline(always)]
    pub fn get(self, place: usize) -> usize {
        match self {
            Self::Narrow(indices) => indices[place] as usize,
            Self::Wide(indices) => indices[place] as usize,
        }
    }

    /// The first of `places`, whose indices ascend, that has an index of at least `least`. If none has, their end.
    pub fn first_from(self, places: Range<usize>, least: usize) -> usize {
        let start = places.start;
        match self {
            Self::Narrow(indices) => {
                start + indices[places].partition_point(|&index| (index as usize) < least)
            }
            Self::Wide(indices) => {
                start + indices[places].partition_point(|&index| (index as usize) < least)
            }
        }
    }
}

/// Stretches of a sparse matrix's stored entries, each within one line. Run k is `starts[k]..ends[k]`.
#[derive(Clone, Copy)]
pub struct Runs<'a, T> {
    pub starts: &'a [usize],
    pub ends: &'a [usize],
    pub indices: Indices<'a>,
    pub values: &'a [T],
}
