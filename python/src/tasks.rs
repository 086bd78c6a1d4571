//! Work on views in memory.

use coca_bindings::{Call, Channel, Record, Tables};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::dialect::Parameters;
use crate::runner::Runner;
use crate::tables::{Arrays, lend};
use crate::values::{object, record};

pub fn call<'a>(arguments: &'a Record, channel: &'a Channel) -> Call<'a> {
    Call {
        arguments,
        dialect: &Parameters,
        channel,
    }
}

/// Does one of the tasks of [`coca_bindings::perform`].
#[pyfunction]
pub fn perform<'py>(
    py: Python<'py>,
    task: &str,
    arguments: &Bound<'py, PyDict>,
    arrays: Arrays<'py>,
    runner: Runner,
) -> PyResult<Bound<'py, PyAny>> {
    let arguments = record(arguments)?;
    let tables = match &arrays {
        Arrays::Double(own) => Tables::Double(lend(own)?),
        Arrays::Single(own) => Tables::Single(lend(own)?),
    };
    object(
        py,
        runner.run(py, |channel| {
            coca_bindings::perform(task, call(&arguments, channel), tables)
        })?,
    )
}
