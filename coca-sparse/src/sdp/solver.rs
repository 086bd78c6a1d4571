//! From data to the scaled problem, and from its solution to a sparse direction.

use coca_dense::internal::Pencil;
use coca_traits::internal::{Design, Direction, Grid, Scale, Solution, Solver, Tick, require, try_map, vector};
use coca_traits::{Error, Matrix, Result, Scalar, Setting, Sparsity, Status, Warning};

use super::splitting::{Splitting, l1};
use super::{Optimum, Sdp};

pub struct SdpSolver<'a, T> {
    sdp: &'a Sdp<T>,
    design: Design<'a, T>,
    pencil: Pencil<'a, T>,
    /// Σ over `unit`, its largest diagonal entry.
    sigma: Matrix<T>,
    unit: f64,
}

impl<'a, T: Scalar> SdpSolver<'a, T> {
    pub fn new(sdp: &'a Sdp<T>, design: &Design<'a, T>) -> Result<Self> {
        if design.columns() > Sdp::<T>::MAX_FEATURES {
            return Err(Error::too_large(design.columns(), Sdp::<T>::MAX_FEATURES));
        }
        require(sdp.options.components == 1, "the number of components", "1 in the SDP", sdp.options.components)?;
        require(sdp.tolerance > 0.0 && sdp.tolerance < 1.0, "the tolerance", "between 0 and 1", sdp.tolerance)?;
        require(sdp.max_iterations > 0, "the limit of iterations", "at least 1", 0)?;
        let design = design.compressed();
        let sigma = design.linalg().gram(design.gather(0..design.columns()).view());
        let unit = (0..sigma.rows()).map(|j| sigma[(j, j)]).fold(T::zero(), T::max);
        Ok(Self {
            sdp,
            pencil: Pencil::new(&design, 1)?,
            sigma: sigma.scaled(unit.recip()),
            unit: unit.as_f64(),
            design,
        })
    }

    /// k², in units of its least feasible value.
    fn radius(&self, setting: &Setting) -> Result<f64> {
        match setting.sparsity {
            Sparsity::Dense => Ok(f64::INFINITY),
            Sparsity::L1Bound(k) => require(k >= 0.0, "the bound k", "at least 0", k).map(|()| k * k * self.unit),
            ref other => Err(Error::invalid("the sparsity", "a bound k in the SDP", format_args!("{other:?}"))),
        }
    }

    /// Solves each setting, and keeps what `finish` makes of it. An infeasible one is an error.
    pub fn run<R: Send>(
        &self,
        settings: &[Setting],
        tick: Tick<'_>,
        finish: impl Fn(Solution<T>, Optimum<T>) -> R + Sync,
    ) -> Result<Vec<R>> {
        let mut order = try_map(settings.iter().enumerate(), |(index, setting)| match self.radius(setting)? {
            radius if self.is_feasible(radius) => Ok((index, setting, radius)),
            _ => Err(Error::infeasible(self.unit.sqrt().recip())),
        })?;
        order.sort_by(|a, b| a.1.rho.total_cmp(&b.1.rho).then(b.2.total_cmp(&a.2)));
        let paths = try_map(order.chunk_by(|a, b| a.1.rho == b.1.rho), |path| {
            let (loosest, m) = (self.pencil.at(path[0].1)?.directions.swap_remove(0).v, self.objective(path[0].1.rho));
            let scaled = |i: usize, j: usize| T::of(loosest[i].as_f64() * loosest[j].as_f64() * self.unit);
            let free = Matrix::from_fn(loosest.len(), loosest.len(), scaled);
            let ceiling = T::dot(m.data(), free.data()).as_f64();
            let mut splitting = Splitting::new(self.design.linalg(), &self.sigma, m, free.clone(), ceiling);
            let solve = |&(index, setting, radius): &(usize, &Setting, f64)| {
                let (optimum, selected) = self.optimum(&mut splitting, &free, radius)?;
                let (solution, optimum) = self.unscaled(&splitting, setting, optimum, &selected)?;
                tick().map(|()| (index, finish(solution, optimum)))
            };
            path.iter().map(solve).collect::<Result<Vec<_>>>()
        })?;
        let mut results: Vec<_> = paths.into_iter().flatten().collect();
        results.sort_by_key(|&(index, _)| index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    fn is_feasible(&self, radius: f64) -> bool {
        radius >= 1.0 - 64.0 * T::epsilon().as_f64()
    }

    /// M over `unit`². YᵀY is M − 1 times Σ within a view, and −Σ between views.
    fn objective(&self, rho: f64) -> Matrix<T> {
        let (design, square) = (&self.design, self.design.linalg().gram(self.sigma.view()));
        Matrix::from_fn(square.rows(), square.rows(), |i, j| {
            let times = if design.view_of(i) == design.view_of(j) { design.views() as f64 - 1.0 } else { -1.0 };
            square[(i, j)] - T::of(rho / self.unit * times) * self.sigma[(i, j)]
        })
    }

    /// At the two ends of the range of k the solution is known, and needs no iteration.
    fn optimum(
        &self,
        splitting: &mut Splitting<'_, T>,
        free: &Matrix<T>,
        radius: f64,
    ) -> Result<(Optimum<T>, Vec<bool>)> {
        let matrix = match radius {
            _ if radius >= l1(free) => free.clone(),
            _ if radius <= 1.0 + 64.0 * T::epsilon().as_f64() => splitting.vertex(),
            _ => return splitting.solve(radius, self.sdp.tolerance, self.sdp.max_iterations),
        };
        let (value, selected) =
            (splitting.value(&matrix), (0..matrix.rows()).map(|j| matrix[(j, j)] > T::zero()).collect());
        Ok((
            Optimum {
                matrix,
                value,
                upper_bound: value,
                residuals: [0.0; 2],
                rank_one_share: 1.0,
                status: Status::EXACT,
            },
            selected,
        ))
    }

    /// Takes the direction from V, and returns to the data's units.
    fn unscaled(
        &self,
        splitting: &Splitting<'_, T>,
        setting: &Setting,
        mut optimum: Optimum<T>,
        selected: &[bool],
    ) -> Result<(Solution<T>, Optimum<T>)> {
        let (values, vectors) = self.design.linalg().eigen(optimum.matrix.clone())?;
        let mut v: Vec<T> = vectors
            .column(0)
            .iter()
            .zip(selected)
            .map(|(&v, &selected)| if selected { v } else { T::zero() })
            .collect();
        if vector::norm(&v) < T::of(0.5) {
            // Far from convergence the two iterates need not agree on the features.
            v = vectors.column(0).to_vec();
        }
        let variance = T::dot(&v, &self.sigma.view().times(&v));
        vector::scale(&mut v, variance.sqrt().recip());
        let eigenvalue = T::of(self.unit * splitting.value(&Matrix::from_fn(v.len(), v.len(), |i, j| v[i] * v[j])));
        vector::scale(&mut v, T::of(self.unit.sqrt().recip()));

        optimum.rank_one_share = (values[0] / values.iter().map(|value| value.abs()).sum()).as_f64();
        optimum.matrix = optimum.matrix.scaled(T::of(self.unit.recip()));
        (optimum.value, optimum.upper_bound) = (optimum.value * self.unit, optimum.upper_bound * self.unit);
        let scale = Scale::Own { eigenvalue, objective: (self.design.total() - eigenvalue) / T::of(2.0) };
        let mut solution =
            Solution { directions: vec![Direction::new(v, scale, optimum.status)], ..Solution::new(setting) };
        if optimum.rank_one_share < 0.99 {
            solution.warnings.push(Warning::NotRankOne { share: optimum.rank_one_share });
        }
        Ok((solution, optimum))
    }
}

impl<T: Scalar> Solver<T> for SdpSolver<'_, T> {
    /// No bound, and bounds from a little above the least feasible one.
    fn grid(&self) -> Result<Grid> {
        let bounds = [1.5, 1.25, 1.12, 1.06].map(|times| Sparsity::L1Bound(Grid::rounded(times / self.unit.sqrt(), 3)));
        Ok(Grid { rhos: self.pencil.rho_grid(4)?, levels: [Sparsity::Dense].into_iter().chain(bounds).collect() })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        self.run(settings, tick, |solution, _| solution)
    }

    /// A fold's largest column can be shorter than its share of the full data's.
    fn nearest_feasible(&self, setting: Setting) -> Setting {
        match setting.sparsity {
            Sparsity::L1Bound(k) if k >= 0.0 => {
                Setting::new(setting.rho, Sparsity::L1Bound(k.max(self.unit.sqrt().recip())))
            }
            _ => setting,
        }
    }
}
