//! The fuzz target's seeds are read, and no small damage to one makes the reader panic. `PROPTEST_CASES` tries more.

use std::path::{Path, PathBuf};

use coca_cli::fuzzing;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// Mutations of each seed.
const CASES: usize = 40;

/// What changes a table's form or a cell's kind.
const TOKENS: [&str; 18] = [
    "", "\n", "\r", "\t", ",", ";", " ", "\"", "#", "!", "NA", "0", "-1", "1e999", "1,234",
    "Total", "é", "\u{c}",
];

const OPTIONS: [&str; 16] = [
    "--stream",
    "--features-in-rows",
    "--samples-in-rows",
    "--loose-names",
    "--row-names yes",
    "--row-names no",
    "--header yes",
    "--header no",
    "--skip 1",
    "--decimal comma",
    "--na 0",
    "--not-na NA",
    "--not-drop Total",
    "--columns 1$",
    "--name-pattern (.)$",
    "--delimiter space",
];

fn seeds() -> Vec<(PathBuf, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../fuzz/seeds/table");
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
        .into_iter()
        .map(|path| (path.clone(), std::fs::read(path).unwrap()))
        .collect()
}

/// Replaces, cuts or repeats what lies between two ends of cells, or between two ends of lines.
fn mutate(bytes: &mut Vec<u8>, random: &mut Xoshiro256PlusPlus) {
    let ends: &[u8] = if random.random_bool(0.5) {
        b"\n"
    } else {
        b"\n\t,\x0c"
    };
    let after_ends = (0..bytes.len())
        .filter(|&place| ends.contains(&bytes[place]))
        .map(|place| place + 1);
    let bounds: Vec<usize> = std::iter::once(0)
        .chain(after_ends)
        .chain([bytes.len()])
        .collect();
    // The top of a file settles its layout, so it is hit more often.
    let reach = random.random_range(1..bounds.len());
    let first = random.random_range(0..reach);
    let length = *[1, 1, 1, 2, 5, 30].choose(random).unwrap();
    let part = bounds[first]..bounds[(first + length).min(bounds.len() - 1)];
    let mut new = Vec::new();
    match random.random_range(0..3) {
        0 => {}
        1 => new = bytes[part.clone()].repeat(2),
        _ => {
            new.extend(TOKENS.choose(random).unwrap().bytes());
            new.extend(bytes[part.clone()].last());
        }
    }
    bytes.splice(part, new);
}

fn with_option(bytes: &[u8], option: &str) -> Vec<u8> {
    let separator = if bytes.starts_with(b"--") { " " } else { "\n" };
    [option.as_bytes(), separator.as_bytes(), bytes].concat()
}

#[test]
fn every_seed_is_read() {
    for (path, bytes) in seeds() {
        let samples =
            fuzzing::read(&bytes).unwrap_or_else(|error| panic!("{}: {error:#}", path.display()));
        assert!(samples > 2, "{}", path.display());
    }
}

#[test]
fn a_damaged_seed_is_read_or_refused() {
    let cases = std::env::var("PROPTEST_CASES").map_or(CASES, |cases| cases.parse().unwrap());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut panics = Vec::new();
    for (_, seed) in seeds() {
        for _ in 0..cases {
            let mut bytes = seed.clone();
            for _ in 0..random.random_range(1..=4) {
                mutate(&mut bytes, &mut random);
            }
            for _ in 0..random.random_range(0..=2) {
                bytes = with_option(&bytes, OPTIONS.choose(&mut random).unwrap());
            }
            if std::panic::catch_unwind(|| fuzzing::read(&bytes)).is_err() {
                panics.push(String::from_utf8_lossy(&bytes).into_owned());
            }
        }
    }
    assert_eq!(
        panics.iter().min_by_key(|input| input.len()),
        None,
        "{} inputs panic",
        panics.len()
    );
}
