//! The options that say what to fit, and how to assess it.

use clap::{Args, ValueEnum};
use coca::plan::{Backend, FitPlan, Formulation, Solver, TrustPlan};

use super::values::{choice, count, folds};

/// What every fit can be told.
#[derive(Args)]
#[command(next_help_heading = "Model")]
pub struct Model {
    /// Number of components
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = count)]
    pub components: usize,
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
    /// Solver of the Lasso steps
    #[arg(long, value_parser = choice::<Solver>(), default_value = "newton")]
    pub solver: Solver,
    /// Matrix library
    #[arg(long, value_parser = choice::<Backend>(), default_value = "faer")]
    pub backend: Backend,
    /// Floating-point type
    #[arg(long, value_enum, default_value = "f64")]
    pub precision: Precision,
}

impl Model {
    pub fn plan(&self, formulation: Formulation) -> FitPlan {
        FitPlan {
            formulation,
            components: self.components,
            center: !self.no_center,
            scale: !self.no_scale,
            balance: self.balance,
            screen: self.screen,
            solver: self.solver,
            backend: Some(self.backend),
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
    /// Test the views' agreement with this many shuffles of the last view
    #[arg(long, value_name = "N", value_parser = count)]
    pub permutations: Option<usize>,
}

impl Trust {
    pub fn plan(&self, seed: u64) -> TrustPlan {
        TrustPlan { resamples: self.bootstrap, permutations: self.permutations, seed }
    }
}
