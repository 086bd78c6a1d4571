//! Several tables on the same samples.

use std::fmt;
use std::sync::Arc;

use super::view::View;
use crate::data::terms::Names;
use crate::{Covariates, Error, Outcome, Parameter, Result, Scalar, Table, ViewNames};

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
    pub(crate) names: Option<Names>,
    pub(crate) covariates: Covariates,
    pub(crate) outcome: Option<Arc<Outcome>>,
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
                return Err(Error::UnequalRows {
                    view: index,
                    expected,
                    found: view.rows(),
                });
            }
        }
        Ok(Self {
            views,
            names: None,
            covariates: Covariates::new(),
            outcome: None,
        })
    }

    /// Takes tables with their names. A model keeps the names, and its `transform` then matches named views by
    /// them, in whatever order they come.
    ///
    /// ```
    /// use coca_traits::{Matrix, Views};
    ///
    /// let [gene, lipid] = [120, 21].map(|features| Matrix::<f64>::zeros(40, features));
    /// let views = Views::named([("gene", &gene), ("lipid", &lipid)])?;
    /// assert_eq!(views.view_names(), Some(vec!["gene", "lipid"]));
    /// # Ok::<(), coca_traits::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`new`](Self::new), and [`Error::InvalidParameter`] if two views have the same name.
    pub fn named(
        tables: impl IntoIterator<Item = (impl Into<String>, impl Table<T> + 'a)>,
    ) -> Result<Self> {
        let (names, tables): (Vec<String>, Vec<_>) = tables
            .into_iter()
            .map(|(name, table)| (name.into(), table))
            .unzip();
        let views = Self::new(tables)?;
        Ok(Self {
            names: Some(Names::of_views(names)?),
            ..views
        })
    }

    /// Names the features as well as the views, so that `transform` also refuses columns in another order.
    ///
    /// # Errors
    /// As [`Model::with_names`](crate::Model::with_names).
    pub fn with_names(self, names: Vec<ViewNames>) -> Result<Self> {
        Ok(Self {
            names: Some(Names::of_features(names, &self.features())?),
            ..self
        })
    }

    /// Has the effects of `covariates` regressed out of every feature, after normalising and before scaling.
    ///
    /// The slopes are learnt from the training samples, in each fold and resample anew, and the model keeps them. New
    /// samples then need the same covariates, which are found by name. The fit works on a copy of dense
    /// data, and leaves sparse data sparse.
    ///
    /// # Errors
    /// Unless the covariates have distinct names, and each has a level or a finite number for each sample.
    pub fn adjusted_for(self, covariates: Covariates) -> Result<Self> {
        covariates.check(self.samples())?;
        Ok(Self { covariates, ..self })
    }

    /// Adds the samples' outcome. A model keeps it, and can then [`predict`](crate::Model::predict) it. It changes the fit
    /// only if the estimator is supervised.
    ///
    /// # Errors
    /// Unless it has one entry for each sample, and none is infinite.
    pub fn with_outcome(self, outcome: Outcome) -> Result<Self> {
        outcome.check(self.samples())?;
        Ok(Self {
            outcome: Some(Arc::new(outcome)),
            ..self
        })
    }

    /// The name of each view, if they have names.
    pub fn view_names(&self) -> Option<Vec<&str>> {
        self.names.as_ref().map(Names::views)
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
            Some(row) => Err(Error::invalid(
                Parameter::Rows,
                format!("below {}", self.samples()),
                row,
            )),
            None => Ok(Self {
                views: self.views.iter().map(|view| view.select(rows)).collect(),
                names: self.names.clone(),
                covariates: self.covariates.select(rows),
                outcome: self
                    .outcome
                    .as_ref()
                    .map(|outcome| Arc::new(outcome.select(rows))),
            }),
        }
    }
}

/// For the project's own resampling: these panic on an index that does not exist.
#[doc(hidden)]
impl<T: Scalar> Views<'_, T> {
    pub fn entry(&self, view: usize, row: usize, column: usize) -> T {
        self.views[view].entry(row, column)
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_deref()
    }

    pub fn covariates(&self) -> Option<&Covariates> {
        Some(&self.covariates).filter(|covariates| !covariates.is_empty())
    }

    /// Other tables on the same samples, with the same names, covariates and outcome.
    pub fn with_tables<'b>(
        &self,
        tables: impl IntoIterator<Item = impl Table<T> + 'b>,
    ) -> Views<'b, T> {
        self.with_views(tables.into_iter().map(View::new).collect())
    }

    pub(crate) fn with_views<'b>(&self, views: Vec<View<'b, T>>) -> Views<'b, T> {
        Views {
            views,
            names: self.names.clone(),
            covariates: self.covariates.clone(),
            outcome: self.outcome.clone(),
        }
    }

    pub fn reordered(&self, view: usize, rows: &[usize]) -> Self {
        let mut views = self.clone();
        views.views[view] = self.views[view].select(rows);
        views
    }
}

impl<T: Scalar> fmt::Debug for Views<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Views")
            .field("samples", &self.samples())
            .field("features", &self.features())
            .finish()
    }
}
