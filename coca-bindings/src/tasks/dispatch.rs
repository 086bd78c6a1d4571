//! From the name of a task to its work.

use coca::{Error, Table};
use coca_analysis::{Data, Refusal, Spec};

use super::{analysis, description, prediction, report, training};
use crate::call::{Call, names};
use crate::stored::{Model, Number};
use crate::tables::{Lender, Tables, tables};
use crate::value::Value;

/// Does a task. One that needs no `tables` ignores them.
///
/// A task on tables takes their `names` and `samples`, for its messages. One on training data also takes the `options` of
/// a `Spec`, what is `known` of the samples, and the package's own `warnings`.
///
/// | task | further arguments | gives |
/// |---|---|---|
/// | `fields` | | The name of every option |
/// | `read` | `json` | A model |
/// | `write` | `model`, `names` | Its file |
/// | `describe` | `model` | Its numbers |
/// | `training_scores` | `model` | The scores that it holds |
/// | `score` | `model`, `indices`, `covariates`, `predict`, `truth`, `first_row` | The scores of new samples, and their prediction |
/// | `engine` | `features` | How to fit views that are not in memory: `moments` or `passes` |
/// | `fit` | | A model, and what was found on the way |
/// | `test` | | The p-values |
/// | `compare` | | Each method's performance, with its summary and its report |
/// | `bootstrap` | `model` | Frequencies and intervals |
/// | `path` | `model` | The first component along ρ |
/// | `circle`, `heatmap` | `model`, `components`, `top` | The numbers of that figure |
/// | `report` | `model`, `findings`, `command` | The report, with those three figures if there are tables |
pub fn perform(task: &str, call: Call<'_>, tables: Tables<'_>) -> Result<Value, Refusal> {
    match (task, tables) {
        ("fields", _) => Ok(Spec::fields().into()),
        ("read", _) => Ok(Model::from_json(&call.get::<String>("json")?)?.into()),
        ("engine", _) => analysis::engine(call),
        ("write" | "describe" | "training_scores", _) => match call.model()? {
            Model::Single(model) => on_model(task, call, model),
            Model::Double(model) => on_model(task, call, model),
        },
        ("report", Tables::Double(none)) if none.is_empty() => match call.model()? {
            Model::Single(model) => report::report(call, model, Vec::new()),
            Model::Double(model) => report::report(call, model, Vec::new()),
        },
        (_, Tables::Single(lenders)) => on_tables(task, call, lenders),
        (_, Tables::Double(lenders)) => on_tables(task, call, lenders),
    }
}

fn on_model<T: Number>(
    task: &str,
    call: Call<'_>,
    model: &coca::Model<T>,
) -> Result<Value, Refusal> {
    Ok(match task {
        "write" => {
            let named = model.clone().with_names(names(call.arguments)?.views)?;
            T::store(named).to_json().into()
        }
        "describe" => description::describe(model),
        _ => prediction::training_scores(model),
    })
}

fn on_tables<T: Number>(
    task: &str,
    call: Call<'_>,
    lenders: Vec<Lender<'_, T>>,
) -> Result<Value, Refusal> {
    let owned = tables(lenders)?;
    let tables: Vec<&dyn Table<T>> = owned.iter().map(|table| &**table as _).collect();
    let model = || T::stored(call.model()?);
    match task {
        "score" => prediction::score(call, model()?, tables),
        "fit" => analysis::fit(call, Data::Tables(tables)),
        "test" => analysis::test(call, Data::Tables(tables)),
        "compare" => analysis::compare(call, Data::Tables(tables)),
        "report" => report::report(call, model()?, tables),
        "bootstrap" | "path" | "circle" | "heatmap" => {
            training::perform(task, call, model()?, Data::Tables(tables))
        }
        _ => Err(Error::custom(format!("there is no task {task}")).into()),
    }
}
