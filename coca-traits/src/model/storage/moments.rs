//! The stored form of [`Moments`].

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Moments;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct MomentsFile {
    version: u32,
    features: Vec<usize>,
    samples: usize,
    origins: Vec<f64>,
    offsets: Vec<f64>,
    /// The lower triangle, a column at a time.
    products: Vec<f64>,
}

impl Serialize for Moments {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let products = (0..self.origins.len())
            .flat_map(|j| self.products.column(j))
            .copied()
            .collect();
        let (features, origins, offsets) = (
            self.features.clone(),
            self.origins.clone(),
            self.offsets.clone(),
        );
        MomentsFile {
            version: VERSION,
            features,
            samples: self.samples,
            origins,
            offsets,
            products,
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Moments {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let MomentsFile {
            version,
            features,
            samples,
            origins,
            offsets,
            products,
        } = MomentsFile::deserialize(deserializer)?;
        if version != VERSION {
            return Err(D::Error::custom(format_args!(
                "the moments have format version {version}, and this release reads {VERSION}"
            )));
        }
        let p = Self::width(&features).map_err(D::Error::custom)?;
        let lists = [(&origins, p), (&offsets, p), (&products, p * (p + 1) / 2)];
        if !lists.iter().all(|(values, length)| {
            values.len() == *length && values.iter().all(|value| value.is_finite())
        }) {
            return Err(D::Error::custom(
                "the moments do not have a finite number for each feature and pair of features",
            ));
        }
        let mut moments = Self {
            samples,
            origins,
            offsets,
            ..Self::new(&features).map_err(D::Error::custom)?
        };
        let mut rest = &products[..];
        for j in 0..p {
            let (column, later) = rest.split_at(p - j);
            moments.products.column_mut(j).copy_from_slice(column);
            rest = later;
        }
        if (0..p).any(|j| moments.products.diagonal(j) < 0.0) {
            return Err(D::Error::custom(
                "the moments have a negative sum of squares",
            ));
        }
        Ok(moments)
    }
}
