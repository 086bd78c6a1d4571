//! A fitted model.

mod assemble;
mod component;
mod filling;
mod missing;
mod report;
mod transform;

use std::sync::Arc;

pub use assemble::assemble;
pub use component::Component;
pub(crate) use missing::fill_and_refit;
pub use report::{Status, Stop, Warning};
pub use transform::{Scores, transform_all};

use crate::{Matrix, Preprocessing, Scalar, Setting};

/// Fitted components, with the preprocessing that new samples need.
///
/// X stands for the preprocessed training data throughout. Methods that take the index of a view
/// panic if there is no such view, as indexing does.
#[derive(Clone, Debug, PartialEq)]
pub struct Model<T> {
    setting: Setting,
    samples: usize,
    allows_missing: bool,
    preprocessing: Vec<Arc<Preprocessing<T>>>,
    components: Vec<Component<T>>,
    warnings: Vec<Warning>,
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
        let rows = self.components.first().map_or(self.samples, |component| component.u.len());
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
