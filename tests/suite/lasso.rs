//! The four Lasso solvers, on their own.

use std::sync::Arc;

use coca::backend::{Backend, Faer, Nalgebra};
use coca::lasso::{
    Admm, Attempt, CoordinateDescent, DynLassoSolver, Fista, Iterate, Lasso, LassoSolver, Newton,
};
use coca::{Coca, Error, MatRef, Matrix, Scalar, Stop, Warning};
use proptest::prelude::*;

use crate::support::data::{gaussian, nutrimouse};
use crate::support::textbook::lasso_violation;
use crate::support::*;

/// Solves on the first half of the columns, then on all from that warm start and workspace.
fn solve<T: Scalar, S: LassoSolver<T>>(
    solver: S,
    backend: impl Backend<T> + Copy + 'static,
    y: &Mat,
    c: &Vector,
    rho: f64,
    lambda: f64,
) -> Vector {
    let cast = |x: &[f64]| x.iter().map(|&x| T::of(x)).collect::<Vec<T>>();
    let entries = cast(y.as_slice());
    let target = cast(c.as_slice());
    let rows = y.nrows();
    let problem = |p: usize| {
        let y = MatRef::column_major(&entries[..rows * p], rows, p).unwrap();
        Lasso::new(y, &target[..p], rho, lambda)
            .unwrap()
            .with_backend(backend)
    };
    let mut iterate = problem(0).zero();
    let mut workspace = S::Workspace::default();
    for columns in [c.len() / 2, c.len()] {
        iterate.v.resize(columns, T::zero());
        let status = problem(columns)
            .solve(&solver, &mut iterate, &mut workspace)
            .unwrap();
        assert!(status.converged(), "{solver:?} in {}: {status:?}", T::NAME);
    }
    vector(&iterate.v)
}

fn all_are_optimal<T: Scalar>(
    backend: impl Backend<T> + Copy + 'static,
    y: &Mat,
    c: &Vector,
    rho: f64,
    lambda: f64,
) {
    let answers = [
        solve(Newton::new(), backend, y, c, rho, lambda),
        solve(CoordinateDescent::new(), backend, y, c, rho, lambda),
        solve(Fista::new(), backend, y, c, rho, lambda),
        solve(Admm::new(), backend, y, c, rho, lambda),
    ];
    for v in &answers {
        // The certificate bounds the error in the norm of A = I + ρYᵀY, and the gradient's by √‖A‖ times that.
        let bound =
            tolerance::<T>(1e-9, 3e-4) * (v.norm_squared() + rho * (y * v).norm_squared()).sqrt();
        let violation = lasso_violation(&(c - y.tr_mul(&(y * v)) * rho), v, |_| lambda / 2.0);
        assert_small!(
            violation,
            2.0 * bound * (1.0 + rho * y.norm_squared()).sqrt()
        );
        assert_small!((v - &answers[0]).norm(), 2.0 * bound);
    }
}

proptest! {
    #![proptest_config(cases(96))]

    #[test]
    fn each_solver_meets_the_optimality_conditions_and_all_agree(
        (rows, columns, seed) in (1..25usize, 1..40usize, any::<u64>()),
        (power, share) in (-3.0..2.0f64, 0.0..0.95f64),
        awkward in any::<bool>(),
    ) {
        let mut y = gaussian(rows, columns, seed);
        let mut c = Vector::from(gaussian(columns, 1, !seed).column(0));
        if awkward {
            let repeated: Vec<usize> = (0..columns).chain([0]).collect();
            y = y.select_columns(&repeated).insert_column(0, 0.0);
            c = c.select_rows(&repeated).insert_row(0, 0.0);
        }
        let rho = 10f64.powf(power);
        let lambda = 2.0 * share * c.amax();
        all_are_optimal::<f64>(Faer, &y, &c, rho, lambda);
        all_are_optimal::<f64>(Nalgebra, &y, &c, rho, lambda);
        // A first-order method cannot see below ε · ρ‖Y‖².
        all_are_optimal::<f32>(Faer, &y, &c, rho.min(0.1), lambda);
        all_are_optimal::<f32>(Nalgebra, &y, &c, rho.min(0.1), lambda);
    }

    #[test]
    fn the_certificate_is_the_duality_gap(seed in any::<u64>(), rho in 0.1..3.0f64, lambda in 0.0..3.0f64) {
        let column = |rows, salt| Vector::from(gaussian(rows, 1, seed ^ salt).column(0));
        let y = gaussian(4, 7, seed);
        let c = column(7, 1);
        let v = column(7, 2);
        let z = column(4, 3);
        let size = v.norm_squared() + rho * (&y * &v).norm_squared();
        let primal = size - 2.0 * c.dot(&v) + lambda * v.lp_norm(1);
        let dual = -z.norm_squared() / rho - (&c - y.tr_mul(&z)).map(|g| (g.abs() - lambda / 2.0).max(0.0)).norm_squared();
        let problem = Lasso::new(MatRef::column_major(y.as_slice(), 4, 7).unwrap(), c.as_slice(), rho, lambda).unwrap();
        let mut iterate = problem.zero();
        iterate.v = v.data.into();
        iterate.z = z.data.into();
        assert_small!(relative(problem.certificate(&iterate), ((primal - dual) / (primal - dual + size)).sqrt()), 1e-12);
    }
}

#[test]
fn running_out_of_iterations_is_reported() {
    let data = views::<f64>(&nutrimouse());
    let coca = Coca::new().rho(1.0).lambda(3.0);
    for coca in [
        coca.clone()
            .lasso(CoordinateDescent::new().max_iterations(20)),
        coca.clone().lasso(Fista::new().max_iterations(20)),
        coca.clone().lasso(Admm::new().max_iterations(3)),
        coca.clone().lasso(Newton::new().max_iterations(1)),
        coca.max_iterations(2),
    ] {
        let model = coca.fit(&data).unwrap();
        let status = model.components()[0].status();
        assert!(
            status.stop == Stop::IterationLimit && status.residual > 1e-9 && !model.converged(),
            "{status:?}"
        );
        assert!(
            model
                .warnings()
                .contains(&Warning::NotConverged { component: 0 })
        );
    }
}

#[test]
fn a_solver_chosen_at_run_time_gives_the_same_fit() {
    fn check(solver: impl LassoSolver<f64> + Copy + 'static) {
        let data = views::<f64>(&nutrimouse());
        let coca = Coca::new().rho(0.01).lambda(3.0);
        let expected = coca.clone().lasso(solver).fit(&data).unwrap();
        let boxed: Box<dyn DynLassoSolver<f64>> = Box::new(solver);
        let shared: Arc<dyn DynLassoSolver<f64>> = Arc::new(solver);
        for coca in [coca.clone().lasso(boxed), coca.lasso(shared)] {
            let model = coca.fit(&data).unwrap();
            assert!(model.converged());
            assert_eq!(model.components()[0].v(), expected.components()[0].v());
        }
    }
    check(Newton::new());
    check(CoordinateDescent::new());
    check(Fista::new());
    check(Admm::new());
}

/// Reports, as its number of iterations, how often its workspace has been used.
#[derive(Debug)]
struct Counting;

// On a box, to show that the library's own implementations leave room for one.
impl LassoSolver<f64> for Box<Counting> {
    type Workspace = usize;

    fn improve(&self, _: &Lasso<'_, f64>, _: &mut Iterate<f64>, uses: &mut usize) -> Attempt {
        *uses += 1;
        Attempt::Finished(*uses)
    }
}

#[test]
fn a_boxed_solver_keeps_its_workspace_and_replaces_another_s() {
    let y = Matrix::from_fn(2, 3, |i, j| (i + j) as f64);
    let problem = Lasso::new(y.view(), &[1.0; 3], 1.0, 1.0).unwrap();
    let counting: Box<dyn DynLassoSolver<f64>> = Box::new(Box::new(Counting));
    let newton: Box<dyn DynLassoSolver<f64>> = Box::new(Newton::new());
    let mut workspace = Default::default();
    let mut solve = |solver| problem.solve(solver, &mut problem.zero(), &mut workspace);
    assert_eq!(solve(&counting).unwrap().iterations, 1);
    assert_eq!(solve(&counting).unwrap().iterations, 2);
    assert!(solve(&newton).unwrap().converged());
    assert_eq!(solve(&counting).unwrap().iterations, 1);
}

/// Claims to be done after filling v with one value.
#[derive(Debug)]
struct Careless(f64);

impl LassoSolver<f64> for Careless {
    type Workspace = ();

    fn improve(&self, _: &Lasso<'_, f64>, iterate: &mut Iterate<f64>, _: &mut ()) -> Attempt {
        iterate.v.fill(self.0);
        Attempt::Finished(1)
    }
}

#[test]
fn a_solver_cannot_claim_convergence() {
    let data = views::<f64>(&nutrimouse());
    let coca = Coca::new().rho(1.0).lambda(3.0);
    assert!(
        !coca
            .clone()
            .lasso(Careless(0.1))
            .fit(&data)
            .unwrap()
            .converged()
    );
    refused!(
        coca.lasso(Careless(f64::NAN)).fit(&data),
        Error::Numerical { .. },
        "Lasso"
    );
}

#[test]
fn a_bad_problem_is_refused() {
    let y = Matrix::from_fn(2, 3, |i, j| (i + j) as f64);
    refused!(
        Lasso::new(y.view(), &[1.0; 2], 1.0, 1.0),
        Error::Mismatch { .. },
        "entries of c"
    );
    refused!(
        Lasso::new(y.view().t(), &[1.0; 2], 1.0, 1.0),
        Error::InvalidParameter { .. },
        "column-major"
    );
    refused!(
        Lasso::new(y.view(), &[f64::NAN; 3], 1.0, 1.0),
        Error::InvalidParameter { .. },
        "finite"
    );
    refused!(
        Lasso::new(y.view(), &[1.0; 3], 1.0, -1.0),
        Error::InvalidParameter { .. },
        "lambda"
    );
}
