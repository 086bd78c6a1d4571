//! The preprocessed matrix X = [X₁ … X_M], which exists only a block at a time.

use std::ops::Range;
use std::sync::Arc;

use super::block::{Block, Gap};
use super::columns::{Summary, summarize};
use super::origin::Origin;
use super::preparation::{Preparation, Training};
use super::supervision::{confounded, outcome_view};
use crate::linalg::{Factor, Linalg, Principal, RowBlocks, Scaling, vector};
use crate::memory::{self, bytes_of};
use crate::parallel::try_map;
use crate::progress::Monitor;
use crate::terms::{Names, Options};
use crate::{Error, MatMut, MatRef, Matrix, Parameter, Preprocessing, Result, Scalar, Views};

/// X as the solvers see it. Columns are counted over all views, skipping those left out.
#[derive(Clone)]
pub struct Design<'a, T> {
    pub(crate) blocks: Arc<[Block<'a, T>]>,
    pub(crate) origin: Arc<Origin<T>>,
    pub(crate) names: Option<Names>,
    pub(crate) monitor: Arc<Monitor<'static>>,
    /// Whether the data has gaps, so that its components are found over and over. Stand-ins inherit it.
    is_refitted: bool,
    offsets: Vec<usize>,
    squared_norms: Arc<Vec<T>>,
    totals: Vec<T>,
    /// The dimensions that centring and adjusting have taken from the rows.
    removed: usize,
    components: usize,
    /// Z, with a row for each sample.
    covariates: Arc<Matrix<T>>,
    /// In a supervised fit, a basis of the outcome on the same rows, until it has become the last view.
    pub(crate) outcome: Option<Arc<Matrix<T>>>,
    linalg: Linalg<T>,
}

impl<'a, T: Scalar> Design<'a, T> {
    /// Checks the data and learns its preprocessing.
    pub fn new(views: &Views<'a, T>, options: &Options<T>) -> Result<Self> {
        let Training { preparation, views, covariates } = Preparation::learn(views, options)?;
        let summaries =
            try_map(views.views.iter().enumerate(), |(index, view)| summarize(view, index, options.allow_missing))?;
        let gaps: Vec<bool> =
            summaries.iter().map(|view| view.iter().any(|column| column.count < views.samples() as f64)).collect();
        let mut design = Self::summarized(views.samples(), summaries, options, |preprocessing| {
            let block = |view: usize| Block::new(views.views[view].clone(), preprocessing[view].clone(), gaps[view]);
            Ok(((0..views.count()).map(block).collect(), None))
        })?;
        design.names = views.names.clone();

        let origin = Arc::make_mut(&mut design.origin);
        if let Some(outcome) = views.outcome() {
            origin.warnings.extend(confounded(&design.linalg, outcome, &preparation.coding, &covariates)?);
        }
        origin.outcome = views.outcome.clone();
        origin.preparation = Arc::new(preparation);
        // With gaps each column has a regression of its own, so no one direction is gone from all.
        if options.center && !design.is_refitted {
            design.removed += Principal::new(&design.linalg, covariates.view())?.values.len();
        }
        if options.supervise {
            let outcome = outcome_view(&design.linalg, views.outcome(), &covariates)?;
            if options.default_components {
                design.components = outcome.columns();
            }
            design.outcome = Some(Arc::new(outcome));
        }
        design.covariates = Arc::new(covariates);
        Ok(design)
    }

    /// Learns the preprocessing from `summaries`. `blocks` then gives the views and, if their rows
    /// are not samples, how many of them hold the centred cross-products.
    pub(super) fn summarized(
        samples: usize,
        summaries: Vec<Vec<Summary>>,
        options: &Options<T>,
        blocks: impl FnOnce(&[Arc<Preprocessing<T>>]) -> Result<(Vec<Block<'a, T>>, Option<usize>)>,
    ) -> Result<Self> {
        let linalg = options.linalg()?;
        Error::check_samples(2, samples)?;
        let monitor = Arc::new(Monitor::new(&options.progress, options.components));
        monitor.checkpoint()?;
        let mut warnings = Vec::new();
        let preprocessing: Vec<_> =
            Preprocessing::learn(&summaries, samples, options, &mut warnings)?.into_iter().map(Arc::new).collect();
        let mut squared_norms = Vec::new();
        let mut totals = Vec::new();
        let mut whole_totals = Vec::new();
        let mut offsets = vec![0];
        for (view, (own, columns)) in preprocessing.iter().zip(summaries).enumerate() {
            let mut total = 0.0;
            for j in own.kept() {
                let squared_norm = own.squared_norm(j, &columns[j]);
                squared_norms.push(T::of(squared_norm));
                total += squared_norm;
            }
            if !(Self::largest_square().recip()..Self::largest_square()).contains(&total) {
                return Err(Error::OutOfRange { view, scalar: T::NAME });
            }
            totals.push(T::of(total));
            whole_totals.push(total + own.screened_out(&columns, samples, options));
            offsets.push(squared_norms.len());
        }
        let (blocks, factor_rows) = blocks(&preprocessing)?;
        let origin = Arc::new(Origin {
            preparation: Arc::new(Preparation::none(preprocessing.len())),
            outcome: None,
            preprocessing,
            warnings,
            samples,
            factor_rows,
            allows_missing: options.allow_missing,
            centered: options.center,
            whole_totals,
        });
        let squared_norms = Arc::new(squared_norms);
        let is_refitted = blocks.iter().any(|block| block.has_gaps);
        Ok(Self {
            blocks: blocks.into(),
            origin,
            names: None,
            monitor,
            is_refitted,
            offsets,
            squared_norms,
            totals,
            removed: usize::from(options.center && factor_rows.is_none()),
            components: options.components,
            covariates: Arc::new(Matrix::zeros(samples, 0)),
            outcome: None,
            linalg,
        })
    }

    /// The bound on ‖Xⱼ‖², its inverse and ρ‖X‖² under which their squares are safe in `T`.
    pub fn largest_square() -> f64 {
        T::max_value().as_f64().powf(0.45)
    }

    /// Refuses a ρ that is negative, NaN or, unless infinite, too large for `T`.
    pub fn check_rho(&self, rho: f64) -> Result<()> {
        crate::error::require(rho >= 0.0, Parameter::Rho, "at least 0", rho)?;
        let limit = Self::largest_square() / self.total().as_f64().max(1.0);
        let requirement = format_args!("infinite or at most {limit:.0e} for this data in {}", T::NAME);
        crate::error::require(rho <= limit || rho.is_infinite(), Parameter::Rho, requirement, format_args!("{rho:e}"))
    }

    /// The same problem with at most as many rows as columns: for tall data, a factor R with
    /// RᵀR = XᵀX. Loadings are the same on both, but scores are not.
    pub fn compressed(&self) -> Result<Self> {
        if self.rows() <= self.columns() || self.origin.factor_rows.is_some() {
            return Ok(self.clone());
        }
        memory::require("a factor of the data", 2.0 * bytes_of::<T>(self.columns(), self.columns()))?;
        let root = Factor::new(&self.linalg, &Samples(self), Scaling::Own, self.columns())?.root.into_unpermuted();
        let views = (0..self.views()).map(|view| Matrix::copy_of(root.t().column_range(self.span(view))));
        Ok(self.stand_in(views.collect()))
    }

    /// This design with `views` in place of its entries, and the same column norms.
    fn stand_in(&self, views: Vec<Matrix<T>>) -> Self {
        Self { blocks: views.into_iter().map(Block::plain).collect(), removed: 0, ..self.clone() }
    }

    /// A copy of each view, with `fills` in its `gaps`, listed one view after another.
    pub(crate) fn filled(&self, gaps: &[Vec<Gap>], fills: &[T]) -> Vec<Matrix<T>> {
        let mut fills = fills.iter();
        let view = |(view, gaps): (usize, &Vec<Gap>)| {
            let mut x = self.gather(self.span(view));
            gaps.iter().zip(&mut fills).for_each(|(&gap, &fill)| x[gap] = fill);
            x
        };
        gaps.iter().enumerate().map(view).collect()
    }

    /// A design of other entries in the same columns. If they are `centered`, their rank is below their number of rows.
    pub(crate) fn with_entries(&self, views: Vec<Matrix<T>>, centered: bool) -> Self {
        Self { removed: usize::from(centered), ..self.stand_in(views).measured() }
    }

    /// This design with `x` as one more view. It is the outcome's, and belongs to none of the caller's features.
    pub(crate) fn with_outcome_view(&self, x: Matrix<T>) -> Self {
        let norms: Vec<T> = (0..x.columns()).map(|j| vector::norm_squared(x.column(j))).collect();
        let mut joint = self.clone();
        joint.totals.push(norms.iter().copied().sum());
        joint.offsets.push(self.columns() + norms.len());
        joint.squared_norms = Arc::new([self.squared_norms.as_slice(), &norms].concat());
        joint.blocks = self.blocks.iter().cloned().chain([Block::plain(x)]).collect();
        joint.outcome = None;
        joint
    }

    /// A stand-in with the column norms of its own entries.
    fn measured(self) -> Self {
        let columns = self
            .blocks
            .iter()
            .flat_map(|block| block.kept.iter().filter_map(|&j| block.view.contiguous(0..block.view.rows(), j)));
        let norms: Vec<T> = columns.map(vector::norm_squared).collect();
        let totals = (0..self.views()).map(|view| T::of(T::power_sums(&norms[self.span(view)], 0.0).0)).collect();
        Self { squared_norms: Arc::new(norms), totals, ..self }
    }

    /// Whether some entries are missing. They count as 0, the mean if the data is centred.
    pub fn has_gaps(&self) -> bool {
        self.blocks.iter().any(|block| !block.gaps().is_empty())
    }

    /// For each row, the columns of one view in which it has a gap.
    pub fn gaps_by_row(&self, view: usize) -> Vec<Vec<usize>> {
        let mut by_row = vec![Vec::new(); self.rows()];
        self.blocks[view].gaps().into_iter().for_each(|(row, column)| by_row[row].push(column));
        by_row
    }

    /// The variance of each column of one view before it was scaled, up to the view's weight.
    pub fn raw_variances(&self, view: usize) -> Vec<T> {
        let preprocessing = &self.origin.preprocessing[view];
        let factors = preprocessing.kept().into_iter().map(|j| preprocessing.factor[j]);
        self.squared_norms[self.span(view)].iter().zip(factors).map(|(&norm, factor)| norm / factor / factor).collect()
    }

    /// Lets the caller stop the fit. Solvers call it at each iteration.
    pub fn checkpoint(&self) -> Result<()> {
        self.monitor.checkpoint()
    }

    /// Reports one more component, from a solver that finds them one after another.
    pub fn component_found(&self) -> Result<()> {
        if self.is_refitted { self.checkpoint() } else { self.monitor.tick() }
    }

    /// The backend.
    pub fn linalg(&self) -> &Linalg<T> {
        &self.linalg
    }

    /// M.
    pub fn views(&self) -> usize {
        self.blocks.len()
    }

    /// The views of the data, which are all but an outcome's.
    pub fn data_views(&self) -> usize {
        self.origin.preprocessing.len()
    }

    /// Their columns.
    pub fn data_columns(&self) -> usize {
        self.offsets[self.data_views()]
    }

    /// K.
    pub fn components(&self) -> usize {
        self.components
    }

    /// Z, whose span has been removed from the samples.
    pub fn covariates(&self) -> &Matrix<T> {
        &self.covariates
    }

    /// n, which a stand-in's rows need not number.
    pub fn samples(&self) -> usize {
        self.origin.samples
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.blocks[0].view.rows()
    }

    /// p.
    pub fn columns(&self) -> usize {
        self.squared_norms.len()
    }

    /// The most that the rank can be, for this number of rows.
    pub fn dimension(&self) -> usize {
        self.rows() - self.removed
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
        for run in columns.chunk_by(|&a, &b| self.view_of(a) == self.view_of(b)).flat_map(|run| run.chunks(256)) {
            let view = self.view_of(run[0]);
            let (part, rest) = out.split(run.len());
            out = rest;
            let sources: Vec<usize> = run.iter().map(|&j| self.blocks[view].kept[j - self.offsets[view]]).collect();
            self.blocks[view].load(0..self.rows(), &sources, part);
        }
    }

    /// L with LLᵀ = XⱼXⱼᵀ.
    pub fn sample_factor(&self, view: usize) -> Result<Factor<T>> {
        Factor::new(&self.linalg, &Features(&self.blocks[view]), Scaling::Longest, self.dimension())
    }

    /// A matrix with the XⱼXⱼᵀ of one view, and no more columns than rows.
    pub fn root(&self, view: usize) -> Result<Matrix<T>> {
        if self.span(view).len() > self.rows() {
            return Ok(self.sample_factor(view)?.root.into_unpermuted());
        }
        memory::require("a copy of a view", bytes_of::<T>(self.rows(), self.span(view).len()))?;
        Ok(self.gather(self.span(view)))
    }

    /// From one value for each of the caller's features to one for each column.
    pub fn restrict<V: Copy>(&self, values: &[V]) -> Vec<V> {
        let all = &self.origin.preprocessing;
        let factors = all.iter().flat_map(|view| &view.factor);
        values.iter().zip(factors).filter(|&(_, &factor)| factor != T::zero()).map(|(&value, _)| value).collect()
    }

    /// The inverse of [`restrict`](Self::restrict), with zeros for the features left out.
    pub fn expand(&self, values: Vec<T>) -> Vec<T> {
        if values.len() == self.features().iter().sum::<usize>() {
            return values;
        }
        let mut values = values.into_iter();
        let factors = self.origin.preprocessing.iter().flat_map(|view| &view.factor);
        factors.map(|&factor| if factor == T::zero() { factor } else { values.next().unwrap_or_default() }).collect()
    }

    /// The number of the caller's features in each view.
    pub fn features(&self) -> Vec<usize> {
        self.origin.preprocessing.iter().map(|view| view.factor.len()).collect()
    }
}

/// X, by blocks of samples.
struct Samples<'d, 'a, T>(&'d Design<'a, T>);

impl<T: Scalar> RowBlocks<T> for Samples<'_, '_, T> {
    fn shape(&self) -> (usize, usize) {
        (self.0.rows(), self.0.columns())
    }

    fn rows<'b>(&'b self, rows: Range<usize>, buffer: &'b mut Matrix<T>) -> MatRef<'b, T> {
        buffer.reshape(rows.len(), self.0.columns());
        for (view, block) in self.0.blocks.iter().enumerate() {
            block.load(rows.clone(), &block.kept, buffer.view_mut().block(0..rows.len(), self.0.span(view)));
        }
        buffer.view()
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
        self.0.load(0..buffer.rows(), &self.0.kept[features], buffer.view_mut());
        buffer.t()
    }
}
