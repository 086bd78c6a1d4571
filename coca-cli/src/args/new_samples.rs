//! The options of the commands that apply a stored model.

use std::path::PathBuf;

use clap::Args;

use super::input::{Input, Outcome};

#[derive(Args)]
pub struct Transform {
    /// A model.json from fit or cv
    pub model: PathBuf,
    /// Tables of some or all of the model's views, matched by their names or their features
    #[arg(value_name = "VIEW", required = true)]
    pub views: Vec<PathBuf>,
    /// Folder for scores.csv [default: print it]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// A feature that a file lacks is a gap, which the model fills
    #[arg(long)]
    pub absent_as_missing: bool,
    /// A feature that a file lacks is 0, as is a species that no new sample has
    #[arg(long, conflicts_with = "absent_as_missing")]
    pub absent_as_zero: bool,
    /// Table of the new samples, with the covariates that the model adjusts for
    #[arg(long, value_name = "FILE")]
    pub metadata: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
}

impl Transform {
    /// The files about the new samples.
    pub fn known(&self) -> Outcome {
        Outcome {
            metadata: self.metadata.clone(),
            ..Outcome::default()
        }
    }
}

#[derive(Args)]
#[command(mut_arg("out", |out| out.help("Folder for predictions.csv [default: print it]")))]
pub struct Predict {
    /// Table of the new samples' true outcomes, by which to judge the prediction
    #[arg(long, value_name = "FILE")]
    pub outcome: Option<PathBuf>,
    /// Column of that table, if it has several; without --outcome, of the obs of an h5ad or h5mu VIEW
    #[arg(long, value_name = "NAME")]
    pub outcome_column: Option<String>,
    #[command(flatten)]
    pub new: Transform,
}

impl Predict {
    /// The files about the new samples.
    pub fn known(&self) -> Outcome {
        Outcome {
            outcome: self.outcome.clone(),
            outcome_column: self.outcome_column.clone(),
            ..self.new.known()
        }
    }
}
