//! CoCA at any list of settings: dense where λ = 0, and else one sparse component after another.

use std::sync::{Arc, OnceLock};

use coca_dense::internal::DenseSolver;
use coca_traits::internal::{
    Design, Direction, Grid, Scale, Solution, Solver, Tick, lazily, require, require_non_negative, try_map, vector,
};
use coca_traits::{Error, Matrix, Result, Scalar, Setting, Sparsity, Status, Warning};

use crate::alternation::{Point, Search};
use crate::keep::{Limit, keep};
use crate::lasso::{DynLassoSolver, LassoSolver, Newton, default_tolerance};
use crate::penalty::{Weights, lambda_max};

/// How the alternation is run.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Controls<T> {
    pub(crate) lasso: Arc<dyn DynLassoSolver<T>>,
    pub weights: Weights,
    /// Loadings to start the first components from, over all features.
    pub starts: Vec<Vec<T>>,
    pub restarts: usize,
    pub seed: u64,
    pub tolerance: f64,
    pub max_iterations: usize,
    pub trace: bool,
}

impl<T: Scalar> Default for Controls<T> {
    fn default() -> Self {
        let (weights, starts, restarts, seed, trace) = Default::default();
        let (lasso, tolerance) = (Arc::new(Newton::new()), default_tolerance::<T>());
        Self { lasso, weights, starts, restarts, seed, tolerance, max_iterations: 5_000, trace }
    }
}

impl<T: Scalar> Controls<T> {
    /// Sets the Lasso solver.
    pub fn set_lasso(&mut self, solver: impl LassoSolver<T> + 'static) {
        self.lasso = Arc::new(solver);
    }

    /// λ_max of `design` under these weights.
    pub fn lambda_max(&self, design: &Design<'_, T>) -> Result<f64> {
        Ok(lambda_max(design.squared_norms(), self.weights.by_column(design)?.as_deref()))
    }

    fn check(&self, design: &Design<'_, T>) -> Result<()> {
        require(self.tolerance > 0.0 && self.tolerance < 1.0, "the tolerance", "between 0 and 1", self.tolerance)?;
        require(self.max_iterations > 0, "the limit of iterations", "at least 1", 0)?;
        self.starts.iter().try_for_each(|v| {
            Error::check_count("entries of a start", design.features().iter().sum(), v.len())?;
            require(vector::is_finite(v) && vector::max_abs(v) > T::zero(), "a start", "finite and not all zero", "not")
        })
    }
}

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

/// The shares of λ_max in the default grid.
const SHARES: [f64; 10] = [0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85];

/// A sparsity that has been checked against the data.
enum Goal {
    Lambda(f64),
    Keep(Vec<Limit>),
}

impl Goal {
    /// Increases with sparsity.
    fn rank(&self) -> f64 {
        match self {
            Self::Lambda(lambda) => *lambda,
            Self::Keep(limits) => -(limits.iter().map(|limit| limit.features).sum::<usize>() as f64),
        }
    }
}

impl<'a, T: Scalar> CocaSolver<'a, T> {
    /// Checks the controls, and compresses tall data.
    pub fn new(design: &Design<'a, T>, components: usize, controls: &'a Controls<T>) -> Result<Self> {
        controls.check(design)?;
        let weights = controls.weights.by_column(design)?;
        let lambda_max = lambda_max(design.squared_norms(), weights.as_deref());
        Ok(Self { design: design.compressed(), controls, components, weights, lambda_max, dense: OnceLock::new() })
    }

    fn dense(&self) -> Result<&DenseSolver<'a, T>> {
        lazily(&self.dense, || DenseSolver::new(&self.design, self.components)).as_ref().map_err(Error::clone)
    }

    /// What to search for, or `None` if the setting selects every feature.
    fn goal(&self, setting: &Setting) -> Result<Option<Goal>> {
        let design = &self.design;
        design.check_rho(setting.rho)?;
        let limits = |limits: Vec<(std::ops::Range<usize>, usize)>| {
            let available =
                |views: &std::ops::Range<usize>| views.clone().map(|view| design.span(view).len()).sum::<usize>();
            require(limits.iter().all(|limit| limit.1 > 0), "the number of features to keep", "at least 1", 0)?;
            let binding = limits.iter().any(|(views, features)| *features < available(views));
            let limits =
                limits.into_iter().map(|(views, features)| Limit { features: features.min(available(&views)), views });
            Ok(binding.then(|| Goal::Keep(limits.collect())))
        };
        let lambda = |name, value: f64, unit: f64| {
            require_non_negative(name, value).map(|()| (value > 0.0).then_some(Goal::Lambda(value * unit)))
        };
        let goal = match &setting.sparsity {
            Sparsity::Dense => None,
            Sparsity::Lambda(value) => lambda("lambda", *value, 1.0)?,
            Sparsity::Share(value) => lambda("the share of lambda_max", *value, self.lambda_max)?,
            Sparsity::Keep(count) => limits(vec![(0..design.views(), *count)])?,
            Sparsity::KeepPerView(counts) => {
                Error::check_count("numbers of features to keep", design.views(), counts.len())?;
                limits(counts.iter().enumerate().map(|(view, &count)| (view..view + 1, count)).collect())?
            }
            other => return Err(Error::invalid("the sparsity", "one that CoCA has", format_args!("{other:?}"))),
        };
        require(goal.is_none() || setting.rho.is_finite(), "rho", "finite in a sparse fit", setting.rho)?;
        Ok(goal)
    }

    /// Solves goals at one ρ from the densest up, each starting where the last ended.
    fn walk(
        &self,
        goals: &[(usize, &Setting, Goal)],
        starts: &[Direction<T>],
        tick: Tick<'_>,
    ) -> Result<Vec<(usize, Solution<T>)>> {
        let (design, rho) = (&self.design, goals[0].1.rho);
        let patterns = if starts.len() < self.components { self.dense()?.patterns(rho)? } else { Vec::new() };
        let mut previous: Vec<Point<T>> = Vec::new();
        let solve = |(index, setting, goal): &(usize, &Setting, Goal)| {
            let mut solution = Solution::new(setting);
            let (mut earlier, mut warm) = (Matrix::zeros(design.rows(), 0), std::mem::take(&mut previous).into_iter());
            for component in 0..self.components {
                let (controls, weights) = (self.controls, self.weights.as_deref());
                let search = Search { design, controls, weights, rho: T::of(rho), earlier: &earlier };
                let start = match (warm.next().and_then(|point| search.resumed(point)), starts.get(component)) {
                    (Some(point), _) => point,
                    (None, Some(start)) => search.start_at(start),
                    (None, None) => search.dense_start(&patterns),
                };
                let Some(point) = self.component(&search, goal, &start)? else {
                    let lambda_max = lambda_max(&search.remaining_norms(), weights);
                    solution.warnings.push(Warning::EmptyComponent { component, lambda_max });
                    break;
                };
                self.report(&mut solution, &search, goal, &point);
                earlier.push_column(&point.u);
                previous.push(point);
            }
            tick().map(|()| (*index, solution))
        };
        goals.iter().map(solve).collect()
    }

    fn component(&self, search: &Search<'_, '_, T>, goal: &Goal, start: &Point<T>) -> Result<Option<Point<T>>> {
        let point = match goal {
            Goal::Lambda(lambda) if *lambda >= self.lambda_max => None,
            Goal::Lambda(lambda) => {
                Some(search.descend(&vec![*lambda; self.design.views()], start, self.controls.restarts))
            }
            Goal::Keep(limits) => keep(search, limits, self.lambda_max, start),
        };
        match point {
            Some(point) if !point.support.is_empty() => Ok(Some(point)),
            // Zero that is not certified comes from the Lasso solver, and not from λ.
            Some(point) if !point.status.converged() => Err(Error::numerical("the Lasso solver")),
            _ => Ok(None),
        }
    }

    fn report(&self, solution: &mut Solution<T>, search: &Search<'_, '_, T>, goal: &Goal, point: &Point<T>) {
        let (design, component, penalty) = (&self.design, solution.directions.len(), search.penalty(&point.lambdas));
        let (mut v, mut l1) = (vec![T::zero(); design.columns()], T::zero());
        for (&j, &value) in point.support.iter().zip(&point.values) {
            v[j] = value;
            l1 += T::of(2.0) * penalty.threshold(design.view_of(j), j) * value.abs();
        }
        if let Goal::Keep(_) = goal
            && (point.support.len() as f64) < -goal.rank()
        {
            solution.warnings.push(Warning::FewerFeatures { component, kept: point.support.len() });
        }
        let trace =
            point.trace.iter().filter(|_| self.controls.trace).map(|&objective| objective + design.total()).collect();
        let direction = Direction {
            lambdas: point.lambdas.clone(),
            trace,
            ..Direction::new(v, Scale::Penalized(l1), point.status)
        };
        solution.directions.push(direction);
    }
}

impl<T: Scalar> Solver<T> for CocaSolver<'_, T> {
    fn grid(&self) -> Result<Grid> {
        let levels = SHARES.map(|share| Sparsity::Lambda(Grid::rounded(share * self.lambda_max, 3)));
        Ok(Grid { rhos: self.dense()?.rho_grid()?, levels: levels.to_vec() })
    }

    fn resume(&self, previous: &Solution<T>) -> Result<Solution<T>> {
        Ok(match self.goal(&previous.setting)? {
            Some(goal) => {
                self.walk(&[(0, &previous.setting, goal)], &previous.directions, &|| Ok(()))?.swap_remove(0).1
            }
            None => self.dense()?.solve(std::slice::from_ref(&previous.setting), &|| Ok(()))?.swap_remove(0),
        })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        let (mut dense, mut sparse) = ((Vec::new(), Vec::new()), Vec::new());
        for (index, setting) in settings.iter().enumerate() {
            match self.goal(setting)? {
                Some(goal) => sparse.push((index, setting, goal)),
                None => dense.extend([(index, setting.clone())]),
            }
        }
        let start = |v: &Vec<T>| Direction::new(self.design.restrict(v), Scale::Free, Status::EXACT);
        let starts: Vec<_> = self.controls.starts.iter().map(start).collect();
        let mut solutions = Vec::new();
        // Reduced here, once, before the threads ask for it.
        if !dense.0.is_empty() || starts.len() < self.components {
            solutions.extend(dense.0.into_iter().zip(self.dense()?.solve(&dense.1, tick)?));
        }
        sparse.sort_by(|a, b| a.1.rho.total_cmp(&b.1.rho).then(a.2.rank().total_cmp(&b.2.rank())));
        let paths = try_map(sparse.chunk_by(|a, b| a.1.rho == b.1.rho), |path| self.walk(path, &starts, tick))?;
        solutions.extend(paths.into_iter().flatten());
        solutions.sort_by_key(|&(index, _)| index);
        Ok(solutions.into_iter().map(|(_, solution)| solution).collect())
    }
}
