//! The dense solver: one reduction, then one small eigenproblem for each ρ.

use std::sync::OnceLock;

use coca_traits::internal::{Design, Direction, Grid, Scale, Solution, Tick, memory, vector};
use coca_traits::{Error, Result, Scalar, Setting, Status, Warning};

use crate::agreement::Agreement;
use crate::lanczos::Eigenpair;
use crate::reduction::{Form, Reduction, reduced_shapes, scores};
use crate::ridge::Ridge;
use crate::spectrum::{Mode, Spectrum};

/// The grid starts where ρ first matters: at this many times 1/‖Y‖₂².
const GRID_START: f64 = 0.1;

/// It ends where ρ outweighs the variance of even a single average column this many times.
const GRID_END: f64 = 100.0;

/// The positive values of ρ in the grid.
const GRID_SIZE: usize = 10;

/// The relative gap, in units of ε, above which an eigenvector is right to a percent: enough for a start.
const TIES_POSSIBLE: f64 = 100.0;

/// Dense CoCA, prepared for one design.
pub struct DenseSolver<'a, T> {
    reduction: Reduction<'a, T>,
    agreement: OnceLock<Agreement<T>>,
    components: usize,
}

impl<'a, T: Scalar> DenseSolver<'a, T> {
    /// Reduces the design, and checks that it has `components` dimensions.
    pub fn new(design: &Design<'a, T>, components: usize) -> Result<Self> {
        let ridges = reduced_shapes(design)
            .into_iter()
            .map(Ridge::<T>::bytes)
            .sum();
        let reduction = Reduction::new(design, ridges)?;
        reduction.check_rank(components)?;
        Ok(Self {
            reduction,
            agreement: OnceLock::new(),
            components,
        })
    }

    /// The u of each component, over the rows of the compressed design, without the cost of its v.
    pub fn patterns(&self, rho: f64) -> Result<Vec<Vec<T>>> {
        Ok(self
            .modes(rho, false)?
            .into_iter()
            .map(|mode| mode.u)
            .collect())
    }

    /// The components whose [`patterns`](Self::patterns) are left to rounding errors by a huge ρ.
    ///
    /// Scores that disagree equally are told apart by their variance, with relative gaps of about
    /// 1/(ρ‖X‖²). Until those near ε there are none, and finding that out costs nothing.
    pub fn tied_by_rho(&self, rho: f64) -> Result<Vec<usize>> {
        let gap = (rho * self.reduction.design.total().as_f64()).recip();
        if gap > TIES_POSSIBLE * T::epsilon().as_f64() {
            return Ok(Vec::new());
        }
        let modes = self.modes(rho, true)?;
        Ok((0..modes.len()).filter(|&k| !modes[k].unique).collect())
    }

    /// The first `count` eigenvalues of `form`, each with the scores Xⱼvⱼ of its eigenvector.
    pub fn eigenscores(&self, form: Form, count: usize) -> Result<Vec<(T, Vec<Vec<T>>)>> {
        let pairs = self.reduction.eigenpairs(form, count)?;
        Ok(pairs
            .into_iter()
            .map(|pair| (pair.value, scores(&self.reduction.views, &pair.vector)))
            .collect())
    }

    /// Values of ρ from nearly PCA to nearly CCA.
    pub fn rho_grid(&self) -> Result<Vec<f64>> {
        let design = &self.reduction.design;
        let largest = self.reduction.eigenpairs(Form::Disagreement, 1)?[0]
            .value
            .as_f64();
        let average_column =
            (design.views() - 1) as f64 * design.total().as_f64() / design.columns() as f64;
        Ok(Grid::rhos_between(
            GRID_START / largest,
            GRID_END / average_column,
            GRID_SIZE,
        ))
    }

    fn modes(&self, rho: f64, check_ties: bool) -> Result<Vec<Mode<T>>> {
        self.reduction.design.check_rho(rho)?;
        Spectrum::new(&self.reduction, &self.agreement, T::of(rho))?
            .modes(self.components, check_ties)
    }

    /// The eigenvalue and the v of each component at a finite ρ, without a search for ties.
    pub(crate) fn eigenpairs(&self, rho: f64) -> Result<Vec<Eigenpair<T>>> {
        let modes = self.modes(rho, false)?;
        let lifted = self.reduction.lift(
            &modes
                .iter()
                .map(|mode| mode.w.as_slice())
                .collect::<Vec<_>>(),
        );
        let pair = |(mode, vector): (&Mode<T>, Vec<T>)| match mode.scale {
            Scale::Eigenvalue(value) => Ok(Eigenpair { value, vector }),
            _ => Err(Error::numerical("the fit")),
        };
        modes.iter().zip(lifted).map(pair).collect()
    }

    /// One solution for each setting, whose sparsity is not looked at.
    pub fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        let paths =
            memory::try_map_within(self.reduction.design.fit_bytes(), settings, |setting| {
                self.reduction.design.checkpoint()?;
                let modes = self.modes(setting.rho, true)?;
                tick()?;
                Ok(modes)
            })?;
        // All are lifted together, so that wide data is read once.
        let reduced: Vec<_> = paths
            .iter()
            .flatten()
            .map(|mode| mode.w.as_slice())
            .collect();
        let mut lifted = self.reduction.lift(&reduced).into_iter();
        Ok(settings
            .iter()
            .zip(&paths)
            .map(|(setting, modes)| solution(setting, modes, &mut lifted))
            .collect())
    }
}

/// The solution that has `modes`, each with the next v of `lifted`.
fn solution<T: Scalar>(
    setting: &Setting,
    modes: &[Mode<T>],
    lifted: impl Iterator<Item = Vec<T>>,
) -> Solution<T> {
    let mut solution = Solution::new(setting);
    for (component, (mode, mut v)) in modes.iter().zip(lifted).enumerate() {
        if mode.scale == Scale::Vanishing {
            vector::normalize(&mut v);
        } else if setting.rho.is_infinite() {
            solution
                .warnings
                .push(Warning::PerfectAgreement { component });
        }
        if !mode.unique {
            solution.warnings.push(Warning::NotUnique { component });
        }
        solution
            .directions
            .push(Direction::new(v, mode.scale, Status::EXACT));
    }
    solution
}
