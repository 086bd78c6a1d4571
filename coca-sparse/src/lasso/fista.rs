//! The accelerated proximal gradient method.

use coca_dense::internal::leading;
use coca_traits::internal::vector::{self, soft_threshold};
use coca_traits::{Matrix, Scalar};

use super::declare::solver;
use super::problem::{Iterate, Lasso};
use super::solver::{Attempt, LassoSolver};

solver! {
    /// FISTA, with adaptive restarts of its momentum.
    ///
    /// An iteration is two products with Y. Their number grows with √ρ‖Y‖, and nothing is factored.
    ///
    /// See Beck and Teboulle (2009), *A fast iterative shrinkage-thresholding algorithm for linear inverse problems*,
    /// and O'Donoghue and Candès (2015), *Adaptive restart for accelerated gradient schemes*.
    Fista, 200_000
}

/// Iterations between looks at the certificate. A look needs no product with Y, but is one more pass over v.
const CHECK_EVERY: usize = 4;

/// The relative residual at which Lanczos's estimate of ‖Y‖₂² is taken. It only sets the length of the steps.
const NORM_TOLERANCE: f64 = 0.005;

/// That estimate is from below, and too long a step may diverge. So it is raised by four times its tolerance.
const NORM_MARGIN: f64 = 1.02;

/// The Lipschitz constant ρ‖Y‖₂², and the number of columns that it is for.
#[derive(Debug, Default)]
pub struct Lipschitz<T> {
    columns: usize,
    constant: T,
}

/// v and g = c − ρYᵀYv, one iteration ago.
struct Previous<T> {
    v: Vec<T>,
    g: Vec<T>,
}

impl<T: Scalar> LassoSolver<T> for Fista {
    #[doc(hidden)]
    type Workspace = Lipschitz<T>;

    fn improve(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        lipschitz: &mut Lipschitz<T>,
    ) -> Attempt {
        lipschitz.update(problem);
        let l = lipschitz.constant;
        // ‖c − v‖² goes into the proximal step. Its strong convexity caps the useful momentum.
        let root_of_condition = (T::one() + l).sqrt();
        let most_momentum = (root_of_condition - T::one()) / (root_of_condition + T::one());
        let mut since_restart = T::zero();
        let mut previous: Option<Previous<T>> = None;
        for iteration in 0..self.max_iterations {
            let yv = problem.y.times(&iterate.v);
            iterate.z = yv.iter().map(|&yv| problem.rho * yv).collect();
            let g = problem.adjusted_target(&iterate.z);
            if iteration % CHECK_EVERY == 0
                && problem.certificate_from(iterate, &g, &yv) <= problem.tolerance
            {
                return Attempt::Finished(iteration);
            }

            // Nesterov's momentum k/(k + 3).
            let momentum = most_momentum.min(since_restart / (since_restart + T::of(3.0)));
            let old_v = previous.as_ref().map_or(&iterate.v, |previous| &previous.v);
            let old_g = previous.as_ref().map_or(&g, |previous| &previous.g);
            let mut next = vec![T::zero(); g.len()];
            // The inner product of the move with the gradient. It is positive if the momentum has overshot.
            let mut uphill = T::zero();
            for (j, next) in next.iter_mut().enumerate() {
                let v = iterate.v[j];
                let ahead = v + momentum * (v - old_v[j]);
                // g is affine in v, so it extrapolates along with v at no cost.
                let target = l * ahead + g[j] + momentum * (g[j] - old_g[j]);
                *next = soft_threshold(target, problem.thresholds[j]) / (T::one() + l);
                uphill += (ahead - *next) * (*next - v);
            }

            if next == iterate.v && next == *old_v {
                return Attempt::Finished(iteration);
            }
            since_restart = if uphill > T::zero() {
                T::zero()
            } else {
                since_restart + T::one()
            };
            let v = std::mem::replace(&mut iterate.v, next);
            previous = Some(Previous { v, g });
        }
        iterate.z = problem.dual(&iterate.v);
        Attempt::OutOfIterations(self.max_iterations)
    }
}

impl<T: Scalar> Lipschitz<T> {
    /// Computes the constant anew if Y has gained columns.
    fn update(&mut self, problem: &Lasso<'_, T>) {
        let y = problem.y;
        if self.columns == y.columns() {
            return;
        }
        let y_yt = |x: &[T]| y.times(&y.t().times(x));
        let is_close = |value: T, residual: T| residual < T::of(NORM_TOLERANCE) * value;
        let squared_norm = match leading(
            &problem.linalg,
            &y_yt,
            &Matrix::zeros(y.rows(), 0),
            &is_close,
        ) {
            Ok(top) => top.value * T::of(NORM_MARGIN),
            // Only the eigensolver can fail here. The Frobenius norm is a bound too, with which the steps are shorter.
            Err(_) => vector::norm_squared(y.data()),
        };
        *self = Self {
            columns: y.columns(),
            constant: problem.rho * squared_norm,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lipschitz_constant_is_a_close_upper_bound_as_y_grows() {
        let mut lipschitz = Lipschitz::default();
        for columns in [3, 8] {
            // Its singular values are 1, 2, …, `columns`.
            let y = Matrix::from_fn(8, columns, |i, j| if i == j { (j + 1) as f64 } else { 0.0 });
            lipschitz.update(&Lasso::new(y.view(), &vec![0.0; columns], 0.5, 1.0).unwrap());
            let exact = 0.5 * (columns * columns) as f64;
            assert!(
                (exact..1.03 * exact).contains(&lipschitz.constant),
                "{lipschitz:?}"
            );
        }
    }
}
