//! Serves the interpreter while the library works.

use std::fmt::Display;

use coca_analysis::Refusal;
use coca_bindings::{Channel, Failure, Host, Steps, Threads};
use coca_cv::Rows;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

/// How a call is run.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Runner {
    threads: usize,
    /// Takes the name of the steps, how many are done, and how many there are.
    progress: Option<Py<PyAny>>,
    /// Takes a pass, a fold or none, and whether to read the rows inside it. It gives the sums.
    compute: Option<Py<PyAny>>,
}

impl Runner {
    /// The result of `work`. The GIL is released meanwhile, and Ctrl-C cancels it.
    pub fn run<R: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Channel) -> Result<R, Refusal> + Send,
    ) -> PyResult<R> {
        let threads = Threads::take(self.threads).map_err(value_error)?;
        py.detach(|| threads.run(self, work))
            .map_err(|failure| match failure {
                Failure::Refused(error) => value_error(error),
                Failure::Host(error) => error,
                Failure::Panic => {
                    PyRuntimeError::new_err("pycoca met an internal error; please report it")
                }
            })
    }
}

impl Host for Runner {
    type Error = PyErr;

    fn beat(&self, steps: Option<Steps>) -> PyResult<()> {
        Python::attach(|py| {
            py.check_signals()?;
            self.progress
                .as_ref()
                .zip(steps)
                .map_or(Ok(()), |(progress, steps)| {
                    progress.call1(py, steps).map(drop)
                })
        })
    }

    fn compute(&self, pass: &[u8], rows: Rows) -> PyResult<Vec<u8>> {
        let compute = self
            .compute
            .as_ref()
            .ok_or_else(|| PyValueError::new_err("no function computes the passes"))?;
        let (fold, is_inside) = match rows {
            Rows::All => (None, false),
            Rows::Outside(fold) => (Some(fold), false),
            Rows::Inside(fold) => (Some(fold), true),
        };
        Python::attach(|py| {
            compute
                .call1(py, (PyBytes::new(py, pass), fold, is_inside))?
                .extract(py)
        })
    }
}

pub fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}
