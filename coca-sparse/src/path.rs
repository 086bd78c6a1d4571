//! Sparse fits at one ρ, one component after another.

use coca_traits::internal::{Design, Direction, Scale, Solution, Tick};
use coca_traits::{Error, Matrix, Result, Scalar, Warning};

use crate::controls::Controls;
use crate::goal::{Goal, total_features};
use crate::keep::keep;
use crate::penalty::data_lambda_max;
use crate::requests::Request;
use crate::search::{Point, Search};
use crate::secant::keep_by_secant;
use crate::starts;

/// What the fits of a path share.
#[derive(Clone, Copy)]
pub struct Path<'p, 'a, T> {
    pub design: &'p Design<'a, T>,
    pub controls: &'p Controls<T>,
    pub components: usize,
    /// The multiplier of λ for each column, unless all are 1.
    pub weights: Option<&'p [T]>,
    pub lambda_max: f64,
    pub effort: Effort,
}

/// How hard a number of features in all is looked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// One part in [`SLACK`] more or fewer will do.
    Rough,
    /// Only where the count changes smoothly with λ.
    Quick,
    Thorough,
}

const SLACK: usize = 16;

/// Where the first fit of a path starts.
pub struct Starts<'s, T> {
    /// Loadings for the first components.
    pub given: &'s [Direction<T>],
    /// The u of the dense solution, for the others.
    pub dense_us: Vec<Vec<T>>,
    /// The components whose u is arbitrary. They end at an arbitrary one of the local minima.
    pub tied: Vec<usize>,
}

impl<T: Scalar> Path<'_, '_, T> {
    /// Solves `requests` at one ρ from the densest up, each starting where the last ended.
    pub fn solve(
        &self,
        requests: &[Request<'_>],
        starts: &Starts<'_, T>,
        tick: Tick<'_>,
    ) -> Result<Vec<Solution<T>>> {
        let rho = requests[0].setting.rho;
        let mut points: Vec<Point<T>> = Vec::new();
        let mut solutions = Vec::new();
        for Request { setting, goal, .. } in requests {
            let mut solution = Solution::new(setting);
            let mut earlier = Matrix::zeros(self.design.rows(), 0);
            let mut last_fit = std::mem::take(&mut points).into_iter();
            for component in 0..self.components {
                let search = Search {
                    design: self.design,
                    controls: self.controls,
                    weights: self.weights,
                    rho: T::of(rho),
                    earlier: &earlier,
                };
                let warm = last_fit
                    .next()
                    .and_then(|point| starts::from_last_fit(&search, point));
                let start = match (warm, starts.given.get(component)) {
                    (Some(point), _) => point,
                    (None, Some(loadings)) => starts::from_loadings(&search, loadings),
                    (None, None) => starts::from_dense_fit(&search, &starts.dense_us),
                };
                let Some(point) = self.component(&search, goal, &start)? else {
                    let lambda_max =
                        data_lambda_max(self.design, &search.remaining_norms(), search.weights);
                    solution.warnings.push(Warning::EmptyComponent {
                        component,
                        lambda_max,
                    });
                    break;
                };
                if let Goal::Keep(limits) = goal
                    && point.features(self.design) < total_features(limits)
                {
                    solution.warnings.push(Warning::FewerFeatures {
                        component,
                        kept: point.features(self.design),
                    });
                }
                if starts.tied.contains(&component) {
                    solution.warnings.push(Warning::NotUnique { component });
                }
                solution.directions.push(direction(&search, &point));
                earlier.push_column(&point.u);
                points.push(point);
                self.design.component_found()?;
            }
            tick()?;
            solutions.push(solution);
        }
        Ok(solutions)
    }

    /// The next component, or `None` if it selects nothing.
    fn component(
        &self,
        search: &Search<'_, '_, T>,
        goal: &Goal,
        start: &Point<T>,
    ) -> Result<Option<Point<T>>> {
        let point = match goal {
            Goal::Lambda(lambda) if *lambda >= self.lambda_max => None,
            Goal::Lambda(lambda) => {
                let lambdas = vec![*lambda; self.design.views()];
                Some(starts::multistart(
                    search,
                    &lambdas,
                    start,
                    self.controls.restarts,
                )?)
            }
            Goal::Keep(limits) if limits.len() == 1 && self.effort != Effort::Thorough => {
                let features = limits[0].features;
                let slack = if self.effort == Effort::Rough {
                    features.div_ceil(SLACK)
                } else {
                    0
                };
                keep_by_secant(search, features, slack, self.lambda_max, start)?
            }
            Goal::Keep(limits) => keep(search, limits, self.lambda_max, start)?,
        };
        match point {
            Some(point) if !point.support.is_empty() => Ok(Some(point)),
            // An empty fit that has not converged is a failure of the Lasso solver, and says nothing of λ.
            Some(point) if !point.status.converged() => Err(Error::numerical("the Lasso solver")),
            _ => Ok(None),
        }
    }
}

/// `point` as loadings on all columns.
fn direction<T: Scalar>(search: &Search<'_, '_, T>, point: &Point<T>) -> Direction<T> {
    let design = search.design;
    let penalty = search.penalty(&point.lambdas);
    let mut v = vec![T::zero(); design.columns()];
    let mut l1_term = T::zero();
    for (&j, &value) in point.support.iter().zip(&point.values) {
        v[j] = value;
        l1_term += T::of(2.0) * penalty.threshold(design.view_of(j), j) * value.abs();
    }
    let mut direction = Direction::new(v, Scale::Penalized(l1_term), point.status);
    direction.lambdas.clone_from(&point.lambdas);
    direction.is_fixed_point = point.is_fixed_point;
    if search.controls.trace {
        direction.trace = point
            .trace
            .iter()
            .map(|&objective| objective + design.total())
            .collect();
    }
    direction
}
