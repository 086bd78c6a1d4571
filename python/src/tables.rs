//! NumPy's and SciPy's arrays, borrowed as tables.

use coca::SparseRef;
use coca_bindings::Lender;
use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// `f32` or `f64`.
pub trait Number: coca_bindings::Number + Element + Serialize + DeserializeOwned {}

impl<T: coca_bindings::Number + Element + Serialize + DeserializeOwned> Number for T {}

/// Whether it is compressed by rows, its shape, and `indptr`, `indices` and `data`.
type Compressed<'py, T, I> = (
    bool,
    (usize, usize),
    PyReadonlyArray1<'py, I>,
    PyReadonlyArray1<'py, I>,
    PyReadonlyArray1<'py, T>,
);

/// One view, as Python gives it.
#[derive(FromPyObject)]
pub enum Array<'py, T: Number> {
    Dense(PyReadonlyArray2<'py, T>),
    Narrow(Compressed<'py, T, i32>),
    Wide(Compressed<'py, T, i64>),
}

/// Views of one precision.
#[derive(FromPyObject)]
pub enum Arrays<'py> {
    Double(Vec<Array<'py, f64>>),
    Single(Vec<Array<'py, f32>>),
}

/// Evaluates `$body` with `$own` as the views of whichever precision `$arrays` has.
macro_rules! in_either_precision {
    ($arrays:expr, $own:ident => $body:expr) => {
        match $arrays {
            $crate::tables::Arrays::Double($own) => $body,
            $crate::tables::Arrays::Single($own) => $body,
        }
    };
}

pub(crate) use in_either_precision;

/// What the tables can be made from without the interpreter.
pub fn lend<'a, T: Number>(arrays: &'a [Array<'_, T>]) -> PyResult<Vec<Lender<'a, T>>> {
    arrays.iter().map(Array::lend).collect()
}

impl<T: Number> Array<'_, T> {
    fn lend(&self) -> PyResult<Lender<'_, T>> {
        match self {
            Self::Dense(array) => {
                let array = array.as_array();
                Ok(Box::new(move || Ok(Box::new(array))))
            }
            Self::Narrow(arrays) => lend_sparse(arrays),
            Self::Wide(arrays) => lend_sparse(arrays),
        }
    }
}

fn lend_sparse<'a, T: Number, I: Element + coca::SparseIndex>(
    (by_rows, (rows, columns), offsets, indices, values): &'a Compressed<'_, T, I>,
) -> PyResult<Lender<'a, T>> {
    let offsets = offsets.as_slice()?;
    let indices = indices.as_slice()?;
    let values = values.as_slice()?;
    Ok(Box::new(move || {
        let borrow = if *by_rows {
            SparseRef::by_rows
        } else {
            SparseRef::by_columns
        };
        Ok(Box::new(borrow(*rows, *columns, offsets, indices, values)?))
    }))
}
