//! The CoCA estimator.

use coca_sparse::internal::Controls;
use coca_sparse::lasso::LassoSolver;
use coca_traits::internal::{self, Design, Method, Options, Prepared, Solver};
use coca_traits::{Model, Pass, Result, Route, Scalar, Setting, Sparsity, Sums, Views};

/// Cooperative Component Analysis.
///
/// With X = [X₁ X₂] it minimises ‖X − uvᵀ‖² + ρ‖X₁v₁ − X₂v₂‖² + λ‖v‖₁ over v and unit u. For more views the
/// second term is summed over pairs. Setters cannot fail; [`fit`](Self::fit) checks everything.
///
/// ```
/// use coca::{Coca, MatRef, Views};
///
/// let genes = [1.0, 0.2, 2.1, 0.1, 2.9, 0.5, 4.2, 0.3];
/// let lipids = [0.9, 2.2, 3.1, 3.8];
/// let views = Views::new([MatRef::row_major(&genes, 4, 2)?, MatRef::row_major(&lipids, 4, 1)?])?;
/// let model = Coca::new().rho(0.5).fit(&views)?;
/// assert!(model.components()[0].correlation() > 0.9);
/// # Ok::<(), coca::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Coca<T = f64> {
    options: Options<T>,
    setting: Setting,
    controls: Controls<T>,
}

impl<T: Scalar> Coca<T> {
    /// One dense component at ρ = 0, on centred and scaled columns.
    pub fn new() -> Self {
        Self {
            options: Options::default(),
            setting: Setting::default(),
            controls: Controls::default(),
        }
    }

    /// Sets the weight of agreement: 0 (the default) is PCA, and `f64::INFINITY` is the CCA limit.
    pub fn rho(mut self, rho: f64) -> Self {
        self.setting.rho = rho;
        self
    }

    /// Sets the Lasso weight λ. At 0 (the default) the fit is dense.
    pub fn lambda(self, lambda: f64) -> Self {
        self.sparsity(Sparsity::Lambda(lambda))
    }

    /// Selects at most this many features in all, and exactly that many where some λ gives it.
    pub fn keep(self, features: usize) -> Self {
        self.sparsity(Sparsity::Keep(features))
    }

    /// Sets how features are selected, in any of the ways that [`Sparsity`] has.
    pub fn sparsity(mut self, sparsity: Sparsity) -> Self {
        self.setting.sparsity = sparsity;
        self
    }

    /// Sets ρ and the sparsity at once, for instance to what cross-validation chose.
    ///
    /// ```
    /// # use coca::{Coca, CrossValidation, LatentModel, Views};
    /// # let views = Views::new(LatentModel::illustrative().sample::<f64>(100, 1))?;
    /// let tuned = CrossValidation::new(Coca::new()).run(&views)?;
    /// let refitted = Coca::new().setting(tuned.chosen().setting.clone()).fit(&views)?;
    /// assert_eq!(&refitted, tuned.model());
    /// # Ok::<(), coca::Error>(())
    /// ```
    pub fn setting(mut self, setting: Setting) -> Self {
        self.setting = setting;
        self
    }

    /// Multiplies λ by a positive weight in each view.
    pub fn view_weights(mut self, weights: impl AsRef<[f64]>) -> Self {
        self.controls.weights.views = Some(weights.as_ref().to_vec());
        self
    }

    /// Multiplies λ by a positive weight for each feature, given one view after another.
    pub fn feature_weights(mut self, weights: impl AsRef<[f64]>) -> Self {
        self.controls.weights.features = Some(weights.as_ref().to_vec());
        self
    }

    coca_traits::option_setters!();

    /// Sets whether the [outcome](Views::with_outcome) of the views enters the fit. The default is `false`.
    ///
    /// It becomes one more view: an orthonormal basis of the centred number or class indicators, less what covariates explain,
    /// with ten times the largest variance of any other view. It has no L1 penalty and no part in the model's loadings,
    /// scores or measures of fit, so new samples need none. Unless it is set, the number of components is one less than
    /// that of the classes.
    ///
    /// ```
    /// use coca::{Coca, CrossValidation, LatentModel, Outcome, Views};
    ///
    /// let truth = LatentModel::panel_a();
    /// let classes = truth.latent(200, 1).column(0).iter().map(|&z| if z > 0.0 { "high" } else { "low" }).collect::<Vec<_>>();
    /// let views = Views::new(truth.sample::<f64>(200, 1))?.with_outcome(Outcome::classes(classes))?;
    /// let model = CrossValidation::new(Coca::new().supervise(true)).run(&views)?.into_model();
    ///
    /// let prediction = model.predict(&Views::new(truth.sample(10, 2))?)?;
    /// assert_eq!(prediction.classes(), ["high", "low"]);
    /// println!("{:?} {:?}", prediction.labels(), prediction.probabilities());
    /// # Ok::<(), coca::Error>(())
    /// ```
    pub fn supervise(mut self, supervise: bool) -> Self {
        self.options.supervise = supervise;
        self
    }

    /// Sets the solver of the Lasso steps. The default is [`Newton`](crate::lasso::Newton).
    pub fn lasso(mut self, solver: impl LassoSolver<T> + 'static) -> Self {
        self.controls.set_lasso(solver);
        self
    }

    /// Starts the first sparse components from these loadings, each laid out like
    /// [`Component::v`](crate::Component::v), in place of the dense solution.
    pub fn start(mut self, loadings: impl IntoIterator<Item = impl AsRef<[T]>>) -> Self {
        self.controls.starts = loadings.into_iter().map(|v| v.as_ref().to_vec()).collect();
        self
    }

    /// Also starts each sparse component from `count` columns drawn by `seed`, and keeps the
    /// lowest objective. The sparse problem is not convex, so this can find a better fit.
    pub fn restarts(mut self, count: usize, seed: u64) -> Self {
        (self.controls.restarts, self.controls.seed) = (count, seed);
        self
    }

    /// Forces a route. By default it is chosen by its cost. A component's [`status`](crate::Component::status) tells
    /// whether a dense fit was exact, or else its passes and its residual.
    pub fn route(mut self, route: Route) -> Self {
        self.controls.route = route;
        self
    }

    /// Sets the residual at which a fit has converged. In `f32` the default is 3·10⁻⁴.
    ///
    /// | fit | residual | default in `f64` |
    /// |---|---|---|
    /// | sparse | The Lasso's [certificate](crate::lasso::Lasso::certificate) for v at u = Xv/‖Xv‖ | 10⁻⁹ |
    /// | dense, on the iterative [route](Self::route) | Theorem 1's [`v_equation`](crate::Residuals::v_equation) | 10⁻⁶ |
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.controls.tolerance = tolerance;
        self.controls.limits.tolerance = tolerance;
        self
    }

    /// Sets the limit on a sparse fit's alternations, 5,000 by default, and on the passes of a dense fit on the iterative
    /// route, 1,000 by default.
    pub fn max_iterations(mut self, max_iterations: usize) -> Self {
        self.controls.max_iterations = max_iterations;
        self.controls.limits.passes = max_iterations;
        self
    }

    /// Sets whether a sparse fit records its [`trace`](crate::Component::trace). The default is `false`.
    pub fn trace(mut self, trace: bool) -> Self {
        self.controls.trace = trace;
        self
    }

    /// λ_max = 2 maxⱼ‖xⱼ‖ (over the feature's weight), the least λ that selects nothing at any ρ.
    ///
    /// # Errors
    /// As [`fit`](Self::fit).
    pub fn lambda_max(&self, views: &Views<'_, T>) -> Result<f64> {
        self.controls
            .lambda_max(&Design::new(views, &self.options)?)
    }

    /// Fits the model.
    ///
    /// # Errors
    /// An [`Error`](crate::Error) that names the bad parameter, or the view, row and column of the bad
    /// data. At λ ≥ λ_max it is [`NoFeatures`](crate::Error::NoFeatures).
    pub fn fit(&self, views: &Views<'_, T>) -> Result<Model<T>> {
        internal::fit(self, views)
    }

    /// Fits samples that are never all at hand, by passes that `compute` takes over them. The model has no training scores.
    ///
    /// Each call must cover the same samples, in any blocks. A fit takes some tens of passes, and its memory grows with the
    /// features alone. It can normalise, but takes no covariates, outcome or gaps.
    ///
    /// ```
    /// use coca::{Coca, LatentModel, Sums, Views};
    ///
    /// let blocks = [1, 2, 3].map(|seed| LatentModel::panel_a().sample::<f64>(100, seed));
    /// let model = Coca::new().rho(0.01).fit_passes(|pass| {
    ///     let mut sums = Sums::default();
    ///     for block in &blocks {
    ///         sums.merge(&pass.over(&Views::new(block)?)?)?;
    ///     }
    ///     Ok(sums)
    /// })?;
    /// assert_eq!(model.samples(), 300);
    /// let scores = model.transform(&Views::new(&blocks[0])?)?;
    /// # Ok::<(), coca::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`fit`](Self::fit), any error of `compute`, and [`Mismatch`](crate::Error::Mismatch) if two passes find
    /// different numbers of samples.
    pub fn fit_passes(
        &self,
        compute: impl FnMut(&Pass<T>) -> Result<Sums> + Send,
    ) -> Result<Model<T>> {
        let design = Design::by_passes(compute, &self.options)?;
        internal::not_empty(Prepared::from_design(self, design)?.at(&self.setting)?)
    }

    /// Cross-validation's default values of ρ: 0, and ten that span the way from PCA to CCA on this data. On the iterative
    /// route they are 0, and five with ρσ₁² from 1 to 100.
    ///
    /// # Errors
    /// As [`fit`](Self::fit).
    pub fn rho_grid(&self, views: &Views<'_, T>) -> Result<Vec<f64>> {
        Ok(Prepared::new(self, views)?.grid()?.rhos)
    }

    /// Fits one model for each value of ρ, at little more than the cost of one.
    ///
    /// # Errors
    /// As [`fit`](Self::fit).
    pub fn rho_path(&self, views: &Views<'_, T>, rhos: &[f64]) -> Result<Vec<Model<T>>> {
        let settings: Vec<_> = rhos
            .iter()
            .map(|&rho| Setting::new(rho, self.setting.sparsity.clone()))
            .collect();
        internal::fit_path(self, views, &settings)
    }

    /// Fits one model for each value of λ, in the order given.
    ///
    /// They are solved from the smallest λ up, each from the one before, so a model may be at
    /// another local minimum than a single fit. From λ_max on, a model has no components.
    ///
    /// # Errors
    /// As [`fit`](Self::fit), but for λ ≥ λ_max.
    pub fn lambda_path(&self, views: &Views<'_, T>, lambdas: &[f64]) -> Result<Vec<Model<T>>> {
        let settings: Vec<_> = lambdas
            .iter()
            .map(|&lambda| Setting::new(self.setting.rho, Sparsity::Lambda(lambda)))
            .collect();
        internal::fit_path(self, views, &settings)
    }
}

coca_traits::estimator_traits!(Coca);

#[doc(hidden)]
impl<T: Scalar> Method<T> for Coca<T> {
    coca_traits::method_accessors!();

    /// XᵀX scales with the number of samples, and so c and v with its square root.
    fn rescaled(&self, setting: &Setting, share: f64) -> Setting {
        let sparsity = match &setting.sparsity {
            Sparsity::Lambda(lambda) => Sparsity::Lambda(lambda * share.sqrt()),
            other => other.clone(),
        };
        Setting::new(setting.rho / share, sparsity)
    }

    fn relative_rho(&self, rho: f64, top_variance: f64) -> f64 {
        rho * top_variance
    }

    fn top_variance(&self, design: &Design<'_, T>) -> Result<f64> {
        coca_sparse::internal::top_variance(design, &self.controls)
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        coca_sparse::internal::solver(design, &self.controls)
    }
}
