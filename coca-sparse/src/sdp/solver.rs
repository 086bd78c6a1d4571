//! From data to the scaled problem, and from its solution to a sparse direction.

use coca_dense::internal::Pencil;
use coca_traits::internal::{
    Design, Direction, Grid, Scale, Solution, Solver, Tick, require, try_map, vector,
};
use coca_traits::{Error, Matrix, Parameter, Result, Scalar, Setting, Sparsity, Status, Warning};

use super::problem::{Problem, UNIT_ROUNDING, l1};
use super::relaxation::Optimum;
use super::splitting::{Selection, Splitting, Stopping};

/// The share of V's trace in its largest eigenvalue from which V counts as of rank one. It leaves
/// room for what the tolerance does not remove.
const RANK_ONE: f64 = 0.99;

/// The length that V's unit eigenvector must keep on the selected features for them to be believed.
const LEAST_SELECTED_LENGTH: f64 = 0.5;

/// The grid of k, in units of the least feasible k. It stays near 1, where few features are selected.
const GRID_BOUNDS: [f64; 4] = [1.5, 1.25, 1.12, 1.06];

/// The positive values of ρ in the grid. They are few, as each costs a path of relaxations.
const GRID_RHOS: usize = 4;

/// The relaxation, prepared for one design.
pub struct SdpSolver<'a, T> {
    design: Design<'a, T>,
    stopping: Stopping,
    pencil: Pencil<'a, T>,
    /// Σ over `unit`.
    sigma: Matrix<T>,
    /// The largest diagonal entry of Σ.
    unit: f64,
}

/// A setting to solve.
struct Task<'s> {
    /// Its place in the caller's list.
    index: usize,
    setting: &'s Setting,
    radius: f64,
}

impl<'a, T: Scalar> SdpSolver<'a, T> {
    pub fn new(design: &Design<'a, T>, stopping: Stopping) -> Result<Self> {
        let design = design.compressed()?;
        let pencil = Pencil::new(&design, 1)?;
        let sigma = design
            .linalg()
            .gram(design.gather(0..design.columns()).view());
        let unit = (0..sigma.rows())
            .map(|j| sigma[(j, j)])
            .fold(T::zero(), T::max);
        Ok(Self {
            design,
            stopping,
            pencil,
            sigma: sigma.scaled(unit.recip()),
            unit: unit.as_f64(),
        })
    }

    /// Solves each setting, and keeps what `finish` makes of it. An infeasible one is an error.
    pub fn run<R: Send>(
        &self,
        settings: &[Setting],
        tick: Tick<'_>,
        finish: impl Fn(Solution<T>, Optimum<T>) -> R + Sync,
    ) -> Result<Vec<R>> {
        let mut tasks = Vec::new();
        for (index, setting) in settings.iter().enumerate() {
            tasks.push(Task {
                index,
                setting,
                radius: self.radius(setting)?,
            });
        }
        // Each ρ is one path, from its loosest bound to its tightest.
        tasks.sort_by(|a, b| {
            a.setting
                .rho
                .total_cmp(&b.setting.rho)
                .then(b.radius.total_cmp(&a.radius))
        });
        let paths = tasks.chunk_by(|a, b| a.setting.rho == b.setting.rho);
        let solved = try_map(paths, |path| self.follow(path, tick, &finish))?;

        let mut results: Vec<_> = tasks.iter().zip(solved.into_iter().flatten()).collect();
        results.sort_by_key(|(task, _)| task.index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    /// Solves tasks of one ρ in turn, each from where the last ended.
    fn follow<R>(
        &self,
        path: &[Task<'_>],
        tick: Tick<'_>,
        finish: impl Fn(Solution<T>, Optimum<T>) -> R,
    ) -> Result<Vec<R>> {
        let unbounded = self.unbounded(path[0].setting)?;
        let problem = Problem {
            sigma: &self.sigma,
            m: self.objective(path[0].setting.rho),
        };
        let mut splitting = Splitting::new(&self.design, &problem, unbounded.clone());
        let mut results = Vec::new();
        for task in path {
            // At the two ends of the range of k the solution is known, and needs no iteration.
            let selection = if task.radius >= l1(&unbounded) {
                known(&problem, unbounded.clone())
            } else if task.radius <= 1.0 + UNIT_ROUNDING * T::epsilon().as_f64() {
                known(&problem, problem.vertex())
            } else {
                splitting.solve(task.radius, self.stopping)?
            };
            let (solution, optimum) = self.unscaled(&problem, task.setting, selection)?;
            tick()?;
            results.push(finish(solution, optimum));
        }
        Ok(results)
    }

    /// The least feasible k.
    fn least_bound(&self) -> f64 {
        self.unit.sqrt().recip()
    }

    /// k², in units of its least feasible value.
    fn radius(&self, setting: &Setting) -> Result<f64> {
        match setting.sparsity {
            Sparsity::Dense => Ok(f64::INFINITY),
            Sparsity::L1Bound(k) => {
                require(k >= 0.0, Parameter::Bound, "at least 0", k)?;
                let radius = k * k * self.unit;
                if radius < 1.0 - UNIT_ROUNDING * T::epsilon().as_f64() {
                    return Err(Error::infeasible(self.least_bound()));
                }
                Ok(radius)
            }
            ref other => Err(Error::invalid(
                Parameter::Sparsity,
                "a bound k in the SDP",
                format_args!("{other:?}"),
            )),
        }
    }

    /// The scaled V without a bound, which is vvᵀ for formulation 2's v.
    fn unbounded(&self, setting: &Setting) -> Result<Matrix<T>> {
        let v = self.pencil.at(setting)?.directions.swap_remove(0).v;
        Ok(Matrix::from_fn(v.len(), v.len(), |i, j| {
            T::of(v[i].as_f64() * v[j].as_f64() * self.unit)
        }))
    }

    /// M over `unit`². YᵀY is Σ times the number of other views within a view, and −Σ between views.
    fn objective(&self, rho: f64) -> Matrix<T> {
        let design = &self.design;
        let square = design.linalg().gram(self.sigma.view());
        Matrix::from_fn(square.rows(), square.rows(), |i, j| {
            let times = if design.view_of(i) == design.view_of(j) {
                design.views() as f64 - 1.0
            } else {
                -1.0
            };
            square[(i, j)] - T::of(rho / self.unit * times) * self.sigma[(i, j)]
        })
    }

    /// V's leading `eigenvector` on the `selected` features, scaled to vᵀΣv = 1.
    fn direction(&self, eigenvector: &[T], selected: &[bool]) -> Vec<T> {
        let masked = eigenvector
            .iter()
            .zip(selected)
            .map(|(&v, &selected)| if selected { v } else { T::zero() });
        let mut v: Vec<T> = masked.collect();
        if vector::norm(&v) < T::of(LEAST_SELECTED_LENGTH) {
            // Far from convergence the two iterates need not agree on the features.
            v = eigenvector.to_vec();
        }
        let variance = T::dot(&v, &self.sigma.view().times(&v));
        vector::scale(&mut v, variance.sqrt().recip());
        v
    }

    /// Takes the direction from V, and returns to the data's units.
    fn unscaled(
        &self,
        problem: &Problem<'_, T>,
        setting: &Setting,
        Selection {
            mut optimum,
            selected,
        }: Selection<T>,
    ) -> Result<(Solution<T>, Optimum<T>)> {
        let (values, vectors) = self.design.linalg().eigen(optimum.matrix.clone())?;
        optimum.rank_one_share =
            (values[0] / values.iter().map(|value| value.abs()).sum()).as_f64();
        optimum.matrix = optimum.matrix.scaled(T::of(self.unit.recip()));
        optimum.value *= self.unit;
        optimum.upper_bound *= self.unit;

        let mut v = self.direction(vectors.column(0), &selected);
        let eigenvalue = T::of(
            self.unit * problem.value(&Matrix::from_fn(v.len(), v.len(), |i, j| v[i] * v[j])),
        );
        vector::scale(&mut v, T::of(self.unit.sqrt().recip()));
        let scale = Scale::Own {
            eigenvalue,
            objective: (self.design.total() - eigenvalue) / T::of(2.0),
        };

        let mut solution = Solution::new(setting);
        solution
            .directions
            .push(Direction::new(v, scale, optimum.status));
        if optimum.rank_one_share < RANK_ONE {
            solution.warnings.push(Warning::NotRankOne {
                share: optimum.rank_one_share,
            });
        }
        Ok((solution, optimum))
    }
}

/// A `matrix` of rank one that is known to be optimal.
fn known<T: Scalar>(problem: &Problem<'_, T>, matrix: Matrix<T>) -> Selection<T> {
    let value = problem.value(&matrix);
    let selected = (0..matrix.rows())
        .map(|j| matrix[(j, j)] > T::zero())
        .collect();
    let optimum = Optimum {
        matrix,
        value,
        upper_bound: value,
        primal_residual: 0.0,
        dual_residual: 0.0,
        rank_one_share: 1.0,
        status: Status::EXACT,
    };
    Selection { optimum, selected }
}

impl<T: Scalar> Solver<T> for SdpSolver<'_, T> {
    /// No bound, and bounds from a little above the least feasible one.
    fn grid(&self) -> Result<Grid> {
        let bounds =
            GRID_BOUNDS.map(|times| Sparsity::L1Bound(Grid::rounded(times / self.unit.sqrt(), 3)));
        Ok(Grid {
            rhos: self.pencil.rho_grid(GRID_RHOS)?,
            levels: [Sparsity::Dense].into_iter().chain(bounds).collect(),
        })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        self.run(settings, tick, |solution, _| solution)
    }

    /// A fold's largest column can be shorter than its share of the full data's.
    fn nearest_feasible(&self, setting: Setting) -> Setting {
        match setting.sparsity {
            Sparsity::L1Bound(k) if k >= 0.0 => {
                Setting::new(setting.rho, Sparsity::L1Bound(k.max(self.least_bound())))
            }
            _ => setting,
        }
    }
}
