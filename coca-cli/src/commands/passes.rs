//! Work on views that are read a block at a time.

use anyhow::{Result, anyhow};
use coca::plan::FitPlan;
use coca::{Error, Matrix, Model, Moments, Pass, Scalar, Scores, Setting, Sums, Views};

use crate::input::{Blocks, Dataset, Names, stream};
use crate::{explain, output};

/// Fits by passes over the blocks, and scores the samples in one more.
pub fn fit<T: Scalar>(
    plan: &FitPlan,
    setting: Setting,
    data: &Dataset<T>,
    blocks: &Blocks<T>,
) -> Result<(Model<T>, Vec<Matrix<T>>)> {
    // The library is only told to stop, since its own errors have no names.
    let mut failure = None;
    let take_pass = |pass: &Pass<T>| {
        let mut sums = Sums::default();
        let result = for_each_block(blocks, &data.names, |views| sums.merge(&pass.over(views)?));
        failure = result.err();
        if failure.is_some() {
            Err(Error::Cancelled)
        } else {
            Ok(sums)
        }
    };
    let model = plan.fit_passes(setting, take_pass);
    let model = model.map_err(|error| failure.unwrap_or_else(|| explain::error(error, data)))?;

    let mut scores = Vec::new();
    for_each_block(blocks, &data.names, |views| {
        model.transform(views).map(|own| scores.push(own))
    })?;
    Ok((model, joined(&scores)))
}

/// The moments of each of `folds` folds, for a fit in the precision `T`. `screen` is what `--screen` says.
pub fn moments<T>(
    names: &Names,
    blocks: &Blocks<f64>,
    folds: usize,
    seed: u64,
    screen: Option<usize>,
) -> Result<Vec<Moments>> {
    let widths: Vec<usize> = names.views.iter().map(|view| view.features.len()).collect();
    // Cross-validation also merges the folds into one more set.
    stream::check_room::<T>(
        &widths,
        folds + usize::from(folds > 1),
        screen,
        names.samples.len(),
    )?;
    let mut moments = (0..folds)
        .map(|_| Moments::new(&widths))
        .collect::<coca::Result<Vec<_>>>()?;
    let mut done = 0;
    for_each_block(blocks, names, |views| {
        done += stream::add_to_folds(views, done, seed, &mut moments)?;
        Ok(())
    })?;
    Ok(moments)
}

fn for_each_block<T: Scalar>(
    blocks: &Blocks<T>,
    names: &Names,
    mut work: impl FnMut(&Views<'_, T>) -> coca::Result<()>,
) -> Result<()> {
    let progress = output::progress("blocks of this pass");
    for (block, samples) in blocks.ranges.iter().enumerate() {
        work(&Views::new(blocks.read(block)?)?).map_err(|error| {
            let is_gap = matches!(error, Error::NonFinite { value, .. } if value.is_nan());
            let error = explain::in_block(error, names, samples.clone());
            if is_gap {
                anyhow!("{error}, and --stream cannot fill gaps")
            } else {
                error
            }
        })?;
        let _ = progress(block + 1, blocks.ranges.len());
    }
    Ok(())
}

/// Each view's scores, from those of every block in turn.
pub fn joined<T: Scalar>(blocks: &[Scores<T>]) -> Vec<Matrix<T>> {
    let rows_of = |(block, scores): (usize, &Scores<T>)| {
        (0..scores.view(0).rows()).map(move |row| (block, row))
    };
    let places: Vec<(usize, usize)> = blocks.iter().enumerate().flat_map(rows_of).collect();
    let of_view = |(view, first): (usize, &Matrix<T>)| {
        Matrix::from_fn(places.len(), first.columns(), |i, k| {
            blocks[places[i].0].view(view)[(places[i].1, k)]
        })
    };
    blocks[0].views().iter().enumerate().map(of_view).collect()
}
