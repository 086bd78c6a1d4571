//! The result of one iteration, and how good it is.

use coca_traits::Scalar;
use coca_traits::internal::vector;

use crate::lasso::Iterate;
use crate::search::Unit;
use crate::working_set::WorkingSet;

/// The least error of the objective, in roundings of ‖Xv‖. However few columns there are, it comes of sums over the
/// samples and of a difference of large terms.
const LEAST_ROUNDINGS: f64 = 32.0;

/// The result of step 1 of Algorithm 1.
pub struct VUpdate<T> {
    /// The u that v was solved for.
    pub from: Vec<T>,
    /// v on the working set, and its dual point.
    pub iterate: Iterate<T>,
    /// Whether the Lasso solver reached its limit of iterations.
    pub lasso_ran_out: bool,
}

/// The result of both steps. It has the fields of a [`VUpdate`], and more.
pub struct State<T> {
    pub from: Vec<T>,
    pub iterate: Iterate<T>,
    pub lasso_ran_out: bool,
    /// The u that is best for v.
    pub u: Vec<T>,
    /// ‖X − uvᵀ‖² + ρ‖Yv‖² + λ‖v‖₁, less the constant ‖X‖².
    pub objective: T,
    /// The rounding error of `objective`.
    pub rounding: T,
    /// The Lasso's certificate for v at `u`, which is zero exactly at a stationary point.
    pub residual: T,
}

impl<T: Scalar> State<T> {
    /// Measures the objective and the residual. `u` was made from Xv, so its length is uᵀXv.
    pub fn new(set: &WorkingSet<'_, '_, T>, update: VUpdate<T>, u: Unit<T>, yv: &[T]) -> Self {
        let VUpdate {
            from,
            iterate,
            lasso_ran_out,
        } = update;
        let v = &iterate.v;
        let residual = set.certificate(&u.vector, &iterate, yv);

        // ‖X − uvᵀ‖² − ‖X‖² = ‖v‖² − 2uᵀXv.
        let quadratic = vector::norm_squared(v) + set.rho() * vector::norm_squared(yv);
        let objective = quadratic + T::of(2.0) * (weighted_l1_norm(v, set.thresholds()) - u.length);

        // The error of a sum grows with the root of its length.
        let roundings = (v.len() as f64).sqrt().max(LEAST_ROUNDINGS);
        let rounding = T::epsilon() * T::of(roundings) * u.length;
        Self {
            from,
            iterate,
            lasso_ran_out,
            u: u.vector,
            objective,
            rounding,
            residual,
        }
    }

    /// Brings the residual up to date after `set` has grown.
    pub fn certify_again(&mut self, set: &WorkingSet<'_, '_, T>) {
        let yv = set.times(&self.iterate.v).yv;
        self.residual = set.certificate(&self.u, &self.iterate, &yv);
    }

    /// Whether the objective is below `last`'s by more than rounding.
    pub fn is_below(&self, last: &Self) -> bool {
        self.objective < last.objective - last.rounding
    }

    /// Whether the objective is at most `last`'s, up to rounding.
    pub fn is_not_above(&self, last: &Self) -> bool {
        self.objective <= last.objective + last.rounding
    }
}

/// Σtⱼ|vⱼ|, summed in double precision.
fn weighted_l1_norm<T: Scalar>(v: &[T], thresholds: &[T]) -> T {
    let terms: Vec<T> = v
        .iter()
        .zip(thresholds)
        .map(|(v, &t)| v.abs() * t)
        .collect();
    let (sum, _sum_of_squares) = T::power_sums(&terms, 0.0);
    T::of(sum)
}

#[cfg(test)]
impl State<f64> {
    /// A state that has nothing but these two measures.
    pub fn with(objective: f64, residual: f64) -> Self {
        let iterate = Iterate {
            v: Vec::new(),
            z: Vec::new(),
        };
        Self {
            from: Vec::new(),
            iterate,
            lasso_ran_out: false,
            u: Vec::new(),
            objective,
            rounding: 1e-12,
            residual,
        }
    }
}
