//! From the options to one of the library's estimators.

use std::sync::Arc;

use coca::backend::{Faer, Nalgebra};
use coca::lasso::{Admm, CoordinateDescent, Fista};
use coca::{
    Coca, Error, Estimator, Formulation1, Formulation2, Moments, Normalization, Parameter, Result,
    Scalar, Sdp, Setting, Sparsity, Views,
};
use coca_traits::internal::{Callback, Linalg, Options};

use super::choices::{Backend, Formulation, Solver};
use super::options::Spec;

impl Spec {
    /// The options that every estimator has. NaN counts as a missing value.
    pub(crate) fn options<T: Scalar>(&self, progress: Callback<'static>) -> Options<T> {
        let mut normalize: Vec<Normalization> =
            self.normalize.iter().map(|&how| how.into()).collect();
        if normalize.is_empty() {
            normalize.push(Normalization::None);
        }
        Options {
            normalize,
            supervise: self.supervise,
            center: self.center,
            scale: self.scale,
            balance: self.balance,
            screen: self.screen,
            allow_missing: true,
            components: self.component_count(),
            default_components: self.components.is_none(),
            backend: Some(match self.backend {
                Backend::Faer => Linalg(Arc::new(Faer)),
                Backend::Nalgebra => Linalg(Arc::new(Nalgebra)),
            }),
            progress,
        }
    }

    /// The estimator of its formulation, at a setting.
    pub(crate) fn estimator<T: Scalar>(
        &self,
        mut setting: Setting,
        progress: Callback<'static>,
    ) -> Result<Box<dyn Estimator<T>>> {
        setting.sparsity = self.accepted(setting.sparsity)?;
        let options = self.options(progress.clone());
        Ok(match self.formulation {
            Formulation::Coca => Box::new(self.coca(progress).setting(setting)),
            Formulation::First => {
                Box::new(Formulation1::new().with_options(options).setting(setting))
            }
            Formulation::Second => {
                Box::new(Formulation2::new().with_options(options).setting(setting))
            }
            Formulation::Sdp => Box::new(self.sdp(options).setting(setting)),
        })
    }

    /// CoCA, whatever the formulation.
    pub(crate) fn coca<T: Scalar>(&self, progress: Callback<'static>) -> Coca<T> {
        let mut coca = Coca::new()
            .with_options(self.options(progress))
            .route(self.route.into());
        if let Some(max_iterations) = self.max_iterations {
            coca = coca.max_iterations(max_iterations);
        }
        if let Some(tolerance) = self.tolerance {
            coca = coca.tolerance(tolerance);
        }
        match self.solver {
            Solver::Newton => coca,
            Solver::CoordinateDescent => coca.lasso(CoordinateDescent::new()),
            Solver::Fista => coca.lasso(Fista::new()),
            Solver::Admm => coca.lasso(Admm::new()),
        }
    }

    fn sdp<T: Scalar>(&self, options: Options<T>) -> Sdp<T> {
        let mut sdp = Sdp::new().with_options(options);
        if let Some(max_iterations) = self.max_iterations {
            sdp = sdp.max_iterations(max_iterations);
        }
        if let Some(tolerance) = self.tolerance {
            sdp = sdp.tolerance(tolerance);
        }
        sdp
    }

    /// The most components that the formulation gives.
    pub(crate) fn most_components(&self) -> usize {
        match self.formulation {
            Formulation::First | Formulation::Sdp => 1,
            Formulation::Coca | Formulation::Second => usize::MAX,
        }
    }

    /// `sparsity`, if the formulation has that kind.
    pub(super) fn accepted(&self, sparsity: Sparsity) -> Result<Sparsity> {
        let requirement = match (self.formulation, &sparsity) {
            (Formulation::Second, Sparsity::Lambda(0.0)) => return Ok(Sparsity::Dense),
            (Formulation::Coca, Sparsity::L1Bound(_)) => {
                "lambda or keep, as a bound needs the formulation sdp"
            }
            (_, Sparsity::Dense)
            | (Formulation::Coca, _)
            | (Formulation::First, Sparsity::Lambda(_))
            | (Formulation::Sdp, Sparsity::L1Bound(_)) => return Ok(sparsity),
            (Formulation::First, _) => "a lambda in formulation 1",
            (Formulation::Second, _) => "dense in formulation 2",
            (Formulation::Sdp, _) => "a bound in the formulation sdp",
        };
        Err(Error::invalid(Parameter::Sparsity, requirement, sparsity))
    }
}

impl Backend {
    /// Adds a batch of samples to some moments. A front end gathers those itself, while it reads.
    pub fn add<T: Scalar>(self, moments: &mut Moments, batch: &Views<'_, T>) -> Result<()> {
        match self {
            Self::Faer => moments.add_with_backend(batch, Faer),
            Self::Nalgebra => moments.add_with_backend(batch, Nalgebra),
        }
    }
}
