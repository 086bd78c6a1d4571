//! Python's objects as the tasks' values, and back.

use coca_bindings::{Record, Value};
use numpy::IntoPyArray;
use numpy::ndarray::Array2;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt, PyList, PyString};

use crate::model::Model;

pub fn record(dict: &Bound<'_, PyDict>) -> PyResult<Record> {
    dict.iter()
        .map(|(name, object)| Ok((name.extract()?, value(&object)?)))
        .collect()
}

fn value(object: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if object.is_none() {
        Value::None
    } else if let Ok(text) = object.cast::<PyString>() {
        Value::Text(text.to_string_lossy().into_owned())
    } else if object.is_instance_of::<PyBool>() {
        Value::Flag(object.extract()?)
    } else if object.is_instance_of::<PyInt>() {
        Value::Count(object.extract()?)
    } else if let Ok(list) = object.cast::<PyList>() {
        Value::List(
            list.iter()
                .map(|item| value(&item))
                .collect::<PyResult<_>>()?,
        )
    } else if let Ok(dict) = object.cast::<PyDict>() {
        Value::Record(record(dict)?)
    } else if let Ok(model) = object.cast::<Model>() {
        Value::Model(model.get().0.clone())
    } else {
        Value::Number(object.extract()?)
    })
}

pub fn object(py: Python<'_>, value: Value) -> PyResult<Bound<'_, PyAny>> {
    match value {
        Value::None => py.None().into_bound_py_any(py),
        Value::Flag(flag) => flag.into_bound_py_any(py),
        Value::Count(count) => count.into_bound_py_any(py),
        Value::Number(number) => number.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Single(matrix) => Ok(Array2::from(matrix).into_pyarray(py).into_any()),
        Value::Double(matrix) => Ok(Array2::from(matrix).into_pyarray(py).into_any()),
        Value::Model(model) => Model(model).into_bound_py_any(py),
        Value::List(values) => values
            .into_iter()
            .map(|item| object(py, item))
            .collect::<PyResult<Vec<_>>>()?
            .into_bound_py_any(py),
        Value::Record(fields) => {
            let dict = PyDict::new(py);
            fields
                .into_iter()
                .try_for_each(|(name, field)| dict.set_item(name, object(py, field)?))?;
            Ok(dict.into_any())
        }
    }
}
