//! Containers that are read a block at a time.

use serde_json::Value;

use super::cells::{CELLS, Counts, folder};
use super::formats::assert_same_components;
use super::writing::{Layout, group, h5ad, h5mu, matrix, tenx_file};
use crate::support::*;

const FIT: &str = "--rho 0.01 --components 2 --normalize log-cp10k,clr";

#[test]
fn a_streamed_fit_is_the_fit_and_has_its_scores() {
    let (folder, rna, prot) = (folder(), Counts::rna(), Counts::prot());
    folder.write(
        "sparse.h5mu",
        h5mu(&rna, &prot.of_cells(2..CELLS), Layout::Csr),
    );
    folder.write("dense.h5mu", h5mu(&rna, &prot, Layout::Dense));
    folder.write("matrix.h5", tenx_file(&rna, &prot));
    folder.write(
        "rna.h5ad",
        h5ad(
            &rna,
            [group("obsm", |obsm| {
                matrix(obsm, "adt", &prot, Layout::Csc)
            })],
        ),
    );
    folder.write("prot.csv", prot.of_cells((0..CELLS).rev()).csv());
    for views in [
        "sparse.h5mu --drop cell9,g4",
        "dense.h5mu --keep 6",
        "matrix.h5",
        "rna.h5ad --view X --view adt",
        "rna.h5ad prot.csv --colour type",
    ] {
        let [streamed, whole] = ["--stream --out out", ""]
            .map(|option| folder.json(&format!("fit {views} {FIT} {option}")));
        assert_eq!(streamed["samples"], whole["samples"]);
        assert_same_components(&streamed, &whole, &["v", "scores", "correlation"]);
    }
    assert_eq!(folder.read("out/scores.csv").lines().count(), 1 + CELLS);
    assert_says(
        &folder.read("out/report.html"),
        &["Samples on components 1 and 2", "NK"],
    );

    let [streamed, text] = ["matrix.h5", "rna.csv prot.csv"].map(|views| {
        folder.write("prot.csv", prot.csv());
        folder.json(&format!("cv {views} --rho 0,0.01 --lambda 0 --stream"))
    });
    assert_close(
        &streamed["cv"]["best"]["values"],
        &text["cv"]["best"]["values"],
        1e-9,
    );
}

#[test]
fn what_cannot_be_streamed_is_refused_with_the_cause() {
    let (folder, rna, prot) = (folder(), Counts::rna(), Counts::prot());
    let with_row = |value: f64| {
        let mut prot = prot.clone();
        prot.rows[7].fill(value);
        prot
    };
    for (prot, layout, cause) in [
        (
            prot.clone(),
            Layout::Csc,
            "rna cannot be streamed: it is compressed by columns",
        ),
        (
            prot.of_cells((0..CELLS).rev()),
            Layout::Csr,
            "prot has its samples in another order",
        ),
        (
            with_row(0.0),
            Layout::Csr,
            "prot: sample cell7 has only zeros",
        ),
        (with_row(f64::NAN), Layout::Csr, "cannot fill gaps"),
    ] {
        folder.write("cells.h5mu", h5mu(&rna, &prot, layout));
        folder.refuses(
            "fit cells.h5mu --rho 0.01 --normalize log-cpm --stream",
            1,
            &[cause],
        );
    }
    folder.refuses(
        "fit cells.h5mu --rho 1 --stream --adjust batch",
        2,
        &["--adjust"],
    );
    folder.refuses(
        "fit rna.csv prot.csv --rho 1 --stream --metadata obs.csv --colour type",
        2,
        &["--colour"],
    );
}

/// Bytes in the file, which take eight times as much in memory.
#[cfg(target_os = "linux")]
fn large_h5mu(cells: usize, features: usize) -> Vec<u8> {
    use super::writing::{file, index};

    let names = |prefix: &str, count: usize| {
        (0..count)
            .map(|number| format!("{prefix}{number}"))
            .collect::<Vec<_>>()
    };
    let modality = |name: &str, modulus: usize| {
        let count =
            |place: usize| (place * place % modulus % 7 + place / features % 5 * (place % 2)) as u8;
        group(name, |data| {
            let counts: Vec<u8> = (0..cells * features).map(count).collect();
            data.create_dataset("X")
                .with_u8_data(&counts)
                .with_shape(&[cells as u64, features as u64]);
            data.add_group(index("obs", &names("cell", cells)));
            data.add_group(index("var", &names(name, features)));
        })
    };
    let modalities = group("mod", |folder| {
        folder.add_group(modality("a", 100_003));
        folder.add_group(modality("b", 200_003));
    });
    file([modalities, index("obs", &names("cell", cells))])
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_larger_than_memory_is_streamed_unasked() {
    let folder = Folder::new();
    folder.write("large.h5mu", large_h5mu(100_000, 200));
    let capped = |line: &str, status: i32| {
        let (found, stderr) =
            crate::limits::linux::capped(&folder, 300, &format!("{line} --json > result.json"));
        assert_eq!(found, Some(status), "{stderr}");
        assert_says(&stderr, &["do not fit in memory"]);
        serde_json::from_str::<Value>(&folder.read("result.json")).ok()
    };
    let whole = folder.json("fit large.h5mu --rho 1e-6");
    assert_same_components(
        &capped("fit large.h5mu --rho 1e-6 --out out", 0).unwrap(),
        &whole,
        &["v", "scores"],
    );
    assert_same_components(
        &capped("transform out/model.json large.h5mu", 0).unwrap(),
        &whole,
        &["scores"],
    );
    assert_eq!(capped("fit large.h5mu --rho 1e-6 --bootstrap 9", 1), None);
}
