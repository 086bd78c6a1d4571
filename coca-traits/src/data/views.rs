//! Several tables on the same samples.

use std::fmt;

use super::view::View;
use crate::{Error, Result, Scalar, Table};

/// Two or more tables whose rows are the same samples in the same order. Nothing is copied.
///
/// ```
/// use coca_traits::{MatRef, Views};
///
/// let genes = [1.0, 2.0, 0.5, 1.5, 3.0, 1.0];
/// let lipids = [0.2, 0.1, 0.4];
/// let views = Views::new([MatRef::row_major(&genes, 3, 2)?, MatRef::column_major(&lipids, 3, 1)?])?;
/// assert_eq!((views.samples(), views.features()), (3, vec![2, 1]));
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone)]
pub struct Views<'a, T> {
    pub(crate) views: Vec<View<'a, T>>,
}

impl<'a, T: Scalar> Views<'a, T> {
    /// Takes tables or references to them. Tables of different types go in as `&dyn Table<T>`.
    ///
    /// # Errors
    /// [`Error::TooFewViews`], [`Error::EmptyView`] or [`Error::UnequalRows`].
    pub fn new(tables: impl IntoIterator<Item = impl Table<T> + 'a>) -> Result<Self> {
        let views: Vec<_> = tables.into_iter().map(View::new).collect();
        if views.len() < 2 {
            return Err(Error::TooFewViews { found: views.len() });
        }
        let expected = views[0].rows();
        for (index, view) in views.iter().enumerate() {
            view.check_not_empty(index)?;
            if view.rows() != expected {
                return Err(Error::UnequalRows { view: index, expected, found: view.rows() });
            }
        }
        Ok(Self { views })
    }

    /// The number of views.
    pub fn count(&self) -> usize {
        self.views.len()
    }

    /// The number of samples, n.
    pub fn samples(&self) -> usize {
        self.views[0].rows()
    }

    /// The number of features in each view.
    pub fn features(&self) -> Vec<usize> {
        self.views.iter().map(View::columns).collect()
    }

    /// The same views on the given samples, which may repeat. Nothing is copied.
    ///
    /// # Errors
    /// [`Error::TooFewSamples`] if `rows` is empty, and [`Error::InvalidParameter`] if a row does not exist.
    pub fn select(&self, rows: &[usize]) -> Result<Self> {
        Error::check_samples(1, rows.len())?;
        match rows.iter().find(|&&row| row >= self.samples()) {
            Some(row) => Err(Error::invalid("a row index", format!("below {}", self.samples()), row)),
            None => Ok(Self { views: self.views.iter().map(|view| view.select(rows)).collect() }),
        }
    }
}

/// For the project's own resampling: these panic on an index that does not exist.
#[doc(hidden)]
impl<T: Scalar> Views<'_, T> {
    pub fn entry(&self, view: usize, row: usize, column: usize) -> T {
        self.views[view].entry(row, column)
    }

    pub fn reordered(&self, view: usize, rows: &[usize]) -> Self {
        let mut views = self.clone();
        views.views[view] = self.views[view].select(rows);
        views
    }
}

impl<T: Scalar> fmt::Debug for Views<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Views").field("samples", &self.samples()).field("features", &self.features()).finish()
    }
}
