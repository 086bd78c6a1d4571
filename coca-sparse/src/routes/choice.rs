//! Which route a design takes.

use std::sync::OnceLock;

use coca_dense::internal::{Davidson, Limits};
use coca_traits::internal::{Design, Grid, Solution, Solver, Tick, lazily};
use coca_traits::{Error, Result, Route, Scalar, Setting};

use super::exact::ExactSolver;
use super::iterative::IterativeSolver;
use crate::controls::Controls;

/// The passes that a fit is expected to take.
const USUAL_PASSES: f64 = 30.0;

/// Exact work up to this is done whatever the passes would cost: a few hundredths of a second for sparse data, and for dense
/// data, where passes gain less, about two seconds.
const NEGLIGIBLE_IF_SPARSE: f64 = 1e9;
const NEGLIGIBLE_IF_DENSE: f64 = 6e10;

/// The solver for `design`, on the route that the `controls` ask for.
pub fn solver<'a, T: Scalar>(
    design: &Design<'a, T>,
    controls: &'a Controls<T>,
) -> Result<Box<dyn Solver<T> + 'a>> {
    controls.check(design)?;
    if !is_iterative(design, controls.route) {
        return Ok(Box::new(ExactSolver::new(design, controls)?));
    }
    if controls.route == Route::Iterative || !design.affords_exact_fit() {
        return Ok(Box::new(IterativeSolver::new(
            design,
            controls,
            controls.limits,
        )?));
    }
    // Giving up once the passes have cost as much as the exact fit at most doubles the cost of the better route.
    let passes = controls
        .limits
        .passes
        .min((design.exact_work() / design.pass_work()) as usize);
    let iterative = IterativeSolver::new(
        design,
        controls,
        Limits {
            passes,
            ..controls.limits
        },
    )?;
    Ok(Box::new(IterativeThenExact {
        iterative,
        exact: OnceLock::new(),
        design: design.clone(),
        controls,
    }))
}

/// σ₁², the largest squared singular value of any view.
pub fn top_variance<T: Scalar>(design: &Design<'_, T>, controls: &Controls<T>) -> Result<f64> {
    controls.check(design)?;
    if !is_iterative(design, controls.route) {
        return design.top_variance();
    }
    // An eigenvalue has twice the digits of its residual, less those of its gap.
    let limits = Limits {
        tolerance: controls.limits.tolerance.powf(2.0 / 3.0),
        ..controls.limits
    };
    let of_view = |view: usize| {
        Davidson {
            design: &design.only(view),
            components: 1,
            limits,
            progress: 0.0,
        }
        .top_variance()
    };
    (0..design.views()).try_fold(0.0, |top: f64, view| Ok(top.max(of_view(view)?)))
}

fn is_iterative<T: Scalar>(design: &Design<'_, T>, route: Route) -> bool {
    let negligible = if design.is_sparse() {
        NEGLIGIBLE_IF_SPARSE
    } else {
        NEGLIGIBLE_IF_DENSE
    };
    let exact = design.exact_work();
    match route {
        Route::Exact => false,
        Route::Iterative => true,
        _ => {
            exact > negligible
                && (exact > USUAL_PASSES * design.pass_work() || !design.affords_exact_fit())
        }
    }
}

/// The iterative route, with the exact one for what that cannot solve.
struct IterativeThenExact<'a, T> {
    iterative: IterativeSolver<'a, T>,
    exact: OnceLock<Result<ExactSolver<'a, T>>>,
    design: Design<'a, T>,
    controls: &'a Controls<T>,
}

impl<'a, T: Scalar> IterativeThenExact<'a, T> {
    fn exact(&self) -> Result<&ExactSolver<'a, T>> {
        lazily(&self.exact, || {
            ExactSolver::new(&self.design, self.controls)
        })
        .as_ref()
        .map_err(Error::clone)
    }
}

/// Whether the iterative route left a dense fit unconverged. A sparse one would fare no better on the other route.
fn fell_short<T>(solution: &Solution<T>) -> bool {
    solution
        .directions
        .iter()
        .any(|direction| direction.lambdas.is_empty() && !direction.status.converged())
}

/// Whether `error` may come from a limit of the iterative route, which the exact route does not have.
fn is_of_route(error: &Error) -> bool {
    use coca_traits::Parameter::{Rho, Route, Sparsity};
    matches!(
        error,
        Error::TooManyComponents { .. }
            | Error::Numerical { .. }
            | Error::InvalidParameter {
                parameter: Rho | Route | Sparsity,
                ..
            }
    )
}

impl<T: Scalar> Solver<T> for IterativeThenExact<'_, T> {
    fn grid(&self) -> Result<Grid> {
        match self.iterative.grid() {
            Err(error) if is_of_route(&error) => self.exact()?.grid(),
            grid => grid,
        }
    }

    fn is_iterative(&self) -> bool {
        true
    }

    fn resume(&self, previous: &Solution<T>) -> Result<Solution<T>> {
        match self.iterative.resume(previous) {
            Err(error) if is_of_route(&error) => self.exact()?.resume(previous),
            Ok(solution) if fell_short(&solution) => self.exact()?.resume(previous),
            other => other,
        }
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        // Settings that are solved again have been counted.
        let no_tick = &|| self.design.checkpoint();
        let mut solutions = match self.iterative.solve(settings, tick) {
            Err(error) if is_of_route(&error) => return self.exact()?.solve(settings, tick),
            other => other?,
        };
        let short: Vec<&mut Solution<T>> = solutions
            .iter_mut()
            .filter(|solution| fell_short(solution))
            .collect();
        if !short.is_empty() {
            let settings: Vec<Setting> = short
                .iter()
                .map(|solution| solution.setting.clone())
                .collect();
            short
                .into_iter()
                .zip(self.exact()?.solve(&settings, no_tick)?)
                .for_each(|(old, new)| *old = new);
        }
        Ok(solutions)
    }
}
