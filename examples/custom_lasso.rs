//! Plugs a Lasso solver of your own into sparse CoCA.

use coca::lasso::{Attempt, Iterate, Lasso, LassoSolver, soft_threshold};
use coca::{Coca, Matrix, Views};

/// Plain proximal gradient descent.
#[derive(Debug)]
struct Ista;

impl LassoSolver<f64> for Ista {
    type Workspace = ();

    fn improve(&self, problem: &Lasso<'_, f64>, iterate: &mut Iterate<f64>, _: &mut ()) -> Attempt {
        const LIMIT: usize = 100_000;
        let curvature = problem.rho() * problem.y().data().iter().map(|y| y * y).sum::<f64>();
        for iteration in 0..LIMIT {
            iterate.z = problem.dual(&iterate.v);
            if problem.is_solved(iterate) {
                return Attempt::Finished(iteration);
            }
            let target = problem.adjusted_target(&iterate.z);
            for ((v, g), &t) in iterate.v.iter_mut().zip(target).zip(problem.thresholds()) {
                *v = soft_threshold(curvature * *v + g, t) / (1.0 + curvature);
            }
        }
        Attempt::OutOfIterations(LIMIT)
    }
}

fn main() -> coca::Result<()> {
    // The first two features of each view follow one wave; the others follow their own.
    let wave = |view: usize| {
        let own = move |i: usize, j: usize| ((i * (2 + j + 10 * view)) as f64).sin();
        Matrix::from_fn(50, 8, move |i, j| {
            own(i, j) + if j < 2 { 2.0 * (i as f64).sin() } else { 0.0 }
        })
    };
    let views = Views::new([wave(0), wave(1)])?;
    let coca = Coca::new().rho(0.01).lambda(4.0);
    let (default, ours) = (coca.fit(&views)?, coca.lasso(Ista).fit(&views)?);
    let (default, ours) = (&default.components()[0], &ours.components()[0]);
    println!(
        "selected {:?} and {:?}: {:?}",
        ours.selected(0),
        ours.selected(1),
        ours.status()
    );
    assert!(ours.status().converged() && (ours.objective() - default.objective()).abs() < 1e-9);
    Ok(())
}

#[test]
fn it_reaches_the_default_solver_s_answer() {
    main().unwrap();
}
