//! The options that say what to fit, and how to assess it.

use clap::{Args, ValueEnum};
use coca_analysis::Spec;
use coca_analysis::spec::{Backend, Components, Normalize, Route, Solver, Statistic};

use super::values::{choice, count, folds};

/// What every fit and test can be told.
#[derive(Args)]
#[command(next_help_heading = "Model")]
pub struct Model {
    /// Number of components; auto takes as many as agree between the views beyond chance, and a supervised fit one
    /// less than the classes [default: 1]
    #[arg(long, value_name = "K|auto")]
    pub components: Option<Components>,
    /// Normalise counts or abundances first; once for all views, or once for each in order [default: none]
    #[arg(long, value_name = "HOW", value_parser = choice::<Normalize>(), value_delimiter = ',')]
    pub normalize: Vec<Normalize>,
    /// Do not subtract each column's mean
    #[arg(long)]
    pub no_center: bool,
    /// Do not divide each column by its standard deviation
    #[arg(long)]
    pub no_scale: bool,
    /// Weight the views to equal total variance
    #[arg(long)]
    pub balance: bool,
    /// Use only this many features of each view, those of greatest variance
    #[arg(long, value_name = "N", value_parser = count)]
    pub screen: Option<usize>,
    /// Matrix library
    #[arg(long, value_parser = choice::<Backend>(), default_value = "faer")]
    pub backend: Backend,
    /// Floating-point type
    #[arg(long, value_enum, default_value = "f64")]
    pub precision: Precision,
}

impl Model {
    pub fn spec(&self) -> Spec {
        Spec {
            components: self.components,
            normalize: self.normalize.clone(),
            center: !self.no_center,
            scale: !self.no_scale,
            balance: self.balance,
            screen: self.screen,
            backend: self.backend,
            ..Spec::default()
        }
    }
}

/// How a fit is computed.
#[derive(Args)]
#[command(next_help_heading = "Solving (only when a fit is slow or does not converge)")]
pub struct Solving {
    /// How the fit is computed; both routes give the same result, to the tolerance
    #[arg(long, value_parser = choice::<Route>(), default_value = "auto")]
    pub route: Route,
    /// Solver of the Lasso steps
    #[arg(long, value_parser = choice::<Solver>(), default_value = "newton")]
    pub solver: Solver,
    /// Limit on the iterations of sparse CoCA or the SDP, and on the passes of the iterative route [default: 5000, 1000 passes, and 10000 for the SDP]
    #[arg(long, value_name = "N", value_parser = count)]
    pub max_iterations: Option<usize>,
    /// Residual at which they have converged [default: 1e-9, and 1e-6 for passes and the SDP; in f32, 3e-4 and 1e-3]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    pub tolerance: Option<f64>,
}

impl Solving {
    pub fn added_to(&self, spec: Spec) -> Spec {
        Spec {
            route: self.route,
            solver: self.solver,
            max_iterations: self.max_iterations,
            tolerance: self.tolerance,
            ..spec
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Precision {
    F32,
    F64,
}

/// How far the component can be trusted.
#[derive(Args)]
#[command(next_help_heading = "Trust")]
pub struct Trust {
    /// Refit to this many resamples, for selection frequencies and intervals
    #[arg(long, value_name = "N", value_parser = folds)]
    pub bootstrap: Option<usize>,
    /// Test the views' agreement with this many shuffles, such as 999
    #[arg(long, value_name = "N", value_parser = count)]
    pub permutations: Option<usize>,
    /// What that test measures
    #[arg(long, value_parser = choice::<Statistic>(), default_value = "agreement", requires = "permutations")]
    pub statistic: Statistic,
}

impl Trust {
    pub fn added_to(&self, spec: Spec) -> Spec {
        Spec {
            resamples: self.bootstrap,
            permutations: self.permutations,
            statistic: self.statistic,
            ..spec
        }
    }
}
