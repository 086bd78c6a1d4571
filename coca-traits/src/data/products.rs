//! Products with X and Xᵀ, taken a cache-sized tile at a time.

use super::design::Design;
use super::gram::gram_times;
use super::mode::Mode;
use crate::support::parallel::map;
use crate::traits::linalg::vector;
use crate::{MatRef, Matrix, Result, Scalar};

impl<T: Scalar> Design<'_, T> {
    /// Xⱼv for each v, which covers view j only.
    pub fn view_scores(&self, view: usize, loadings: &[&[T]]) -> Vec<Vec<T>> {
        self.blocks[view].scores(loadings)
    }

    /// For each v, which covers all columns, the scores Xⱼvⱼ of each view.
    pub fn scores(&self, loadings: &[&[T]]) -> Vec<Vec<Vec<T>>> {
        let by_view = map(0..self.views(), |view| {
            self.view_scores(
                view,
                &loadings
                    .iter()
                    .map(|v| &v[self.span(view)])
                    .collect::<Vec<_>>(),
            )
        });
        let mut scores = vec![Vec::new(); loadings.len()];
        for view in by_view {
            scores
                .iter_mut()
                .zip(view)
                .for_each(|(all, one)| all.push(one));
        }
        scores
    }

    /// The [`scores`](Self::scores) that a model is measured by, which may take one of the caller's passes.
    pub(crate) fn training_scores(&self, loadings: &[&[T]]) -> Result<Vec<Vec<Vec<T>>>> {
        match &self.mode {
            Mode::Streamed(source) if !loadings.is_empty() => self.scores_by_pass(source, loadings),
            _ => Ok(self.scores(loadings)),
        }
    }

    /// One pass: G · blockdiag(B₁, …, B_M), where G = XᵀX and `loadings[j]` has the columns of Bⱼ.
    pub fn pass(&self, loadings: &[Vec<&[T]>]) -> Result<Matrix<T>> {
        self.checkpoint()?;
        match &self.mode {
            Mode::Streamed(source) => source.gram_times(&self.blocks, loadings),
            _ => Ok(gram_times(&self.blocks, loadings, &self.linalg)),
        }
    }

    /// Xv.
    pub fn times(&self, v: &[T]) -> Vec<T> {
        vector::sum(&self.scores(&[v])[0])
    }

    /// Adds Xⱼᵀaₖ to `out[k]`, for each column aₖ of `a`.
    pub fn add_transposed(&self, view: usize, a: MatRef<'_, T>, out: Vec<&mut [T]>) {
        self.blocks[view].add_transposed(a, out, Some(self.linalg()));
    }

    /// (X₁ᵀa₁, …, X_Mᵀa_M), where aⱼ is column j of `a`.
    pub fn transposed_by_view(&self, a: &Matrix<T>) -> Vec<T> {
        let mut out = vec![T::zero(); self.columns()];
        let mut rest = out.as_mut_slice();
        let parts = (0..self.views())
            .filter_map(|view| Some((view, rest.split_off_mut(..self.span(view).len())?)));
        map(parts, |(view, out)| {
            self.add_transposed(view, a.view().column_range(view..view + 1), vec![out])
        });
        out
    }

    /// Xᵀa.
    pub fn transposed(&self, a: &[T]) -> Vec<T> {
        self.transposed_by_view(&Matrix::from_columns(a.len(), vec![a; self.views()]))
    }
}

/// The (M − 1) × M Helmert contrasts, scaled by √M.
///
/// Row block b of Y is [h_b1 X₁ … h_bM X_M], which makes ‖Yv‖² the sum over pairs of views of
/// ‖Xᵢvᵢ − Xⱼvⱼ‖². For two views they are (1, −1), the paper's D.
pub fn contrasts<T: Scalar>(views: usize) -> Matrix<T> {
    Matrix::from_fn(views - 1, views, |b, j| {
        let earlier = (b + 1) as f64;
        let unit = (views as f64 / (earlier * (earlier + 1.0))).sqrt();
        T::of(match j.cmp(&(b + 1)) {
            std::cmp::Ordering::Less => unit,
            std::cmp::Ordering::Equal => -earlier * unit,
            std::cmp::Ordering::Greater => 0.0,
        })
    })
}
