//! The columns that the iteration runs on, so that wide data is read only a few times in a fit.

use std::ops::Range;
use std::sync::Arc;

use coca_traits::internal::{Design, contrasts, vector};
use coca_traits::{MatRef, Matrix, Scalar};

use crate::lasso::{Iterate, Lasso};
use crate::penalty::Penalty;
use crate::survey::{Survey, inspect, patterns};

/// With at most this many columns, all of them are used from the start.
const FEW: usize = 400;

/// A copy of some columns of Y. Columns are only ever appended.
pub struct WorkingSet<'w, 'a, T> {
    design: &'w Design<'a, T>,
    penalty: Penalty<'w, T>,
    rho: T,
    contrasts: Matrix<T>,
    member: Vec<bool>,
    pub columns: Vec<usize>,
    pub thresholds: Vec<T>,
    y: Matrix<T>,
    runs: Vec<(usize, Range<usize>)>,
    /// The last look at all columns, and the number of columns that it has since failed to clear.
    pub survey: Option<Arc<Survey<T>>>,
    inspected: usize,
}

/// Consecutive members of a working set that belong to one view. Their columns of X are `x` times `factor`.
pub struct Run<'r, T> {
    pub view: usize,
    pub range: Range<usize>,
    pub x: MatRef<'r, T>,
    pub factor: T,
}

impl<'w, 'a, T: Scalar> WorkingSet<'w, 'a, T> {
    /// A set that starts with `columns`, in their order.
    pub fn new(design: &'w Design<'a, T>, penalty: Penalty<'w, T>, rho: T, columns: &[usize]) -> Self {
        // At ρ = 0 only the last block is needed, to give X.
        let blocks = if rho > T::zero() { 0 } else { design.views() - 2 }..design.views() - 1;
        let mut set = Self {
            design,
            penalty,
            rho,
            contrasts: Matrix::copy_of(contrasts(design.views()).block(blocks.clone(), 0..design.views())),
            member: vec![false; design.columns()],
            columns: Vec::new(),
            thresholds: Vec::new(),
            y: Matrix::zeros(blocks.len() * design.rows(), 0),
            runs: Vec::new(),
            survey: None,
            inspected: 0,
        };
        set.append(columns);
        if design.columns() <= FEW {
            set.append(&(0..design.columns()).filter(|&j| !set.member[j]).collect::<Vec<_>>());
        }
        set
    }

    fn append(&mut self, columns: &[usize]) {
        let (rows, first) = (self.design.rows(), self.columns.len());
        let (above, end) = (self.y.rows() - rows, first + columns.len());
        self.y.reshape(above + rows, end);
        self.design.gather_into(columns, self.y.view_mut().block(above..above + rows, first..end));
        for (k, &column) in (first..).zip(columns) {
            let view = self.design.view_of(column);
            let ((blocks, last), contrasts) = (self.y.column_mut(k).split_at_mut(above), self.contrasts.column(view));
            blocks.chunks_mut(rows).zip(contrasts).for_each(|(block, &contrast)| T::axpy(block, contrast, last));
            let contrast = contrasts[contrasts.len() - 1];
            if contrast != T::one() {
                vector::scale(last, contrast);
            }
            match self.runs.last_mut() {
                Some((last, range)) if *last == view => range.end += 1,
                _ => self.runs.push((view, k..k + 1)),
            }
            self.thresholds.push(self.penalty.threshold(view, column));
            self.member[column] = true;
        }
        self.columns.extend(columns);
    }

    /// The set, in stretches of one view each.
    pub fn runs(&self) -> impl Iterator<Item = Run<'_, T>> {
        // No contrast in Y's last block of rows is zero.
        let rows = self.y.rows() - self.design.rows()..self.y.rows();
        self.runs.iter().cloned().map(move |(view, range)| {
            let factor = self.contrasts[(self.contrasts.rows() - 1, view)].recip();
            Run { view, x: self.y.block(rows.clone(), range.clone()), factor, range }
        })
    }

    /// Xv and Yv on these columns, in one pass.
    pub fn times(&self, v: &[T]) -> (Vec<T>, Vec<T>) {
        let mut scores = vec![vec![T::zero(); self.design.rows()]; self.design.views()];
        self.runs().for_each(|run| T::axpy(&mut scores[run.view], run.factor, &run.x.times(&v[run.range])));
        (vector::sum(&scores), if self.rho > T::zero() { disagreement(&scores) } else { Vec::new() })
    }

    /// Xᵀu − Yᵀz on these columns, in one pass. An empty `z` counts as zero.
    pub fn adjusted_target(&self, u: &[T], z: &[T]) -> Vec<T> {
        let (patterns, mut g) = (patterns(self.design.views(), u, z), vec![T::zero(); self.columns.len()]);
        for run in self.runs() {
            let pattern: Vec<T> = patterns.column(run.view).iter().map(|&a| a * run.factor).collect();
            run.x.t().add_product(&pattern, &mut g[run.range]);
        }
        g
    }

    /// Y, which has no rows at ρ = 0.
    fn y(&self) -> MatRef<'_, T> {
        self.y.block(0..if self.rho > T::zero() { self.y.rows() } else { 0 }, 0..self.y.columns())
    }

    /// The v-step on these columns, for the target `c`.
    pub fn lasso<'l>(&'l self, c: &'l [T], tolerance: T) -> Lasso<'l, T> {
        let (y, thresholds, linalg) = (self.y(), self.thresholds.as_slice().into(), self.design.linalg().clone());
        Lasso { y, c, thresholds, rho: self.rho, tolerance, linalg }
    }

    /// The Lasso's certificate for `iterate` at `u`, given Yv.
    pub fn certificate(&self, u: &[T], iterate: &Iterate<T>, yv: &[T]) -> T {
        self.lasso(&[], T::zero()).certificate_from(iterate, &self.adjusted_target(u, &iterate.z), yv)
    }

    /// Whether the iterations since the last look at all columns have cost about as much as another.
    pub fn is_due(&self, iterations: usize) -> bool {
        12 * iterations * self.columns.len() >= self.design.columns()
    }

    /// Tests every other column's optimality condition at `u` and the iterate's z. If any fails,
    /// it adds the worst, with some that nearly fail, extends v with zeros, and returns `true`.
    pub fn grow(&mut self, u: &[T], iterate: &mut Iterate<T>) -> bool {
        if self.columns.len() == self.design.columns() {
            return false;
        }
        let active = iterate.v.iter().filter(|&&v| v != T::zero()).count();
        // If nearly all that were let in have stayed, few of the failures are false alarms.
        let boldness = if 10 * active > 9 * self.columns.len() { 16 } else { 2 };
        let (most, spare) = ((boldness * active).max(300), (active / 8).max(50));
        let (mut added, mut failed) = (Vec::new(), false);
        for mut near in self.near_failures(patterns(self.design.views(), u, &iterate.z)) {
            let failures = near.iter().filter(|&&(excess, _)| excess > T::one()).count();
            let count = failures.min(most) + spare;
            if count < near.len() {
                near.select_nth_unstable_by(count, |a, b| b.0.as_f64().total_cmp(&a.0.as_f64()).then(a.1.cmp(&b.1)));
            }
            added.extend(near.iter().take(count).map(|&(_, j)| j));
            failed |= failures > 0;
        }
        if failed {
            added.sort_unstable();
            self.append(&added);
            iterate.v.resize(self.columns.len(), T::zero());
        }
        failed
    }

    /// In each view, |gⱼ|/tⱼ and j for all the other columns that fail, and some that come near.
    fn near_failures(&mut self, patterns: Matrix<T>) -> Vec<Vec<(T, usize)>> {
        let (design, penalty, member) = (self.design, self.penalty, &self.member);
        let near = |view: usize, values: &mut dyn Iterator<Item = (usize, T)>| -> Vec<(T, usize)> {
            let excesses = values.map(|(j, g)| (g.abs() / penalty.threshold(view, j), j));
            excesses.filter(|&(excess, j)| (excess > T::of(0.5)) & !member[j]).collect()
        };
        if let Some(survey) = &self.survey {
            let suspects = |view: usize| -> Vec<usize> {
                let bounds = survey.bounds(design, view, patterns.column(view));
                bounds.filter(|&(j, bound)| (bound > penalty.threshold(view, j)) & !member[j]).map(|(j, _)| j).collect()
            };
            let suspects: Vec<_> = (0..design.views()).map(suspects).collect();
            // A new survey is due once the old one's suspects have cost about as much.
            self.inspected += suspects.iter().map(Vec::len).sum::<usize>();
            if 3 * self.inspected < design.columns() {
                let inspected = |(view, columns): (usize, &Vec<usize>)| {
                    near(view, &mut columns.iter().copied().zip(inspect(design, columns, patterns.column(view))))
                };
                return suspects.iter().enumerate().map(inspected).collect();
            }
        }
        self.inspected = 0;
        let g = &self.survey.insert(Arc::new(Survey::new(design, patterns))).g;
        (0..design.views()).map(|view| near(view, &mut design.span(view).map(|j| (j, g[j])))).collect()
    }
}

/// Yv, from each view's scores.
pub fn disagreement<T: Scalar>(scores: &[Vec<T>]) -> Vec<T> {
    let (rows, contrasts) = (scores[0].len(), contrasts::<T>(scores.len()));
    let mut yv = vec![T::zero(); rows * contrasts.rows()];
    for (view, score) in scores.iter().enumerate() {
        yv.chunks_mut(rows).zip(contrasts.column(view)).for_each(|(block, &contrast)| T::axpy(block, contrast, score));
    }
    yv
}
