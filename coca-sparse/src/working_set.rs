//! The columns that the iteration runs on, so that wide data is read only a few times in a fit.

use std::ops::Range;
use std::sync::Arc;

use coca_traits::internal::{Design, contrasts, vector};
use coca_traits::{MatRef, Matrix, Scalar};

use crate::disagreement::{adjusted_u, disagreement};
use crate::lasso::{Iterate, Lasso, count_nonzero};
use crate::penalty::Penalty;
use crate::screening::{Candidate, Reference, Screening};
use crate::search::{Point, Search};

/// With at most this many columns all are used from the start, as one round of growth could add them all.
const FEW: usize = 400;

/// What an iteration is taken to cost, in passes over the set. Each step of the Lasso solver makes two or three.
const PASSES_PER_ITERATION: usize = 12;

/// A copy of some columns of Y. Columns are only ever appended, so a Lasso solver's workspace stays valid.
///
/// The problem is solved on these columns, and those outside that violate the optimality conditions are added, worst
/// first. See Massias, Gramfort and Salmon (2017), *From safe screening rules to working sets for faster Lasso-type
/// solvers*.
pub struct WorkingSet<'w, 'a, T> {
    design: &'w Design<'a, T>,
    penalty: Penalty<'w, T>,
    rho: T,
    /// The contrasts of the row blocks that `y` holds.
    contrasts: Matrix<T>,
    /// For each column of the design.
    is_member: Vec<bool>,
    /// For each member, its column of the design.
    columns: Vec<usize>,
    thresholds: Vec<T>,
    y: Matrix<T>,
    /// The view and the members of each [`Run`].
    runs: Vec<(usize, Range<usize>)>,
    screening: Screening<T>,
}

/// Consecutive members of a working set that belong to one view. Their columns of X are `x` times `factor`.
pub struct Run<'r, T> {
    pub view: usize,
    pub range: Range<usize>,
    pub x: MatRef<'r, T>,
    pub factor: T,
}

/// Xv and Yv. At ρ = 0, Yv is empty.
pub struct Products<T> {
    pub xv: Vec<T>,
    pub yv: Vec<T>,
}

impl<'w, 'a, T: Scalar> WorkingSet<'w, 'a, T> {
    /// A set whose first members are the support of `start`, in its order.
    pub fn new(search: &Search<'w, 'a, T>, lambdas: &'w [f64], start: &Point<T>) -> Self {
        let design = search.design;
        let views = design.views();
        // At ρ = 0 only the last of Y's row blocks is needed, to give X.
        let first_block = if search.rho > T::zero() { 0 } else { views - 2 };
        let blocks = first_block..views - 1;
        let mut set = Self {
            design,
            penalty: search.penalty(lambdas),
            rho: search.rho,
            contrasts: Matrix::copy_of(contrasts(views).block(blocks.clone(), 0..views)),
            is_member: vec![false; design.columns()],
            columns: Vec::new(),
            thresholds: Vec::new(),
            y: Matrix::zeros(blocks.len() * design.rows(), 0),
            runs: Vec::new(),
            screening: Screening::new(start.reference.clone()),
        };
        set.append(&start.support);
        if design.columns() <= FEW {
            let others: Vec<usize> = (0..design.columns())
                .filter(|&j| !set.is_member[j])
                .collect();
            set.append(&others);
        }
        set
    }

    /// Copies `columns` of X into Y's last block of rows, and makes each block its multiple of them.
    fn append(&mut self, columns: &[usize]) {
        let rows = self.design.rows();
        let last_block = self.last_block();
        let members = self.len()..self.len() + columns.len();
        self.y.reshape(last_block.end, members.end);
        self.design.gather_into(
            columns,
            self.y.view_mut().block(last_block.clone(), members.clone()),
        );
        for (k, &column) in members.zip(columns) {
            let view = self.design.view_of(column);
            let contrasts = self.contrasts.column(view);
            let (other_blocks, x) = self.y.column_mut(k).split_at_mut(last_block.start);
            for (block, &contrast) in other_blocks.chunks_mut(rows).zip(contrasts) {
                T::axpy(block, contrast, x);
            }
            let last_contrast = contrasts[contrasts.len() - 1];
            if last_contrast != T::one() {
                vector::scale(x, last_contrast);
            }
            match self.runs.last_mut() {
                Some((last_view, range)) if *last_view == view => range.end += 1,
                _ => self.runs.push((view, k..k + 1)),
            }
            self.thresholds.push(self.penalty.threshold(view, column));
            self.is_member[column] = true;
        }
        self.columns.extend(columns);
    }

    /// The rows of Y's last block. None of its contrasts is zero, so it holds all of X.
    fn last_block(&self) -> Range<usize> {
        self.y.rows() - self.design.rows()..self.y.rows()
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    pub fn rho(&self) -> T {
        self.rho
    }

    /// t for each member.
    pub fn thresholds(&self) -> &[T] {
        &self.thresholds
    }

    /// The set, in stretches of one view each.
    pub fn runs(&self) -> impl Iterator<Item = Run<'_, T>> {
        self.runs.iter().cloned().map(|(view, range)| {
            let factor = self.contrasts[(self.contrasts.rows() - 1, view)].recip();
            Run {
                view,
                x: self.y.block(self.last_block(), range.clone()),
                factor,
                range,
            }
        })
    }

    /// Xv and Yv on these columns, in one pass.
    pub fn times(&self, v: &[T]) -> Products<T> {
        let mut scores = vec![vec![T::zero(); self.design.rows()]; self.design.views()];
        for run in self.runs() {
            T::axpy(
                &mut scores[run.view],
                run.factor,
                &run.x.times(&v[run.range]),
            );
        }
        let yv = if self.rho > T::zero() {
            disagreement(&scores)
        } else {
            Vec::new()
        };
        Products {
            xv: vector::sum(&scores),
            yv,
        }
    }

    /// g = Xᵀu − Yᵀz on these columns, in one pass. An empty `z` counts as zero.
    pub fn adjusted_target(&self, u: &[T], z: &[T]) -> Vec<T> {
        let a = adjusted_u(self.design.views(), u, z);
        let mut g = vec![T::zero(); self.len()];
        for run in self.runs() {
            let scaled: Vec<T> = a.column(run.view).iter().map(|&a| a * run.factor).collect();
            run.x.t().add_product(&scaled, &mut g[run.range]);
        }
        g
    }

    /// The v-update's problem on these columns, for the target `c`. At ρ = 0 its Y has no rows.
    pub fn lasso<'l>(&'l self, c: &'l [T], tolerance: T) -> Lasso<'l, T> {
        let rows = if self.rho > T::zero() {
            self.y.rows()
        } else {
            0
        };
        Lasso {
            y: self.y.block(0..rows, 0..self.len()),
            c,
            thresholds: self.thresholds().into(),
            rho: self.rho,
            tolerance,
            linalg: self.design.linalg().clone(),
        }
    }

    /// z = ρYv.
    pub fn dual(&self, v: &[T]) -> Vec<T> {
        self.lasso(&[], T::zero()).dual(v)
    }

    /// The Lasso's certificate for `iterate` at `u`, given Yv.
    pub fn certificate(&self, u: &[T], iterate: &Iterate<T>, yv: &[T]) -> T {
        let g = self.adjusted_target(u, &iterate.z);
        self.lasso(&[], T::zero()).certificate_from(iterate, &g, yv)
    }

    /// Whether the `iterations` since the last check of all columns have cost about as much as another check.
    pub fn is_check_due(&self, iterations: usize) -> bool {
        PASSES_PER_ITERATION * iterations * self.len() >= self.design.columns()
    }

    /// Checks every other column's optimality condition at `u` and the iterate's z. If any is violated,
    /// it adds the worst, with some that come near, extends v with zeros, and returns `true`.
    pub fn grow(&mut self, u: &[T], iterate: &mut Iterate<T>) -> bool {
        if self.len() == self.design.columns() {
            return false;
        }
        let a = adjusted_u(self.design.views(), u, &iterate.z);
        let by_view = self
            .screening
            .candidates(self.design, self.penalty, &self.is_member, a);
        if !by_view.iter().flatten().any(Candidate::is_violation) {
            return false;
        }
        let growth = Growth::new(count_nonzero(&iterate.v), self.len());
        let mut added: Vec<usize> = by_view
            .into_iter()
            .flat_map(|candidates| growth.choose(candidates))
            .collect();
        added.sort_unstable();
        self.append(&added);
        iterate.v.resize(self.len(), T::zero());
        true
    }

    /// The columns of the design where `v` is not zero, in increasing order, and its values there.
    pub fn support(&self, v: &[T]) -> (Vec<usize>, Vec<T>) {
        let entries = self.columns.iter().copied().zip(v.iter().copied());
        let mut selected: Vec<(usize, T)> =
            entries.filter(|&(_, value)| value != T::zero()).collect();
        selected.sort_by_key(|&(column, _)| column);
        selected.into_iter().unzip()
    }

    /// The last pass over all columns, for the next fit.
    pub fn into_reference(self) -> Option<Arc<Reference<T>>> {
        self.screening.reference
    }
}

/// How many columns of each view one round of growth may add.
struct Growth {
    violations: usize,
    /// Columns beyond those, as the nearest are likely to violate their conditions once u has moved.
    spare: usize,
}

impl Growth {
    /// Violations for each active column. Geometric growth needs only a logarithmic number of full passes.
    const FACTOR: usize = 2;
    /// The same when over nine members in ten are active, which shows that few violations are false alarms.
    const FAST_FACTOR: usize = 16;
    /// A spare column for this many active ones, so that they add little to an iteration's cost.
    const ACTIVE_PER_SPARE: usize = 8;
    /// So few columns cost far less than another full pass.
    const LEAST: Self = Self {
        violations: 300,
        spare: 50,
    };

    fn new(active: usize, members: usize) -> Self {
        let nearly_all_active = 10 * active > 9 * members;
        let factor = if nearly_all_active {
            Self::FAST_FACTOR
        } else {
            Self::FACTOR
        };
        Self {
            violations: (factor * active).max(Self::LEAST.violations),
            spare: (active / Self::ACTIVE_PER_SPARE).max(Self::LEAST.spare),
        }
    }

    /// The columns of the worst `candidates`.
    fn choose<T: Scalar>(&self, candidates: Vec<Candidate<T>>) -> Vec<usize> {
        let violations = candidates
            .iter()
            .filter(|candidate| candidate.is_violation())
            .count();
        let count = violations.min(self.violations) + self.spare;
        vector::highest(0..candidates.len(), |k| candidates[k].ratio, count)
            .into_iter()
            .map(|k| candidates[k].column)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn growth_takes_the_worst_violations_and_some_spare_columns() {
        let chosen = |growth: Growth| {
            let ratios = [0.9, 3.0, 0.6, 2.0, 0.9, 1.5].into_iter().enumerate();
            let candidates = ratios
                .map(|(column, ratio)| Candidate { column, ratio })
                .collect();
            let mut columns = growth.choose::<f64>(candidates);
            columns.sort_unstable();
            columns
        };
        assert_eq!(
            chosen(Growth {
                violations: 2,
                spare: 0
            }),
            [1, 3]
        );
        assert_eq!(
            chosen(Growth {
                violations: 9,
                spare: 1
            }),
            [0, 1, 3, 5]
        );
    }
}
