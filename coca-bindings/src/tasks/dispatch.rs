//! From the name of a task to its work.

use coca::{Error, Result};

use super::study::Study;
use super::{description, figures, fit, prediction, trust};
use crate::record::Fields;
use crate::stored::{Model, Number};
use crate::tables::{Lender, Tables, views};
use crate::threads::Line;
use crate::value::Value;

/// Does a task. One that needs no `tables` ignores them.
///
/// | task | arguments | gives |
/// |---|---|---|
/// | `read` | `json` | A model |
/// | `write` | `model`, `names` | Its file |
/// | `describe` | `model` | Its numbers |
/// | `training_scores` | `model` | The scores that it holds |
/// | `score` | `model`, `indices`, `covariates`, `predict`, `truth` | The scores of new samples, and their prediction |
/// | `fit` | `options`, `known` | A model, and what was found on the way |
/// | `test` | `options`, `known`, `permutations`, `statistic` | The p-values |
/// | `bootstrap` | `options`, `known`, `model`, `resamples` | Frequencies and intervals |
/// | `path` | `options`, `known`, `model` | The first component along ρ |
/// | `circle`, `heatmap` | `options`, `known`, `model`, `components`, `top` | The numbers of that figure |
pub fn perform(
    task: &str,
    arguments: Fields<'_>,
    tables: Tables<'_>,
    line: &Line,
) -> Result<Value> {
    match (task, tables) {
        ("read", _) => Model::from_json(arguments.get("json")?).map(Value::from),
        ("write" | "describe" | "training_scores", _) => match arguments.get::<&Model>("model")? {
            Model::Single(model) => on_model(task, model, arguments),
            Model::Double(model) => on_model(task, model, arguments),
        },
        (_, Tables::Single(lenders)) => on_tables(task, arguments, lenders, line),
        (_, Tables::Double(lenders)) => on_tables(task, arguments, lenders, line),
    }
}

fn on_model<T: Number>(task: &str, model: &coca::Model<T>, arguments: Fields<'_>) -> Result<Value> {
    match task {
        "write" => description::write(model, arguments),
        "describe" => Ok(description::describe(model)),
        _ => Ok(prediction::training_scores(model)),
    }
}

fn on_tables<T: Number>(
    task: &str,
    arguments: Fields<'_>,
    lenders: Vec<Lender<'_, T>>,
    line: &Line,
) -> Result<Value> {
    let model = || T::stored(arguments.get("model")?);
    if task == "score" {
        return prediction::score(model()?, lenders, arguments);
    }
    let study = Study::new(arguments, views(lenders)?, line)?;
    let result = match task {
        "fit" => fit::fit(&study).map(|(fitted, ..)| fitted.into()),
        "test" => trust::test(&study, arguments),
        "bootstrap" => trust::bootstrap(&study, model()?, arguments),
        "path" => figures::path(&study, model()?),
        "circle" => figures::circle(&study, model()?, arguments),
        "heatmap" => figures::heatmap(&study, model()?, arguments),
        _ => Err(Error::custom(format!("there is no task {task}"))),
    };
    result.map_err(|error| study.known.explain(error))
}
