//! The options, and their defaults.

use serde::Deserialize;

use super::choices::{
    Backend, Criterion, Formulation, Metric, Normalize, OutcomeType, Route, Solver, Statistic,
};
use super::values::{Components, Keep};

/// The p-value up to which a component counts as agreeing.
pub const LEVEL: f64 = 0.05;

/// The fewest permutations for which the least p-value, 1/(1 + permutations), reaches [`LEVEL`].
pub const LEAST_PERMUTATIONS: usize = 19;

/// What to do with the data. A front end only fills it in.
///
/// R's saved fits hold their options under these names, so a field is never renamed.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Spec {
    /// The ρ of a single fit, or the values that a search tries. With none, a fit is PCA and a search goes by the data.
    pub rhos: Vec<f64>,
    /// Values of λ. This and the next three are the ways to ask for sparsity, of which one at most may be used.
    pub lambdas: Vec<f64>,
    /// The number of features to keep in all, or one for each view.
    pub keep: Vec<Keep>,
    /// Total numbers of features for a search to choose among.
    pub try_keep: Vec<usize>,
    /// Values of the SDP's bound k.
    pub bounds: Vec<f64>,
    /// `None` is one, or in a supervised fit one less than there are classes.
    pub components: Option<Components>,
    /// The objective.
    pub formulation: Formulation,
    /// Whether the outcome enters the fit.
    pub supervise: bool,
    /// `None` is numeric if the outcome has more than two different numbers and no metric is named.
    pub outcome_type: Option<OutcomeType>,

    /// One for all views, or one for each. With none, views that look raw get a notice.
    pub normalize: Vec<Normalize>,
    /// Whether to subtract each feature's mean.
    pub center: bool,
    /// Whether to divide each feature by its standard deviation.
    pub scale: bool,
    /// Whether to weight the views to equal total variance.
    pub balance: bool,
    /// Use only so many features of each view, those of greatest variance.
    pub screen: Option<usize>,

    /// How a fit is computed.
    pub route: Route,
    /// The solver of the Lasso steps.
    pub solver: Solver,
    /// The matrix library.
    pub backend: Backend,
    /// `None` is the estimator's default.
    pub max_iterations: Option<usize>,
    /// `None` is the estimator's default.
    pub tolerance: Option<f64>,

    /// The cross-validation that chooses ρ and the sparsity, if they are not given.
    pub search: Option<Search>,
    /// How [`compare`](crate::compare) splits the samples.
    pub comparison: Comparison,
    /// The number of permutations, if the agreement is to be tested. A test that must run has 999 by default.
    pub permutations: Option<usize>,
    /// What that test measures.
    pub statistic: Statistic,
    /// The number of resamples, if there is to be a bootstrap.
    pub resamples: Option<usize>,
    /// The seed of all folds, permutations and resamples.
    pub seed: u64,
}

impl Default for Spec {
    fn default() -> Self {
        Self {
            rhos: Vec::new(),
            lambdas: Vec::new(),
            keep: Vec::new(),
            try_keep: Vec::new(),
            bounds: Vec::new(),
            components: None,
            formulation: Formulation::Coca,
            supervise: false,
            outcome_type: None,
            normalize: Vec::new(),
            center: true,
            scale: true,
            balance: false,
            screen: None,
            route: Route::Auto,
            solver: Solver::Newton,
            backend: Backend::Faer,
            max_iterations: None,
            tolerance: None,
            search: None,
            comparison: Comparison::default(),
            permutations: None,
            statistic: Statistic::Agreement,
            resamples: None,
            seed: 0,
        }
    }
}

impl Spec {
    /// The number of components that were asked for, or else 1.
    pub fn component_count(&self) -> usize {
        match self.components {
            Some(Components::Given(count)) => count,
            Some(Components::Auto) | None => 1,
        }
    }

    /// The folds of the search, or else 1. A stream has a set of moments for each.
    pub fn folds(&self) -> usize {
        self.search.as_ref().map_or(1, |search| search.folds)
    }

    /// Whether a test is to count the components.
    pub fn counts_components(&self) -> bool {
        self.components == Some(Components::Auto)
    }

    /// How the outcome is read, if an option says. Naming a metric implies classes.
    pub fn outcome_type(&self) -> Option<OutcomeType> {
        let metric = self.search.as_ref().and_then(|search| search.metric);
        self.outcome_type.or(metric.map(|_| OutcomeType::Classes))
    }

    /// Whether the fit or the search would use an outcome if there were one. Every sample then needs a value of it.
    pub fn would_use_outcome(&self) -> bool {
        let criterion = self.search.as_ref().map(|search| search.criterion(true));
        self.supervise || criterion == Some(Criterion::Outcome)
    }
}

/// How cross-validation chooses.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Search {
    /// `None` is the outcome if there is one, and else the covariance.
    pub criterion: Option<Criterion>,
    /// `None` is AUROC.
    pub metric: Option<Metric>,
    /// The number of folds.
    pub folds: usize,
    /// How many times the folds are drawn.
    pub repeats: usize,
    /// Whether to take the sparsest model within one standard error of the best.
    pub one_standard_error: bool,
    /// Whether to find out also what 10, 30 and 100 features would retain.
    pub short_list: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            criterion: None,
            metric: None,
            folds: 5,
            repeats: 1,
            one_standard_error: false,
            short_list: false,
        }
    }
}

impl Search {
    /// The criterion, with its default resolved.
    pub fn criterion(&self, has_outcome: bool) -> Criterion {
        match self.criterion {
            Some(criterion) => criterion,
            None if has_outcome => Criterion::Outcome,
            None => Criterion::Covariance,
        }
    }
}

/// The splits on which methods are compared.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Comparison {
    /// The number of splits into training and test samples.
    pub splits: usize,
    /// The share of each class that is tested on.
    pub test_share: f64,
    /// The number of folds of the tuning inside the training samples.
    pub folds: usize,
}

impl Default for Comparison {
    fn default() -> Self {
        Self {
            splits: 10,
            test_share: 0.2,
            folds: 5,
        }
    }
}
