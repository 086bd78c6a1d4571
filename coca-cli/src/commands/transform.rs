//! `coca transform`.

use anyhow::Result;
use coca::{Model, Scalar};

use super::stored::{Scoring, Stored, score};
use crate::args;
use crate::output::{self, Scored};

pub fn run(args: &args::Transform, json: bool) -> Result<()> {
    args.out.as_deref().map(output::scores_folder).transpose()?;
    match Stored::open(&args.model)? {
        Stored::Single(model) => transform(&model, args, json),
        Stored::Double(model) => transform(&model, args, json),
    }
}

fn transform<T: Scalar>(model: &Model<T>, args: &args::Transform, json: bool) -> Result<()> {
    let Scoring { mut new, names, scores } = score(model, args, &args.known())?;
    if args.out.as_ref().is_some_and(|out| out.join("model.json").exists() && out.join("scores.csv").exists()) {
        new.notes.push("--out names the folder of a fit, so these scores replace the scores.csv in it".into());
    }
    let views = new.views.iter().map(|(view, _)| &names.views[*view]).collect();
    let scored = Scored { samples: &new.samples, views, scores: scores.views().to_vec(), notes: &new.notes };
    output::emit_scores(&scored, args.out.as_deref(), json)
}
