//! The preprocessed matrix X = [X₁ … X_M], which exists only a block at a time.

use std::ops::Range;
use std::sync::Arc;

use super::block::Block;
use super::mode::Mode;
use super::origin::Origin;
use crate::data::terms::Names;
use crate::support::memory::{self, bytes_of};
use crate::support::parallel::try_map;
use crate::support::progress::{Monitor, STEPS_PER_COMPONENT};
use crate::traits::linalg::{Factor, Linalg, RowBlocks, Scaling, vector};
use crate::{MatMut, MatRef, Matrix, Parameter, Result, Scalar};

/// X as the solvers see it. Columns are counted over all views, skipping those left out.
#[derive(Clone)]
pub struct Design<'a, T> {
    pub(crate) blocks: Arc<[Block<'a, T>]>,
    pub(super) mode: Mode<'a, T>,
    pub(crate) origin: Arc<Origin<T>>,
    pub(crate) names: Option<Names>,
    pub(crate) monitor: Arc<Monitor<'static>>,
    /// Whether it is solved many times in one fit, as data with gaps is. Its solvers then report no progress of their own.
    pub(super) is_refitted: bool,
    /// The first column of each view, and then the number of columns.
    pub(super) offsets: Vec<usize>,
    pub(super) squared_norms: Arc<Vec<T>>,
    pub(super) totals: Vec<T>,
    pub(super) components: usize,
    pub(super) linalg: Linalg<T>,
}

impl<T: Scalar> Design<'_, T> {
    /// The bound on ‖Xⱼ‖², its inverse and ρ‖X‖² under which their squares are safe in `T`.
    pub fn largest_square() -> f64 {
        T::max_value().as_f64().powf(0.45)
    }

    /// Refuses a ρ that is negative, NaN or, unless infinite, too large for `T`.
    pub fn check_rho(&self, rho: f64) -> Result<()> {
        crate::support::error::require(rho >= 0.0, Parameter::Rho, "at least 0", rho)?;
        let limit = Self::largest_square() / self.total().as_f64().max(1.0);
        let requirement = format_args!(
            "infinite or at most {limit:.0e} for this data in {}",
            T::NAME
        );
        crate::support::error::require(
            rho <= limit || rho.is_infinite(),
            Parameter::Rho,
            requirement,
            format_args!("{rho:e}"),
        )
    }

    /// For each row, the columns of one view in which it has a gap.
    pub fn gaps_by_row(&self, view: usize) -> Vec<Vec<usize>> {
        let mut by_row = vec![Vec::new(); self.rows()];
        self.blocks[view]
            .gaps()
            .into_iter()
            .for_each(|(row, column)| by_row[row].push(column));
        by_row
    }

    /// The variance of each column of one view before it was scaled, up to the view's weight.
    pub fn raw_variances(&self, view: usize) -> Vec<T> {
        let preprocessing = &self.origin.preprocessing[view];
        let factors = preprocessing
            .kept()
            .into_iter()
            .map(|j| preprocessing.factor[j]);
        self.squared_norms[self.span(view)]
            .iter()
            .zip(factors)
            .map(|(&norm, factor)| norm / factor / factor)
            .collect()
    }

    /// Lets the caller stop the fit. Solvers call it at each iteration.
    pub fn checkpoint(&self) -> Result<()> {
        self.monitor.checkpoint()
    }

    /// Reports one more component, from a solver that finds them one after another.
    pub fn component_found(&self) -> Result<()> {
        if self.is_refitted {
            self.checkpoint()
        } else {
            self.monitor.tick()
        }
    }

    /// Reports that the iterative route has done the work of so many settings.
    pub fn settings_solved(&self, settings: f64) -> Result<()> {
        let steps = settings * self.components as f64 * STEPS_PER_COMPONENT as f64;
        if self.is_refitted {
            self.checkpoint()
        } else {
            self.monitor.reach(steps as usize)
        }
    }

    /// The backend.
    pub fn linalg(&self) -> &Linalg<T> {
        &self.linalg
    }

    /// M, the number of views.
    pub fn views(&self) -> usize {
        self.blocks.len()
    }

    /// The number of views, without the one that a supervised fit adds for the outcome.
    pub fn data_views(&self) -> usize {
        self.origin.preprocessing.len()
    }

    /// The number of columns in the views of the data.
    pub fn data_columns(&self) -> usize {
        self.offsets[self.data_views()]
    }

    /// K, the number of components.
    pub fn components(&self) -> usize {
        self.components
    }

    /// Z, the coded covariates that the samples were adjusted for.
    pub fn covariates(&self) -> &Matrix<T> {
        &self.origin.covariates
    }

    /// Whether the samples are in memory. If they are known only by moments or passes, scores are on rows that stand in
    /// for them: those that hold the centred cross-products and then, if the data is not centred, √n times the means.
    pub(crate) fn has_samples(&self) -> bool {
        matches!(self.mode, Mode::Samples { .. })
    }

    /// Whether the data is read in the caller's passes.
    pub(super) fn is_streamed(&self) -> bool {
        matches!(self.mode, Mode::Streamed(_))
    }

    /// In a supervised fit, a basis of the outcome on the same rows, until it has become the last view.
    pub(crate) fn outcome(&self) -> Option<&Matrix<T>> {
        match &self.mode {
            Mode::Samples { outcome, .. } => outcome.as_deref(),
            Mode::CrossProducts | Mode::Streamed(_) => None,
        }
    }

    /// n, the number of samples. A stand-in may have another number of rows.
    pub fn samples(&self) -> usize {
        self.origin.samples
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.blocks[0].view.rows()
    }

    /// p, the number of columns.
    pub fn columns(&self) -> usize {
        self.squared_norms.len()
    }

    /// The highest rank that X can have with this number of rows.
    pub fn dimension(&self) -> usize {
        self.rows() - self.mode.removed()
    }

    /// The columns of one view.
    pub fn span(&self, view: usize) -> Range<usize> {
        self.offsets[view]..self.offsets[view + 1]
    }

    /// The view that a column belongs to.
    pub fn view_of(&self, column: usize) -> usize {
        self.offsets.partition_point(|&offset| offset <= column) - 1
    }

    /// ‖xⱼ‖² for each column.
    pub fn squared_norms(&self) -> &[T] {
        &self.squared_norms
    }

    /// ‖Xⱼ‖² for each view.
    pub fn totals(&self) -> &[T] {
        &self.totals
    }

    /// ‖X‖².
    pub fn total(&self) -> T {
        self.totals.iter().copied().sum()
    }

    /// A copy of the given columns.
    pub fn gather(&self, columns: impl IntoIterator<Item = usize>) -> Matrix<T> {
        let columns: Vec<usize> = columns.into_iter().collect();
        let mut out = Matrix::zeros(self.rows(), columns.len());
        self.gather_into(&columns, out.view_mut());
        out
    }

    /// Writes the given columns into `out`.
    pub fn gather_into(&self, columns: &[usize], mut out: MatMut<'_, T>) {
        for run in columns
            .chunk_by(|&a, &b| self.view_of(a) == self.view_of(b))
            .flat_map(|run| run.chunks(256))
        {
            let view = self.view_of(run[0]);
            let (part, rest) = out.split(run.len());
            out = rest;
            let sources: Vec<usize> = run
                .iter()
                .map(|&j| self.blocks[view].kept[j - self.offsets[view]])
                .collect();
            self.blocks[view].load(0..self.rows(), &sources, part);
        }
    }

    /// L with LLᵀ = XⱼXⱼᵀ.
    pub fn sample_factor(&self, view: usize) -> Result<Factor<T>> {
        Factor::new(
            &self.linalg,
            &Features(&self.blocks[view]),
            Scaling::Longest,
            self.dimension(),
        )
    }

    /// A matrix R with RRᵀ = XⱼXⱼᵀ for one view, and no more columns than rows.
    pub fn root(&self, view: usize) -> Result<Matrix<T>> {
        if self.span(view).len() > self.rows() {
            return Ok(self.sample_factor(view)?.root.into_unpermuted());
        }
        memory::require(
            "a copy of a view",
            bytes_of::<T>(self.rows(), self.span(view).len()),
        )?;
        Ok(self.gather(self.span(view)))
    }

    /// σ₁², the largest squared singular value of any view, by factorising each.
    pub fn top_variance(&self) -> Result<f64> {
        self.check_exact_work()?;
        let tops = try_map(0..self.views(), |view| {
            let (values, _) = self
                .linalg
                .eigen(self.linalg.gram(self.root(view)?.view()))?;
            Ok(values.first().copied().unwrap_or_default())
        })?;
        Ok(vector::max_abs(&tops).as_f64())
    }

    /// From one value for each of the caller's features to one for each column.
    pub fn restrict<V: Copy>(&self, values: &[V]) -> Vec<V> {
        let all = &self.origin.preprocessing;
        let factors = all.iter().flat_map(|view| &view.factor);
        values
            .iter()
            .zip(factors)
            .filter(|&(_, &factor)| factor != T::zero())
            .map(|(&value, _)| value)
            .collect()
    }

    /// The inverse of [`restrict`](Self::restrict), with zeros for the features left out.
    pub fn expand(&self, values: Vec<T>) -> Vec<T> {
        if values.len() == self.features().iter().sum::<usize>() {
            return values;
        }
        let mut values = values.into_iter();
        let factors = self
            .origin
            .preprocessing
            .iter()
            .flat_map(|view| &view.factor);
        factors
            .map(|&factor| {
                if factor == T::zero() {
                    factor
                } else {
                    values.next().unwrap_or_default()
                }
            })
            .collect()
    }

    /// The number of the caller's features in each view.
    pub fn features(&self) -> Vec<usize> {
        self.origin
            .preprocessing
            .iter()
            .map(|view| view.factor.len())
            .collect()
    }
}

/// Xⱼᵀ, by blocks of features.
struct Features<'d, 'a, T>(&'d Block<'a, T>);

impl<T: Scalar> RowBlocks<T> for Features<'_, '_, T> {
    fn shape(&self) -> (usize, usize) {
        (self.0.kept.len(), self.0.view.rows())
    }

    fn rows<'b>(&'b self, features: Range<usize>, buffer: &'b mut Matrix<T>) -> MatRef<'b, T> {
        buffer.reshape(self.0.view.rows(), features.len());
        self.0
            .load(0..buffer.rows(), &self.0.kept[features], buffer.view_mut());
        buffer.t()
    }
}
