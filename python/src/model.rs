//! A fitted model.

use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::runner::value_error;

/// Python only keeps it, pickles it, and hands it to tasks.
#[pyclass(frozen, module = "pycoca._native")]
pub struct Model(pub coca_bindings::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        coca_bindings::Model::from_json(json)
            .map(Self)
            .map_err(value_error)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.0.to_json(),))
    }
}
