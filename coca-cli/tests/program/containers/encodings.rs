//! How R, scirpy and newer versions of anndata store things, and HDF5's links.

use std::path::Path;

use coca_cli::fuzzing::{self, Contents};
use hdf5_pure::{AttrValue, FinishedGroup, GroupBuilder};
use serde_json::json;

use super::cells::{CELLS, Counts, depth, folder};
use super::formats::{assert_fits_as_text, assert_same_components, names};
use super::writing::{Compressed, Layout, file, frame, group, h5ad, index, matrix, strings};
use crate::support::*;

/// h5py wrote this file; `container.py` beside it shows how.
fn with_links() -> Contents {
    let seed = "../fuzz/seeds/container/links.h5ad";
    fuzzing::contents(&Path::new(env!("CARGO_MANIFEST_DIR")).join(seed)).unwrap()
}

#[test]
fn a_soft_link_is_followed_and_a_broken_one_spoils_nothing_else() {
    let views = with_links().views;
    let listed: Vec<&str> = views.iter().map(|(name, _)| name.as_str()).collect();
    assert_eq!(
        listed,
        ["X", "absolute", "broken", "circle", "counts", "relative"]
    );
    for (name, view) in views {
        match view {
            Ok(view) => assert_eq!([view.table.entry(2, 0), view.table.entry(3, 2)], [4.0, 7.0]),
            Err(error) => {
                assert!(["broken", "circle"].contains(&name.as_str()), "{error:#}");
                assert_says(&format!("{error:#}"), &[&format!("it lacks layers/{name}")]);
            }
        }
    }
}

#[test]
fn the_integers_that_r_writes_for_na_are_gaps_and_no_others() {
    let columns: Vec<String> = with_links()
        .columns
        .into_iter()
        .map(|(title, cells)| format!("{title}: {}", cells.unwrap().join(",")))
        .collect();
    let expected = [
        "integer: 1,,3,-2147483647",
        "long: 1,,3,-2147483648",
        "enum: True,,False,True",
        "logical: 1,,0,1",
        "byte: 1,-128,0,1",
    ];
    assert_eq!(columns, expected);
}

#[test]
fn an_integer_na_is_a_gap_in_a_matrix_and_in_a_covariate() {
    let (folder, rna, mut prot) = (folder(), Counts::rna(), Counts::prot());
    prot.rows[1][2] = f64::NAN;
    folder.write("prot.csv", prot.csv());
    let as_in_r = |value: f64| {
        if value.is_nan() {
            i32::MIN
        } else {
            value as i32
        }
    };
    let values: Vec<i32> = prot.rows.concat().into_iter().map(as_in_r).collect();
    let ages: Vec<i32> = (0..60)
        .map(|cell| if cell % 4 == 0 { i32::MIN } else { cell })
        .collect();
    folder.write(
        "a.h5ad",
        file([
            Compressed::by_rows(&rna).group("X", "csr_matrix"),
            group("obsm", |obsm| {
                obsm.create_dataset("p")
                    .with_i32_data(&values)
                    .with_shape(&[60, 5]);
            }),
            frame("obs", &rna.cells, &["age"], |obs| {
                obs.create_dataset("age").with_i32_data(&ages);
            }),
            index("var", &rna.features),
        ]),
    );
    let fit = |views: &str| folder.json(&format!("fit {views} --rho 0.01"));
    assert_same_components(
        &fit("a.h5ad --view X --view p"),
        &fit("a.h5ad prot.csv"),
        &["v"],
    );
    let adjusted = fit("a.h5ad --view X --view p --adjust age");
    assert_eq!(adjusted["samples"].as_array().unwrap().len(), 45);
}

fn modality(name: &str, counts: &Counts, fill: impl FnOnce(&mut GroupBuilder)) -> FinishedGroup {
    group(name, |data| {
        data.add_group(index("obs", &counts.cells));
        data.add_group(index("var", &counts.features));
        fill(data);
    })
}

#[test]
fn a_modality_with_nothing_in_x_is_passed_over_and_named() {
    let (folder, rna) = (folder(), Counts::rna());
    let no_features = Counts {
        features: Vec::new(),
        ..rna.clone()
    };
    let modalities = group("mod", |all| {
        all.add_group(modality("a", &rna, |data| {
            matrix(data, "X", &rna, Layout::Csr)
        }));
        all.add_group(modality("absent", &rna, |_| {}));
        all.add_group(modality("narrow", &no_features, |data| {
            data.create_dataset("X")
                .with_f32_data(&[])
                .with_shape(&[CELLS as u64, 0]);
        }));
    });
    folder.write("a.h5mu", file([modalities, index("obs", &rna.cells)]));
    let fit = assert_fits_as_text(&folder, "a.h5mu prot.csv", "");
    assert_says(
        &fit["warnings"].to_string(),
        &["nothing in X: absent, narrow"],
    );
}

fn versioned(
    name: &str,
    kind: &str,
    version: &str,
    fill: impl FnOnce(&mut GroupBuilder),
) -> FinishedGroup {
    group(name, |own| {
        own.set_attr("encoding-type", AttrValue::VarLenString(kind.into()));
        own.set_attr("encoding-version", AttrValue::VarLenString(version.into()));
        fill(own);
    })
}

/// A data frame whose columns are numbered, with the index last.
fn numbered_frame(name: &str, version: &str, columns: &Counts) -> FinishedGroup {
    versioned(name, "dataframe", version, |frame| {
        let index = columns.features.len();
        frame.set_attr("df:index", AttrValue::I64Array(vec![index as i64]));
        strings(
            frame,
            "columns",
            &[&columns.features[..], &["index".into()]].concat(),
        );
        strings(frame, &format!("column_{index}"), &columns.cells);
        for (place, values) in columns.transposed().rows.iter().enumerate() {
            frame
                .create_dataset(&format!("column_{place}"))
                .with_f64_data(values);
        }
    })
}

fn with_numbered_keys(frames: &str, mappings: &str) -> Vec<u8> {
    let (rna, prot) = (Counts::rna(), Counts::prot());
    let obs = Counts {
        cells: rna.cells.clone(),
        features: vec!["depth".into()],
        rows: (0..CELLS).map(|cell| vec![depth(cell)]).collect(),
    };
    let var = Counts {
        cells: rna.features.clone(),
        features: Vec::new(),
        rows: Vec::new(),
    };
    file([
        numbered_frame("obs", frames, &obs),
        numbered_frame("var", frames, &var),
        versioned("layers", "dict", mappings, |layers| {
            strings(layers, "keys", &["counts/raw"]);
            matrix(layers, "item_0", &rna, Layout::Csr);
        }),
        versioned("obsm", "dict", mappings, |obsm| {
            strings(obsm, "keys", &["table", "adt"]);
            obsm.add_group(numbered_frame("item_0", frames, &prot));
            matrix(obsm, "item_1", &prot, Layout::Dense);
        }),
    ])
}

#[test]
fn numbered_entries_and_columns_go_by_their_keys() {
    let folder = folder();
    folder.write("a.h5ad", with_numbered_keys("0.3.0", "0.2.0"));
    for (key, first_feature) in [("table", "p0"), ("adt", "adt_1")] {
        let views = format!("a.h5ad --view counts/raw --view {key}");
        let found = folder.json(&format!("fit {views} --rho 0.01 --adjust depth"));
        let expected =
            folder.json("fit rna.csv prot.csv --rho 0.01 --adjust depth --metadata obs.csv");
        assert_same_components(&found, &expected, &["v", "scores"]);
        assert_eq!(names(&found), ["counts/raw", key]);
        assert_eq!(found["views"][1]["features"][0], first_feature);
        assert_eq!(found["samples"], json!(Counts::rna().cells));
    }
}

#[test]
fn an_unknown_version_is_refused_as_that() {
    let folder = folder();
    for (frames, mappings, cause) in [
        ("0.4.0", "0.2.0", "obs has the encoding-version 0.4.0"),
        ("0.3.0", "1.0.0", "layers has the encoding-version 1.0.0"),
    ] {
        folder.write("a.h5ad", with_numbered_keys(frames, mappings));
        folder.refuses("fit a.h5ad prot.csv --view adt --rho 1", 1, &[cause]);
    }
    // In the first version, `keys` is a key like any other.
    let layers = versioned("layers", "dict", "0.1.0", |layers| {
        matrix(layers, "keys", &Counts::rna(), Layout::Dense)
    });
    folder.write("a.h5ad", h5ad(&Counts::rna(), [layers]));
    assert_fits_as_text(&folder, "a.h5ad prot.csv --view keys", "");
}
