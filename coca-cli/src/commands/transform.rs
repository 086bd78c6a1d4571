//! `coca transform`.

use anyhow::Result;
use coca::{Model, Scalar};
use coca_analysis::Message;

use super::passes;
use super::stored::{Scoring, Stored, score};
use crate::args;
use crate::input::{self, Holding};
use crate::output::{self, Scored};

pub fn run(args: &args::Transform, json: bool) -> Result<()> {
    args.out.as_deref().map(output::scores_folder).transpose()?;
    match Stored::open(&args.model)? {
        Stored::Single(model) => transform(&model, args, json),
        Stored::Double(model) => transform(&model, args, json),
    }
}

fn transform<T: Scalar>(model: &Model<T>, args: &args::Transform, json: bool) -> Result<()> {
    let Scoring {
        new,
        names,
        scores,
        mut notices,
    } = match score(model, args, &args.known(), Holding::Whole) {
        Err(error) if input::is_short_of_memory(&error) && input::has_hdf5(&args.views) => {
            output::tell(
                "note",
                "the views do not fit in memory, so they are scored a block at a time",
            );
            score(model, args, &args.known(), Holding::InBlocks)?
        }
        scoring => scoring?,
    };
    if args
        .out
        .as_ref()
        .is_some_and(|out| out.join("model.json").exists() && out.join("scores.csv").exists())
    {
        notices.push(Message::warning(
            "output",
            "--out names the folder of a fit, so these scores replace the scores.csv in it",
        ));
    }
    let views = new.views.iter().map(|&view| &names.views[view]).collect();
    let scored = Scored {
        samples: &new.samples,
        views,
        scores: passes::joined(&scores),
        notices: &notices,
    };
    output::emit_scores(&scored, args.out.as_deref(), json)
}
