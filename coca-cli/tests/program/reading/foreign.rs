//! Formats that are not read are refused by name, whatever their files are called.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use hdf5_pure::FileBuilder;

use super::*;

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn zipped(name: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive
        .start_file(name, zip::write::SimpleFileOptions::default())
        .unwrap();
    archive.finish().unwrap().into_inner()
}

/// An HDF5 file of groups that each have an array `ids`.
fn hdf5(groups: &[&str]) -> Vec<u8> {
    let mut file = FileBuilder::new();
    for name in groups {
        let mut group = file.create_group(name);
        group.create_dataset("ids").with_i32_data(&[1]);
        file.add_group(group.finish());
    }
    file.finish().unwrap()
}

#[test]
fn each_is_named_wherever_a_file_is_read() {
    let files: [(Vec<u8>, &str, &str); 14] = [
        (b"PAR1\x15\x04\x15\0".into(), "Parquet", "read_parquet"),
        (b"ARROW1\0\0\xff".into(), "Feather", "read_feather"),
        (gzipped(b"X\n\0\0\0\x03\0\x04"), "RDS", "readRDS"),
        (gzipped(b"RDX3\nX\n\0\0"), "RData", "load(path)"),
        (zipped("counts.npy"), "npz", "numpy.load"),
        (
            zipped("1f/data/feature-table.biom"),
            "QIIME 2",
            "unzip -p a.tsv",
        ),
        (b"FCS3.1          58".into(), "FCS", "flowio"),
        (
            b"<?xml version=\"1.0\"?>\n<indexedmzML>\n<mzML>".into(),
            "mzML",
            "MZmine",
        ),
        (
            b"!Checksum\t1\r\n^HEADER\r\n!Version\t1.2".into(),
            "ADAT",
            "somadata",
        ),
        (
            b"{\"id\": null, \"matrix_type\": \"dense\"}".into(),
            "BIOM",
            "json.load",
        ),
        (b"{\n  \"a\": [1, 2]\n}".into(), "JSON", "CSV"),
        (b"\xfd7zXZ\0\0".into(), "xz", "xz -dc < a.tsv > a"),
        (hdf5(&["observation", "sample"]), "BIOM", "h5py"),
        (
            hdf5(&["matrix", "row_attrs", "col_attrs"]),
            "loom",
            "a.tsv a.h5ad",
        ),
    ];
    for (bytes, name, conversion) in files {
        let folder = study(bytes, &wide(&GENES, 0));
        for line in [
            FIT,
            &format!("{FIT} --stream"),
            &format!("{CLEAN_FIT} --outcome a.tsv"),
        ] {
            folder.refuses(line, 1, &["a.tsv", name, "does not read", conversion]);
        }
    }
}

#[test]
fn a_zarr_store_and_a_pipe_are_named_too() {
    let folder = study(b"PAR1\x15\x04", "");
    std::fs::create_dir_all(folder.path("cells/obs")).unwrap();
    folder.write("cells/zarr.json", "{}");
    folder.refuses(
        "fit cells/ b.tsv --rho 1",
        1,
        &["Zarr", "cells/ cells.h5ad"],
    );
    let (_, _, message) = shell(&folder, "cat a.tsv | coca fit /dev/stdin b.tsv --rho 1");
    assert_says(&message, &["Parquet"]);
}

#[test]
fn a_conversion_can_be_pasted_and_overwrites_nothing() {
    let folder = study("", "");
    folder.write("-it's.adat.gz", gzipped(b"^HEADER\n!Version\t1.2\n"));
    folder.write("-it's.adat", "mine");
    let (_, message) = folder.run("fit --rho 1 -- -it's.adat.gz b.tsv", 1);
    let (_, command) = message.split_once("convert it with: ").unwrap();
    assert!(shell(&folder, command).0);
    assert_eq!(folder.read("-it's.adat"), "mine");
    assert!(folder.read("-it's-2.adat").starts_with("^HEADER"));
}

#[test]
fn a_table_may_start_as_a_signature_does() {
    for title in ["PAR1", "ARROW1", "FCS3.0", "BZh", "<id>", "[id]"] {
        let clean = wide(&GENES, 0);
        assert_same_fit(
            &study(with_cell(&clean, 0, 0, title), &clean),
            FIT,
            CLEAN_FIT,
        );
    }
}
