//! Newton's method on the dual.

use coca_traits::internal::vector::{self, soft_threshold};
use coca_traits::{MatRef, Matrix, Scalar};

use super::declare::solver;
use super::problem::{Iterate, Lasso};
use super::solver::{Attempt, LassoSolver};

solver! {
    /// Newton's method on the dual, with an exact line search. It is the default.
    ///
    /// Each step solves one system in I/ρ + Y_A Y_Aᵀ over the active columns A, or in its |A| × |A|
    /// form when that is smaller. The answer is exact once the signs stop changing, which takes
    /// about ten steps from a cold start at any ρ.
    Newton, 1_000
}

/// The factored system of the last active set.
#[derive(Debug, Default)]
pub struct System<T> {
    active: Vec<usize>,
    /// The lower triangle of Y_A Y_Aᵀ while that form is in use, and the number of columns that
    /// have entered or left it since it was last computed afresh.
    outer: Option<(Matrix<T>, usize)>,
    /// The lower triangle of Y_AᵀY_A while that form is in use.
    inner: Option<Matrix<T>>,
    root: Option<Matrix<T>>,
}

impl<T: Scalar> LassoSolver<T> for Newton {
    type Workspace = System<T>;

    fn improve(&self, problem: &Lasso<'_, T>, iterate: &mut Iterate<T>, system: &mut System<T>) -> Attempt {
        let mut g = problem.adjusted_target(&iterate.z);
        iterate.v = problem.thresholded(&g);
        // The signs that v was solved for, if it was, and the certificate that it had before.
        let mut solved: Option<(Vec<i8>, T)> = None;
        for iteration in 0..self.max_iterations {
            let yv = problem.y.times(&iterate.v);
            let certificate = problem.certificate_from(iterate, &g, &yv);
            // With the right signs, further steps only refine away rounding errors.
            if certificate <= problem.tolerance || solved.as_ref().is_some_and(|s| certificate > s.1 * T::of(0.5)) {
                return Attempt::Finished(iteration);
            }
            let signs = solved.map_or_else(|| signs(&g, problem.thresholds()), |solved| solved.0);
            let (step, solved_v) = system.step(problem, iterate, &yv, &signs);
            let slope = problem.y.t().times(&step);
            let mut next_g = vector::difference(&g, &slope);
            let mut length = T::one();
            solved = None;
            let mut next_signs = self::signs(&next_g, problem.thresholds());
            if let Some(v) = &solved_v {
                // At a large ρ an entry of v can be smaller than the rounding error of g.
                system
                    .active
                    .iter()
                    .for_each(|&j| next_signs[j] = i8::from(v[j] > T::zero()) - i8::from(v[j] < T::zero()));
            }
            if next_signs == signs {
                iterate.v = solved_v.unwrap_or_else(|| vector::difference(&iterate.v, &slope));
                for (v, &sign) in iterate.v.iter_mut().zip(&signs) {
                    *v = if *v * T::of(sign.into()) > T::zero() { *v } else { T::zero() };
                }
                solved = Some((signs, certificate));
            } else {
                length = line_search(problem, &iterate.z, &step, &g, &slope);
                next_g.iter_mut().zip(&g).zip(&slope).for_each(|((next, &g), &slope)| *next = g - length * slope);
                if length <= T::zero() {
                    return Attempt::Finished(iteration);
                }
                iterate.v = problem.thresholded(&next_g);
            }
            T::axpy(&mut iterate.z, length, &step);
            g = next_g;
        }
        Attempt::OutOfIterations(self.max_iterations)
    }
}

/// The signs of S(g, t).
pub fn signs<T: Scalar>(g: &[T], thresholds: &[T]) -> Vec<i8> {
    g.iter().zip(thresholds).map(|(&g, &t)| i8::from(g > t) - i8::from(g < -t)).collect()
}

/// The minimum of the dual along `step`, where its derivative, which is piecewise linear and
/// increasing, is zero. `slope` is Yᵀ · `step`.
fn line_search<T: Scalar>(problem: &Lasso<'_, T>, z: &[T], step: &[T], g: &[T], slope: &[T]) -> T {
    let (along, squared) = (T::dot(z, step) / problem.rho, vector::norm_squared(step) / problem.rho);
    let (mut low, mut high, mut length) = (T::zero(), T::infinity(), T::one());
    for _ in 0..100 {
        let (mut first, mut second) = (along + length * squared, squared);
        for ((&g, &slope), &t) in g.iter().zip(slope).zip(problem.thresholds()) {
            let v = soft_threshold(g - length * slope, t);
            first -= slope * v;
            second += if v == T::zero() { v } else { slope * slope };
        }
        *(if first > T::zero() { &mut high } else { &mut low }) = length;
        let next = length - first / second;
        if (next - length).abs() <= T::of(1e-4) * length {
            return next;
        }
        length = if low < next && next < high { next } else { (low + high.min(length + length)) / T::of(2.0) };
    }
    low
}

impl<T: Scalar> System<T> {
    /// The Newton step in z for the given signs, and its v where the small form gives that directly.
    fn step(
        &mut self,
        problem: &Lasso<'_, T>,
        iterate: &Iterate<T>,
        yv: &[T],
        signs: &[i8],
    ) -> (Vec<T>, Option<Vec<T>>) {
        let active: Vec<usize> = (0..signs.len()).filter(|&j| signs[j] != 0).collect();
        let root = match self.root.take() {
            Some(root) if active == self.active => root,
            _ => self.factor(problem, active),
        };
        let root = self.root.insert(root);
        if self.outer.is_some() {
            let mut step: Vec<T> = yv.iter().zip(&iterate.z).map(|(&yv, &z)| problem.rho * yv - z).collect();
            vector::solve_cholesky(root, &mut step);
            return (step, None);
        }
        // (I + ρY_AᵀY_A)v = c − t · sign, as a correction to v once v is close.
        let close = vector::norm(yv) * problem.rho <= T::of(2.0) * vector::norm(&iterate.z);
        let (mut v, yv) = if close { (iterate.v.clone(), yv) } else { (vec![T::zero(); signs.len()], &[][..]) };
        let residual = |&j: &usize| {
            let pull = problem.rho * T::dot(yv, problem.y.column(j));
            problem.c[j] - problem.thresholds[j] * T::of(signs[j].into()) - v[j] - pull
        };
        let mut correction: Vec<T> = self.active.iter().map(residual).collect();
        vector::solve_cholesky(root, &mut correction);
        self.active.iter().zip(correction).for_each(|(&j, correction)| v[j] += correction);
        (vector::difference(&problem.dual(&v), &iterate.z), Some(v))
    }

    /// L with LLᵀ = I + ρY_A Y_Aᵀ or I + ρY_AᵀY_A, whichever is smaller.
    fn factor(&mut self, problem: &Lasso<'_, T>, active: Vec<usize>) -> Matrix<T> {
        let (y, linalg) = (problem.y, &problem.linalg);
        let gather = |columns: &[usize]| Matrix::from_columns(y.rows(), columns.iter().map(|&j| y.column(j)));
        let previous = std::mem::replace(&mut self.active, active);
        let (active, outer, inner) = (&self.active, self.outer.take(), self.inner.take());
        let (mut entered, mut left) = differences(active, &previous);
        let gram = if active.len() < y.rows() {
            let gram = match inner {
                Some(old) if 8 * entered.len() < active.len() => patched(y, &old, &previous, active),
                _ => linalg.lower_gram(gather(active).view()),
            };
            self.inner.insert(gram).clone()
        } else {
            let changes = entered.len() + left.len();
            let (mut gram, drift) = match outer {
                Some((gram, drift)) if 2 * changes < active.len() && drift < 2 * active.len() => {
                    (gram, drift + changes)
                }
                _ => {
                    (entered, left) = (active.clone(), Vec::new());
                    (Matrix::zeros(y.rows(), y.rows()), 0)
                }
            };
            for (columns, sign) in [(entered, T::one()), (left, -T::one())] {
                columns.chunks(256).for_each(|part| linalg.add_gram(gram.view_mut(), sign, gather(part).t()));
            }
            self.outer = Some((gram.clone(), drift));
            gram
        };
        let mut matrix = gram.scaled(problem.rho);
        matrix.add_to_diagonal(T::one());
        // Refinement makes up for a rough factor, so only a nearly meaningless pivot calls for QR.
        linalg.cholesky_above(matrix, T::epsilon() * T::of(1000.0)).unwrap_or_else(|| {
            let columns = gather(active);
            linalg.ridge_root_by_qr(
                T::one(),
                problem.rho,
                if self.outer.is_some() { columns.t() } else { columns.view() },
            )
        })
    }
}

/// The Gram matrix of the columns `new` of `y`, from that of the columns `old`. Both are sorted.
fn patched<T: Scalar>(y: MatRef<'_, T>, gram: &Matrix<T>, old: &[usize], new: &[usize]) -> Matrix<T> {
    let places: Vec<Option<usize>> = new.iter().map(|j| old.binary_search(j).ok()).collect();
    Matrix::from_fn(new.len(), new.len(), |a, b| match (places[a], places[b]) {
        _ if a < b => T::zero(),
        (Some(a), Some(b)) => gram[(a, b)],
        _ => T::dot(y.column(new[a]), y.column(new[b])),
    })
}

/// What only `new` has and what only `old` has. Both are sorted.
fn differences(new: &[usize], old: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let only = |a: &[usize], b: &[usize]| {
        let mut others = b.iter().peekable();
        let absent = |&&j: &&usize| {
            while others.next_if(|&&other| other < j).is_some() {}
            others.peek() != Some(&&j)
        };
        a.iter().filter(absent).copied().collect()
    };
    (only(new, old), only(old, new))
}
