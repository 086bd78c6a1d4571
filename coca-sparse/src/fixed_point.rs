//! A number of features in each view, found by solving for u and each view's λ together.
//!
//! One iteration of Algorithm 1 maps u and the λ to a new u, and to the λ that lie halfway between the last wanted
//! feature of each view and the first unwanted one. A fixed point of that map is a stationary point with the wanted
//! counts. It may be a saddle point, which an alternation at fixed λ moves away from, so bisection cannot find it.

use coca_traits::backend::Triangle;
use coca_traits::internal::{Anderson, vector};
use coca_traits::{Matrix, Result, Scalar};

use crate::alternation::alternate_once;
use crate::disagreement::adjusted_u;
use crate::entry::{cutoff_above_ties, entry_points, entry_points_at};
use crate::goal::Limit;
use crate::search::{Point, Search};
use crate::starts::from_column;
use crate::working_set::WorkingSet;

/// The iterations of one attempt. One that succeeds usually takes about 30.
const MAX_ITERATIONS: usize = 300;

/// The columns of each view that serve as further starts, if the first leads to a cycle.
const STARTS_PER_VIEW: usize = 3;

/// The Lasso is solved on this many candidates for each wanted feature. All columns are checked before it ends.
const CANDIDATES_PER_FEATURE: usize = 2;

/// The steps that Anderson's acceleration remembers.
const MEMORY: usize = 5;

/// The longest step in u and ln λ. The map is only piecewise smooth, so a longer extrapolation is not to be trusted.
const LONGEST_STEP: f64 = 0.3;

/// The share of a step that is taken is halved when the step turns back, and otherwise grows by this factor, up to 1.
const DAMPING_RECOVERY: f64 = 1.2;
const LEAST_DAMPING: f64 = 0.02;

/// The search for a stationary point at which every limit is just met.
pub struct FixedPoint<'f, 's, 'a, T> {
    pub search: &'f Search<'s, 'a, T>,
    pub limits: &'f [Limit],
    pub lambda_max: f64,
}

impl<T: Scalar> FixedPoint<'_, '_, '_, T> {
    /// The first fixed point that an attempt reaches. It falls short of a limit only where features are tied.
    pub fn find(&self, start: &Point<T>) -> Result<Option<Point<T>>> {
        if let Some(point) = self.find_from(start)? {
            return Ok(Some(point));
        }
        let entry_points = entry_points_at(self.search, start);
        for column in self.leading_columns(&entry_points, |_| STARTS_PER_VIEW) {
            if let Some(point) = self.find_from(&from_column(self.search, column))? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    fn find_from(&self, start: &Point<T>) -> Result<Option<Point<T>>> {
        match self.iterate(start, Extrapolation::Guarded)? {
            None => self.iterate(start, Extrapolation::Always),
            found => Ok(found),
        }
    }

    /// One attempt.
    fn iterate(&self, start: &Point<T>, extrapolation: Extrapolation) -> Result<Option<Point<T>>> {
        let mut steps = Steps::new(extrapolation);
        let mut point = start.clone();
        let mut entry_points = entry_points_at(self.search, &point);
        if point.lambdas.is_empty() {
            point.lambdas = self.cutoffs(&entry_points);
        }
        for _ in 0..MAX_ITERATIONS {
            let unknowns = self.pack(&point.u, &point.lambdas);
            self.add_candidates(&mut point, &entry_points);
            point = alternate_once(self.search, &point.lambdas, &point)?;

            entry_points = self.leave_one_out_entry_points(&point);
            let cutoffs = self.cutoffs(&entry_points);
            if point.status.converged() && self.has_counts(&point, &entry_points, &cutoffs) {
                point.is_fixed_point = true;
                return Ok(Some(point));
            }
            let next = steps.next(&unknowns, &self.pack(&point.u, &cutoffs));
            self.unpack(next, &mut point);
        }
        Ok(None)
    }

    /// The unknowns as one vector: u, and then ln λ for each limit.
    fn pack(&self, u: &[T], lambdas: &[f64]) -> Vec<T> {
        let mut unknowns = u.to_vec();
        for limit in self.limits {
            unknowns.push(T::of((lambdas[limit.views.start] / self.lambda_max).ln()));
        }
        unknowns
    }

    /// Sets the u and the λ of `point` to the `unknowns`.
    fn unpack(&self, mut unknowns: Vec<T>, point: &mut Point<T>) {
        let logarithms = unknowns.split_off(point.u.len());
        point.u = self.search.orthonormalized(unknowns).vector;
        for (limit, logarithm) in self.limits.iter().zip(logarithms) {
            point.lambdas[limit.views.clone()].fill(self.lambda_max * logarithm.as_f64().exp());
        }
    }

    /// For each view, the λ that separates its wanted features from the others.
    fn cutoffs(&self, entry_points: &[f64]) -> Vec<f64> {
        let design = self.search.design;
        // An outcome has no penalty, so any λ will do for it.
        let mut lambdas = vec![self.lambda_max; design.views()];
        for limit in self.limits {
            let mut own = entry_points[limit.columns(design)].to_vec();
            let lambda = cutoff_above_ties::<T>(&mut own, limit.features);
            lambdas[limit.views.clone()].fill(lambda.max(f64::EPSILON * self.lambda_max));
        }
        lambdas
    }

    /// Whether `point` selects as many features of each view as lie above its cutoff.
    fn has_counts(&self, point: &Point<T>, entry_points: &[f64], cutoffs: &[f64]) -> bool {
        let design = self.search.design;
        self.limits.iter().all(|limit| {
            let cutoff = cutoffs[limit.views.start];
            let wanted = limit.columns(design).filter(|&j| entry_points[j] > cutoff);
            point.features_in(&limit.columns(design)) == wanted.count()
        })
    }

    /// For each limit, the `count(limit)` columns with the highest entry points.
    fn leading_columns(&self, entry_points: &[f64], count: fn(&Limit) -> usize) -> Vec<usize> {
        let mut columns = Vec::new();
        for limit in self.limits {
            let own = limit.columns(self.search.design);
            columns.extend(vector::highest(own, |j| entry_points[j], count(limit)));
        }
        columns
    }

    /// Adds the columns that may enter next to the support, with loadings of zero, so that the Lasso works on them.
    fn add_candidates(&self, point: &mut Point<T>, entry_points: &[f64]) {
        let mut candidates = self.leading_columns(entry_points, |limit| {
            CANDIDATES_PER_FEATURE * limit.features
        });
        candidates.retain(|j| point.support.binary_search(j).is_err());
        point.support.extend(candidates);
        point.values.resize(point.support.len(), T::zero());
    }

    /// For each column, the λ at which it would enter a fit that has all the other selected columns.
    ///
    /// At a large ρ a selected column's |gⱼ| barely exceeds its threshold, however much the fit needs it. Without the
    /// column, gⱼ would be greater by vⱼ(cⱼ − 1), where cⱼ is the objective's curvature along vⱼ as the others adjust.
    fn leave_one_out_entry_points(&self, point: &Point<T>) -> Vec<f64> {
        let design = self.search.design;
        let mut g = design.transposed_by_view(&adjusted_u(design.views(), &point.u, &point.z));
        if self.search.rho > T::zero() && !point.support.is_empty() {
            for (k, curvature) in self.curvatures(point).into_iter().enumerate() {
                g[point.support[k]] += point.values[k] * (curvature - T::one());
            }
        }
        entry_points(&g, self.search.weights)
    }

    /// cⱼ = 1/(H⁻¹)ⱼⱼ for each selected column, where H = I + ρYᵀY on those columns.
    fn curvatures(&self, point: &Point<T>) -> Vec<T> {
        let linalg = self.search.design.linalg();
        let rho = self.search.rho;
        let selected = point.support.len();
        let set = WorkingSet::new(self.search, &point.lambdas, point);
        let y = set.lasso(&[], T::zero()).y().column_range(0..selected);

        if selected <= y.rows() {
            // With H = LLᵀ, (H⁻¹)ⱼⱼ is the squared length of column j of L⁻¹.
            let root = linalg.ridge_root(T::one(), rho, y);
            let mut inverse = Matrix::diagonal(selected, T::one());
            linalg.solve(root.view(), Triangle::Lower, inverse.view_mut());
            return (0..selected)
                .map(|j| vector::norm_squared(inverse.column(j)).recip())
                .collect();
        }
        // With I + ρYYᵀ = LLᵀ, Woodbury's identity gives (H⁻¹)ⱼⱼ = 1 − ρ‖L⁻¹yⱼ‖².
        let root = linalg.ridge_root(T::one(), rho, y.t());
        let mut whitened = Matrix::copy_of(y);
        linalg.solve(root.view(), Triangle::Lower, whitened.view_mut());
        (0..selected)
            .map(|j| T::one() - rho * vector::norm_squared(whitened.column(j)))
            .map(|inverse| inverse.max(T::epsilon()).recip())
            .collect()
    }
}

/// When a step is replaced by Anderson's extrapolation.
#[derive(Clone, Copy, PartialEq)]
enum Extrapolation {
    /// While the steps shrink, and if it is short and leads the same way. This reaches an attracting fixed point.
    Guarded,
    /// This can also reach a fixed point that the plain steps circle around.
    Always,
}

/// Chooses the iterates of x ← f(x), with damping and extrapolation.
struct Steps<T> {
    extrapolation: Extrapolation,
    anderson: Anderson<T>,
    /// The share of a plain step that is taken.
    damping: f64,
    /// f(x) − x in the last iteration.
    last_step: Option<Vec<T>>,
}

impl<T: Scalar> Steps<T> {
    fn new(extrapolation: Extrapolation) -> Self {
        Self {
            extrapolation,
            anderson: Anderson::new(MEMORY),
            damping: 1.0,
            last_step: None,
        }
    }

    /// The iterate after `x`, whose `image` is f(x).
    fn next(&mut self, x: &[T], image: &[T]) -> Vec<T> {
        let is_guarded = self.extrapolation == Extrapolation::Guarded;
        let longest = T::of(LONGEST_STEP);
        let plain = vector::difference(image, x);
        if let Some(last) = self.last_step.replace(plain.clone()) {
            self.damping = if T::dot(&plain, &last) < T::zero() {
                (self.damping / 2.0).max(LEAST_DAMPING)
            } else {
                (self.damping * DAMPING_RECOVERY).min(1.0)
            };
            if is_guarded && vector::norm(&plain) > vector::norm(&last) {
                self.anderson.clear();
            }
        }
        self.anderson.push(x, image);

        let is_safe = |step: &[T]| vector::norm(step) < longest && T::dot(step, &plain) > T::zero();
        let guess = self.anderson.extrapolate();
        let (step, share) = match guess.map(|guess| vector::difference(&guess, x)) {
            Some(step) if !is_guarded || is_safe(&step) => (step, T::one()),
            _ => (plain, T::of(self.damping)),
        };
        let mut next = x.to_vec();
        T::axpy(&mut next, share.min(longest / vector::norm(&step)), &step);
        next
    }
}
