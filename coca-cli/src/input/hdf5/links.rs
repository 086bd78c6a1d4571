//! Soft links in a group of the classic kind, which h5py and R write by default.
//!
//! `hdf5-pure` takes a link for an object with an impossible address, and then cannot list the group at all. So the links
//! are taken out of the bytes that it is given, and kept here. The layouts are those of the HDF5 File Format
//! Specification, "Symbol Table Entry" and "Local Heaps", with addresses and lengths of 8 bytes.

use super::number::little_endian;

/// A local heap's header ends with the address of its text.
const HEAP: &[u8] = b"HEAP\0";
const HEAP_HEADER: usize = 32;

/// A node's header ends with the number of its entries, in 2 bytes.
const NODE: &[u8] = b"SNOD\x01";
const NODE_HEADER: usize = 8;

/// An entry has the place of its name in 8 bytes, an address in 8, its type in 4, and a link's target from byte 24.
const ENTRY: usize = 40;
const SOFT_LINK: u64 = 2;

/// The addresses of two strings that end with a zero.
#[derive(Clone, Copy)]
pub struct Link {
    pub name: u64,
    pub target: u64,
}

/// The links among the structures that one call of the parser has read.
#[derive(Default)]
pub struct Links {
    /// The address of the text of the group that is being read.
    text: u64,
    pub found: Vec<Link>,
}

impl Links {
    /// Takes the links out of `structure`, if it is a node of a group.
    pub fn extract(&mut self, structure: &mut [u8]) {
        if structure.starts_with(HEAP) && structure.len() == HEAP_HEADER {
            self.text = little_endian(&structure[24..]);
        }
        if !structure.starts_with(NODE) || structure.len() <= NODE_HEADER {
            return;
        }
        let (header, entries) = structure.split_at_mut(NODE_HEADER);
        let mut others = Vec::new();
        for entry in entries.chunks_exact(ENTRY) {
            if little_endian(&entry[16..20]) == SOFT_LINK {
                self.found.push(Link {
                    name: self.text.saturating_add(little_endian(&entry[..8])),
                    target: self.text.saturating_add(little_endian(&entry[24..28])),
                });
            } else {
                others.extend_from_slice(entry);
            }
        }
        if others.len() < entries.len() {
            entries[..others.len()].copy_from_slice(&others);
            header[6..].copy_from_slice(&((others.len() / ENTRY) as u16).to_le_bytes());
        }
    }
}
