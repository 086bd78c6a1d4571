//! Spike-ins among a container's features are left out, also when it is streamed.

use super::cells::{Counts, folder};
use super::formats::assert_same_components;
use super::writing::{Layout, h5mu};
use crate::support::*;

#[test]
fn spike_ins_are_left_out_in_memory_and_in_passes() {
    let (folder, mut rna) = (folder(), Counts::rna());
    rna.features[3] = "ERCC-00002".into();
    for layout in [Layout::Csr, Layout::Dense] {
        folder.write("a.h5mu", h5mu(&rna, &Counts::prot(), layout));
        let fit = "fit a.h5mu --rho 0.01 --normalize log1p";
        let expected = folder.json(&format!("{fit} --drop ERCC-00002"));
        for option in ["", "--stream"] {
            let found = folder.json(&format!("{fit} {option}"));
            assert_says(&found["warnings"].to_string(), &["spike-ins: ERCC-00002"]);
            assert_same_components(&found, &expected, &["v", "scores"]);
        }
    }
}
