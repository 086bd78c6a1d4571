//! The extension module of `pycoca`. It carries arrays and arguments to [`coca_bindings`], and results back.
//!
//! `pycoca/_native.pyi` lists what it offers. The Python files beside that match samples and features by name.

mod dialect;
mod distributed;
mod model;
mod runner;
mod tables;
mod tasks;
mod values;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::distributed::{
        fit_moments, fit_passes, folds, merge_moments, merge_sums, moments, pass_over,
    };
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::tasks::perform;
}
