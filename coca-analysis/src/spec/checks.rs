//! Refuses options that are impossible on any data.

use coca::{Parameter, Result};
use coca_cv::limits;
use coca_traits::internal::require;

use super::choices::{Formulation, Route};
use super::options::{LEAST_PERMUTATIONS, LEVEL, Spec};

impl Spec {
    /// `views` is their number, if that is known yet.
    pub(crate) fn check(&self, views: Option<usize>) -> Result<()> {
        self.check_formulation()?;
        if let Some(views) = views {
            self.check_normalize(views)?;
            self.check_settings(views)?;
        }
        if let Some(search) = &self.search {
            limits::check_folds(search.folds, search.repeats)?;
        }
        limits::check_test_splits(self.comparison.splits, self.comparison.test_share)?;
        limits::check_folds(self.comparison.folds, 1)?;
        self.resamples.map_or(Ok(()), limits::check_resamples)?;
        self.check_permutations()
    }

    /// Refuses supervision, a route and limits on the iterations that the formulation does not have.
    fn check_formulation(&self) -> Result<()> {
        let is_coca = self.formulation == Formulation::Coca;
        require(
            is_coca || !self.supervise,
            Parameter::Formulation,
            "coca in a supervised fit",
            "another",
        )?;
        require(
            is_coca || self.route != Route::Iterative,
            Parameter::Route,
            "exact in any formulation but coca",
            "iterative",
        )?;
        let iterates = is_coca || self.formulation == Formulation::Sdp;
        let unset = "left unset in formulations 1 and 2";
        if let Some(limit) = self.max_iterations {
            require(iterates, Parameter::MaxIterations, unset, limit)?;
        }
        if let Some(tolerance) = self.tolerance {
            require(iterates, Parameter::Tolerance, unset, tolerance)?;
            let is_share = tolerance > 0.0 && tolerance < 1.0;
            require(is_share, Parameter::Tolerance, "between 0 and 1", tolerance)?;
        }
        Ok(())
    }

    fn check_normalize(&self, views: usize) -> Result<()> {
        let given = self.normalize.len();
        require(
            given <= 1 || given == views,
            Parameter::Normalize,
            format_args!("given once for all views, or once for each of the {views} in order"),
            format_args!("given {given} times"),
        )
    }

    fn check_settings(&self, views: usize) -> Result<()> {
        if self.search.is_some() {
            let levels = self.sparsities(views)?;
            limits::check_grid(self.rhos.len().max(1), levels.len().max(1))
        } else {
            self.accepted(self.setting(views)?.sparsity).map(drop)
        }
    }

    fn check_permutations(&self) -> Result<()> {
        let Some(permutations) = self.permutations else {
            return Ok(());
        };
        limits::check_permutations(permutations)?;
        require(
            !self.counts_components() || permutations >= LEAST_PERMUTATIONS,
            Parameter::Permutations,
            format_args!(
                "at least {LEAST_PERMUTATIONS} to count the components, or p cannot reach {LEVEL}"
            ),
            permutations,
        )
    }
}
