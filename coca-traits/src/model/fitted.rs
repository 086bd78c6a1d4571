//! A fitted model.

use std::sync::Arc;

use super::Component;
use crate::terms::check_distinct;
use crate::{Error, Matrix, Preprocessing, Result, Scalar, Setting, ViewNames, Warning};

/// Fitted components, with the preprocessing that new samples need.
///
/// X stands for the preprocessed training data throughout. Methods that take the index of a view
/// panic if there is no such view, as indexing does.
#[derive(Clone, Debug, PartialEq)]
pub struct Model<T> {
    pub(crate) setting: Setting,
    pub(crate) samples: usize,
    pub(crate) allows_missing: bool,
    pub(crate) preprocessing: Vec<Arc<Preprocessing<T>>>,
    pub(crate) components: Vec<Component<T>>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) names: Option<Vec<ViewNames>>,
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
        self.preprocessing.iter().map(|view| view.shift.len()).collect()
    }

    /// How a view was preprocessed.
    pub fn preprocessing(&self, view: usize) -> &Preprocessing<T> {
        &self.preprocessing[view]
    }

    /// Names the views and their features, so that a stored model says what it is for.
    ///
    /// # Errors
    /// [`Error::Mismatch`] unless there is one name for each, and [`Error::InvalidParameter`] if two
    /// views, or two features of one view, have the same name.
    pub fn with_names(mut self, names: Vec<ViewNames>) -> Result<Self> {
        Error::check_count("names of views", self.preprocessing.len(), names.len())?;
        check_distinct("a view's name", names.iter().map(|view| &view.name))?;
        for (view, width) in names.iter().zip(self.features()) {
            Error::check_count(format_args!("feature names of {}", view.name), width, view.features.len())?;
            check_distinct("a feature's name", view.features.iter())?;
        }
        self.names = Some(names);
        Ok(self)
    }

    /// The names, if the model has been given some.
    pub fn names(&self) -> Option<&[ViewNames]> {
        self.names.as_deref()
    }

    /// What a reader of the result should know.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether every component converged.
    pub fn converged(&self) -> bool {
        self.components.iter().all(|component| component.status().converged())
    }

    /// One view of the low-rank approximation UVᵀ of the training data, in the data's own units.
    ///
    /// A column that was left out is reconstructed as its shift. At a missing entry it is the fill.
    pub fn reconstruction(&self, view: usize) -> Matrix<T> {
        let Preprocessing { shift, factor, .. } = self.preprocessing(view);
        let rows = self.components.first().map_or(0, |component| component.u.len());
        Matrix::from_fn(rows, shift.len(), |i, j| {
            if factor[j] == T::zero() { shift[j] } else { shift[j] + self.fitted(view, i, j) / factor[j] }
        })
    }

    /// One entry of UVᵀ.
    #[doc(hidden)]
    pub fn fitted(&self, view: usize, row: usize, column: usize) -> T {
        self.components.iter().map(|c| c.gain * c.u[row] * c.loadings(view)[column]).sum()
    }
}
