//! The columns that the iteration runs on, so that wide data is read only a few times in a fit.

use coca_traits::internal::{Design, contrasts, vector};
use coca_traits::{MatRef, Matrix, Scalar};

use crate::lasso::{Iterate, Lasso};
use crate::penalty::Penalty;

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
    /// What turns each column of Y's last block of rows back into X's. No contrast in that block is zero.
    unsigns: Vec<T>,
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
            unsigns: Vec::new(),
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
            self.unsigns.push(contrast.recip());
            self.thresholds.push(self.penalty.threshold(view, column));
            self.member[column] = true;
        }
        self.columns.extend(columns);
    }

    fn last_block(&self) -> MatRef<'_, T> {
        self.y.block(self.y.rows() - self.design.rows()..self.y.rows(), 0..self.y.columns())
    }

    /// Xv on these columns.
    pub fn times(&self, v: &[T]) -> Vec<T> {
        self.last_block().times(&v.iter().zip(&self.unsigns).map(|(&v, &unsign)| v * unsign).collect::<Vec<_>>())
    }

    /// Xᵀu on these columns.
    pub fn transposed(&self, u: &[T]) -> Vec<T> {
        let mut c = self.last_block().t().times(u);
        c.iter_mut().zip(&self.unsigns).for_each(|(c, &unsign)| *c *= unsign);
        c
    }

    /// Y, which has no rows at ρ = 0.
    pub fn y(&self) -> MatRef<'_, T> {
        self.y.block(0..if self.rho > T::zero() { self.y.rows() } else { 0 }, 0..self.y.columns())
    }

    /// The v-step on these columns, for the target `c`.
    pub fn lasso<'l>(&'l self, c: &'l [T], tolerance: T) -> Lasso<'l, T> {
        let (y, thresholds, linalg) = (self.y(), self.thresholds.as_slice().into(), self.design.linalg().clone());
        Lasso { y, c, thresholds, rho: self.rho, tolerance, linalg }
    }

    /// Whether the iterations since the last look at all columns have cost about as much as another.
    pub fn is_due(&self, iterations: usize) -> bool {
        12 * iterations * self.columns.len() >= self.design.columns()
    }

    /// Tests every other column's optimality condition at `u` and the iterate's z. If any fails,
    /// it adds the worst, with some that nearly fail, extends v with zeros, and returns `true`.
    pub fn grow(&mut self, u: &[T], iterate: &mut Iterate<T>) -> bool {
        let design = self.design;
        if self.columns.len() == design.columns() {
            return false;
        }
        let g = adjusted_target(design, u, &iterate.z);
        let active = iterate.v.iter().filter(|&&v| v != T::zero()).count();
        let (most, spare) = ((2 * active).max(300), (active / 4).max(50));
        let (mut added, mut failed) = (Vec::new(), false);
        for view in 0..design.views() {
            let outside = design.span(view).filter(|&j| !self.member[j]);
            let excesses = outside.map(|j| (g[j].abs() / self.penalty.threshold(view, j), j));
            let mut near: Vec<(T, usize)> = excesses.filter(|&(excess, _)| excess > T::of(0.5)).collect();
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
}

/// Xᵀu − Yᵀz on all columns, in one pass: in view j it is Xⱼᵀ(u − Σ_b h_bj z_b).
pub fn adjusted_target<T: Scalar>(design: &Design<'_, T>, u: &[T], z: &[T]) -> Vec<T> {
    let contrasts = contrasts::<T>(design.views());
    let mut patterns = Matrix::from_columns(u.len(), vec![u; design.views()]);
    for view in 0..design.views() {
        for (block, &contrast) in z.chunks(u.len()).zip(contrasts.column(view)) {
            T::axpy(patterns.column_mut(view), -contrast, block);
        }
    }
    design.transposed_by_view(&patterns)
}
