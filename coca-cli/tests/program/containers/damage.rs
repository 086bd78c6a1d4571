//! Damaged containers are refused with the cause. `PROPTEST_CASES` tries more mutations.

use std::path::Path;

use coca_cli::fuzzing;
use hdf5_pure::GroupBuilder;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::cells::{Counts, folder};
use super::writing::{Compressed, categorical, file, frame, group, h5ad, index};
use crate::forms::gzip;

/// Mutations of each seed.
const CASES: usize = 60;

const FIT: &str = "fit a.h5ad prot.csv --rho 1";

#[test]
fn a_sparse_matrix_that_contradicts_itself_is_refused() {
    type Damage = fn(&mut Compressed);
    let (folder, rna) = (folder(), Counts::rna());
    let cases: [(Damage, &str); 9] = [
        (|x| x.shape[0] = 1 << 40, "beyond the limit"),
        (
            |x| x.shape[0] = 1 << 30,
            "indptr should have 1073741825 entries, but it has 61",
        ),
        (
            |x| x.shape[1] = 1 << 30,
            "1073741824 features, but there are names for 60 and 12",
        ),
        (|x| x.shape[1] = -1, "does not state its shape"),
        (|x| x.offsets[9] = 0, "X/indptr does not ascend"),
        (
            |x| x.offsets[60] = 1 << 50,
            "1125899906842624 entries by its indptr",
        ),
        (|x| x.indices[5] = 12, "not among its 12 columns"),
        (|x| x.indices[5] = -1, "not among its 12 columns"),
        (
            |x| x.values[x.offsets[3] as usize - 1] = f32::INFINITY,
            "the value of g0 in sample cell2 is infinite",
        ),
    ];
    for (damage, cause) in cases {
        let mut x = Compressed::by_rows(&rna);
        damage(&mut x);
        folder.write(
            "a.h5ad",
            file([
                x.group("X", "csr_matrix"),
                index("obs", &rna.cells),
                index("var", &rna.features),
            ]),
        );
        folder.refuses(FIT, 1, &["a.h5ad", cause]);
    }
}

#[test]
fn a_file_that_is_something_else_is_named_as_that() {
    let (folder, rna) = (folder(), Counts::rna());
    let whole = h5ad(&rna, []);
    let names = || [index("obs", &rna.cells), index("var", &rna.features)];
    let awkward = Compressed::by_rows(&rna).group("X", "awkward-array");
    for (bytes, cause) in [
        (whole[..whole.len() / 2].to_vec(), "cut short"),
        (gzip([&whole]), "gzipped"),
        (
            file([group("row_attrs", |_| {})]),
            "not h5ad, h5mu or a matrix of 10x's; it holds row_attrs",
        ),
        (file(names()), "it has no X"),
        (
            file(names().into_iter().chain([awkward])),
            "stored as awkward-array",
        ),
    ] {
        folder.write("a.h5ad", bytes);
        folder.refuses(FIT, 1, &["a.h5ad", cause]);
    }
}

#[test]
fn a_column_is_read_only_if_it_is_wanted() {
    let (folder, rna) = (folder(), Counts::rna());
    let columns = |obs: &mut GroupBuilder| {
        obs.add_group(categorical("type", &["B"], (0..60).map(|cell| cell % 2)));
        obs.create_dataset("depth").with_f64_data(&[1.0; 59]);
    };
    let x = Compressed::by_rows(&rna).group("X", "csr_matrix");
    folder.write(
        "a.h5ad",
        file([
            x,
            frame("obs", &rna.cells, &["type", "depth"], columns),
            index("var", &rna.features),
        ]),
    );
    folder.run(FIT, 0);
    folder.refuses(
        &format!("{FIT} --colour type"),
        1,
        &["the code 1, but only 1 categories"],
    );
    folder.refuses(
        &format!("{FIT} --adjust depth"),
        1,
        &["59 values for 60 rows"],
    );
}

#[test]
fn an_array_whose_size_or_chunks_are_false_is_refused_before_it_is_read() {
    // This file's structures have no checksums. Its X is 4 × 3, in chunks of 2 × 2.
    let seed = include_bytes!("../../../../fuzz/seeds/container/categories.h5ad");
    let find = |bytes: &[u8]| {
        seed.windows(bytes.len())
            .position(|window| window == bytes)
            .unwrap()
    };
    let shape = find(&[4_u64.to_le_bytes(), 3_u64.to_le_bytes()].concat());
    // After a node's header come its first chunk's size, four bytes of flags, and its first row.
    let first_chunk = find(b"TREE\x01") + 24;
    let folder = folder();
    for (place, byte, cause) in [
        (
            shape + 4,
            1,
            "4294967300 × 3 entries unpack to more than the limit",
        ),
        (shape + 7, 0x7f, "too small to hold"),
        (first_chunk + 3, 0x7f, "beyond its end"),
        (first_chunk + 8, 1, "out of place"),
        (first_chunk + 8, 2, "out of place"),
    ] {
        let mut bytes = seed.to_vec();
        bytes[place] = byte;
        folder.write("a.h5ad", bytes);
        folder.refuses(FIT, 1, &["a.h5ad: X: ", cause]);
    }
}

fn seeds() -> Vec<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fuzz/seeds/container");
    let mut paths: Vec<_> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
        .into_iter()
        .map(|path| std::fs::read(path).unwrap())
        .collect()
}

#[test]
fn every_view_and_column_of_the_seeds_is_read() {
    let counts: Vec<usize> = seeds()
        .iter()
        .map(|seed| fuzzing::read_container(seed).unwrap())
        .collect();
    assert_eq!(counts, [2, 4, 4, 11, 1, 9, 3, 1, 2]);
}

#[test]
fn a_damaged_seed_is_read_or_refused() {
    let cases = std::env::var("PROPTEST_CASES").map_or(CASES, |cases| cases.parse().unwrap());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut refused = 0;
    for seed in seeds() {
        let whole = fuzzing::read_container(&seed).unwrap();
        // Most of an HDF5 file is padding, so the damage goes just after a byte that says something.
        let places: Vec<usize> = (0..seed.len() - 4)
            .filter(|&place| seed[place] != 0)
            .collect();
        for _ in 0..cases {
            let mut bytes = seed.clone();
            for _ in 0..random.random_range(1..=4) {
                let place = places.choose(&mut random).unwrap() + random.random_range(0..4);
                bytes[place] = *[0, 1, 0x7f, 0xff, b'9', random.random()]
                    .choose(&mut random)
                    .unwrap();
            }
            refused += usize::from(fuzzing::read_container(&bytes).ok() != Some(whole));
        }
    }
    assert!(refused > cases);
}
