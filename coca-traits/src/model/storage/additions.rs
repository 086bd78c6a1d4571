//! What version 2 of a stored model has beyond version 1.
//!
//! It also has more kinds of [`Warning`](crate::Warning), and views may have names where their features have none.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::absent_views::{by_component, check_confidence};
use super::checks::{check, damaged, load, load_each, store};
use crate::data::samples::{Code, Coding, Values};
use crate::data::{Normalizer, Preparation};
use crate::model::ScoreProducts;
use crate::{MatRef, Matrix, Model, Normalization, Outcome, Result, Scalar};

#[derive(Serialize, Deserialize)]
pub struct Additions {
    /// For each view.
    normalizations: Vec<NormalizationFile>,
    covariates: Vec<CovariateFile>,
    /// If there are covariates: for each view, the slopes of one feature after another.
    slopes: Vec<Vec<f64>>,
    outcome: Option<OutcomeFile>,
    supervised: bool,
    confidence: f64,
    /// For each component, if the model has such products, and none between components.
    score_products: Vec<Vec<Vec<f64>>>,
}

#[derive(Serialize, Deserialize)]
struct NormalizationFile {
    how: MethodFile,
    pseudocount: f64,
}

/// A [`Normalization`], with the columns that it leaves out.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum MethodFile {
    None,
    Log1p,
    LogCpm,
    LogCp10k,
    Clr,
    ClrWithout(Vec<usize>),
}

impl NormalizationFile {
    fn new(normalizer: &Normalizer) -> Self {
        let how = match normalizer.how {
            Normalization::None => MethodFile::None,
            Normalization::Log1p => MethodFile::Log1p,
            Normalization::LogCpm => MethodFile::LogCpm,
            Normalization::LogCp10k => MethodFile::LogCp10k,
            Normalization::Clr if normalizer.zero_columns.is_empty() => MethodFile::Clr,
            Normalization::Clr => MethodFile::ClrWithout(normalizer.zero_columns.clone()),
        };
        Self {
            how,
            pseudocount: normalizer.pseudocount,
        }
    }

    /// The normaliser of a view with so many `features`.
    fn load(self, features: usize) -> Result<Normalizer> {
        let (how, zero_columns) = match self.how {
            MethodFile::None => (Normalization::None, Vec::new()),
            MethodFile::Log1p => (Normalization::Log1p, Vec::new()),
            MethodFile::LogCpm => (Normalization::LogCpm, Vec::new()),
            MethodFile::LogCp10k => (Normalization::LogCp10k, Vec::new()),
            MethodFile::Clr => (Normalization::Clr, Vec::new()),
            MethodFile::ClrWithout(columns) => (Normalization::Clr, columns),
        };
        let pseudocount = self.pseudocount;
        check(
            pseudocount.is_finite() && (pseudocount > 0.0 || how != Normalization::Clr),
            "a pseudocount is not positive",
        )?;
        check(
            zero_columns.is_sorted_by(|a, b| a < b)
                && zero_columns.len() < features
                && zero_columns.iter().all(|&column| column < features),
            "the columns that clr leaves out are not some of its view's, in order",
        )?;
        Ok(Normalizer {
            how,
            pseudocount,
            zero_columns,
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum CovariateFile {
    Numeric {
        name: String,
        mean: f64,
        factor: f64,
    },
    Categorical {
        name: String,
        levels: Vec<String>,
        shares: Vec<f64>,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum OutcomeFile {
    Classes {
        names: Vec<String>,
        labels: Vec<Option<usize>>,
    },
    Numbers(Vec<Option<f64>>),
}

fn is_increasing(names: &[String]) -> bool {
    names.windows(2).all(|pair| pair[0] < pair[1])
}

impl CovariateFile {
    fn new((name, code): (String, Code)) -> Self {
        match code {
            Code::Numeric { mean, factor } => Self::Numeric { name, mean, factor },
            Code::Categorical { levels, shares } => Self::Categorical {
                name,
                levels,
                shares,
            },
        }
    }

    fn load(self) -> Result<(String, Code)> {
        match self {
            Self::Numeric { name, mean, factor } => {
                check(
                    mean.is_finite() && factor.is_finite(),
                    "a covariate's mean or factor is not finite",
                )?;
                Ok((name, Code::Numeric { mean, factor }))
            }
            Self::Categorical {
                name,
                levels,
                shares,
            } => {
                check(
                    !levels.is_empty() && is_increasing(&levels),
                    "a covariate's levels are not sorted",
                )?;
                Ok((
                    name,
                    Code::Categorical {
                        shares: load("shares", &shares, levels.len())?,
                        levels,
                    },
                ))
            }
        }
    }
}

impl OutcomeFile {
    fn new(outcome: &Outcome) -> Self {
        match outcome.values().clone() {
            Values::Classes { names, labels } => Self::Classes {
                names: names.to_vec(),
                labels,
            },
            Values::Numbers(values) => Self::Numbers(values),
        }
    }

    fn load<T: Scalar>(self, model: &Model<T>) -> Result<Arc<Outcome>> {
        let outcome = Outcome(match self {
            Self::Classes { names, labels } => {
                check(is_increasing(&names), "its classes are not sorted")?;
                check(
                    labels.iter().flatten().all(|&label| label < names.len()),
                    "a label is none of its classes",
                )?;
                Values::Classes {
                    names: names.into(),
                    labels,
                }
            }
            Self::Numbers(values) => Values::Numbers(values),
        });
        outcome.check(model.samples).map_err(damaged)?;
        check(
            model
                .components
                .iter()
                .all(|component| !component.u.is_empty()),
            "it has an outcome but no scores",
        )?;
        Ok(Arc::new(outcome))
    }
}

impl Additions {
    /// Whether the centred log-ratio leaves out any column, which takes version 3.
    pub fn leaves_out_columns(&self) -> bool {
        let mut methods = self.normalizations.iter().map(|own| &own.how);
        methods.any(|how| matches!(how, MethodFile::ClrWithout(_)))
    }

    pub fn new<T: Scalar>(model: &Model<T>) -> Self {
        let Preparation {
            normalizers,
            coding,
            slopes,
        } = &*model.preparation;
        let products = model.score_products.as_ref();
        Self {
            normalizations: normalizers.iter().map(NormalizationFile::new).collect(),
            covariates: coding.0.iter().cloned().map(CovariateFile::new).collect(),
            slopes: slopes.iter().map(|slopes| store(slopes.data())).collect(),
            outcome: model.outcome.as_deref().map(OutcomeFile::new),
            supervised: model.is_supervised,
            confidence: model.confidence.whole,
            score_products: products.and_then(by_component).unwrap_or_default(),
        }
    }

    pub fn load_into<T: Scalar>(self, model: &mut Model<T>) -> Result<()> {
        let widths = model.features();
        let views = widths.len();
        check(
            self.normalizations.len() == views,
            "it does not have one normalisation for each view",
        )?;
        let normalizers = self
            .normalizations
            .into_iter()
            .zip(&widths)
            .map(|(file, &features)| file.load(features))
            .collect::<Result<_>>()?;
        let coding = Coding(
            self.covariates
                .into_iter()
                .map(CovariateFile::load)
                .collect::<Result<_>>()?,
        );
        let slopes = load_slopes(&self.slopes, coding.width(), &widths)?;
        model.preparation = Arc::new(Preparation {
            normalizers,
            coding,
            slopes,
        });

        check_confidence(self.confidence)?;
        model.outcome = self
            .outcome
            .map(|outcome| outcome.load(model))
            .transpose()?;
        model.is_supervised = self.supervised;
        model.confidence.whole = self.confidence;

        let count = self.score_products.len();
        check(
            count == 0 || count == model.components.len(),
            "only some components have score_products",
        )?;
        let tables = (self.score_products.iter())
            .map(|table| load_each::<f64>("score_products", table, &vec![views; views]))
            .collect::<Result<Vec<_>>>()?;
        model.score_products = (count > 0)
            .then(|| ScoreProducts::by_component(count, views, |k, i, j| tables[k][i][j]));
        Ok(())
    }
}

/// For each view, a matrix with so many `rows` and a column for each feature.
fn load_slopes<T: Scalar>(
    stored: &[Vec<f64>],
    rows: usize,
    widths: &[usize],
) -> Result<Vec<Matrix<T>>> {
    let widths = if rows == 0 { &[] } else { widths };
    let lengths: Vec<usize> = widths
        .iter()
        .map(|width| width.saturating_mul(rows))
        .collect();
    let matrix = |(values, &width): (Vec<T>, &usize)| {
        MatRef::column_major(&values, rows, width).map(Matrix::copy_of)
    };
    load_each("slopes", stored, &lengths)?
        .into_iter()
        .zip(widths)
        .map(matrix)
        .collect()
}
