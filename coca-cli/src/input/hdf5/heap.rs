//! Strings of variable length, which an array holds as references into the file's global heap.
//!
//! The layout is that of the HDF5 File Format Specification, "Global Heap", with addresses and lengths of 8 bytes.
//! `hdf5-pure` does not follow such references inside a record, where anndata 0.6 has its names.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use coca_traits::internal::memory;

use super::disk::Disk;
use super::number::little_endian;
use crate::input::{cell, limits};

/// A reference has the string's length in 4 bytes, a collection's address in 8, and the index of an object in it in 4.
pub const REFERENCE: usize = 16;

/// A collection and each object in it start with this many bytes, of which the last 8 are its size.
const HEADER: usize = 16;

/// The signature and the version.
const COLLECTION: &[u8] = b"GCOL\x01";

const DAMAGED: &str = "the file is damaged: its text is not where it is said to be";

struct Reference {
    /// Its place in the array.
    place: usize,
    length: usize,
    collection: u64,
    object: u64,
}

/// The strings that `references` lead to. Addresses count from `base`.
pub fn strings(disk: &Disk, base: u64, references: &[u8]) -> Result<Vec<String>> {
    let parse = |(place, bytes): (usize, &[u8])| Reference {
        place,
        length: little_endian(&bytes[..4]) as usize,
        collection: little_endian(&bytes[4..12]),
        object: little_endian(&bytes[12..]),
    };
    let mut references: Vec<Reference> = references
        .chunks_exact(REFERENCE)
        .enumerate()
        .map(parse)
        .collect();
    let mut strings = vec![String::new(); references.len()];
    references.retain(|reference| reference.length > 0);
    references.sort_by_key(|reference| reference.collection);

    let text: u64 = references
        .iter()
        .map(|reference| reference.length as u64)
        .sum();
    ensure!(text <= limits::unpacked(disk.size()), DAMAGED);
    memory::require("its text", text as f64)?;

    // Collections do not overlap, so together they are no larger than the file.
    let mut unread = disk.size();
    for neighbours in references.chunk_by(|a, b| a.collection == b.collection) {
        let collection =
            read_collection(disk, base.saturating_add(neighbours[0].collection), unread)?;
        unread -= collection.len() as u64;
        let objects = objects(&collection);
        for reference in neighbours {
            let text = objects
                .get(&reference.object)
                .and_then(|object| object.get(..reference.length));
            strings[reference.place] = cell::text(text.context(DAMAGED)?);
        }
    }
    Ok(strings)
}

fn read_collection(disk: &Disk, address: u64, largest: u64) -> Result<Vec<u8>> {
    ensure!(address < disk.size(), DAMAGED);
    let header = disk.bytes(address, HEADER)?;
    let size = little_endian(&header[8..]);
    ensure!(
        header.starts_with(COLLECTION) && (HEADER as u64..=largest).contains(&size),
        DAMAGED
    );
    disk.bytes(address, usize::try_from(size)?)
}

/// Each object's bytes, by its index. The index 0 marks the free space at the end.
fn objects(collection: &[u8]) -> HashMap<u64, &[u8]> {
    let mut objects = HashMap::new();
    let mut rest = &collection[HEADER..];
    while let Some((header, after)) = rest.split_at_checked(HEADER) {
        let index = little_endian(&header[..2]);
        let size = usize::try_from(little_endian(&header[8..])).unwrap_or(usize::MAX);
        if index == 0 || size > after.len() {
            break;
        }
        objects.insert(index, &after[..size]);
        rest = after.get(size.next_multiple_of(8)..).unwrap_or_default();
    }
    objects
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn objects_are_padded_and_one_of_a_false_size_ends_the_list() {
        let object = |index: u64, size: u64, text: &[u8]| {
            [&index.to_le_bytes(), &size.to_le_bytes(), text].concat()
        };
        let collection = [
            vec![0; HEADER],
            object(2, 3, b"CD4\0\0\0\0\0"),
            object(1, 2, b"T \0\0\0\0\0\0"),
            object(3, u64::MAX, b"x"),
        ];
        assert_eq!(
            objects(&collection.concat()),
            HashMap::from([(2, &b"CD4"[..]), (1, b"T ")])
        );
    }
}
