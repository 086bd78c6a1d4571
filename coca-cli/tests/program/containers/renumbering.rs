//! A model scores the same cells alike, however a file keeps an antibody apart from the gene of its name.

use super::cells::{Counts, folder};
use super::formats::assert_same_components;
use super::writing::{Layout, feature_types, h5ad_of_types, h5mu, tenx_file};
use crate::support::*;

fn renamed(mut counts: Counts, names: &str) -> Counts {
    for (feature, name) in counts.features.iter_mut().zip(names.split(' ')) {
        *feature = name.into();
    }
    counts
}

/// Writes `counts.h5` with repeats, and the files that scanpy and muon make of it.
fn write_files(folder: &Folder) {
    let rna = renamed(Counts::rna(), "CD4 CD14 CD14 CD8 PD-1");
    let prot = renamed(Counts::prot(), "CD4 CD14 CD8 CD8 PD-1");
    folder.write("counts.h5", tenx_file(&rna, &prot));
    let rna = renamed(rna, "CD4 CD14 CD14-1 CD8 PD-1");
    let prot = renamed(prot, "CD4-1 CD14-2 CD8-1 CD8-2 PD-1-1");
    folder.write(
        "scanpy.h5ad",
        h5ad_of_types(&rna.beside(&prot), &feature_types(&rna, &prot)),
    );
    folder.write("muon.h5mu", h5mu(&rna, &prot, Layout::Csr));
}

#[test]
fn a_model_of_any_of_the_files_gives_its_training_scores_from_each() {
    let folder = folder();
    write_files(&folder);
    for training in [
        "counts.h5",
        "muon.h5mu",
        "scanpy.h5ad --view rna --view prot",
    ] {
        let fit = folder.json(&format!("fit {training} --rho 0.01 --out out"));
        for file in ["counts.h5", "scanpy.h5ad", "muon.h5mu"] {
            let scored = folder.json(&format!("transform out/model.json {file}"));
            assert_same_components(&scored, &fit, &["scores"]);
            let is_renamed = (training == "counts.h5") != (file == "counts.h5");
            assert_eq!(
                scored["warnings"]
                    .to_string()
                    .contains("since scanpy numbers"),
                is_renamed
            );
        }
    }
}

#[test]
fn the_genes_need_not_be_in_the_model() {
    let folder = folder();
    write_files(&folder);
    let fit = folder.json("fit counts.h5 rna.csv --view prot --rho 0.01 --out out");
    for file in ["scanpy.h5ad", "muon.h5mu --view prot"] {
        let scored = folder.json(&format!("transform out/model.json rna.csv {file}"));
        assert_same_components(&scored, &fit, &["scores"]);
    }
}

#[test]
fn a_name_that_only_looks_numbered_stands_for_no_other() {
    let folder = folder();
    let write = |genes, antibodies| {
        let (rna, prot) = (
            renamed(Counts::rna(), genes),
            renamed(Counts::prot(), antibodies),
        );
        folder.write("cells.h5mu", h5mu(&rna, &prot, Layout::Csr));
    };
    write("TBCE TBCE-1", "TIM-1");
    folder.run("fit cells.h5mu --rho 0.01 --out out", 0);
    for (genes, antibodies, lacking) in [
        ("TBCE TBCE-1", "TIM-3", "TIM-1"),
        ("other TBCE-1", "TIM-1", "TBCE"),
    ] {
        write(genes, antibodies);
        folder.refuses(
            "transform out/model.json cells.h5mu",
            1,
            &["lacks 1 feature", lacking],
        );
    }
}
