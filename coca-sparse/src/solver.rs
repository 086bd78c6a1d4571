//! CoCA at any list of settings: dense where λ = 0, and else one sparse component after another.

use std::sync::OnceLock;

use coca_dense::internal::DenseSolver;
use coca_traits::internal::{Design, Direction, Grid, Scale, Solution, Solver, Tick, lazily, memory};
use coca_traits::{Error, Matrix, Result, Scalar, Setting, Sparsity, Status, Warning};

use crate::controls::Controls;
use crate::goal::{Goal, total_features};
use crate::keep::keep;
use crate::penalty::data_lambda_max;
use crate::search::{Point, Search};
use crate::starts;

/// The shares of λ_max in the default grid. They are closest near 0, where the number of features changes fastest, and
/// end short of 1, where nothing is selected.
const SHARES: [f64; 10] = [0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85];

/// The grid's λ have this many significant digits, so that one can be typed in as it is printed.
const DIGITS: usize = 3;

/// Dense and sparse CoCA, prepared for one design.
pub struct CocaSolver<'a, T> {
    design: Design<'a, T>,
    controls: &'a Controls<T>,
    components: usize,
    weights: Option<Vec<T>>,
    lambda_max: f64,
    /// Not needed when every component has a start.
    dense: OnceLock<Result<DenseSolver<'a, T>>>,
}

/// A sparse fit that was asked for.
struct Request<'r> {
    /// Its place in the caller's list of settings.
    index: usize,
    setting: &'r Setting,
    goal: Goal,
}

impl<'a, T: Scalar> CocaSolver<'a, T> {
    /// Checks the controls, and compresses tall data.
    pub fn new(design: &Design<'a, T>, components: usize, controls: &'a Controls<T>) -> Result<Self> {
        controls.check(design)?;
        let weights = controls.weights.by_column(design)?;
        let lambda_max = data_lambda_max(design, design.squared_norms(), weights.as_deref());
        Ok(Self { design: design.compressed()?, controls, components, weights, lambda_max, dense: OnceLock::new() })
    }

    fn dense(&self) -> Result<&DenseSolver<'a, T>> {
        lazily(&self.dense, || DenseSolver::new(&self.design, self.components)).as_ref().map_err(Error::clone)
    }

    /// Solves `requests` at one ρ from the densest up, each starting where the last ended.
    fn path(&self, requests: &[Request<'_>], given: &[Direction<T>], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        let rho = requests[0].setting.rho;
        let dense_us = if given.len() < self.components { self.dense()?.patterns(rho)? } else { Vec::new() };
        // A component that starts from an arbitrary u ends at an arbitrary one of the local minima.
        let tied = if dense_us.is_empty() { Vec::new() } else { self.dense()?.tied_by_rho(rho)? };
        let mut points: Vec<Point<T>> = Vec::new();
        let mut solutions = Vec::new();
        for Request { setting, goal, .. } in requests {
            let mut solution = Solution::new(setting);
            let mut earlier = Matrix::zeros(self.design.rows(), 0);
            let mut last_fit = std::mem::take(&mut points).into_iter();
            for component in 0..self.components {
                let search = Search {
                    design: &self.design,
                    controls: self.controls,
                    weights: self.weights.as_deref(),
                    rho: T::of(rho),
                    earlier: &earlier,
                };
                let warm = last_fit.next().and_then(|point| starts::from_last_fit(&search, point));
                let start = match (warm, given.get(component)) {
                    (Some(point), _) => point,
                    (None, Some(loadings)) => starts::from_loadings(&search, loadings),
                    (None, None) => starts::from_dense_fit(&search, &dense_us),
                };
                let Some(point) = self.component(&search, goal, &start)? else {
                    let lambda_max = data_lambda_max(&self.design, &search.remaining_norms(), search.weights);
                    solution.warnings.push(Warning::EmptyComponent { component, lambda_max });
                    break;
                };
                if let Goal::Keep(limits) = goal
                    && point.features(&self.design) < total_features(limits)
                {
                    solution.warnings.push(Warning::FewerFeatures { component, kept: point.features(&self.design) });
                }
                if tied.contains(&component) {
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
    fn component(&self, search: &Search<'_, '_, T>, goal: &Goal, start: &Point<T>) -> Result<Option<Point<T>>> {
        let point = match goal {
            Goal::Lambda(lambda) if *lambda >= self.lambda_max => None,
            Goal::Lambda(lambda) => {
                let lambdas = vec![*lambda; self.design.views()];
                Some(starts::multistart(search, &lambdas, start, self.controls.restarts)?)
            }
            Goal::Keep(limits) => keep(search, limits, self.lambda_max, start)?,
        };
        match point {
            Some(point) if !point.support.is_empty() => Ok(Some(point)),
            // Zero that is not certified comes from the Lasso solver, and not from λ.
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
    if search.controls.trace {
        direction.trace = point.trace.iter().map(|&objective| objective + design.total()).collect();
    }
    direction
}

impl<T: Scalar> Solver<T> for CocaSolver<'_, T> {
    fn grid(&self) -> Result<Grid> {
        let levels = SHARES.map(|share| Sparsity::Lambda(Grid::rounded(share * self.lambda_max, DIGITS)));
        Ok(Grid { rhos: self.dense()?.rho_grid()?, levels: levels.to_vec() })
    }

    fn resume(&self, previous: &Solution<T>) -> Result<Solution<T>> {
        let setting = &previous.setting;
        let no_tick = &|| Ok(());
        let mut solutions = match Goal::new(setting, &self.design, self.lambda_max)? {
            Some(goal) => self.path(&[Request { index: 0, setting, goal }], &previous.directions, no_tick)?,
            None => self.dense()?.solve(std::slice::from_ref(setting), no_tick)?,
        };
        Ok(solutions.swap_remove(0))
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        let mut sparse = Vec::new();
        let mut dense = Vec::new();
        for (index, setting) in settings.iter().enumerate() {
            match Goal::new(setting, &self.design, self.lambda_max)? {
                Some(goal) => sparse.push(Request { index, setting, goal }),
                None => dense.push(index),
            }
        }
        let restricted = |v: &Vec<T>| {
            let mut v = self.design.restrict(v);
            v.resize(self.design.columns(), T::zero());
            Direction::new(v, Scale::Free, Status::EXACT)
        };
        let given: Vec<Direction<T>> = self.controls.starts.iter().map(restricted).collect();

        let mut solutions: Vec<(usize, Solution<T>)> = Vec::new();
        // Sparse fits without a start need the dense solver too. It is made here, before the threads ask for it.
        if !dense.is_empty() || given.len() < self.components {
            let settings: Vec<Setting> = dense.iter().map(|&index| settings[index].clone()).collect();
            solutions.extend(dense.into_iter().zip(self.dense()?.solve(&settings, tick)?));
        }

        // One path for each ρ, in parallel.
        sparse.sort_by(|a, b| a.setting.rho.total_cmp(&b.setting.rho).then(a.goal.rank().total_cmp(&b.goal.rank())));
        let by_rho = sparse.chunk_by(|a, b| a.setting.rho == b.setting.rho);
        let paths =
            memory::try_map_within(self.design.fit_bytes(), by_rho, |requests| self.path(requests, &given, tick))?;
        solutions.extend(sparse.iter().map(|request| request.index).zip(paths.into_iter().flatten()));

        solutions.sort_by_key(|&(index, _)| index);
        Ok(solutions.into_iter().map(|(_, solution)| solution).collect())
    }
}
