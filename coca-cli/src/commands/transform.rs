//! `coca transform`.

use std::io::Read;

use anyhow::{Context, Result, ensure};
use coca::{Error, Matrix, Model, Scalar, Views};

use crate::args;
use crate::input::{NewSamples, limits};
use crate::output::{self, Scored};
use crate::wording::counted;

pub fn run(args: &args::Transform, json: bool) -> Result<()> {
    args.out.as_deref().map(output::scores_folder).transpose()?;
    let path = || args.model.display().to_string();
    let read = || {
        let (file, mut text) = (std::fs::File::open(&args.model)?, String::new());
        ensure!(
            file.metadata()?.len() <= limits::MODEL,
            "it is larger than the limit of {} GiB for a model",
            limits::MODEL >> 30
        );
        // The text, and the numbers as they are parsed.
        coca::plan::memory::require("the model", 2.0 * file.metadata()?.len() as f64)?;
        file.take(limits::MODEL).read_to_string(&mut text).context("it is not a model file")?;
        ensure!(text.contains('{'), "it is not a model file; give the model.json of a fit before the views");
        Ok(text)
    };
    let text = read().with_context(path)?;
    match Model::<f64>::from_json(&text) {
        Err(Error::WrongPrecision { .. }) => score(&Model::<f32>::from_json(&text).with_context(path)?, args, json),
        model => score(&model.with_context(path)?, args, json),
    }
}

fn score<T: Scalar>(model: &Model<T>, args: &args::Transform, json: bool) -> Result<()> {
    let names = model
        .names()
        .context("the model has no names to match views and features by; give it some with Model::with_names")?;
    let mut new = NewSamples::read(args, model, names)?;
    let tables = || new.views.iter().map(|view| &view.1);
    let scores: Vec<Matrix<T>> = match new.views.len() == names.len() {
        true => Views::new(tables()).and_then(|views| model.transform(&views)).map(|scores| scores.views().to_vec()),
        false => new.views.iter().map(|(view, table)| model.transform_view(*view, table)).collect(),
    }
    .context("the samples cannot be scored")?;
    let gaps = tables().flat_map(Matrix::data).filter(|value| value.is_nan()).count();
    new.notes.extend((gaps > 0).then(|| format!("filled {} from the model", counted(gaps, "missing value"))));
    if args.out.as_ref().is_some_and(|out| out.join("model.json").exists() && out.join("scores.csv").exists()) {
        new.notes.push("--out names the folder of a fit, so these scores replace the scores.csv in it".into());
    }
    let views = new.views.iter().map(|view| &names[view.0]).collect();
    output::emit_scores(&Scored { samples: &new.samples, views, scores, notes: &new.notes }, args.out.as_deref(), json)
}
