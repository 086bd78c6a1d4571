//! The exact route: factorisations where λ = 0, and else the alternation on a factor of the data.

use std::sync::OnceLock;

use coca_dense::internal::DenseSolver;
use coca_traits::internal::{Design, Direction, Grid, Solution, Solver, Tick, lazily, memory};
use coca_traits::{Error, Result, Scalar, Setting, Sparsity};

use crate::controls::Controls;
use crate::goal::Goal;
use crate::path::{Effort, Path, Starts};
use crate::penalty::data_lambda_max;
use crate::requests::{Request, Requests};

/// The shares of λ_max in the default grid. They are closest near 0, where the number of features changes fastest, and
/// end short of 1, where nothing is selected.
const SHARES: [f64; 10] = [0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85];

/// The grid's λ have this many significant digits, so that one can be typed in as it is printed.
const DIGITS: usize = 3;

/// Dense and sparse CoCA, prepared for one design.
pub struct ExactSolver<'a, T> {
    design: Design<'a, T>,
    controls: &'a Controls<T>,
    weights: Option<Vec<T>>,
    lambda_max: f64,
    /// Not needed when every component has a start.
    dense: OnceLock<Result<DenseSolver<'a, T>>>,
}

impl<'a, T: Scalar> ExactSolver<'a, T> {
    /// Compresses tall data.
    pub fn new(design: &Design<'a, T>, controls: &'a Controls<T>) -> Result<Self> {
        let weights = controls.weights.by_column(design)?;
        let lambda_max = data_lambda_max(design, design.squared_norms(), weights.as_deref());
        Ok(Self {
            design: design.compressed()?,
            controls,
            weights,
            lambda_max,
            dense: OnceLock::new(),
        })
    }

    fn dense(&self) -> Result<&DenseSolver<'a, T>> {
        let dense = lazily(&self.dense, || {
            DenseSolver::new(&self.design, self.design.components())
        });
        dense.as_ref().map_err(Error::clone)
    }

    /// Solves `requests` at one ρ. Components without `given` loadings start from the dense solution.
    fn path(
        &self,
        requests: &[Request<'_>],
        given: &[Direction<T>],
        tick: Tick<'_>,
    ) -> Result<Vec<Solution<T>>> {
        let components = self.design.components();
        let mut starts = Starts {
            given,
            dense_us: Vec::new(),
            tied: Vec::new(),
        };
        if given.len() < components {
            let rho = requests[0].setting.rho;
            starts.dense_us = self.dense()?.patterns(rho)?;
            starts.tied = self.dense()?.tied_by_rho(rho)?;
        }
        let path = Path {
            design: &self.design,
            controls: self.controls,
            components,
            weights: self.weights.as_deref(),
            lambda_max: self.lambda_max,
            effort: Effort::Thorough,
        };
        path.solve(requests, &starts, tick)
    }
}

impl<T: Scalar> Solver<T> for ExactSolver<'_, T> {
    fn grid(&self) -> Result<Grid> {
        let levels =
            SHARES.map(|share| Sparsity::Lambda(Grid::rounded(share * self.lambda_max, DIGITS)));
        Ok(Grid {
            rhos: self.dense()?.rho_grid()?,
            levels: levels.to_vec(),
        })
    }

    fn resume(&self, previous: &Solution<T>) -> Result<Solution<T>> {
        let setting = &previous.setting;
        let no_tick = &|| Ok(());
        let mut solutions = match Goal::new(setting, &self.design, self.lambda_max)? {
            Some(goal) => self.path(&[Request { setting, goal }], &previous.directions, no_tick)?,
            None => self
                .dense()?
                .solve(std::slice::from_ref(setting), no_tick)?,
        };
        Ok(solutions.swap_remove(0))
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        let requests = Requests::new(settings, &self.design, self.lambda_max)?;
        let given = self.controls.given_starts(&self.design);
        // Sparse fits without a start need the dense solver too. It is made here, before the threads ask for it.
        let needs_dense = !requests.dense.is_empty() || given.len() < self.design.components();
        let dense = if needs_dense {
            self.dense()?.solve(&requests.dense, tick)?
        } else {
            Vec::new()
        };
        let paths = memory::try_map_within(self.design.fit_bytes(), requests.paths(), |path| {
            self.path(path, &given, tick)
        })?;
        Ok(requests.in_order(dense, paths))
    }
}
