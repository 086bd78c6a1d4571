//! The paper's Algorithm 1: a Lasso for v, then u ∝ Xv, until nothing changes.
//!
//! [`run`] is the loop. Three things beside it decide only how fast it ends: the [`WorkingSet`] chooses the columns,
//! the [`Acceleration`] chooses the u that an iteration starts from, and the [`Stopping`] rules say when it is over.

use coca_traits::{Result, Scalar, Status, Stop};

use crate::acceleration::{Acceleration, Proposal};
use crate::lasso::{AnyWorkspace, Attempt, Iterate};
use crate::search::{Point, Search, Unit};
use crate::state::{State, VUpdate};
use crate::stopping::Stopping;
use crate::working_set::{Products, WorkingSet};

/// Alternates from `start`, with a λ for each view. The support is empty if the very first v is zero.
pub fn alternate<T: Scalar>(
    search: &Search<'_, '_, T>,
    lambdas: &[f64],
    start: &Point<T>,
) -> Result<Point<T>> {
    // Nothing is known of the start, and no residual exceeds 1.
    run(
        search,
        lambdas,
        start,
        search.controls.max_iterations,
        T::one(),
    )
}

/// One iteration from `start`, whose Lasso is solved exactly on the working set.
pub fn alternate_once<T: Scalar>(
    search: &Search<'_, '_, T>,
    lambdas: &[f64],
    start: &Point<T>,
) -> Result<Point<T>> {
    run(search, lambdas, start, 1, T::zero())
}

/// Algorithm 1, for at most `max_iterations`. `residual` is a guess of the residual at `start`.
fn run<T: Scalar>(
    search: &Search<'_, '_, T>,
    lambdas: &[f64],
    start: &Point<T>,
    max_iterations: usize,
    residual: T,
) -> Result<Point<T>> {
    let mut set = WorkingSet::new(search, lambdas, start);
    let mut workspace = AnyWorkspace::default();
    let mut state = first_iteration(search, &mut set, &mut workspace, start, residual)?;
    let mut acceleration = Acceleration::new();
    let mut stopping = Stopping::new(T::of(search.controls.tolerance), max_iterations, &state);
    let mut last_check = 0;

    let stop = loop {
        search.design.checkpoint()?;

        // Check the columns outside the working set now and then, and always before claiming convergence.
        if stopping.is_within_tolerance(&state)
            || set.is_check_due(stopping.iterations() - last_check)
        {
            last_check = stopping.iterations();
            let has_grown = set.grow(&state.u, &mut state.iterate);
            if has_grown {
                state.certify_again(&set);
                stopping.forget_progress();
            }
        }
        if let Some(stop) = stopping.check(&state) {
            break stop;
        }

        // The paper goes on from the last u. A guess of the final u is tried first.
        let Some(proposal) = acceleration.propose(search, &set, &state) else {
            break Stop::Stalled;
        };

        // 1. v ← argmin ‖Xᵀu − v‖² + ρ‖Yv‖² + λ‖v‖₁
        let v = v_update(search, &set, &mut workspace, proposal);

        // 2. u ← Xv / ‖Xv‖
        let Products { xv, yv } = set.times(&v.iterate.v);
        let u = u_update(search, xv, &v.from);

        // An iteration counts only if the objective has not risen.
        let next = State::new(&set, v, u, &yv);
        let is_accepted = acceleration.judge(&state, &next);
        if is_accepted {
            stopping.record(&state, &next);
            state = next;
        }
    };

    let (support, values) = set.support(&state.iterate.v);
    Ok(Point {
        u: state.u,
        support,
        values,
        z: state.iterate.z,
        lambdas: lambdas.to_vec(),
        is_fixed_point: false,
        status: Status::new(stop, stopping.iterations(), state.residual.as_f64()),
        trace: stopping.into_trace(),
        reference: set.into_reference(),
    })
}

/// The Lasso is solved to this share of the last residual. Far from the end an exact v would be wasted, but its error
/// must stay well below the step that the iteration takes.
const SHARE_OF_RESIDUAL: f64 = 1e-3;

/// It is never solved beyond this share of the fit's tolerance. The rest leaves room for u to move.
const SHARE_OF_TOLERANCE: f64 = 0.3;

/// Step 1 of Algorithm 1: the Lasso for v at the proposed u.
fn v_update<T: Scalar>(
    search: &Search<'_, '_, T>,
    set: &WorkingSet<'_, '_, T>,
    workspace: &mut AnyWorkspace,
    Proposal {
        u,
        mut iterate,
        residual,
    }: Proposal<T>,
) -> VUpdate<T> {
    let tightest = T::of(search.controls.tolerance * SHARE_OF_TOLERANCE);
    let tolerance = (residual * T::of(SHARE_OF_RESIDUAL)).max(tightest);
    let xt_u = set.adjusted_target(&u, &[]);
    let attempt = set
        .lasso(&xt_u, tolerance)
        .run(&search.controls.lasso, &mut iterate, workspace);
    VUpdate {
        from: u,
        iterate,
        lasso_ran_out: matches!(attempt, Attempt::OutOfIterations(_)),
    }
}

/// Step 2 of Algorithm 1: the unit vector along Xv, kept orthogonal to the earlier components. If that leaves nothing,
/// every u is as good, and the `old` one stays.
fn u_update<T: Scalar>(search: &Search<'_, '_, T>, xv: Vec<T>, old: &[T]) -> Unit<T> {
    let unit = search.orthonormalized(xv);
    if unit.length > T::zero() {
        unit
    } else {
        Unit {
            vector: old.to_vec(),
            ..unit
        }
    }
}

/// The first iteration. From a cold start it decides which stationary point is reached, so it is taken again from the
/// same u until the working set lacks no column that the Lasso would select.
fn first_iteration<T: Scalar>(
    search: &Search<'_, '_, T>,
    set: &mut WorkingSet<'_, '_, T>,
    workspace: &mut AnyWorkspace,
    start: &Point<T>,
    residual: T,
) -> Result<State<T>> {
    let mut iterate = Iterate {
        v: start.values.clone(),
        z: start.z.clone(),
    };
    iterate.v.resize(set.len(), T::zero());
    if iterate.z.is_empty() {
        iterate.z = set.dual(&iterate.v);
    }
    loop {
        search.design.checkpoint()?;
        let v = v_update(
            search,
            set,
            workspace,
            Proposal {
                u: start.u.clone(),
                iterate,
                residual,
            },
        );
        let Products { xv, yv } = set.times(&v.iterate.v);
        let u = u_update(search, xv, &v.from);
        let mut state = State::new(set, v, u, &yv);

        // The objective at v = 0 is 0. A warm start that beats it may leave the other columns for later.
        let is_warm = !start.support.is_empty() && state.objective < T::zero();
        if is_warm || state.lasso_ran_out {
            return Ok(state);
        }
        let has_grown = set.grow(&start.u, &mut state.iterate);
        if !has_grown {
            return Ok(state);
        }
        iterate = state.iterate;
    }
}
