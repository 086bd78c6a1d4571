//! The outcome as one more view.
//!
//! The method sees it as it sees any other, but that it has no L1 penalty. Its loadings are then dropped, so it has no part
//! in scoring, and new samples need no outcome.

use super::method::{Grid, Method, Scale, Solution, Solver, Tick};
use crate::data::Design;
use crate::traits::linalg::vector;
use crate::{Result, Scalar, Setting, Sparsity, Warning};

/// The outcome's squared singular values, over the largest of any other view. So the leading components are the outcome's.
const OUTCOME_WEIGHT: f64 = 10.0;

/// The default values of ρσ₁². Each view's loadings are a ridge regression on the outcome, whose penalty falls as ρ grows:
/// from partial least squares to nearly none. The last serves sparse fits, whose few features have far less variance.
const RELATIVE_RHOS: [f64; 9] = [0.0, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 10_000.0];

/// The method's solver for `design`, with the outcome if the fit is supervised.
pub fn solver<'a, T: Scalar>(
    method: &'a dyn Method<T>,
    design: &Design<'a, T>,
) -> Result<Box<dyn Solver<T> + 'a>> {
    let Some(outcome) = design.outcome() else {
        return method.solver(design);
    };
    let top_variance = method.top_variance(design)?;
    let joint = design.with_outcome_view(
        outcome
            .clone()
            .scaled(T::of((OUTCOME_WEIGHT * top_variance).sqrt())),
    );
    Ok(Box::new(Supervised {
        inner: method.solver(&joint)?,
        joint,
        top_variance,
    }))
}

struct Supervised<'a, T> {
    inner: Box<dyn Solver<T> + 'a>,
    joint: Design<'a, T>,
    /// σ₁², the largest squared singular value of any view of the data.
    top_variance: f64,
}

impl<T: Scalar> Supervised<'_, T> {
    /// The solution on the data's views. It ends before a component that selects none of their features.
    fn without_outcome(&self, mut solution: Solution<T>) -> Solution<T> {
        for direction in &mut solution.directions {
            direction.v.truncate(self.joint.data_columns());
            direction.lambdas.truncate(self.joint.data_views());
            direction.scale = Scale::Free;
        }
        let is_empty = |v: &[T]| vector::max_abs(v) == T::zero();
        let Some(component) = solution
            .directions
            .iter()
            .position(|direction| is_empty(&direction.v))
        else {
            return solution;
        };
        let lambda_max = vector::max_abs(&solution.directions[component].lambdas);
        solution.directions.truncate(component);
        solution
            .warnings
            .retain(|warning| warning.component().is_none_or(|own| own < component));
        solution.warnings.push(Warning::EmptyComponent {
            component,
            lambda_max,
        });
        solution
    }
}

impl<T: Scalar> Solver<T> for Supervised<'_, T> {
    fn grid(&self) -> Result<Grid> {
        let rhos =
            RELATIVE_RHOS.map(|relative_rho| Grid::rounded(relative_rho / self.top_variance, 2));
        Ok(Grid {
            rhos: rhos.to_vec(),
            levels: vec![Sparsity::Lambda(0.0)],
        })
    }

    fn is_iterative(&self) -> bool {
        self.inner.is_iterative()
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        Ok(self
            .inner
            .solve(settings, tick)?
            .into_iter()
            .map(|solution| self.without_outcome(solution))
            .collect())
    }

    fn resume(&self, previous: &Solution<T>) -> Result<Solution<T>> {
        let mut previous = previous.clone();
        for direction in &mut previous.directions {
            direction.v.resize(self.joint.columns(), T::zero());
            if let Some(&lambda) = direction.lambdas.first() {
                direction.lambdas.push(lambda);
            }
        }
        Ok(self.without_outcome(self.inner.resume(&previous)?))
    }
}
