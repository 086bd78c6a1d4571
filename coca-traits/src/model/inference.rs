//! Scores for the views that samples lack, whether those were left out or given as gaps.

use std::borrow::Cow;

use super::absent::ScoreProducts;
use super::reading::{Read, kept_loadings};
use super::{Model, Scores};
use crate::support::error::require;
use crate::traits::linalg::vector;
use crate::{Error, Matrix, Parameter, Result, Scalar};

impl<T: Scalar> Model<T> {
    /// Xv/‖v‖, with a row for each sample and a column for each component. At ρ = 0 these are PCA's scores.
    ///
    /// The part of a view that a sample lacks is estimated by regression on its other views' scores. It makes no difference
    /// whether the view was [left out](Self::transform_some) or given as NaN.
    ///
    /// # Errors
    /// If the scores are another model's, or too large to estimate from.
    pub fn joint_scores(&self, scores: &Scores<T>) -> Result<Matrix<f64>> {
        self.check_own(scores)?;
        let mut joint = Matrix::zeros(scores.samples(), self.components.len());
        let mut products = None;
        for view in 0..self.preprocessing.len() {
            let own = match scores.place_of(view) {
                Some(place) => Cow::Borrowed(scores.view(place)),
                None => {
                    let products = products.get_or_insert_with(|| self.score_products());
                    let mut own = Matrix::zeros(joint.rows(), joint.columns());
                    infer(products, scores, view, &mut own)?;
                    Cow::Owned(own)
                }
            };
            for (k, component) in self.components.iter().enumerate() {
                let length = vector::norm(component.v()).as_f64();
                for (sum, score) in joint.column_mut(k).iter_mut().zip(own.column(k)) {
                    *sum += score.as_f64() / length;
                }
            }
        }
        Ok(joint)
    }

    /// Refuses scores that cannot be this model's.
    pub(super) fn check_own(&self, scores: &Scores<T>) -> Result<()> {
        let count = self.preprocessing.len();
        if scores.indices.is_none() {
            Error::check_count("views of the scores", count, scores.views.len())?;
        }
        Error::check_count(
            "components of the scores",
            self.components.len(),
            scores.views[0].columns(),
        )?;
        scores.indices.iter().flatten().try_for_each(|&view| {
            require(
                view < count,
                Parameter::View,
                format_args!("below {count}"),
                view,
            )
        })
    }

    fn score_products(&self) -> Cow<'_, ScoreProducts> {
        if let Some(products) = &self.score_products {
            return Cow::Borrowed(products);
        }
        Cow::Owned(if self.components.iter().all(|own| own.u.is_empty()) {
            ScoreProducts::of_correlations(&self.components, self.preprocessing.len())
        } else {
            ScoreProducts::of_training(&self.components, self.samples)
        })
    }

    /// The rows that lack a view: they have none of the features that the model uses in it.
    pub(crate) fn lacking(&self, view: &Read<'_, T>) -> Vec<usize> {
        if view.gaps.is_empty() {
            return Vec::new();
        }
        let loadings = kept_loadings(self, view.index, &view.block.kept);
        let mut is_used: Vec<bool> = (0..view.block.kept.len())
            .map(|j| loadings.iter().any(|v| v[j] != T::zero()))
            .collect();
        // A fit that selects nothing of the view misses no single feature of it.
        if !is_used.contains(&true) {
            is_used.fill(true);
        }
        let used = is_used.iter().filter(|&&is_used| is_used).count();
        view.gaps
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|gaps| gaps.iter().filter(|gap| is_used[gap.1]).count() == used)
            .map(|gaps| gaps[0].0)
            .collect()
    }

    /// Replaces the scores and the fills of every row that lacks one of the given `views`.
    pub(crate) fn infer_lacking(
        &self,
        views: &[Read<'_, T>],
        scores: &mut Scores<T>,
    ) -> Result<()> {
        scores.lacking = views.iter().map(|view| self.lacking(view)).collect();
        if scores.lacking.iter().all(Vec::is_empty) {
            return Ok(());
        }
        let products = self.score_products();
        let mut fills = std::mem::take(&mut scores.fills);
        let observed_total = views.iter().map(|view| view.total).sum::<f64>();
        let mut first_gap = 0;
        for (place, view) in views.iter().enumerate() {
            let mut own = scores.views[place].clone();
            infer(&products, scores, view.index, &mut own)?;
            let own_fills = &mut fills[first_gap..][..view.gaps.len()];
            self.refill(view, &scores.lacking[place], &own, own_fills);
            scores.views[place] = own;
            first_gap += view.gaps.len();
        }
        scores.total = observed_total + vector::norm_squared(&fills).as_f64();
        scores.fills = fills;
        Ok(())
    }

    /// Fills the `rows` of a view with the shortest entries that have each of these `scores`.
    fn refill(&self, view: &Read<'_, T>, rows: &[usize], scores: &Matrix<T>, fills: &mut [T]) {
        let loadings = kept_loadings(self, view.index, &view.block.kept);
        let lengths: Vec<T> = loadings.iter().map(|v| vector::norm(v)).collect();
        for (&(row, j), fill) in view.gaps.iter().zip(fills) {
            if rows.binary_search(&row).is_ok() {
                *fill = (0..lengths.len())
                    .filter(|&k| lengths[k] > T::zero())
                    .map(|k| scores[(row, k)] / lengths[k] * (loadings[k][j] / lengths[k]))
                    .sum();
            }
        }
    }
}

/// Writes the estimated scores in `view` to those rows of `out` that lack it.
fn infer<T: Scalar>(
    products: &ScoreProducts,
    scores: &Scores<T>,
    view: usize,
    out: &mut Matrix<T>,
) -> Result<()> {
    for (present, rows) in scores.patterns() {
        if present.contains(&view) {
            continue;
        }
        let slopes = products.slopes(view, &present);
        let measured: Vec<&Matrix<T>> = scores.of_views(&present).collect();
        for row in rows {
            let sums: Vec<f64> = (0..out.columns())
                .map(|k| measured.iter().map(|own| own[(row, k)].as_f64()).sum())
                .collect();
            for k in 0..out.columns() {
                out[(row, k)] = T::of(f64::dot(slopes.column(k), &sums));
            }
        }
    }
    if vector::is_finite(out.data()) {
        Ok(())
    } else {
        Err(Error::numerical("estimating an absent view"))
    }
}
