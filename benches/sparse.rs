//! A sparse fit of wide data beside one Gram product, and the memory that it adds.
#![allow(missing_docs)]

use coca::{Coca, Sparsity, Views};
use coca_benches::{WIDE, added_memory, gram, joined, simulate};
use criterion::{Criterion, criterion_group, criterion_main};

fn sparse(criterion: &mut Criterion) {
    let tables = simulate(WIDE);
    let (x, views) = (joined(&tables), Views::new(&tables).unwrap());
    let coca = Coca::new().rho(1.0).sparsity(Sparsity::Share(0.5));
    // The first fit also pays for the buffer that faer keeps for each thread.
    let [(model, first), (_, later)] =
        [(); 2].map(|()| added_memory(&views, || coca.fit(&views).unwrap()));
    let component = &model.components()[0];
    let selected = component.selected(0).len() + component.selected(1).len();
    println!("{selected} features, {:?}", component.status());
    println!(
        "the first fit adds {:.0}% of the input's size, and a later one {:.0}%",
        100.0 * first,
        100.0 * later
    );
    let mut group = criterion.benchmark_group("wide");
    group
        .sample_size(10)
        .sampling_mode(criterion::SamplingMode::Flat);
    group.bench_function("gram", |b| b.iter(|| gram(x.as_ref())));
    group.bench_function("sparse fit", |b| b.iter(|| coca.fit(&views).unwrap()));
}

criterion_group!(benches, sparse);
criterion_main!(benches);
