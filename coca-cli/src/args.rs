//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Cooperative Component Analysis: finds the component that both explains much variance and agrees
/// across several tables measured on the same samples.
#[derive(Parser)]
#[command(name = "coca", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON object in place of the summary
    #[arg(long, global = true)]
    pub json: bool,
    /// Number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Fit at a given rho
    #[command(after_help = "Example:\n  coca fit gene.csv lipid.csv --rho 0.1 --keep 10,5 --components 2")]
    Fit(Fit),
}

#[derive(Args)]
pub struct Fit {
    #[command(flatten)]
    pub input: Input,
    /// Weight of agreement between the views: 0 is PCA, and inf is CCA
    #[arg(long, value_name = "R", value_parser = rho, allow_negative_numbers = true)]
    pub rho: f64,
    /// Lasso weight; without it or --keep, every feature is used
    #[arg(long, value_name = "L", value_parser = weight, allow_negative_numbers = true)]
    pub lambda: Option<f64>,
    /// Keep at most this many features: one number for the total, or one for each view
    #[arg(long, value_name = "N[,N...]", value_parser = count, value_delimiter = ',', conflicts_with = "lambda")]
    pub keep: Vec<usize>,
    #[command(flatten)]
    pub model: Model,
}

/// The tables, and how to read them.
#[derive(Args)]
pub struct Input {
    /// Tables with samples in rows, and optionally their names in the first column
    #[arg(value_name = "VIEW", num_args = 2.., required = true)]
    pub views: Vec<PathBuf>,
}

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

fn rho(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|&rho| rho >= 0.0).ok_or("expected a number that is at least 0, or inf")
}

fn weight(text: &str) -> Result<f64, &'static str> {
    rho(text).ok().filter(|weight| weight.is_finite()).ok_or("expected a finite number that is at least 0")
}

fn count(text: &str) -> Result<usize, &'static str> {
    text.trim().parse().ok().filter(|&count| count > 0).ok_or("expected a whole number that is at least 1")
}
