//! An h5mu file: an AnnData object for each modality, under `mod`, and an `obs` for all of them.

use anyhow::{Context, Result};

use super::anndata::AnnData;
use super::contents::{Assay, Container, Offer};
use super::feature_types::is_control;
use super::frame::Frame;
use super::mapping::{self, Entry};
use crate::input::cell::printable;
use crate::input::hdf5::{Group, Node};
use crate::wording::some_of;

/// The `axis` of a file whose modalities share their features, and not their samples.
const SHARED_FEATURES: i64 = 1;

pub struct MuData {
    root: Group,
    modalities: Vec<(String, AnnData)>,
    /// The modalities that have nothing in X, such as scirpy's immune receptors.
    without_matrix: Vec<String>,
    shares_samples: bool,
}

impl MuData {
    pub fn open(root: Group) -> Result<Self> {
        let folder = root.group("mod")?;
        let order = folder.words("mod-order")?;
        let mut entries = mapping::entries(&folder)?;
        // As mudata does, heed the order only if it has every modality.
        if entries.iter().all(|entry| order.contains(&entry.key)) {
            entries.sort_by_key(|entry| order.iter().position(|listed| *listed == entry.key));
        }
        let mut modalities = Vec::new();
        let mut without_matrix = Vec::new();
        for Entry { key, member } in entries {
            let Node::Group(group) = folder.member(&member)? else {
                continue;
            };
            let data = AnnData(group);
            if !data.has_matrix()? {
                without_matrix.push(printable(&key));
            }
            modalities.push((printable(&key), data));
        }
        let shares_samples = root.integers("axis")? != [SHARED_FEATURES];
        Ok(Self {
            root,
            modalities,
            without_matrix,
            shares_samples,
        })
    }
}

impl Container for MuData {
    /// A modality's X goes by its name, as in `rna`, and its other matrices as in `rna/counts`.
    fn offers(&self) -> Result<Vec<Offer>> {
        let mut offers = Vec::new();
        for (modality, data) in &self.modalities {
            let is_usual = self.shares_samples
                && !is_control(modality)
                && !self.without_matrix.contains(modality);
            for own in data.offers()? {
                let spellings =
                    |name: &String| [format!("{modality}/{name}"), format!("{modality}:{name}")];
                offers.push(Offer {
                    name: if own.is_default {
                        modality.clone()
                    } else {
                        format!("{modality}/{}", own.name)
                    },
                    other_names: own
                        .other_names
                        .iter()
                        .chain([&own.name])
                        .flat_map(spellings)
                        .collect(),
                    is_modality: true,
                    is_default: own.is_default && is_usual,
                    place: format!("{modality}/{}", own.place),
                    feature_type: own.feature_type,
                });
            }
        }
        Ok(offers)
    }

    fn assay(&self, place: &str) -> Result<Assay> {
        let within = |(modality, _): &(String, AnnData)| {
            place.strip_prefix(modality.as_str())?.strip_prefix('/')
        };
        let found = self
            .modalities
            .iter()
            .find_map(|modality| Some((&modality.1, within(modality)?)));
        let (data, own_place) = found.with_context(|| format!("it lacks {place}"))?;
        data.assay(own_place)
    }

    fn why_no_default(&self) -> &'static str {
        if self.shares_samples {
            "none of its modalities has an X"
        } else {
            "its modalities are different samples with the same features (axis=1), and views must have the same samples"
        }
    }

    fn passed_over(&self) -> Option<String> {
        let names = some_of(&self.without_matrix);
        (!names.is_empty())
            .then(|| format!("passed over the modalities that have nothing in X: {names}"))
    }

    fn annotation(&self) -> Result<Vec<(String, Frame)>> {
        let mut frames = vec![(String::new(), Frame::open(&self.root, "obs")?)];
        for (modality, data) in &self.modalities {
            frames.push((modality.clone(), Frame::open(&data.0, "obs")?));
        }
        Ok(frames)
    }
}
