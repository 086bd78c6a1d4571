//! Serves R while the library works.

use coca_bindings::{Call, Failure, Host, Model, Steps, Tables, Threads, Value};
use savvy::{FunctionArgs, FunctionSexp, ListSexp, Result, Sexp, savvy_err};

use crate::dialect::Arguments;
use crate::tables::{Table, lend};
use crate::values::{from_r, record, to_r};

pub const FAULT: &str = "cocar met an internal error; please report it";

/// An R function that checks for an interrupt. It also gets the steps, if there is news of them.
struct Beat(FunctionSexp);

impl Host for Beat {
    type Error = savvy::Error;

    fn beat(&self, steps: Option<Steps>) -> Result<()> {
        let mut arguments = FunctionArgs::new();
        if let Some((name, done, total)) = steps {
            arguments.add("", name)?;
            arguments.add("", done as f64)?;
            arguments.add("", total as f64)?;
        }
        self.0.call(arguments).map(drop)
    }
}

/// Does one of the tasks of [`coca_bindings::perform`]. It gives a list of either the `value` or the library's `error`.
pub fn perform(
    task: Sexp,
    arguments: Sexp,
    tables: Sexp,
    threads: Sexp,
    beat: Sexp,
) -> Result<Sexp> {
    let (Value::Text(task), Value::Number(threads)) = (from_r(task)?, from_r(threads)?) else {
        return Err(savvy_err!("a task needs its name and a number of threads"));
    };
    let arguments = record(&arguments.try_into()?)?;
    let tables = ListSexp::try_from(tables)?;
    let doubles = Table::all(&tables)?;
    // R has no single precision, but a model from a file may.
    let is_single = arguments
        .iter()
        .any(|(_, value)| matches!(value, Value::Model(Model::Single(_))));
    let singles: Vec<Table<f32>> = doubles
        .iter()
        .filter(|_| is_single)
        .map(Table::to_single)
        .collect();
    let tables = if is_single {
        Tables::Single(lend(&singles))
    } else {
        Tables::Double(lend(&doubles))
    };

    let work = |channel: &_| {
        let call = Call {
            arguments: &arguments,
            dialect: &Arguments,
            channel,
        };
        coca_bindings::perform(&task, call, tables)
    };
    let field = match Threads::take(threads as usize)?.run(&Beat(beat.try_into()?), work) {
        Ok(value) => ("value".into(), value),
        Err(Failure::Refused(error)) => ("error".into(), error.to_string().into()),
        Err(Failure::Panic) => ("error".into(), FAULT.into()),
        Err(Failure::Host(error)) => return Err(error),
    };
    to_r(Value::Record(vec![field]))
}
