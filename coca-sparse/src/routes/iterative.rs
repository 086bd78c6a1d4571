//! The iterative route: Davidson's method where λ = 0, and else column generation. Both read the data only in passes.

use coca_dense::internal::{Davidson, Limits};
use coca_traits::internal::{Design, Direction, Grid, Solution, Solver, Tick, memory};
use coca_traits::{Result, Scalar, Setting, Sparsity};

use super::column_generation::{ColumnGeneration, Seed};
use crate::controls::Controls;
use crate::path::{Effort, Path};
use crate::penalty::data_lambda_max;
use crate::requests::{Request, Requests};

/// The default values of ρσ₁². Beyond them the passes grow many, and the components of wide data overfit.
const RELATIVE_RHOS: [f64; 6] = [0.0, 1.0, 3.0, 10.0, 30.0, 100.0];

/// The default numbers of features, besides all. Unlike shares of λ_max, they bound the work of a fit.
const COUNTS: [usize; 3] = [300, 100, 30];

/// The residual at which a dense solution is a good start for a sparse fit, or gives σ₁² to two digits.
const ROUGH: f64 = 1e-2;

/// Dense and sparse CoCA, prepared for one design.
pub struct IterativeSolver<'a, T> {
    design: Design<'a, T>,
    controls: &'a Controls<T>,
    limits: Limits,
    weights: Option<Vec<T>>,
    lambda_max: f64,
}

impl<'a, T: Scalar> IterativeSolver<'a, T> {
    pub fn new(design: &Design<'a, T>, controls: &'a Controls<T>, limits: Limits) -> Result<Self> {
        let weights = controls.weights.by_column(design)?;
        let lambda_max = data_lambda_max(design, design.squared_norms(), weights.as_deref());
        Ok(Self {
            design: design.clone(),
            controls,
            limits,
            weights,
            lambda_max,
        })
    }

    fn davidson(&self) -> Davidson<'_, 'a, T> {
        Davidson {
            design: &self.design,
            components: self.design.components(),
            limits: self.limits,
            progress: 1.0,
        }
    }

    /// Davidson's method, stopping early.
    fn rough(&self) -> Davidson<'_, 'a, T> {
        Davidson {
            limits: Limits {
                tolerance: ROUGH,
                ..self.limits
            },
            progress: 0.3,
            ..self.davidson()
        }
    }

    fn generation(&self) -> ColumnGeneration<'_, 'a, T> {
        ColumnGeneration(Path {
            design: &self.design,
            controls: self.controls,
            components: self.design.components(),
            weights: self.weights.as_deref(),
            lambda_max: self.lambda_max,
            effort: Effort::Rough,
        })
    }

    /// The dense loadings at the ρ of each path. Where they are not among those `solved`, they are rough.
    fn dense_starts(
        &self,
        requests: &Requests<'_>,
        solved: &[Solution<T>],
    ) -> Result<Vec<Vec<Direction<T>>>> {
        let settings = requests
            .paths()
            .map(|path| Setting::new(path[0].setting.rho, Sparsity::Dense));
        let find = |among: &[Solution<T>], rho: f64| {
            among
                .iter()
                .find(|solution| solution.setting.rho == rho)
                .map(|solution| solution.directions.clone())
        };
        let unsolved: Vec<Setting> = settings
            .clone()
            .filter(|setting| find(solved, setting.rho).is_none())
            .collect();
        let rough = self.rough().solve(&unsolved, &[], &|| Ok(()))?;
        Ok(settings
            .filter_map(|setting| find(solved, setting.rho).or_else(|| find(&rough, setting.rho)))
            .collect())
    }

    /// Solves `requests` at one ρ from the densest up, each starting where the last ended.
    fn path(
        &self,
        requests: &[Request<'_>],
        dense: &[Direction<T>],
        given: &[Direction<T>],
        tick: Tick<'_>,
    ) -> Result<Vec<Solution<T>>> {
        let generation = self.generation();
        let mut seed = Seed::new(&self.design, dense, given, requests[0].setting.rho)?;
        let mut solutions = Vec::new();
        for request in requests {
            solutions.push(generation.solve(request, dense, &mut seed)?);
            tick()?;
        }
        Ok(solutions)
    }
}

impl<T: Scalar> Solver<T> for IterativeSolver<'_, T> {
    fn grid(&self) -> Result<Grid> {
        let top_variance = Davidson {
            components: 1,
            progress: 0.0,
            ..self.rough()
        }
        .top_variance()?;
        let rhos = RELATIVE_RHOS
            .map(|relative_rho| Grid::rounded(relative_rho / top_variance, 2))
            .to_vec();
        let counts = COUNTS
            .into_iter()
            .filter(|&count| count < self.design.data_columns());
        Ok(Grid {
            rhos,
            levels: std::iter::once(Sparsity::Lambda(0.0))
                .chain(counts.map(Sparsity::Keep))
                .collect(),
        })
    }

    fn is_iterative(&self) -> bool {
        true
    }

    fn resume(&self, previous: &Solution<T>) -> Result<Solution<T>> {
        let settings = std::slice::from_ref(&previous.setting);
        let requests = Requests::new(settings, &self.design, self.lambda_max)?;
        let no_tick = &|| Ok(());
        let mut solutions = match requests.paths().next() {
            None => {
                let guesses: Vec<&[T]> = previous
                    .directions
                    .iter()
                    .map(|direction| direction.v.as_slice())
                    .collect();
                self.davidson().solve(settings, &guesses, no_tick)?
            }
            Some(path) if previous.directions.len() == self.design.components() => {
                self.path(path, &[], &previous.directions, no_tick)?
            }
            Some(path) => self.path(
                path,
                &self.dense_starts(&requests, &[])?[0],
                &previous.directions,
                no_tick,
            )?,
        };
        Ok(solutions.swap_remove(0))
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        let requests = Requests::new(settings, &self.design, self.lambda_max)?;
        requests
            .paths()
            .flatten()
            .try_for_each(|request| self.generation().check_goal(&request.goal))?;
        let given = self.controls.given_starts(&self.design);
        let dense = self.davidson().solve(&requests.dense, &[], tick)?;
        let starts = requests.paths().zip(self.dense_starts(&requests, &dense)?);
        let paths =
            memory::try_map_within(self.design.iterative_bytes(), starts, |(path, dense)| {
                self.path(path, &dense, &given, tick)
            })?;
        Ok(requests.in_order(dense, paths))
    }
}
