//! Cell Ranger's HDF5 files. Their matrix has features in rows and is compressed by columns, which are the cells.

use anyhow::{Result, bail};

use super::compressed::Compressed;
use super::contents::{Assay, Container, Offer};
use super::feature_types::{self, GENES};
use super::stored::Stored;
use crate::input::axis::Axis;
use crate::input::hdf5::Group;

/// Since Cell Ranger 3: one group `matrix`, with a type for each feature.
pub struct ByType(pub Group);

/// Before that: a group of genes for each genome.
pub struct ByGenome {
    root: Group,
    genomes: Vec<String>,
}

impl ByType {
    fn feature_types(&self) -> Result<Vec<String>> {
        self.0.array("matrix/features/feature_type")?.text()
    }
}

impl Container for ByType {
    fn offers(&self) -> Result<Vec<Offer>> {
        feature_types::offers(&self.feature_types()?, "matrix")
    }

    fn assay(&self, place: &str) -> Result<Assay> {
        assay(&self.0.group(place)?, "features/name")?.with_types(self.feature_types()?)
    }
}

impl ByGenome {
    /// Nothing if the file has no genome.
    pub fn open(root: &Group) -> Result<Option<Self>> {
        let mut genomes = Vec::new();
        for name in root.groups()? {
            if root.group(&name)?.has("gene_names")? {
                genomes.push(name);
            }
        }
        Ok(if genomes.is_empty() {
            None
        } else {
            Some(Self {
                root: root.clone(),
                genomes,
            })
        })
    }
}

impl Container for ByGenome {
    fn offers(&self) -> Result<Vec<Offer>> {
        if let [only] = &self.genomes[..] {
            let mut offer = feature_types::modality(GENES, only);
            offer.other_names.push(only.clone());
            return Ok(vec![offer]);
        }
        Ok(self
            .genomes
            .iter()
            .map(|genome| Offer {
                is_modality: true,
                ..Offer::new(genome, genome)
            })
            .collect())
    }

    fn assay(&self, place: &str) -> Result<Assay> {
        assay(&self.root.group(place)?, "gene_names")
    }

    fn why_no_default(&self) -> &'static str {
        "it has the counts of several genomes"
    }
}

fn assay(group: &Group, feature_names: &str) -> Result<Assay> {
    let shape = group.array("shape")?;
    let lengths = if shape.shape == [2] {
        shape.numbers(0..2, |length| length as usize)?
    } else {
        Vec::new()
    };
    let [features, cells] = lengths[..] else {
        bail!("{} is not two numbers", shape.path)
    };
    let compressed = Compressed::open(group, (cells, features), Axis::Rows)?;
    let matrix = Stored::Compressed(Box::new(compressed));
    Assay::named(
        &group.path,
        matrix,
        group.array("barcodes")?.text()?,
        group.array(feature_names)?.text()?,
    )
}
