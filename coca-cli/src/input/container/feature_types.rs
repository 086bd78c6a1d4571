//! The views of one matrix that holds several types of feature, such as genes and antibodies.

use anyhow::{Result, ensure};

use super::contents::Offer;

/// The type of a 10x file that states none.
pub const GENES: &str = "Gene Expression";

pub const PEAKS: &str = "Peaks";

/// What muon calls 10x's types.
const SHORT_NAMES: [(&str, &str); 3] = [
    (GENES, "rna"),
    ("Antibody Capture", "prot"),
    (PEAKS, "atac"),
];

/// How the types end that measure the assay and not the sample, in lower case and without punctuation.
#[rustfmt::skip]
const CONTROLS: [&str; 9] = [
    "controlprobe", "genomiccontrol", "codeword", // Xenium
    "negprobe", "systemcontrol", "falsecode",     // CosMx
    "negativecontrol", "positivecontrol", "spikein",
];

/// 10x has about ten. A column with more holds something else.
const MOST_TYPES: usize = 32;

/// A view for each of the `types` of the matrix at `place`, in the order in which they first occur.
pub fn offers(types: &[String], place: &str) -> Result<Vec<Offer>> {
    let mut offers: Vec<Offer> = Vec::new();
    for kind in types {
        if offers.iter().all(|offer| offer.name != *kind) {
            ensure!(
                offers.len() < MOST_TYPES,
                "its features are of more than {MOST_TYPES} types, such as {kind}"
            );
            ensure!(
                !kind.is_empty(),
                "some of its features have a type, and others have none"
            );
            offers.push(Offer {
                feature_type: Some(kind.clone()),
                ..modality(kind, place)
            });
        }
    }
    Ok(offers)
}

/// The view of a matrix whose features are all of one type.
pub fn modality(kind: &str, place: &str) -> Offer {
    let short_names = SHORT_NAMES
        .iter()
        .filter(|&&(long, _)| long == kind)
        .map(|&(_, short)| short.into());
    Offer {
        other_names: short_names.collect(),
        is_modality: true,
        is_default: !is_control(kind),
        ..Offer::new(kind, place)
    }
}

/// Whether a type of feature, or a modality of that name, holds controls.
pub fn is_control(kind: &str) -> bool {
    let plain = kind
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "");
    let singular = plain.strip_suffix('s').unwrap_or(&plain);
    singular == "ercc" || CONTROLS.iter().any(|end| singular.ends_with(end))
}

/// muon's name for one of 10x's types, and the other way round.
pub fn synonym(name: &str) -> Option<&'static str> {
    SHORT_NAMES
        .into_iter()
        .flat_map(|(long, short)| [(long, short), (short, long)])
        .find_map(|(own, other)| (own == name).then_some(other))
}
