//! A fitted model.

use std::fmt;
use std::sync::Arc;

use super::absent::ScoreProducts;
use super::{Component, Confidence};
use crate::data::Preparation;
use crate::data::samples::Code;
use crate::data::terms::Names;
use crate::{
    Matrix, Normalization, Outcome, Preprocessing, Result, Scalar, Setting, ViewNames, Warning,
};

/// Fitted components, with the preprocessing that new samples need.
///
/// X stands for the preprocessed training data throughout. Methods that take the index of a view
/// panic if there is no such view, as indexing does.
#[derive(Clone, Debug, PartialEq)]
pub struct Model<T> {
    pub(crate) setting: Setting,
    pub(crate) samples: usize,
    pub(crate) allows_missing: bool,
    pub(crate) preparation: Arc<Preparation<T>>,
    pub(crate) preprocessing: Vec<Arc<Preprocessing<T>>>,
    pub(crate) components: Vec<Component<T>>,
    pub(crate) warnings: Vec<Warning>,
    /// That of the training samples, from whose scores it is predicted.
    pub(crate) outcome: Option<Arc<Outcome>>,
    pub(crate) is_supervised: bool,
    pub(crate) confidence: Confidence,
    /// What estimates the scores of an absent view, unless the training scores give it: there are none in a fit from moments,
    /// and some are estimates themselves if training samples lacked a view.
    pub(crate) score_products: Option<ScoreProducts>,
    pub(crate) names: Option<Names>,
    /// The version of the file that it was read from, if that is version 1. It is written in the same.
    pub(crate) older_format: Option<u32>,
}

impl<T: Scalar> Model<T> {
    /// The components, the leading one first.
    pub fn components(&self) -> &[Component<T>] {
        &self.components
    }

    /// The ρ and sparsity that were asked for.
    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    /// The weight of agreement, ρ.
    pub fn rho(&self) -> f64 {
        self.setting.rho
    }

    /// The number of training samples.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The number of features in each view.
    pub fn features(&self) -> Vec<usize> {
        self.preprocessing
            .iter()
            .map(|view| view.shift.len())
            .collect()
    }

    /// How a view was normalised.
    pub fn normalization(&self, view: usize) -> Normalization {
        self.preparation.normalizers[view].how
    }

    /// The names of the covariates that new samples need.
    pub fn covariates(&self) -> Vec<&str> {
        self.preparation
            .coding
            .0
            .iter()
            .map(|(name, _)| name.as_str())
            .collect()
    }

    /// The training samples' levels of a covariate, unless it is numeric or the model has no such covariate.
    pub fn levels(&self, covariate: &str) -> Option<&[String]> {
        match self
            .preparation
            .coding
            .0
            .iter()
            .find(|(name, _)| name == covariate)?
        {
            (_, Code::Categorical { levels, .. }) => Some(levels),
            (_, Code::Numeric { .. }) => None,
        }
    }

    /// Whether the outcome entered the fit.
    pub fn is_supervised(&self) -> bool {
        self.is_supervised
    }

    /// How a view was centred and scaled, after any normalising and adjusting.
    pub fn preprocessing(&self, view: usize) -> &Preprocessing<T> {
        &self.preprocessing[view]
    }

    /// Names the views and their features, so that a stored model says what it is for.
    ///
    /// # Errors
    /// [`Error::Mismatch`](crate::Error::Mismatch) unless there is one name for each, and
    /// [`Error::InvalidParameter`](crate::Error::InvalidParameter) if two views,
    /// or two features of one view, have the same name.
    pub fn with_names(mut self, names: Vec<ViewNames>) -> Result<Self> {
        self.names = Some(Names::of_features(names, &self.features())?);
        Ok(self)
    }

    /// The names of the views and their features, if the model or its training views were given them.
    pub fn names(&self) -> Option<&[ViewNames]> {
        self.names.as_ref()?.with_features()
    }

    /// The name of each view, also where the features have none.
    pub fn view_names(&self) -> Option<Vec<&str>> {
        self.names.as_ref().map(Names::views)
    }

    /// What a reader of the result should know.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether there are components, and each converged. A model of a path may have none: its
    /// [warnings](Self::warnings) then say why.
    pub fn converged(&self) -> bool {
        !self.components.is_empty()
            && self
                .components
                .iter()
                .all(|component| component.status().converged())
    }

    /// One view of the low-rank approximation UVᵀ of the training data, in the data's own units: those after
    /// any normalising and adjusting.
    ///
    /// A column that was left out is reconstructed as its shift. At a missing entry it is the fill.
    pub fn reconstruction(&self, view: usize) -> Matrix<T> {
        let Preprocessing { shift, factor, .. } = self.preprocessing(view);
        let rows = self
            .components
            .first()
            .map_or(0, |component| component.u.len());
        Matrix::from_fn(rows, shift.len(), |i, j| {
            if factor[j] == T::zero() {
                shift[j]
            } else {
                shift[j] + self.fitted(view, i, j) / factor[j]
            }
        })
    }

    /// One entry of UVᵀ.
    #[doc(hidden)]
    pub fn fitted(&self, view: usize, row: usize, column: usize) -> T {
        self.components
            .iter()
            .map(|c| c.gain * c.u[row] * c.loadings(view)[column])
            .sum()
    }
}

/// A line for the data and the setting, and one for each component and warning.
impl<T: Scalar> fmt::Display for Model<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let describe = |(view, width): (usize, usize)| match self.view_names() {
            Some(names) => format!("{width} {}", names[view]),
            None => width.to_string(),
        };
        let widths: Vec<String> = self
            .features()
            .into_iter()
            .enumerate()
            .map(describe)
            .collect();
        write!(
            f,
            "Model of {} samples and {} features, at {}",
            self.samples,
            widths.join(" + "),
            self.setting
        )?;
        for (k, component) in self.components.iter().enumerate() {
            let selected: Vec<String> = (0..widths.len())
                .map(|view| component.selected(view).len().to_string())
                .collect();
            write!(f, "\n  component {k}: {} features", selected.join(" + "))?;
            write!(
                f,
                ", {:.1}% of the variance",
                100.0 * component.variance_explained().as_f64()
            )?;
            match component.defined_correlation() {
                Some(correlation) => write!(f, ", correlation {correlation:.3}")?,
                None => write!(f, ", correlation undefined")?,
            }
            if !component.status().converged() {
                write!(f, "; {}", component.status())?;
            }
        }
        self.warnings
            .iter()
            .try_for_each(|warning| write!(f, "\n  warning: {warning}"))
    }
}
