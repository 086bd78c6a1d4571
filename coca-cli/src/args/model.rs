//! The options that say what to fit.

use clap::{Args, ValueEnum};

use super::count;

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
    #[arg(long, value_enum, default_value = "newton")]
    pub solver: Solver,
    /// Matrix library
    #[arg(long, value_enum, default_value = "faer")]
    pub backend: Backend,
    /// Floating-point type
    #[arg(long, value_enum, default_value = "f64")]
    pub precision: Precision,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Solver {
    Newton,
    Cd,
    Fista,
    Admm,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Backend {
    Faer,
    Nalgebra,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Precision {
    F32,
    F64,
}
