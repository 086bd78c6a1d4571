//! Work on views that are read a block at a time.

use coca::{Error, Matrix, Model, Moments, Pass, Result, Scalar, Scores, Sums, Views};
use coca_analysis::notice::Wording;
use coca_analysis::source::Passes;
use coca_analysis::{Names, Spec};
use coca_cv::Rows;

use crate::dialect::Flags;
use crate::input::{Blocks, stream};
use crate::output;

/// Views that are left in their files.
pub struct Streamed<'a, T> {
    pub names: &'a Names,
    pub blocks: &'a Blocks<T>,
}

impl<T: Scalar> Passes<T> for Streamed<'_, T> {
    fn compute(&self, pass: &Pass<T>, rows: Rows) -> Result<Sums> {
        if rows != Rows::All {
            return Err(Error::custom(
                "the program cross-validates a stream by its moments",
            ));
        }
        let mut sums = Sums::default();
        for_each_block(self.blocks, self.names, |views| {
            sums.merge(&pass.over(views)?)
        })?;
        Ok(sums)
    }

    fn scores(&self, model: &Model<T>) -> Result<Option<Vec<Matrix<T>>>> {
        let mut scores = Vec::new();
        for_each_block(self.blocks, self.names, |views| {
            model.transform(views).map(|own| scores.push(own))
        })?;
        Ok(Some(joined(&scores)))
    }
}

/// The moments of each of the folds that `spec` has, for a fit in the precision `T`.
pub fn moments<T>(
    names: &Names,
    blocks: &Blocks<f64>,
    spec: &Spec,
) -> anyhow::Result<Vec<Moments>> {
    let (folds, screen) = (spec.folds(), spec.screen);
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
        .collect::<Result<Vec<_>>>()?;
    let mut done = 0;
    for_each_block(blocks, names, |views| {
        done += stream::add_to_folds(views, done, spec, &mut moments)?;
        Ok(())
    })?;
    Ok(moments)
}

/// Does `work` on each block, and names the right sample in its errors.
fn for_each_block<T: Scalar>(
    blocks: &Blocks<T>,
    names: &Names,
    mut work: impl FnMut(&Views<'_, T>) -> Result<()>,
) -> Result<()> {
    let progress = output::progress("blocks of this pass");
    for (block, samples) in blocks.ranges.iter().enumerate() {
        let tables = blocks
            .read(block)
            .map_err(|error| Error::custom(format!("{error:#}")))?;
        work(&Views::new(tables)?).map_err(|error| {
            let is_gap = matches!(error, Error::NonFinite { value, .. } if value.is_nan());
            let refusal = Wording::new(names, &Flags)
                .starting_at(samples.start)
                .refusal(error);
            let remark = if is_gap {
                ", and a stream cannot fill gaps"
            } else {
                ""
            };
            Error::custom(refusal.message + remark)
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
