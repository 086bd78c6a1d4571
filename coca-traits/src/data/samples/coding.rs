//! Covariates as the columns of a regression, as learnt from the training samples.

use std::collections::{BTreeMap, BTreeSet};

use super::covariates::{Column, Covariates};
use crate::traits::linalg::vector;
use crate::{Error, Matrix, Parameter, Result, Scalar, Warning};

/// How each covariate becomes columns of Z. All have a mean of zero over the training samples.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coding(pub Vec<(String, Code)>);

#[derive(Clone, Debug, PartialEq)]
pub enum Code {
    /// One column, (x − mean) · factor.
    Numeric { mean: f64, factor: f64 },
    /// For each of the sorted levels, its indicator less its share of the samples. An unseen level is then a row of zeros.
    Categorical {
        levels: Vec<String>,
        shares: Vec<f64>,
    },
}

impl Code {
    fn learn(column: &Column) -> Self {
        match column {
            Column::Numeric(values) => {
                let mut centred = values.clone();
                vector::center(&mut centred);
                let deviation = vector::norm(&centred) / (values.len() as f64).sqrt();
                let mean = vector::mean(values);
                let varies = deviation.is_normal() && deviation > f64::EPSILON * mean.abs();
                Self::Numeric {
                    mean,
                    factor: if varies { deviation.recip() } else { 0.0 },
                }
            }
            Column::Categorical(levels) => {
                let mut counts = BTreeMap::<&str, usize>::new();
                levels
                    .iter()
                    .for_each(|level| *counts.entry(level).or_default() += 1);
                let shares = counts
                    .values()
                    .map(|&count| count as f64 / levels.len() as f64)
                    .collect();
                Self::Categorical {
                    levels: counts.into_keys().map(String::from).collect(),
                    shares,
                }
            }
        }
    }

    /// The number of its columns.
    pub fn width(&self) -> usize {
        match self {
            Self::Numeric { .. } => 1,
            Self::Categorical { levels, .. } => levels.len(),
        }
    }

    /// The dimensions that they span.
    pub fn rank(&self) -> usize {
        match self {
            Self::Numeric { .. } => 1,
            Self::Categorical { levels, .. } => levels.len() - 1,
        }
    }
}

impl Coding {
    pub fn learn(covariates: &Covariates) -> Self {
        Self(
            covariates
                .columns
                .iter()
                .map(|(name, column)| (name.clone(), Code::learn(column)))
                .collect(),
        )
    }

    /// The number of columns of Z.
    pub fn width(&self) -> usize {
        self.0.iter().map(|(_, code)| code.width()).sum()
    }

    /// Z for so many `samples`, whose `covariates` are found by name, and a warning for each level that is new.
    pub fn apply<T: Scalar>(
        &self,
        covariates: &Covariates,
        samples: usize,
    ) -> Result<(Matrix<T>, Vec<Warning>)> {
        let mut z = Matrix::zeros(samples, 0);
        let mut warnings = Vec::new();
        for (name, code) in &self.0 {
            let given = covariates
                .columns
                .iter()
                .find(|(own, _)| own == name)
                .map(|(_, column)| column);
            match (code, given) {
                (Code::Numeric { mean, factor }, Some(Column::Numeric(values))) => {
                    z.push_column(
                        &values
                            .iter()
                            .map(|value| T::of((value - mean) * factor))
                            .collect::<Vec<_>>(),
                    );
                }
                (Code::Categorical { levels, shares }, Some(Column::Categorical(given))) => {
                    let place = |level: &str| {
                        levels
                            .binary_search_by(|known| known.as_str().cmp(level))
                            .ok()
                    };
                    let places: Vec<Option<usize>> =
                        given.iter().map(|level| place(level)).collect();
                    for (k, share) in shares.iter().enumerate() {
                        let entry = |place: &Option<usize>| {
                            T::of(place.map_or(0.0, |own| f64::from(own == k) - share))
                        };
                        z.push_column(&places.iter().map(entry).collect::<Vec<_>>());
                    }
                    let unseen: BTreeSet<&str> = given
                        .iter()
                        .map(|level| &**level)
                        .filter(|level| place(level).is_none())
                        .collect();
                    warnings.extend(unseen.iter().map(|&level| Warning::UnseenLevel {
                        covariate: name.clone(),
                        level: level.into(),
                    }));
                }
                _ => {
                    let kind = if matches!(code, Code::Numeric { .. }) {
                        "numeric"
                    } else {
                        "categorical"
                    };
                    let found = format_args!("without the {kind} covariate {name}");
                    return Err(Error::invalid(
                        Parameter::Covariates,
                        "those that the model adjusts for",
                        found,
                    ));
                }
            }
        }
        Ok((z, warnings))
    }
}
