//! The two ends of a fit on a cluster: what a worker computes of its block, and the fit that asks for it.

use coca::plan::{FitPlan, Rows};
use coca::{Error, Moments, Pass, Result, Splits, Sums, Views};
use coca_bindings::{Fields, Fitted, Line, Options, Value, groups, views};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::runner::{Runner, value_error};
use crate::tables::{Arrays, Number, in_either_precision, lend};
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

/// Each sample's fold, as a tuning in memory draws it.
#[pyfunction]
pub fn folds<'py>(
    py: Python<'py>,
    samples: usize,
    count: usize,
    known: &Bound<'py, PyDict>,
    seed: u64,
) -> PyResult<Bound<'py, PyArray1<u32>>> {
    let mut splits = Splits::k_fold(count);
    if let Some(groups) = groups(Fields::of(&record(known)?)).map_err(value_error)? {
        splits = splits.grouped(groups);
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

/// What a pass finds in some `rows` of a block.
#[pyfunction]
pub fn pass_over(
    py: Python<'_>,
    request: &[u8],
    arrays: Arrays<'_>,
    rows: Option<PyReadonlyArray1<'_, usize>>,
    runner: Runner,
) -> PyResult<Vec<u8>> {
    fn over<T: Number>(pass: &[u8], block: Option<Views<'_, T>>) -> Result<Vec<u8>> {
        let pass: Pass<T> = decode(pass)?;
        encode(&block.map_or_else(|| Ok(Sums::default()), |block| pass.over(&block))?)
    }
    let rows = rows.as_ref().map(|rows| rows.as_slice()).transpose()?;
    in_either_precision!(&arrays, own => {
        let lenders = lend(own)?;
        runner.run(py, |_| over(request, chosen(views(lenders)?, rows)?))
    })
}

/// The moments of some `rows` of a block.
#[pyfunction]
pub fn moments(
    py: Python<'_>,
    arrays: Arrays<'_>,
    rows: Option<PyReadonlyArray1<'_, usize>>,
    runner: Runner,
) -> PyResult<Vec<u8>> {
    let rows = rows.as_ref().map(|rows| rows.as_slice()).transpose()?;
    in_either_precision!(&arrays, own => {
        let lenders = lend(own)?;
        runner.run(py, |_| {
            let views = views(lenders)?;
            let mut moments = Moments::new(&views.features())?;
            chosen(views, rows)?.map_or(Ok(()), |block| moments.add(&block))?;
            encode(&moments)
        })
    })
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

fn settled(options: Options<'_>, views: usize, line: &Line) -> Result<FitPlan> {
    Ok(options
        .test()?
        .settle_streamed(&options.fit(views, line)?)?
        .fit)
}

/// Fits to the moments of all samples, or tunes on those of each fold.
#[pyfunction]
pub fn fit_moments<'py>(
    py: Python<'py>,
    parts: Vec<PyBackedBytes>,
    single: bool,
    options: &Bound<'py, PyDict>,
    runner: Runner,
) -> PyResult<Bound<'py, PyAny>> {
    fn run<T: Number>(parts: &[PyBackedBytes], options: Options<'_>, line: &Line) -> Result<Value> {
        let folds: Vec<Moments> = parts
            .iter()
            .map(|part| decode(part))
            .collect::<Result<_>>()?;
        let views = folds.first().map_or(0, |first| first.features().len());
        let plan = settled(options, views, line)?;
        let Some(tuning) = options.tuning(views)? else {
            return Ok(Fitted::<T>::single(
                plan.estimator(options.setting(views)?)?
                    .fit_moments(&folds[0])?,
            )
            .into());
        };
        let search = tuning
            .search::<T>(&plan, views, None, None)?
            .progress(line.shown("fits"));
        Ok(Fitted::tuned(search.run_on_moments(&folds)?).into())
    }
    let run = if single { run::<f32> } else { run::<f64> };
    let options = record(options)?;
    object(
        py,
        runner.run(py, |line| run(&parts, Options(Fields::of(&options)), line))?,
    )
}

/// Fits or tunes by the passes that the `runner` has computed over so many `views`.
#[pyfunction]
pub fn fit_passes<'py>(
    py: Python<'py>,
    views: usize,
    single: bool,
    options: &Bound<'py, PyDict>,
    runner: Runner,
) -> PyResult<Bound<'py, PyAny>> {
    fn run<T: Number>(views: usize, options: Options<'_>, line: &Line) -> Result<Value> {
        let plan = settled(options, views, line)?;
        plan.check_passes()?;
        let compute = |pass: &Pass<T>, rows: Rows| decode(&line.compute(encode(pass)?, rows)?);
        let Some(tuning) = options.tuning(views)? else {
            let plan = plan.watched(line.shown("steps"));
            return Ok(Fitted::single(
                plan.fit_passes(options.setting(views)?, |pass| compute(pass, Rows::All))?,
            )
            .into());
        };
        let search = tuning
            .search(&plan, views, None, None)?
            .progress(line.shown("fits"));
        Ok(Fitted::tuned(search.run_by_passes(tuning.folds, compute)?).into())
    }
    let run = if single { run::<f32> } else { run::<f64> };
    let options = record(options)?;
    object(
        py,
        runner.run(py, |line| run(views, Options(Fields::of(&options)), line))?,
    )
}
