//! `coca predict`.

use anyhow::{Context, Result, ensure};
use coca::plan::Accuracy;
use coca::{Model, Scalar};

use super::stored::{Scoring, Stored, score};
use crate::args;
use crate::input::Holding;
use crate::output::{self, Folder, Predicted};
use crate::wording::{counted, some_of};

pub fn run(args: &args::Predict, json: bool) -> Result<()> {
    let out = args
        .new
        .out
        .as_deref()
        .map(output::predictions_folder)
        .transpose()?;
    match Stored::open(&args.new.model)? {
        Stored::Single(model) => predict(&model, args, out, json),
        Stored::Double(model) => predict(&model, args, out, json),
    }
}

fn predict<T: Scalar>(
    model: &Model<T>,
    args: &args::Predict,
    out: Option<Folder>,
    json: bool,
) -> Result<()> {
    ensure!(
        model.has_outcome(),
        "{}: the model holds no outcome to predict; make it again by coca fit or coca cv with --outcome FILE",
        args.new.model.display()
    );
    let Scoring {
        mut new, scores, ..
    } = score(model, &args.new, &args.known(), Holding::Whole)?;
    let prediction = model
        .predict_from(&scores[0])
        .context("the samples cannot be predicted")?;
    if let Some(truth) = &mut new.outcome {
        truth.is_categorical &= !prediction.classes().is_empty();
    }
    let accuracy = new
        .outcome
        .as_ref()
        .map(|truth| Accuracy::of(&prediction, &truth.plain()))
        .transpose()?;
    match accuracy {
        Some(Accuracy::Classes { strangers: count @ 1.., .. }) => new.notes.push(format!(
            "the class of {} is none of the model's ({}); they count as wrong, and not in the AUROC",
            counted(count, "sample"),
            some_of(prediction.classes())
        )),
        None if args.outcome.is_some() => new.notes.push("the outcome file has no column but covariates".into()),
        _ => {}
    }
    output::emit_prediction(
        &Predicted {
            samples: &new.samples,
            prediction,
            accuracy,
            notes: &new.notes,
        },
        out,
        json,
    )
}
