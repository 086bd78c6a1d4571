//! The options that every estimator has.

use super::Normalization;
use crate::support::progress::Callback;
use crate::traits::linalg::Linalg;
use crate::{Error, Parameter, Result, Scalar};

/// Preprocessing, the number of components and the backend.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Options<T> {
    /// One for all views, or one for each.
    pub normalize: Vec<Normalization>,
    pub center: bool,
    pub scale: bool,
    pub balance: bool,
    pub screen: Option<usize>,
    pub allow_missing: bool,
    pub components: usize,
    /// Whether `components` is only the default, which a supervised fit replaces.
    pub default_components: bool,
    pub supervise: bool,
    pub backend: Option<Linalg<T>>,
    pub progress: Callback<'static>,
}

impl<T: Scalar> Default for Options<T> {
    fn default() -> Self {
        Self {
            normalize: vec![Normalization::None],
            center: true,
            scale: true,
            balance: false,
            screen: None,
            allow_missing: false,
            components: 1,
            default_components: true,
            supervise: false,
            backend: crate::traits::backend::default_backend().map(Linalg),
            progress: Callback::default(),
        }
    }
}

impl<T: Scalar> Options<T> {
    /// Checks the options, and gives the backend.
    pub fn linalg(&self) -> Result<Linalg<T>> {
        crate::support::error::require(
            self.components > 0,
            Parameter::Components,
            "at least 1",
            0,
        )?;
        crate::support::error::require(self.screen != Some(0), Parameter::Screen, "at least 1", 0)?;
        self.backend.clone().ok_or(Error::NoBackend)
    }
}

/// The normalisation of each of so many views, from one for all or one for each.
pub fn for_each_view<N: Clone>(given: &[N], views: usize) -> Result<Vec<N>> {
    let each = if let [one] = given {
        vec![one.clone(); views]
    } else {
        given.to_vec()
    };
    Error::check_count("normalisations", views, each.len())?;
    Ok(each)
}
