//! From plain options to an estimator.

use std::ops::ControlFlow;
use std::sync::Arc;

use coca_dense::{Formulation1, Formulation2};
use coca_sparse::Sdp;
use coca_sparse::lasso::{Admm, CoordinateDescent, Fista};
use coca_traits::internal::{Callback, Linalg, Options, Prepared, require};
use coca_traits::{
    Error, Estimator, Model, Normalization, Parameter, Pass, Result, Scalar, Setting, Sparsity,
    Sums, Views, backend,
};

use super::{Backend, Formulation, Normalize, Route, Solver};
use crate::Coca;

/// What to fit, apart from ρ and the sparsity. The fields mean what the estimators' setters do.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct FitPlan {
    pub formulation: Formulation,
    pub components: usize,
    /// Whether nobody asked for `components`, so that a supervised fit has one less than there are classes.
    pub default_components: bool,
    pub supervise: bool,
    /// One for all views, or one for each; none if nobody said.
    pub normalize: Vec<Normalize>,
    pub center: bool,
    pub scale: bool,
    pub balance: bool,
    pub screen: Option<usize>,
    pub route: Route,
    pub solver: Solver,
    /// `None` is the estimator's default.
    pub max_iterations: Option<usize>,
    /// `None` is the estimator's default.
    pub tolerance: Option<f64>,
    /// `None` is the default of the build.
    pub backend: Option<Backend>,
    /// See [`watched`](Self::watched).
    pub progress: Callback<'static>,
}

impl Default for FitPlan {
    fn default() -> Self {
        let Options {
            components,
            center,
            scale,
            balance,
            screen,
            ..
        } = Options::<f64>::default();
        let formulation = Formulation::Coca;
        Self {
            formulation,
            components,
            default_components: true,
            supervise: false,
            normalize: Vec::new(),
            center,
            scale,
            balance,
            screen,
            route: Route::Auto,
            solver: Solver::Newton,
            max_iterations: None,
            tolerance: None,
            backend: None,
            progress: Callback::default(),
        }
    }
}

impl FitPlan {
    /// The same plan, with a callback for the [`progress`](Coca::progress) of each of its fits.
    #[must_use]
    pub fn watched(
        &self,
        progress: impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            progress: Callback::new(progress),
            ..self.clone()
        }
    }

    /// Refuses a list of normalisations that does not suit so many `views`.
    pub fn check_views(&self, views: usize) -> Result<()> {
        let given = self.normalize.len();
        let requirement =
            format!("given once for all views, or once for each of the {views} in order");
        require(
            given <= 1 || given == views,
            Parameter::Normalize,
            requirement,
            format_args!("given {given} times"),
        )
    }

    /// Whether any view is normalised.
    pub fn normalizes(&self) -> bool {
        self.normalize.iter().any(|&how| how != Normalize::None)
    }

    /// Refuses supervision, a route and limits on the iterations that the formulation does not have.
    pub fn check(&self) -> Result<()> {
        let can_supervise = self.formulation == Formulation::Coca;
        require(
            can_supervise || !self.supervise,
            Parameter::Formulation,
            "coca in a supervised fit",
            "another",
        )?;
        let has_route = self.formulation == Formulation::Coca || self.route != Route::Iterative;
        require(
            has_route,
            Parameter::Route,
            "exact in any formulation but coca",
            "iterative",
        )?;
        let has_controls = matches!(self.formulation, Formulation::Coca | Formulation::Sdp);
        let requirement = "left unset in formulations 1 and 2";
        if let Some(max_iterations) = self.max_iterations {
            require(
                has_controls,
                Parameter::MaxIterations,
                requirement,
                max_iterations,
            )?;
        }
        if let Some(tolerance) = self.tolerance {
            require(has_controls, Parameter::Tolerance, requirement, tolerance)?;
            require(
                tolerance > 0.0 && tolerance < 1.0,
                Parameter::Tolerance,
                "between 0 and 1",
                tolerance,
            )?;
        }
        Ok(())
    }

    /// The estimator at a setting. NaN is a gap to it. It looks at no data, so a front end can ask first.
    pub fn estimator<T: Scalar>(&self, setting: Setting) -> Result<Box<dyn Estimator<T>>> {
        let setting = Setting::new(setting.rho, self.accepted(setting.sparsity)?);
        self.check()?;
        let options = self.options()?;
        Ok(match self.formulation {
            Formulation::Coca => Box::new(self.coca()?.setting(setting)),
            Formulation::First => {
                Box::new(Formulation1::new().with_options(options).setting(setting))
            }
            Formulation::Second => {
                Box::new(Formulation2::new().with_options(options).setting(setting))
            }
            Formulation::Sdp => Box::new(self.sdp()?.setting(setting)),
        })
    }

    /// Refuses a formulation that cannot be fitted by passes.
    pub fn check_passes(&self) -> Result<()> {
        require(
            self.formulation == Formulation::Coca,
            Parameter::Formulation,
            "coca in a fit by passes",
            "another",
        )
    }

    /// Fits CoCA at a setting, by [passes](Coca::fit_passes) that `compute` takes over the samples.
    pub fn fit_passes<T: Scalar>(
        &self,
        setting: Setting,
        compute: impl FnMut(&Pass<T>) -> Result<Sums> + Send,
    ) -> Result<Model<T>> {
        self.check_passes()?;
        self.coca()?
            .setting(Setting::new(setting.rho, self.accepted(setting.sparsity)?))
            .fit_passes(compute)
    }

    /// For figures: CoCA's first component from PCA to the CCA end, or as far as passes go, and as sparse as `model` if
    /// that is CoCA's own. It is empty if it cannot be had.
    pub fn rho_path<T: Scalar>(&self, model: &Model<T>, views: &Views<'_, T>) -> Vec<Model<T>> {
        let is_own = self.formulation == Formulation::Coca;
        let is_sparse = is_own && model.components()[0].lambdas()[0] > 0.0;
        let sparsity = if is_sparse {
            model.setting().sparsity.clone()
        } else {
            Sparsity::Dense
        };
        let path = || {
            let coca = self.coca()?.components(1).for_figures();
            let prepared = Prepared::new(&coca, views)?;
            let mut rhos = prepared.grid()?.rhos;
            if !prepared.is_iterative() {
                // A sparse fit has no infinite ρ.
                rhos.push(if is_sparse {
                    10.0 * rhos[rhos.len() - 1].max(model.rho())
                } else {
                    f64::INFINITY
                });
            }
            if is_own {
                rhos.push(model.rho());
            }
            rhos.sort_by(f64::total_cmp);
            let settings: Vec<Setting> = rhos
                .into_iter()
                .map(|rho| Setting::new(rho, sparsity.clone()))
                .collect();
            prepared.path(&settings, &|| Ok(()))
        };
        path()
            .ok()
            .filter(|path| path.iter().all(|model| !model.components().is_empty()))
            .unwrap_or_default()
    }

    pub(super) fn most_components(&self) -> usize {
        match self.formulation {
            Formulation::First | Formulation::Sdp => 1,
            Formulation::Coca | Formulation::Second => usize::MAX,
        }
    }

    fn sdp<T: Scalar>(&self) -> Result<Sdp<T>> {
        let mut sdp = Sdp::new().with_options(self.options()?);
        if let Some(max_iterations) = self.max_iterations {
            sdp = sdp.max_iterations(max_iterations);
        }
        if let Some(tolerance) = self.tolerance {
            sdp = sdp.tolerance(tolerance);
        }
        Ok(sdp)
    }

    pub(super) fn coca<T: Scalar>(&self) -> Result<Coca<T>> {
        let mut coca = Coca::new()
            .with_options(self.options()?)
            .route(self.route.into());
        if let Some(max_iterations) = self.max_iterations {
            coca = coca.max_iterations(max_iterations);
        }
        if let Some(tolerance) = self.tolerance {
            coca = coca.tolerance(tolerance);
        }
        Ok(match self.solver {
            Solver::Newton => coca,
            Solver::CoordinateDescent => coca.lasso(CoordinateDescent::new()),
            Solver::Fista => coca.lasso(Fista::new()),
            Solver::Admm => coca.lasso(Admm::new()),
        })
    }

    pub(super) fn options<T: Scalar>(&self) -> Result<Options<T>> {
        let mut normalize: Vec<Normalization> =
            self.normalize.iter().map(|&how| how.into()).collect();
        if normalize.is_empty() {
            normalize.push(Normalization::None);
        }
        Ok(Options {
            normalize,
            supervise: self.supervise,
            center: self.center,
            scale: self.scale,
            balance: self.balance,
            screen: self.screen,
            allow_missing: true,
            components: self.components,
            backend: match self.backend {
                Some(name) => Some(Linalg(compiled(name)?)),
                None => Options::default().backend,
            },
            default_components: self.default_components,
            progress: self.progress.clone(),
        })
    }

    /// `sparsity`, if the formulation has that kind.
    fn accepted(&self, sparsity: Sparsity) -> Result<Sparsity> {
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

fn compiled<T: Scalar>(name: Backend) -> Result<Arc<dyn backend::Backend<T>>> {
    match name {
        #[cfg(feature = "faer")]
        Backend::Faer => Ok(Arc::new(backend::Faer)),
        #[cfg(feature = "nalgebra")]
        Backend::Nalgebra => Ok(Arc::new(backend::Nalgebra)),
        #[allow(unreachable_patterns)]
        other => Err(Error::invalid(
            Parameter::Backend,
            "one that was compiled in",
            format_args!("{other:?}"),
        )),
    }
}
