//! Dense fits, with preprocessing, beside one Gram product of the same data.
#![allow(missing_docs)]

use coca::backend::Nalgebra;
use coca::{Coca, Views};
use coca_benches::{SQUARE, TALL, WIDE, gram, joined, simulate};
use criterion::{Criterion, criterion_group, criterion_main};

fn dense(criterion: &mut Criterion) {
    let rhos: Vec<f64> = (0..50)
        .map(|k| 10f64.powf(f64::from(k) / 7.0 - 6.0))
        .collect();
    for (name, shape) in [("wide", WIDE), ("tall", TALL), ("square", SQUARE)] {
        let tables = simulate(shape);
        let (x, views) = (joined(&tables), Views::new(&tables).unwrap());
        let coca = Coca::new().rho(1.0);
        let mut group = criterion.benchmark_group(name);
        group
            .sample_size(10)
            .sampling_mode(criterion::SamplingMode::Flat);
        group.bench_function("gram", |b| b.iter(|| gram(x.as_ref())));
        group.bench_function("fit", |b| b.iter(|| coca.fit(&views).unwrap()));
        if shape != SQUARE {
            group.bench_function("fit on nalgebra", |b| {
                b.iter(|| coca.clone().backend(Nalgebra).fit(&views).unwrap())
            });
            group.bench_function("path of 50", |b| {
                b.iter(|| coca.rho_path(&views, &rhos).unwrap())
            });
        }
    }
}

criterion_group!(benches, dense);
criterion_main!(benches);
