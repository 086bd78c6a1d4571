//! A design that has no rows, and stands for samples that the caller reads.

use std::sync::Arc;

use super::block::Block;
use super::design::Design;
use super::mode::Mode;
use super::passes::{Pass, Source, Sums};
use super::preparation::Preparation;
use super::summary::Summary;
use super::view::View;
use crate::data::terms::Options;
use crate::support::error::require;
use crate::traits::linalg::Pivoted;
use crate::{Error, Matrix, Parameter, Preprocessing, Result, Scalar};

impl<'a, T: Scalar> Design<'a, T> {
    /// Learns the preprocessing from the passes that `compute` makes.
    pub fn by_passes(
        compute: impl FnMut(&Pass<T>) -> Result<Sums> + Send + 'a,
        options: &Options<T>,
    ) -> Result<Self> {
        require(
            !options.supervise,
            Parameter::Outcome,
            "left out of a fit by passes",
            "not",
        )?;
        let source = Source::new(compute, options)?;
        let summaries = source.summaries();
        if let Some(view) = summaries
            .iter()
            .position(|own| own.iter().any(|column| !column.spread.is_finite()))
        {
            return Err(Error::OutOfRange {
                view,
                scalar: T::NAME,
            });
        }
        let mut design = Self::summarized(source.samples(), summaries, options, |preprocessing| {
            let empty = |own: &Arc<Preprocessing<T>>| {
                Block::new(
                    View::new(Matrix::zeros(0, own.factor.len())),
                    own.clone(),
                    false,
                )
            };
            Ok(preprocessing.iter().map(empty).collect())
        })?;
        let preparation = Preparation {
            normalizers: source.normalizers.clone(),
            ..Preparation::none(design.views())
        };
        Arc::make_mut(&mut design.origin).preparation = Arc::new(preparation);
        design.mode = Mode::Streamed(Arc::new(source));
        Ok(design)
    }

    /// For each v, the [scores](Self::scores) of each view on rows that stand in for the samples: those of a factor of
    /// their centred products and then, if the data is not centred, √n times their means.
    pub(super) fn scores_by_pass(
        &self,
        source: &Source<'_, T>,
        loadings: &[&[T]],
    ) -> Result<Vec<Vec<Vec<T>>>> {
        let ScoreMoments { root, means } = self.score_moments(source, loadings)?;
        let root_n = (self.samples() as f64).sqrt();
        let score = |a: usize| {
            let mean = Some(T::of(root_n * means[a])).filter(|_| !self.origin.centered);
            (0..root.columns())
                .map(|row| root[(a, row)])
                .chain(mean)
                .collect()
        };
        let count = loadings.len();
        Ok((0..count)
            .map(|k| {
                (0..self.views())
                    .map(|view| score(view * count + k))
                    .collect()
            })
            .collect())
    }

    /// The moments of the scores of other samples, which `compute` reads. It is refused unless this design is by passes.
    pub(crate) fn held_out(
        &self,
        compute: impl FnMut(&Pass<T>) -> Result<Sums> + Send,
        loadings: &[&[T]],
    ) -> Result<HeldOutMoments<T>> {
        let Mode::Streamed(train) = &self.mode else {
            return Err(Error::invalid(
                Parameter::Passes,
                "those of the fit",
                "others",
            ));
        };
        let test = train.beside(compute)?;
        let squares = |(block, summaries): (&Block<'_, T>, Vec<Summary>)| -> f64 {
            block
                .kept
                .iter()
                .map(|&j| block.preprocessing.squared_norm(j, &summaries[j]))
                .sum()
        };
        Ok(HeldOutMoments {
            scores: self.score_moments(&test, loadings)?,
            training_means: self.mean_scores(train, loadings),
            samples: test.samples(),
            total: self.blocks.iter().zip(test.summaries()).map(squares).sum(),
        })
    }

    fn score_moments(&self, source: &Source<'_, T>, loadings: &[&[T]]) -> Result<ScoreMoments<T>> {
        let by_view: Vec<Vec<&[T]>> = (0..self.views())
            .map(|view| loadings.iter().map(|v| &v[self.span(view)]).collect())
            .collect();
        let image = source.gram_times(&self.blocks, &by_view)?;
        let means = self.mean_scores(source, loadings);
        let centred = |a: usize, b: usize| {
            let view = a / loadings.len();
            let product = T::dot(
                by_view[view][a % loadings.len()],
                &image.column(b)[self.span(view)],
            );
            product - T::of(source.samples() as f64 * means[a] * means[b])
        };
        Ok(ScoreMoments {
            root: Pivoted::of_gram(
                &self.linalg,
                Matrix::from_fn(means.len(), means.len(), centred),
            ),
            means,
        })
    }

    /// The mean of Xⱼvⱼ over the samples of `source`, for the first view and each v, then for the next view, and so on.
    fn mean_scores(&self, source: &Source<'_, T>, loadings: &[&[T]]) -> Vec<f64> {
        let mut means = Vec::new();
        for ((view, block), summaries) in self.blocks.iter().enumerate().zip(source.summaries()) {
            let columns: Vec<f64> = block
                .kept
                .iter()
                .map(|&j| block.preprocessing.mean(j, &summaries[j]))
                .collect();
            let mean = |v: &&[T]| {
                columns
                    .iter()
                    .zip(&v[self.span(view)])
                    .map(|(mean, v)| mean * v.as_f64())
                    .sum::<f64>()
            };
            means.extend(loadings.iter().map(mean));
        }
        means
    }
}

/// What passes tell of the scores Xⱼvⱼ: of the first view for each v, then of the next view, and so on.
pub struct ScoreMoments<T> {
    /// A factor of their centred products, with a row for each.
    pub root: Matrix<T>,
    pub means: Vec<f64>,
}

/// The same of held-out samples, with what else a criterion needs.
pub struct HeldOutMoments<T> {
    pub scores: ScoreMoments<T>,
    pub training_means: Vec<f64>,
    pub samples: usize,
    /// The sum of the squares of their preprocessed entries.
    pub total: f64,
}
