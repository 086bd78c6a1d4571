//! `coca predict`.

use anyhow::{Context, Result, ensure};
use coca::{Model, Scalar};
use coca_analysis::findings::Accuracy;
use coca_analysis::notice::Wording;
use coca_analysis::{Message, unknown_classes};

use super::stored::{Scoring, Stored, score};
use crate::args;
use crate::dialect::Flags;
use crate::input::Holding;
use crate::output::{self, Folder, Predicted};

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
        mut new,
        names,
        scores,
        mut notices,
    } = score(model, &args.new, &args.known(), Holding::Whole)?;
    let prediction = model
        .predict_from(&scores[0])
        .context("the samples cannot be predicted")?;
    let mut accuracy = None;
    if let Some(truth) = &mut new.outcome {
        truth.is_categorical &= !prediction.classes().is_empty();
        let truth = truth.plain();
        accuracy = Some(Accuracy::of(&prediction, &truth)?);
        let unknown = unknown_classes(&prediction, &truth);
        notices.extend(unknown.map(|notice| Wording::new(&names, &Flags).notice(&notice)));
    } else if args.outcome.is_some() {
        notices.push(Message::warning(
            "input",
            "the outcome file has no column but covariates",
        ));
    }
    output::emit_prediction(
        &Predicted {
            samples: &new.samples,
            prediction,
            accuracy,
            notices: &notices,
        },
        out,
        json,
    )
}
