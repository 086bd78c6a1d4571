//! The four Lasso solvers, from a cold start to the same certificate, over shape, ρ and λ.
#![allow(missing_docs)]

use std::time::Duration;

use coca::backend::{Backend, Faer, Nalgebra};
use coca::lasso::{Admm, CoordinateDescent, Fista, Lasso, LassoSolver, Newton};
use coca_benches::{Step, simulate};
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, criterion_group, criterion_main};

const CERTIFICATE: f64 = 1e-8;

fn time<S: LassoSolver<f64>>(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    solver: S,
    problem: &Lasso<'_, f64>,
) {
    let solve = || {
        problem
            .solve(&solver, &mut problem.zero(), &mut Default::default())
            .unwrap()
    };
    group.bench_function(name, |b| {
        b.iter(|| assert!(solve().converged(), "{name} missed the certificate"))
    });
}

fn on_backend(criterion: &mut Criterion, backend: impl Backend<f64> + Copy + 'static) {
    for (name, shape) in [
        ("tall", (400, 40)),
        ("square", (150, 150)),
        ("wide", (60, 1500)),
    ] {
        let tables = simulate(shape);
        for (rho, share) in [1e-4, 1e-2, 1.0]
            .into_iter()
            .flat_map(|rho| [(rho, 0.1), (rho, 0.5)])
        {
            let step = Step::first(&tables, rho, share);
            let problem = step
                .problem()
                .with_tolerance(CERTIFICATE)
                .with_backend(backend);
            let mut group =
                criterion.benchmark_group(format!("{backend:?} {name} rho={rho} share={share}"));
            group.sample_size(10).sampling_mode(SamplingMode::Flat);
            group
                .warm_up_time(Duration::from_millis(50))
                .measurement_time(Duration::from_millis(200));
            time(&mut group, "newton", Newton::new(), &problem);
            time(&mut group, "cd", CoordinateDescent::new(), &problem);
            time(&mut group, "fista", Fista::new(), &problem);
            time(&mut group, "admm", Admm::new(), &problem);
        }
    }
}

fn lasso(criterion: &mut Criterion) {
    on_backend(criterion, Faer);
    on_backend(criterion, Nalgebra);
}

criterion_group!(name = benches; config = Criterion::default().nresamples(2000); targets = lasso);
criterion_main!(benches);
