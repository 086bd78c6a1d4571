//! The paper's Algorithm 1: a Lasso for v, then u ∝ Xv, until nothing changes.

use std::sync::Arc;

use coca_traits::internal::{Anderson, Design, vector};
use coca_traits::{Matrix, Scalar, Status, Stop};

use crate::lasso::{AnyWorkspace, Attempt, Iterate};
use crate::penalty::Penalty;
use crate::shortcut::Shortcut;
use crate::solver::Controls;
use crate::survey::Survey;
use crate::working_set::WorkingSet;

/// The search for one component at one ρ.
pub struct Search<'s, 'a, T> {
    pub design: &'s Design<'a, T>,
    pub controls: &'s Controls<T>,
    pub weights: Option<&'s [T]>,
    pub rho: T,
    /// The u of earlier components, which this one's must be orthogonal to.
    pub earlier: &'s Matrix<T>,
}

/// Where an alternation starts or ends.
#[derive(Clone, Debug)]
pub struct Point<T> {
    pub u: Vec<T>,
    /// The columns where v is not zero, and its values there.
    pub support: Vec<usize>,
    pub values: Vec<T>,
    pub z: Vec<T>,
    /// λ for each view.
    pub lambdas: Vec<f64>,
    /// The objective less ‖X‖², after each iteration.
    pub trace: Vec<T>,
    pub status: Status,
    /// Spares a fit that starts here from reading all columns.
    survey: Option<Arc<Survey<T>>>,
}

impl<T: Scalar> Point<T> {
    /// A cold start.
    pub fn at(u: Vec<T>) -> Self {
        let (support, values, z, lambdas, trace) = Default::default();
        Self { u, support, values, z, lambdas, trace, status: Status::EXACT, survey: None }
    }

    /// The objective less ‖X‖².
    pub fn objective(&self) -> T {
        self.trace.last().copied().unwrap_or_default()
    }
}

/// The state after one iteration.
struct Step<T> {
    /// The u that v was solved for.
    from: Vec<T>,
    iterate: Iterate<T>,
    /// The u that is best for v.
    u: Vec<T>,
    objective: T,
    /// The rounding error of `objective`.
    rounding: T,
    /// The Lasso's certificate for v at `u`, which is zero exactly at a stationary point.
    residual: T,
    lasso: Stop,
}

/// The ways to guess where the iteration is heading.
struct Guesses<T> {
    anderson: Anderson<T>,
    shortcut: Option<Shortcut<T>>,
    /// Whether a guess of the shortcut has been no good.
    misled: bool,
}

/// Iterations without progress in either the objective or the residual before giving up.
const PATIENCE: usize = 30;

impl<T: Scalar> Search<'_, '_, T> {
    pub fn penalty<'p>(&'p self, lambdas: &'p [f64]) -> Penalty<'p, T> {
        Penalty { lambdas, weights: self.weights }
    }

    /// The unit vector along the part of `x` that is orthogonal to earlier components, and its length.
    pub fn orthogonalized(&self, mut x: Vec<T>) -> (Vec<T>, T) {
        vector::project_off(&mut x, self.earlier);
        let length = vector::normalize(&mut x);
        (x, length)
    }

    /// Alternates from `start`. The support is empty if the very first v is zero.
    pub fn alternate(&self, lambdas: &[f64], start: &Point<T>) -> Point<T> {
        self.iterate(lambdas, start, self.controls.max_iterations, T::one())
    }

    /// One exact iteration from `start`.
    pub fn alternate_once(&self, lambdas: &[f64], start: &Point<T>) -> Point<T> {
        self.iterate(lambdas, start, 1, T::zero())
    }

    /// At most `limit` iterations. `distance` is a guess of the residual at `start`.
    fn iterate(&self, lambdas: &[f64], start: &Point<T>, limit: usize, distance: T) -> Point<T> {
        let tolerance = T::of(self.controls.tolerance);
        let mut set = WorkingSet::new(self.design, self.penalty(lambdas), self.rho, &start.support);
        set.survey.clone_from(&start.survey);
        let mut lasso = AnyWorkspace::default();
        let mut step = self.first_step(&mut set, &mut lasso, start, distance);
        let mut trace = vec![step.objective];
        let mut guesses = Guesses { anderson: Anderson::new(6), shortcut: None, misled: false };
        let (mut unchecked, mut idle, mut least_residual) = (0, 0, T::one());
        let stop = loop {
            unchecked += 1;
            if (step.residual <= tolerance || set.is_due(unchecked)) && {
                unchecked = 0;
                set.grow(&step.u, &mut step.iterate)
            } {
                step.residual = set.certificate(&step.u, &step.iterate, &set.times(&step.iterate.v).1);
                (idle, least_residual) = (0, T::one());
            }
            if step.residual <= tolerance {
                break Stop::Converged;
            } else if trace.len() >= limit || step.lasso == Stop::IterationLimit {
                break Stop::IterationLimit;
            } else if idle > PATIENCE {
                break Stop::Stalled;
            }

            let Some(next) = self.next_step(&set, &mut lasso, &mut guesses, &step) else { break Stop::Stalled };
            let progress =
                next.residual < least_residual * T::of(0.9) || next.objective < step.objective - step.rounding;
            idle = if progress { 0 } else { idle + 1 };
            least_residual = least_residual.min(next.residual);
            trace.push(next.objective);
            step = next;
        };
        let mut selected: Vec<_> =
            set.columns.into_iter().zip(step.iterate.v).filter(|&(_, v)| v != T::zero()).collect();
        selected.sort_by_key(|&(column, _)| column);
        let (support, values) = selected.into_iter().unzip();
        let status = Status::new(stop, trace.len(), step.residual.as_f64());
        Point {
            u: step.u,
            support,
            values,
            z: step.iterate.z,
            lambdas: lambdas.to_vec(),
            trace,
            status,
            survey: set.survey,
        }
    }

    /// The first iteration. From a cold start it is exact on all columns, as it picks the basin.
    fn first_step(
        &self,
        set: &mut WorkingSet<'_, '_, T>,
        lasso: &mut AnyWorkspace,
        start: &Point<T>,
        distance: T,
    ) -> Step<T> {
        let mut iterate = Iterate { v: start.values.clone(), z: start.z.clone() };
        iterate.v.resize(set.columns.len(), T::zero());
        if iterate.z.is_empty() {
            iterate.z = set.lasso(&[], distance).dual(&iterate.v);
        }
        loop {
            let mut step = self.step(set, lasso, start.u.clone(), iterate, distance);
            let warm = !start.support.is_empty() && step.objective < T::zero();
            if warm || step.lasso == Stop::IterationLimit || !set.grow(&start.u, &mut step.iterate) {
                return step;
            }
            iterate = step.iterate;
        }
    }

    /// An iteration from a guess of the final u if that lowers the objective, and else from the plain one.
    fn next_step(
        &self,
        set: &WorkingSet<'_, '_, T>,
        lasso: &mut AnyWorkspace,
        Guesses { anderson, shortcut, misled }: &mut Guesses<T>,
        last: &Step<T>,
    ) -> Option<Step<T>> {
        let descends = |step: &Step<T>| step.objective <= last.objective + last.rounding;
        let (rows, views) = (self.design.rows(), self.design.views());
        anderson.push(&last.from, &last.u);
        if !*misled && Shortcut::pays(rows, views, &last.iterate.v) {
            let shortcut = shortcut.get_or_insert_with(|| Shortcut::new(rows, views));
            let guess = shortcut.guess(self, set, (last.u.clone(), last.iterate.z.clone()));
            let step =
                guess.map(|(u, z)| self.step(set, lasso, u, Iterate { v: last.iterate.v.clone(), z }, last.residual));
            let better = |step: &Step<T>| {
                step.objective < last.objective - last.rounding || step.residual < last.residual * T::of(0.5)
            };
            match step.filter(descends).filter(better) {
                Some(step) => return Some(step),
                None => *misled = true,
            }
        }
        if let Some(guess) = anderson.extrapolate() {
            let step = self.step(set, lasso, self.orthogonalized(guess).0, last.iterate.clone(), last.residual);
            if descends(&step) {
                return Some(step);
            }
            anderson.clear();
        }
        // A loose Lasso step may go uphill, but an exact one cannot.
        let plain = |accuracy| self.step(set, lasso, last.u.clone(), last.iterate.clone(), accuracy);
        [last.residual, T::zero()].into_iter().map(plain).find(descends)
    }

    /// One iteration from `from`, with a Lasso step that is well within `residual` of exact.
    fn step(
        &self,
        set: &WorkingSet<'_, '_, T>,
        lasso: &mut AnyWorkspace,
        from: Vec<T>,
        mut iterate: Iterate<T>,
        residual: T,
    ) -> Step<T> {
        let tolerance = (residual * T::of(1e-3)).max(T::of(self.controls.tolerance * 0.3));
        let target = set.adjusted_target(&from, &[]);
        let stop = match set.lasso(&target, tolerance).run(&self.controls.lasso, &mut iterate, lasso) {
            Attempt::Finished(_) => Stop::Stalled,
            Attempt::OutOfIterations(_) => Stop::IterationLimit,
        };
        let (xv, yv) = set.times(&iterate.v);
        let (u, along) = self.orthogonalized(xv);
        let u = if along > T::zero() { u } else { from.clone() };

        let residual = set.certificate(&u, &iterate, &yv);
        let terms: Vec<T> = iterate.v.iter().zip(&set.thresholds).map(|(v, &t)| v.abs() * t).collect();
        let l1 = T::of(T::power_sums(&terms, 0.0).0);
        let objective =
            vector::norm_squared(&iterate.v) + self.rho * vector::norm_squared(&yv) + T::of(2.0) * (l1 - along);
        // The error of a sum grows with the root of its length.
        let rounding = T::epsilon() * T::of((terms.len() as f64).sqrt().max(32.0)) * along;
        Step { from, iterate, u, objective, rounding, residual, lasso: stop }
    }
}
