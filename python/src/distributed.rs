//! The two ends of a fit on a cluster: what a worker computes of its block, and the fit that asks for it.

use coca::{Error, Moments, Pass, Result, Splits, Sums, Views};
use coca_analysis::notice::Wording;
use coca_analysis::source::Passes;
use coca_analysis::spec::Backend;
use coca_analysis::{Data, Refusal};
use coca_bindings::{Channel, Value, field, fit, metadata, names, views};
use coca_cv::Rows;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::dialect::Parameters;
use crate::runner::{Runner, value_error};
use crate::tables::{Arrays, Number, in_either_precision, lend};
use crate::tasks::call;
use crate::values::{object, record};

fn encode(message: &impl Serialize) -> Result<Vec<u8>> {
    postcard::to_stdvec(message).map_err(|error| Error::custom(error.to_string()))
}

fn decode<M: DeserializeOwned>(bytes: &[u8]) -> Result<M> {
    let explain = |error| {
        Error::custom(format!(
            "a message was damaged, or is from another version of pycoca: {error}"
        ))
    };
    postcard::from_bytes(bytes).map_err(explain)
}

/// Each sample's fold, as a tuning in memory draws it. Any groups are among what is `known`.
#[pyfunction]
pub fn folds<'py>(
    py: Python<'py>,
    samples: usize,
    count: usize,
    arguments: &Bound<'py, PyDict>,
    seed: u64,
) -> PyResult<Bound<'py, PyArray1<u32>>> {
    let mut splits = Splits::k_fold(count);
    if let Some(groups) = metadata(&record(arguments)?).map_err(value_error)?.groups {
        groups.check_complete().map_err(value_error)?;
        splits = splits.grouped(groups.labels);
    }
    let mut labels = vec![0; samples];
    for (fold, split) in (0..).zip(
        py.detach(|| splits.draw(samples, seed))
            .map_err(value_error)?,
    ) {
        split.test().iter().for_each(|&row| labels[row] = fold);
    }
    Ok(labels.into_pyarray(py))
}

/// The given `rows` of a block, or all. There is no block without rows.
fn chosen<'a, T: Number>(
    views: Views<'a, T>,
    rows: Option<&[usize]>,
) -> Result<Option<Views<'a, T>>> {
    match rows {
        None => Ok(Some(views)),
        Some([]) => Ok(None),
        Some(rows) => views.select(rows).map(Some),
    }
}

/// Where a block stands. It has the `names` and `samples` of the whole, and its own `first_row`.
type Place<'py> = Bound<'py, PyDict>;

/// Words the error of work on a block. The names are many, so they are read only then.
fn explained<R>(result: Result<R>, place: &Place<'_>) -> PyResult<R> {
    result.or_else(|error| {
        let place = record(place)?;
        let names = names(&place).map_err(value_error)?;
        let first_row = field(&place, "first_row").map_err(value_error)?;
        let wording = Wording::new(&names, &Parameters).starting_at(first_row);
        Err(value_error(wording.refusal(error)))
    })
}

/// What a pass finds in some `rows` of a block.
#[pyfunction]
pub fn pass_over(
    py: Python<'_>,
    request: &[u8],
    arrays: Arrays<'_>,
    rows: Option<PyReadonlyArray1<'_, usize>>,
    place: &Place<'_>,
    runner: Runner,
) -> PyResult<Vec<u8>> {
    fn over<T: Number>(pass: &[u8], block: Option<Views<'_, T>>) -> Result<Vec<u8>> {
        let pass: Pass<T> = decode(pass)?;
        encode(&block.map_or_else(|| Ok(Sums::default()), |block| pass.over(&block))?)
    }
    let rows = rows.as_ref().map(|rows| rows.as_slice()).transpose()?;
    let sums = in_either_precision!(&arrays, own => {
        let lenders = lend(own)?;
        runner.run(py, |_| Ok(views(lenders).and_then(|views| over(request, chosen(views, rows)?))))?
    });
    explained(sums, place)
}

/// The moments of some `rows` of a block.
#[pyfunction]
pub fn moments(
    py: Python<'_>,
    backend: &str,
    arrays: Arrays<'_>,
    rows: Option<PyReadonlyArray1<'_, usize>>,
    place: &Place<'_>,
    runner: Runner,
) -> PyResult<Vec<u8>> {
    fn of<T: Number>(
        views: Views<'_, T>,
        rows: Option<&[usize]>,
        backend: &str,
    ) -> Result<Vec<u8>> {
        let backend: Backend = backend.parse()?;
        let mut moments = Moments::new(&views.features())?;
        chosen(views, rows)?.map_or(Ok(()), |block| backend.add(&mut moments, &block))?;
        encode(&moments)
    }
    let rows = rows.as_ref().map(|rows| rows.as_slice()).transpose()?;
    let moments = in_either_precision!(&arrays, own => {
        let lenders = lend(own)?;
        runner.run(py, |_| Ok(views(lenders).and_then(|views| of(views, rows, backend))))?
    });
    explained(moments, place)
}

fn merged<M: Serialize + DeserializeOwned>(
    parts: &[PyBackedBytes],
    merge: fn(&mut M, &M) -> Result<()>,
) -> Result<Vec<u8>> {
    let mut sum: M = decode(parts.first().map_or(&[], |first| first))?;
    parts[1..]
        .iter()
        .try_for_each(|part| merge(&mut sum, &decode(part)?))?;
    encode(&sum)
}

#[pyfunction]
pub fn merge_sums(py: Python<'_>, parts: Vec<PyBackedBytes>) -> PyResult<Vec<u8>> {
    py.detach(|| merged(&parts, Sums::merge))
        .map_err(value_error)
}

#[pyfunction]
pub fn merge_moments(py: Python<'_>, parts: Vec<PyBackedBytes>) -> PyResult<Vec<u8>> {
    py.detach(|| merged(&parts, Moments::merge))
        .map_err(value_error)
}

/// Fits to the moments of all samples, or tunes on those of each fold.
#[pyfunction]
pub fn fit_moments<'py>(
    py: Python<'py>,
    parts: Vec<PyBackedBytes>,
    single: bool,
    arguments: &Bound<'py, PyDict>,
    runner: Runner,
) -> PyResult<Bound<'py, PyAny>> {
    let arguments = record(arguments)?;
    let fitted = runner.run(py, |channel| -> Result<Value, Refusal> {
        let folds: Vec<Moments> = parts
            .iter()
            .map(|part| decode(part))
            .collect::<Result<_>>()?;
        if single {
            fit::<f32>(call(&arguments, channel), Data::Moments(&folds))
        } else {
            fit::<f64>(call(&arguments, channel), Data::Moments(&folds))
        }
    })?;
    object(py, fitted)
}

/// The workers, which the interpreter asks for each pass.
struct Cluster<'a>(&'a Channel);

impl<T: Number> Passes<T> for Cluster<'_> {
    fn compute(&self, pass: &Pass<T>, rows: Rows) -> Result<Sums> {
        decode(&self.0.compute(encode(pass)?, rows)?)
    }
}

/// Fits or tunes by the passes that the `runner` has computed.
#[pyfunction]
pub fn fit_passes<'py>(
    py: Python<'py>,
    single: bool,
    arguments: &Bound<'py, PyDict>,
    runner: Runner,
) -> PyResult<Bound<'py, PyAny>> {
    let arguments = record(arguments)?;
    let fitted = runner.run(py, |channel| {
        if single {
            fit::<f32>(call(&arguments, channel), Data::Passes(&Cluster(channel)))
        } else {
            fit::<f64>(call(&arguments, channel), Data::Passes(&Cluster(channel)))
        }
    })?;
    object(py, fitted)
}
