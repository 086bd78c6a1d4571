//! The commands, and the options that belong to each.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use coca_analysis::Spec;
use coca_analysis::spec::{Comparison, Criterion, Formulation, Keep, Metric, OutcomeType, Search};

use super::input::{Input, Outcome};
use super::model::{Model, Solving, Trust};
use super::new_samples::{Predict, Transform};
use super::values::{choice, count, folds, rho, weight};

/// Cooperative Component Analysis: finds the component that both explains much variance and agrees
/// across several tables measured on the same samples.
#[derive(Parser)]
#[command(name = "coca", version)]
#[command(after_help = "Examples:
  coca test gene.csv lipid.csv                  Do the tables agree at all?
  coca cv gene.csv lipid.csv --out results      Choose rho and lambda, and write a report
  coca fit gene.csv lipid.csv --rho 0.1 --keep 20
  coca fit cells.h5mu --rho 0.001 --normalize log-cp10k,clr --colour cell_type --out results
  coca transform results/model.json new/gene.csv
  coca cv gene.csv lipid.csv --outcome diet.csv --supervise --out results
  coca predict results/model.json new/gene.csv new/lipid.csv")]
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
    #[command(
        after_help = "Example:\n  coca fit gene.csv lipid.csv --rho 0.1 --keep 10,5 --components 2"
    )]
    Fit(Fit),
    /// Choose rho and lambda by cross-validation, and fit
    #[command(
        after_help = "Examples:\n  coca cv gene.csv lipid.csv\n  coca cv gene.csv lipid.csv --outcome outcomes.csv --outcome-column diet"
    )]
    Cv(Cv),
    /// Test whether the views agree more than chance would have them
    #[command(
        after_help = "Examples:\n  coca test gene.csv lipid.csv --components auto\n  coca test a.csv b.csv --metadata visits.csv --group-column patient"
    )]
    Test(Test),
    /// Score new samples with a stored model
    #[command(
        after_help = "Examples:\n  coca transform results/model.json gene.csv lipid.csv\n  coca transform results/model.json gene.csv --out new"
    )]
    Transform(Transform),
    /// Predict the outcome of new samples with a stored model
    #[command(
        after_help = "Examples:\n  coca predict results/model.json gene.csv lipid.csv\n  coca predict results/model.json gene.csv --outcome diet.csv --out new"
    )]
    Predict(Predict),
    /// Compare CoCA, also supervised, with sparse PCA and sparse CCA at predicting classes
    #[command(
        after_help = "Example:\n  coca compare gene.csv lipid.csv --outcome outcomes.csv --outcome-column diet"
    )]
    Compare(Compare),
    /// Draw two views from the paper's latent factor model, or counts of single cells
    #[command(
        after_help = "Examples:\n  coca simulate --out simulated --preset panel-a\n  coca simulate --out cells --preset cells"
    )]
    Simulate(Simulate),
}

#[derive(Args)]
pub struct Fit {
    /// Tables (CSV, TSV, xlsx, GCT, also gzipped), with samples in rows and their names in the first column; or
    /// h5ad, h5mu, 10x or Matrix Market files, of which one may hold all the views
    #[arg(value_name = "VIEW", required = true)]
    pub views: Vec<PathBuf>,
    /// Folder for model.json, loadings.csv, scores.csv and report.html
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Weight of agreement between the views: 0 is PCA, and inf is CCA
    #[arg(long, value_name = "R", value_parser = rho, allow_negative_numbers = true)]
    pub rho: f64,
    /// Lasso weight; without it or --keep, every feature is used
    #[arg(long, value_name = "L", value_parser = weight, allow_negative_numbers = true)]
    pub lambda: Option<f64>,
    /// Keep at most this many features: one number for the total, or one for each view, in order or by name
    #[arg(
        long,
        value_name = "[VIEW=]N,...",
        value_delimiter = ',',
        conflicts_with = "lambda"
    )]
    pub keep: Vec<Keep>,
    /// The k of the SDP's bound on the loadings' L1 norm
    #[arg(long, value_name = "K", value_parser = weight, conflicts_with_all = ["lambda", "keep"])]
    pub bound: Option<f64>,
    /// The objective: CoCA's, or one from the paper's appendix
    #[arg(long, value_parser = choice::<Formulation>(), default_value = "coca")]
    pub formulation: Formulation,
    /// Seed of the resamples and shuffles
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub outcome: Outcome,
    /// Let the outcome enter the fit, as one more view that new samples do not need
    #[arg(long, requires = "any_outcome")]
    pub supervise: bool,
    /// How to read the outcome [default: numeric if it has more than two different numbers]
    #[arg(long, value_parser = choice::<OutcomeType>(), value_name = "TYPE", requires = "any_outcome")]
    pub outcome_type: Option<OutcomeType>,
    /// Read tall files with the same order of rows a part at a time, in constant memory; gives scores only of HDF5 files
    #[arg(long, conflicts_with = "features_in_rows")]
    pub stream: bool,
    #[command(flatten)]
    pub trust: Trust,
    #[command(flatten)]
    pub model: Model,
    #[command(flatten)]
    pub solving: Solving,
    #[command(flatten)]
    pub input: Input,
}

impl Fit {
    pub fn spec(&self) -> Spec {
        Spec {
            rhos: vec![self.rho],
            lambdas: Vec::from_iter(self.lambda),
            keep: self.keep.clone(),
            bounds: Vec::from_iter(self.bound),
            formulation: self.formulation,
            supervise: self.supervise,
            outcome_type: self.outcome_type,
            seed: self.seed,
            ..self
                .trust
                .added_to(self.solving.added_to(self.model.spec()))
        }
    }
}

#[derive(Args)]
pub struct Cv {
    /// Tables (CSV, TSV, xlsx, GCT, also gzipped), with samples in rows and their names in the first column; or
    /// h5ad, h5mu, 10x or Matrix Market files, of which one may hold all the views
    #[arg(value_name = "VIEW", required = true)]
    pub views: Vec<PathBuf>,
    /// Folder for model.json, loadings.csv, scores.csv and report.html
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Values of rho to try [default: from the data]
    #[arg(long, value_name = "R,R...", value_parser = rho, value_delimiter = ',', allow_negative_numbers = true)]
    pub rho: Vec<f64>,
    /// Values of lambda to try; 0 tunes only rho [default: from the data]
    #[arg(long, value_name = "L,L...", value_parser = weight, value_delimiter = ',', allow_negative_numbers = true)]
    pub lambda: Vec<f64>,
    /// Keep at most this many features, in total or in each view, and tune only rho
    #[arg(
        long,
        value_name = "[VIEW=]N,...",
        value_delimiter = ',',
        conflicts_with = "lambda"
    )]
    pub keep: Vec<Keep>,
    /// Total numbers of features to choose among
    #[arg(long, value_name = "N,N...", value_parser = count, value_delimiter = ',', conflicts_with_all = ["lambda", "keep", "bound"])]
    pub try_keep: Vec<usize>,
    /// Values of the SDP's bound k to try [default: from the data]
    #[arg(long, value_name = "K,K...", value_parser = weight, value_delimiter = ',', conflicts_with_all = ["lambda", "keep"])]
    pub bound: Vec<f64>,
    /// The objective: CoCA's, or one from the paper's appendix
    #[arg(long, value_parser = choice::<Formulation>(), default_value = "coca")]
    pub formulation: Formulation,
    /// What held-out samples are judged by [default: outcome if there is one, else covariance]
    #[arg(long, value_parser = choice::<Criterion>())]
    pub criterion: Option<Criterion>,
    /// Number of folds
    #[arg(long, value_name = "K", default_value_t = 5, value_parser = folds)]
    pub folds: usize,
    /// Number of times that the folds are drawn
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = count)]
    pub repeats: usize,
    /// Seed of the folds, resamples and shuffles
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Take the sparsest model within one standard error of the best
    #[arg(long)]
    pub one_standard_error: bool,
    #[command(flatten)]
    pub outcome: Outcome,
    /// Let the outcome enter the fit, as one more view that new samples do not need
    #[arg(long, requires = "any_outcome")]
    pub supervise: bool,
    /// How to read the outcome [default: numeric if it has more than two different numbers]
    #[arg(long, value_parser = choice::<OutcomeType>(), value_name = "TYPE", requires = "any_outcome")]
    pub outcome_type: Option<OutcomeType>,
    /// How predicted classes are judged [default: auroc]
    #[arg(long, value_parser = choice::<Metric>(), requires = "any_outcome")]
    pub metric: Option<Metric>,
    /// Read tall files with the same order of rows a part at a time, in constant memory; gives no scores
    #[arg(long, conflicts_with = "features_in_rows")]
    pub stream: bool,
    #[command(flatten)]
    pub trust: Trust,
    #[command(flatten)]
    pub model: Model,
    #[command(flatten)]
    pub solving: Solving,
    #[command(flatten)]
    pub input: Input,
}

impl Cv {
    pub fn spec(&self) -> Spec {
        let search = Search {
            criterion: self.criterion,
            metric: self.metric,
            folds: self.folds,
            repeats: self.repeats,
            one_standard_error: self.one_standard_error,
            short_list: true,
        };
        Spec {
            rhos: self.rho.clone(),
            lambdas: self.lambda.clone(),
            keep: self.keep.clone(),
            try_keep: self.try_keep.clone(),
            bounds: self.bound.clone(),
            formulation: self.formulation,
            supervise: self.supervise,
            outcome_type: self.outcome_type,
            search: Some(search),
            seed: self.seed,
            ..self
                .trust
                .added_to(self.solving.added_to(self.model.spec()))
        }
    }
}

#[derive(Args)]
#[command(mut_group("any_outcome", |outcome| outcome.required(true)))]
#[command(mut_arg("colour", |column| column.hide(true)))]
pub struct Compare {
    /// Tables (CSV, TSV, xlsx, GCT, also gzipped), with samples in rows and their names in the first column; or
    /// h5ad, h5mu, 10x or Matrix Market files, of which one may hold all the views
    #[arg(value_name = "VIEW", required = true)]
    pub views: Vec<PathBuf>,
    /// Folder for comparison.csv and report.html
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub outcome: Outcome,
    /// Also compare a supervised fit with at most this many features, in total or in each view
    #[arg(long, value_name = "[VIEW=]N,...", value_delimiter = ',')]
    pub keep: Vec<Keep>,
    /// List the supervised fit, which is always compared, also in comparison.csv and the JSON's methods
    #[arg(long)]
    pub supervise: bool,
    /// Number of splits into training and test samples
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = count)]
    pub splits: usize,
    /// Share of each class that is tested on
    #[arg(long, value_name = "SHARE", default_value_t = 0.2)]
    pub test_share: f64,
    /// Number of folds of the tuning inside the training samples
    #[arg(long, value_name = "K", default_value_t = 5, value_parser = folds)]
    pub folds: usize,
    /// Test the views' agreement with this many shuffles, which --components auto then uses
    #[arg(long, value_name = "N", value_parser = count)]
    pub permutations: Option<usize>,
    /// Seed of the splits, folds and shuffles
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub model: Model,
    #[command(flatten)]
    pub solving: Solving,
    #[command(flatten)]
    pub input: Input,
}

impl Compare {
    pub fn spec(&self) -> Spec {
        Spec {
            keep: self.keep.clone(),
            comparison: Comparison {
                splits: self.splits,
                test_share: self.test_share,
                folds: self.folds,
            },
            permutations: self.permutations,
            seed: self.seed,
            ..self.solving.added_to(self.model.spec())
        }
    }
}

#[derive(Args)]
#[command(mut_arg("no_center", |flag| flag.help("Has no effect: the test always centres")))]
#[command(mut_arg("colour", |column| column.hide(true)))]
#[command(mut_arg("outcome", |file| file.help("Table of outcomes, in which the columns of --adjust and --group-column may be")))]
pub struct Test {
    /// Tables (CSV, TSV, xlsx, GCT, also gzipped), with samples in rows and their names in the first column; or
    /// h5ad, h5mu, 10x or Matrix Market files, of which one may hold all the views
    #[arg(value_name = "VIEW", required = true)]
    pub views: Vec<PathBuf>,
    /// Number of shuffles for each component [default: 999]
    #[arg(long, value_name = "N", value_parser = count)]
    pub permutations: Option<usize>,
    /// Seed of the shuffles
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub outcome: Outcome,
    #[command(flatten)]
    pub model: Model,
    #[command(flatten)]
    pub input: Input,
}

impl Test {
    pub fn spec(&self) -> Spec {
        Spec {
            permutations: self.permutations,
            seed: self.seed,
            ..self.model.spec()
        }
    }
}

#[derive(Args)]
pub struct Simulate {
    /// Folder for a.csv, b.csv, outcomes.csv (the latent factor) and truth.csv (its loadings)
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// One of the paper's studies, or single cells; it sets the three sizes below
    #[arg(long, value_enum, default_value = "panel-a")]
    pub preset: Preset,
    /// Number of samples
    #[arg(long, value_name = "N", value_parser = count)]
    pub samples: Option<usize>,
    /// Number of features in each view
    #[arg(long, value_name = "P", value_parser = count)]
    pub features: Option<usize>,
    /// Number of features, in both views together, that carry the component
    #[arg(long, value_name = "S", value_parser = count)]
    pub nonzeros: Option<usize>,
    /// Seed of the samples
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Preset {
    Illustrative,
    PanelA,
    PanelB,
    /// Sparse counts of genes and peaks in 3,000 single cells, as a 10x folder with a cells.csv
    Cells,
}
