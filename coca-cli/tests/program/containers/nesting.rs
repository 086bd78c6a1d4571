//! A type that is nested as deeply as HDF5's format allows does not overflow the stack.
//!
//! No library writes such a type, so an object's header is put together here, as the HDF5 File Format Specification has
//! its version 1.

use coca_cli::fuzzing;

use super::cells::folder;

/// This file's structures have no checksums. Its members are X, obs and var.
const SEED: &[u8] = include_bytes!("../../../../fuzz/seeds/container/categories.h5ad");

const DATASPACE: u16 = 1;
const DATATYPE: u16 = 3;
const LAYOUT: u16 = 8;
const ATTRIBUTE: u16 = 12;
const SYMBOL_TABLE: u16 = 17;

const SCALAR: [u8; 8] = [1, 0, 0, 0, 0, 0, 0, 0];

/// The start of a type that holds one other: a list of any length, an enumeration, an array and a record.
const WRAPPERS: [&[u8]; 4] = [
    &[0x19, 0, 0, 0, 16, 0, 0, 0],
    &[0x38, 0, 0, 0, 1, 0, 0, 0],
    &[0x3a, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 0],
    &[0x36, 1, 0, 0, 1, 0, 0, 0, b'a', 0, 0],
];

/// A message has under 64 KiB. The shortest type is read without a thread of its own.
const LENGTHS: [usize; 3] = [400, 4_000, 65_400];

fn nested_type(wrapper: &[u8], length: usize) -> Vec<u8> {
    let byte = [0x10, 0, 0, 0, 1, 0, 0, 0, 0, 0, 8, 0];
    let mut datatype = [&wrapper.repeat(length / wrapper.len())[..], &byte].concat();
    datatype.resize(datatype.len().next_multiple_of(8), 0);
    datatype
}

/// The place of the entry of the root's first, second or third member.
fn entry(member: usize) -> usize {
    let node = SEED.windows(4).position(|window| window == b"SNOD");
    node.unwrap() + 8 + 40 * member
}

/// The seed, in which that member has a new header with these messages.
fn with_header(member: usize, messages: &[(u16, &[u8])]) -> Vec<u8> {
    let mut body = Vec::new();
    for (kind, data) in messages {
        let length = u16::try_from(data.len()).unwrap();
        body.extend(
            [
                &kind.to_le_bytes()[..],
                &length.to_le_bytes(),
                &[0; 4],
                data,
            ]
            .concat(),
        );
    }
    let mut file = SEED.to_vec();
    file[entry(member) + 8..][..8].copy_from_slice(&(SEED.len() as u64).to_le_bytes());
    file.extend([1, 0, messages.len() as u8, 0, 1, 0, 0, 0]);
    file.extend((body.len() as u64).to_le_bytes());
    file.extend(body);
    file
}

fn with_x_of(datatype: &[u8]) -> Vec<u8> {
    let compact = [3, 0, 1, 0, 0, 0, 0, 0];
    with_header(
        0,
        &[
            (DATASPACE, &SCALAR),
            (DATATYPE, datatype),
            (LAYOUT, &compact),
        ],
    )
}

/// `obs` then has no other attribute.
fn with_attribute_of(datatype: &[u8]) -> Vec<u8> {
    let length = (datatype.len() as u16).to_le_bytes();
    let name = b"a\0\0\0\0\0\0\0";
    let attribute = [
        &[1, 0, 2, 0][..],
        &length,
        &[8, 0],
        name,
        datatype,
        &SCALAR,
        &[0; 16],
    ]
    .concat();
    let members = &SEED[entry(1) + 24..][..16];
    with_header(1, &[(SYMBOL_TABLE, members), (ATTRIBUTE, &attribute)])
}

#[test]
fn a_deeply_nested_type_is_refused_in_an_array_and_in_an_attribute() {
    let folder = folder();
    for wrapper in WRAPPERS {
        for length in LENGTHS {
            let datatype = nested_type(wrapper, length);
            for (file, cause) in [
                (
                    with_x_of(&datatype),
                    "X: it holds neither numbers nor text, but a deeply nested type",
                ),
                (
                    with_attribute_of(&datatype),
                    "obs: an attribute has a deeply nested type",
                ),
            ] {
                folder.write("a.h5ad", &file);
                folder.refuses("fit a.h5ad prot.csv --rho 1", 1, &[cause]);
                // A test's thread has a smaller stack than the program's.
                let views = fuzzing::contents(&folder.path("a.h5ad")).unwrap().views;
                assert!(views[0].1.is_err());
            }
        }
    }
}
